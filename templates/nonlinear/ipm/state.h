/* ## What the method keeps */
#ifndef OG_IPM_STATE_H
#define OG_IPM_STATE_H

#include "ipm.h"

#define IPM_N OG_SIZE(s->nlp.reduced, n)
#define IPM_M OG_SIZE(s->nlp.reduced, m)
#define IPM_SLACKS OG_SIZE(s->nlp.reduced, inequalities)

/* The weight of infeasibility during restoration. */
#define IPM_PENALTY 1000.0

#define IPM_IN_FLOATS OG_TUNED(0, 1)
#define IPM_STEP_ERROR OG_TUNED(1e-5, 1e-3) /* the most that a usable solve leaves */

enum { IPM_FILTER_SIZE = 32 };

/* A primal point with all that is measured there. During restoration v goes on with two elastic
 * variables for each row: v = (x, s, p, q), and r = c - s - p + q. */
typedef struct {
    double *v, *gap, *c, *r;
    double f;
    double theta;             /* the infeasibility: the sum of |r| */
    double barrier;           /* what mu multiplies in phi */
    double elastic, anchored; /* the two parts of restoration's objective */
} ipm_point;

/* A point, or a step, in the primal and dual variables. */
typedef struct {
    double *v, *y, *z;
} ipm_triple;

/* Pairs (theta, phi) that no later point may be worse than in both. */
typedef struct {
    double theta[IPM_FILTER_SIZE], phi[IPM_FILTER_SIZE];
    double theta_small, theta_most;
    int count;
} ipm_filter;

typedef enum { IPM_INACCURATE, IPM_NEARLY, IPM_ACCURATE } ipm_grade;

/* What a trial point is compared with. */
typedef struct {
    double theta, phi, slope, step;
} ipm_reference;

typedef struct {
    og_nlp nlp;
    og_kkt kkt;
    const og_options *options;
    double accuracy;       /* what the answer must meet in the model's own units */
    double objective_unit; /* in those units: 1, or less once the objective has proved small */

    double trifle;     /* by which bounds are widened */
    int count, bounds; /* the lengths of v and of z */
    int first_slack_bound, widens_bounds;
    int *bounded; /* for each bound, its variable */
    double *side; /* 1 for a lower bound, -1 for an upper one */
    double *bound, *damping;
    double *target; /* the right side of each equality */

    ipm_point at, trial;
    double *y, *z;
    ipm_triple step, correction, saved;
    double *gradient; /* of the objective that is being minimised, by x */
    double *dual;     /* the Lagrangian's gradient, without the bounds' terms */
    double *slope;    /* the gradient of phi, plus A'y */
    double *sigma;    /* the barrier's curvature, z / g summed over each variable's bounds */
    double *rhs, *solution, *scratch;

    double mu, delta, last_delta, delta_c, least_delta;
    int singular_count;
    double dual_error, primal_error, dual_scale, gap_scale, least_product, most_product;
    double last_step;    /* the length that was taken */
    double longest_step; /* and the most that the bounds allowed */
    double promised;     /* the change in phi that the last step's slope foretold */
    double idle_f;       /* f where the run last gained something */
    int idle_steps;
    int corrected_at; /* the last iteration that needed a delta */
    int jammed, raises, steps_at_mu;
    int iterations;

    ipm_filter filter;
    int shortened, filter_blocks, filter_resets;
    int watchdog; /* full steps left to take on trust */
    ipm_reference watched;

    int restoring;
    double *anchor; /* x where restoration began */
    ipm_filter outer_filter;
    double outer_mu;
    double wanted_theta; /* restoration ends below this */

    double *far; /* the direction of an unbounded run */
    int stalls;  /* counts the tiny steps in a row, and a failed one as three */
    int was_feasible, accurate_count, near_count, failures, escapes, restorations, standstills;
} og_ipm;

/* measure.c */
OG_API int ipm_evaluate(og_ipm *s, ipm_point *point);
OG_API void ipm_complete(const og_ipm *s, ipm_point *point);
OG_API int ipm_differentiate(og_ipm *s);
OG_API void ipm_measure(og_ipm *s);
OG_API double ipm_phi(const og_ipm *s, const ipm_point *point);
OG_API double ipm_gain_beyond_bounds(const og_ipm *s);
OG_API double ipm_error(const og_ipm *s, double mu);
OG_API ipm_grade ipm_grade_point(og_ipm *s);
/* barrier.c */
OG_API double ipm_allowed_error(const og_ipm *s);
OG_API double ipm_allowed_product(const og_ipm *s);
OG_API double ipm_least_mu(const og_ipm *s);
OG_API int ipm_update_barrier(og_ipm *s);
/* newton.c */
OG_API void ipm_linearise(og_ipm *s);
OG_API int ipm_factor(og_ipm *s, double delta);
OG_API double ipm_solve_step(og_ipm *s, const double *r, const ipm_triple *step);
OG_API int ipm_newton_step(og_ipm *s);
/* filter.c */
OG_API void ipm_reset_filter(ipm_filter *filter, double theta);
OG_API int ipm_filter_admits(const ipm_filter *filter, double theta, double phi);
OG_API void ipm_filter_add(ipm_filter *filter, double theta, double phi);
/* search.c */
OG_API double ipm_longest_step(const og_ipm *s, const double *dv);
OG_API int ipm_try(og_ipm *s, const double *dv, double alpha);
OG_API int ipm_move(og_ipm *s);
OG_API int ipm_line_search(og_ipm *s);
/* restore.c */
OG_API void ipm_begin_restoration(og_ipm *s);
OG_API int ipm_may_end_restoration(og_ipm *s);
OG_API void ipm_end_restoration(og_ipm *s);
/* saddle.c */
OG_API int ipm_leave_saddle(og_ipm *s);
/* start.c */
OG_API void ipm_add_bound(og_ipm *s, int j, double side, double bound, int is_one_sided);
OG_API int ipm_start(og_ipm *s, const og_answer *warm, double push, int ignores_objective);
/* poles.c */
OG_API int ipm_owes_objective_to_violation(og_ipm *s);
/* verdict.c */
OG_API og_status ipm_judge(og_ipm *s);
/* iterate.c */
OG_API og_status ipm_iterate(og_ipm *s);
/* attempts.c */
OG_API void ipm_take_model_start(og_ipm *s);
OG_API og_status ipm_run(og_ipm *s, const og_answer *answer);

static inline og_nlp_point ipm_view(const og_ipm *s) {
    const og_nlp_point view = {&s->nlp, s->at.v, s->at.c, s->kkt.j, s->kkt.h};
    return view;
}

static inline double ipm_violation(const og_ipm *s, double most_forgiven) {
    return og_nlp_violation(ipm_view(s), most_forgiven, s->accuracy);
}

/* Whether any feasible point will do. */
static inline int ipm_seeks_feasibility(const og_ipm *s) {
    return !OG_SIZE(s->nlp.reduced, has_objective) || s->nlp.objective_scale == 0;
}

/* The model's own bounds of v_j, a variable or a slack. Returns the scale that v_j has. */
static inline double ipm_model_bounds(const og_ipm *s, int j, double *lower, double *upper) {
    if (j >= IPM_N) {
        og_nlp_row_bounds(&s->nlp, j - IPM_N, lower, upper);
        return s->nlp.row_scale[j - IPM_N];
    }
    *lower = s->nlp.lower[s->nlp.reduced->x_source[j]];
    *upper = s->nlp.upper[s->nlp.reduced->x_source[j]];
    return 1;
}

static inline double ipm_anchor_weight(const og_ipm *s, int j) {
    const double size = og_max(fabs(s->anchor[j]), 1);
    return 1 / (size * size);
}

#endif
