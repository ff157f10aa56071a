/* ## Solving the KKT system
 *
 * The factorisation prefers speed: it keeps to the planned order unless a pivot is very poor.
 * Iterative refinement makes up for that, and where it cannot, the factorisation turns more
 * careful. */
#ifndef OG_KKT_H
#define OG_KKT_H

#include "factor.h"

typedef struct {
    const og_kkt_plan *shape;
    og_factor factor;
    double *h, *j; /* one array: the Jacobian's entries follow the Hessian's */
    double *diagonal;
    double *residual, *previous;
    double growth;  /* the most that a pivot may have */
    int is_cramped; /* there is no memory for delaying pivots */
} og_kkt;

OG_API void og_kkt_layout(og_kkt *kkt, const og_kkt_plan *plan, og_pool *pool);
/* The number of negative eigenvalues, or -1 if the matrix is singular. */
OG_API int og_kkt_factor(og_kkt *kkt);
/* Solve K x = b, and return the residual relative to the sizes of x and b. */
OG_API double og_kkt_solve(og_kkt *kkt, const double *b, double *x);
/* Allow less growth from now on. Returns 0 if there is no more care to take. */
OG_API int og_kkt_be_careful(og_kkt *kkt);
/* product = K x */
OG_API void og_kkt_multiply(const og_kkt *kkt, const double *x, double *product);

#endif
