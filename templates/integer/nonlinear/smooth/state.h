/* ## Mixed-integer nonlinear programs
 *
 * The interior-point method solves each box, starting from the answer of its parent. If the model is
 * convex, that is a bound, and the method proves a box empty. Otherwise both are only what it found
 * near its start. The search then goes the same way, but it is a heuristic (Gupta and Ravindran, 1985). */
#ifndef OG_MINLP_STATE_H
#define OG_MINLP_STATE_H

#include "../../../nonlinear/ipm/ipm.h"
#include "../boxes.h"

#define MN_N OG_SIZE(&p->problem.model, variables)
#define MN_M OG_SIZE(&p->problem.model, constraints)
/* The limits are the variables' lower bounds, upper bounds and starts, and then the rows' bounds. */
#define MN_ROW_LIMITS(limits) ((limits) + (ptrdiff_t)3 * MN_N)

enum { MN_WARM_ITERATIONS = 80, MN_COLD_ITERATIONS = 1000 };

typedef struct {
    bx_tree tree;       /* first, so that its callbacks can find the rest */
    og_problem problem; /* without `prepare`, so that its limits stay as a box has set them */
    og_pool method_pool;
    double *limits, *own_limits; /* in the model's memory; and what `prepare` put there */
    int *is_held;
    double *entry, *row_bounds, *rows; /* the first two of the linear rows */
    /* Each has x, the duals and the reduced costs. `last` is the method's answer. */
    double *last, *start, *best, *far;
    int has_start, has_far;
    int culprit;
} og_minlp;

/* boxed.c */
OG_API bb_verdict mn_minimise(bx_tree *t, bx_need need, double cutoff);
/* Run the method within `limits`. Its answer goes to `last`. */
OG_API og_status mn_run(og_minlp *p, int start, int most_iterations);

static inline double mn_sign(const og_minlp *p) {
    return OG_SIZE(&p->problem.model, maximizes) ? -1 : 1;
}

#endif
