/* Presolve: what of a model the method need not see. It uses nothing that an input can change. */
#ifndef OPTGEN_REDUCE_H
#define OPTGEN_REDUCE_H

#include "plan/derivatives.h"

typedef struct {
    Ints variables, rows; /* those that are kept, inequalities first */
    int inequalities;
    Ints bound_rows, idle_rows;
    Sparse jacobian, hessian;
    Ints jacobian_source, hessian_source;
} Reduced;

Reduced reduce_model(const Model *model, const Program *program, const Sparsity *sparsity);

#endif
