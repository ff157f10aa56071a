/* ## Exchanging many constraints at once
 *
 * Guess which entries of $v$ end at a bound, and solve the equations that the guess leaves. Then let
 * go of every entry whose multiplier has the wrong sign, and hold every one that has passed a bound.
 * If there is none of either, the point is optimal. This is Newton's method on
 *
 * $$ \lambda_k = \max(0, \lambda_k + v_k - u_k) + \min(0, \lambda_k + v_k - l_k) $$
 *
 * (Hintermüller, Ito and Kunisch, 2002). From a good guess it takes a few rounds however many entries
 * change. From a poor one it may cycle, so it stops when the changes no longer become fewer.
 *
 * An entry is held by a stiff spring on the diagonal of the KKT matrix, whose sparsity therefore
 * stays. Each round starts from the true residuals, so one without changes refines the answer. */
#ifndef OG_ROUNDS_H
#define OG_ROUNDS_H

#include "qp.h"

typedef struct {
    og_qp *qp;
    /* These last from one solve to the next. */
    double *side;  /* 1 for an entry that is held at its upper bound, -1 at its lower, else 0 */
    int *is_ready; /* whether the factor is that of this matrix and these sides */
    double *diagonal, *step;
    og_answer *answer; /* where a monitor is shown the iterates, or NULL */
} og_rounds;

OG_API void ex_layout_rounds(og_rounds *r, og_qp *qp, og_pool *pool);
/* Hold nothing, at x = 0. */
OG_API void ex_clear(const og_rounds *r);
/* Hold the entries whose multipliers outweigh their distance from the bound. Needs qp_measure(). */
OG_API void ex_guess_sides(const og_rounds *r);
/* Go on from the point, its multipliers and the sides. OG_NUMERICAL_ERROR means that it gave up. */
OG_API og_status ex_iterate(const og_rounds *r);

#endif
