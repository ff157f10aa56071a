/* All that is decided about a model before any code is written. */
#ifndef OPTGEN_PLAN_H
#define OPTGEN_PLAN_H

#include "plan/fronts.h"
#include "plan/methods.h"
#include "plan/reduce.h"

/* A field of og_problem: a number or, if `is_table`, a table of `value` numbers. */
typedef struct {
    const char *path;
    bool is_table;
    int value;
    const int *table;
} Field;

typedef struct {
    Model *model;
    const Method *method; /* NULL if only the derivatives are planned */
    Program prepare, program;
    Sparsity sparsity;
    Reduced reduced;
    Factorisation factorisation;

    int size[ARRAY_COUNT];
    int offset[ARRAY_COUNT + 1]; /* in the model's memory, for the arrays there; then its end */
    og_problem problem;          /* but for its functions and its memory */
    LIST(Field) fields;          /* the same again, for writing it as C */
    og_pool need;                /* the method's memory */
} Plan;

Plan *plan_derivatives(Model *model);
Plan *plan_solver(Model *model, const Method *method);

#endif
