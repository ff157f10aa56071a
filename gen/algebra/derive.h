/* Symbolic Jacobians and Hessians of a few outputs that may share subexpressions. */
#ifndef OPTGEN_DERIVE_H
#define OPTGEN_DERIVE_H

#include "algebra/graph.h"

typedef struct {
    int row, column;
    Expr value; /* never ZERO: the entries are the exact sparsity */
} Derivative;
typedef LIST(Derivative) Derivatives;

typedef struct {
    Expr value;
    Expr weight; /* its multiplier in the Hessian */
    Expr needed; /* a condition; where it fails the value may be undefined and must do no harm */
} Output;

/* Rows are the outputs and columns the variables' indices, in that order. */
Derivatives derive_jacobian(Graph *g, const Output *outputs, int count);
/* The lower triangle for the weighted sum of the outputs, by the variables' indices. */
Derivatives derive_hessian(Graph *g, const Output *outputs, int count);

#endif
