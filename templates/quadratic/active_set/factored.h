/* ## Columns on demand
 *
 * In the *factored* form a column of $G$ is one solve with $K$, made when it is first needed and kept
 * until $K$ changes. The rows that define states are in $K$ exactly. Any other entry of $v$ may be
 * tied to a value by a spring on $K$'s diagonal: that makes $K$ regular, and is without effect where
 * the entry ends at that value. */
#ifndef OG_FACTORED_H
#define OG_FACTORED_H

#include "working.h"

/* In units. With less, G would lose too many digits. */
#define AS_LEAST_CURVATURE OG_TUNED(1e-8, 1e-4)

typedef struct {
    og_working working; /* first, so that its callbacks can find the rest */
    double *diagonal;   /* of K, which the owner sets */
    double *cache;
    int *cached_at, *cached_member, *next_slot;
    double *step, *solution;
    double *before, *members; /* the multipliers that x belongs to; scratch */
    og_answer *answer;        /* where a monitor is shown the iterates, or NULL */
} og_factored;

OG_API void as_layout_factored(og_factored *f, og_qp *qp, og_pool *pool);
/* The diagonal for springs of one unit on the equalities, and of `rho` units on the variables. */
OG_API void as_set_springs(const og_qp *qp, double rho, double *diagonal);
/* Factorise K, and forget the columns. Returns 0 unless it is positive definite along its rows. */
OG_API int as_factor(og_factored *f);
/* rhs -= weight * the gradient of entry k of v */
OG_API void as_pull(const og_qp *qp, int k, double weight, double *rhs);
/* Fill `step` for as_step(), once the point's rows and slope are up to date. */
OG_API void as_residuals(og_factored *f);
/* `step` holds minus the residuals of K's equations, at the point and its multipliers. Move both to
 * the solution. The point's rows are left out of date. */
OG_API og_status as_step(og_factored *f);

#endif
