/* # Convex quadratic programs
 *
 * $$ \min \; \tfrac12 x^T H x + g^T x \quad\text{subject to}\quad l \le v \le u, \quad v = (x, J x), $$
 *
 * with $H$ positive semidefinite. Each entry of $v$ has a multiplier $\lambda$, positive at its upper
 * bound and negative at its lower, and at the optimum $H x + g + \lambda_x + J^T \lambda_J = 0$. A row
 * with a finite *price* may miss its bound, and adds that much to the objective for each unit. */
#ifndef OG_QP_H
#define OG_QP_H

#include "problem.h"

#define QP_N OG_SIZE(&qp->problem->kkt, n)
#define QP_M OG_SIZE(&qp->problem->kkt, m)
#define QP_ORDER (QP_N + QP_M)
#define QP_FIXED OG_SIZE(&qp->problem->qp, fixed)

typedef enum { QP_INACCURATE, QP_ACCURATE, QP_TIGHT } qp_grade;

/* What lasts from one solve to the next, as flags. */
enum { QP_HAS_MATRIX, QP_IS_FLAT, QP_FLAGS };

typedef struct {
    const og_problem *problem;
    const og_options *options;
    og_factor factor;
    double *cost, *lower, *upper; /* each follows the one before */
    double *price;          /* of each lower bound, then of each upper; NULL if all are hard */
    double constant, worth; /* the model's objective is worth * (f + constant) */
    double *point, *multiplier;
    const double *unit; /* the natural size of each entry of v, and then that of the objective */

    /* From qp_measure(). */
    double *slope; /* the Lagrangian's gradient */
    double objective;

    double *data, *matrix, *parameters, *scale, *scratch, *terms;
    int *flags;
    int has_new_matrix;
    int seeks_feasibility;        /* then any feasible point passes for optimal */
    int conflict, conflict_sides; /* a variable or row whose bounds cross, or -1 */
    int iterations;
} og_qp;

/* data.c: from the inputs. The status is OG_RUNNING unless they settle the matter. */
OG_API void qp_layout_data(og_qp *qp, const og_problem *problem, og_pool *pool);
OG_API og_status qp_take_vectors(og_qp *qp);
/* answer.c */
OG_API void qp_report_variables(const og_qp *qp, const double *v, int is_ray, double *x);
OG_API og_status qp_report(og_qp *qp, og_status status, og_answer *answer);

#if OG_WITH_FRONTS || OG_WITH_COLUMNS || OG_WITH_STAGES
/* matrix.c */
OG_API void qp_layout_matrix(og_qp *qp, og_pool *pool);
OG_API og_status qp_take_matrix(og_qp *qp);
/* units.c */
OG_API void qp_equilibrate(og_qp *qp);
/* measure.c: given x and the multipliers, qp_measure() completes v, and the others need that. */
OG_API void qp_measure(og_qp *qp);
OG_API qp_grade qp_grade_point(og_qp *qp);
OG_API double qp_violation(const og_qp *qp);
OG_API int qp_is_sliding(const og_qp *qp, double objective_before);
/* evidence.c: a certificate that passes goes to `multiplier`, or to `ray`. */
OG_API int qp_shows_infeasible(og_qp *qp, const double *y);
OG_API int qp_shows_unbounded(og_qp *qp, const double *direction, double *ray);
OG_API int qp_finds_ray(og_qp *qp, double *diagonal, double *step, double *ray);
/* monitor.c */
OG_API int qp_monitor_stops(og_qp *qp, og_answer *answer, og_progress progress);
#endif

/* The price of missing entry k's upper bound, or its lower. */
static inline double qp_price(const og_qp *qp, int k, int is_upper) {
    return OG_SIZE(&qp->problem->qp, has_prices) ? qp->price[k + is_upper * QP_ORDER] : HUGE_VAL;
}

static inline double qp_cost_unit(const og_qp *qp) { return qp->unit[QP_ORDER]; }

/* What an error in the objective is measured against. */
static inline double qp_objective_size(const og_qp *qp) {
    return og_max(fabs(qp->objective + qp->constant),
                  og_min(1 / fabs(qp->worth), qp_cost_unit(qp)));
}

/* The curvature that makes one unit of entry k cost one unit of the objective. */
static inline double qp_stiffness(const og_qp *qp, int k) {
    return qp_cost_unit(qp) / (qp->unit[k] * qp->unit[k]);
}

#endif
