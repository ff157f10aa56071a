/* Presolve: what of a model the method need not see. It uses nothing that an input can change. */
#ifndef OPTGEN_REDUCE_H
#define OPTGEN_REDUCE_H

#include "plan/kkt.h"
#include "plan/plan.h"

typedef struct {
    Ints variables, rows; /* those that are kept, inequalities first */
    int inequalities;
    Ints bound_rows, idle_rows;
    Sparse jacobian, hessian;
    Ints jacobian_source, hessian_source;
} Reduced;

/* Which linear rows with one variable stay rows. The others become bounds. */
typedef enum { NO_SINGLE_ROWS, SINGLE_EQUATIONS, ALL_SINGLE_ROWS } SingleRows;

Reduced reduce_model(Model *model, const Program *program, const Sparsity *sparsity,
                     SingleRows kept);
void describe_reduction(Plan *plan, const Reduced *r);
/* `form` is an og_form, or ANY_FORM. */
KktChoice plan_reduced_kkt(Plan *plan, const Reduced *r, int form);

#endif
