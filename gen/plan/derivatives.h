/* The derivatives of a model's program, and their exact sparsity. */
#ifndef OPTGEN_DERIVATIVES_H
#define OPTGEN_DERIVATIVES_H

#include "plan/program.h"

typedef struct {
    Sparse jacobian, hessian;
    bool *in_objective; /* for each variable */
    /* The Jacobian's entries near the start, but for what comes by shared values. */
    double *typical;
    bool *varies; /* whether each of them may change with x or the inputs */

    /* For the chain rule through shared values; see runtime/model.h. */
    Sparse link, slope, user, curve;
    int *user_entry, *curve_entry;
    int curve_count;
} Sparsity;

/* Differentiate each kernel, add the stores of the later stages, and find the patterns. */
Sparsity differentiate_program(Model *model, Program *program);

#endif
