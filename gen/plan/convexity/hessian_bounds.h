/* Convexity from bounds on the Hessian over a box. */
#ifndef OPTGEN_HESSIAN_BOUNDS_H
#define OPTGEN_HESSIAN_BOUNDS_H

#include "plan/convexity/sketch.h"

enum { MOST_CURVED_VARIABLES = 60 };

typedef struct {
    bool is_convex, is_strict;
    double doubtful[MOST_CURVED_VARIABLES]; /* if it is not proved, where the proof failed */
} HessianProof;

/* This narrows the sketch's box to the function's domain. */
HessianProof bound_hessian(Sketch *sketch, Expr function, double *effort);

/* refutation.c: two points of the box between which the function lies above its chord; or with `is_quasi`,
 * above both its ends. Intervals confirm that. `hint` is a point to begin at, or NULL. */
bool finds_hump(Sketch *sketch, Expr function, bool is_quasi, const double *hint, double *from,
                double *to);

#endif
