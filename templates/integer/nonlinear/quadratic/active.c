/* ### A node by the active set
 *
 * The method needs a definite Hessian, and a binary seldom has curvature. So as few variables as will
 * do get a weak spring to a centre, which moves to the answer after each pass. Passes need not
 * converge. For multipliers $\lambda$ of the right signs, the Lagrangian $L$ is convex and below the
 * objective, so with its slope $r$ at any $\bar x$ every point of the box has
 *
 * $$ f(x) \ge L(\bar x, \lambda) + r^T (x - \bar x). $$
 *
 * The least of the right side is a true bound. What the springs leave in $r$ only weakens it, and
 * one or two passes are enough to drop a node or to branch. */
#include "state.h"

#define MQ_SPRING OG_TUNED(1e-5, 1e-2)

enum { MQ_PASSES = 30 };

typedef enum { MQ_NONE, MQ_FLAT_INTEGERS, MQ_FLAT, MQ_ALL } mq_sprung;

static int is_curved(const og_qp *qp, int j) {
    return og_diagonal_entry(qp->problem->kkt.h, qp->factor.values, j) >
           MQ_SPRING * qp_stiffness(qp, j);
}

static int factors_with_springs(og_miqp *q, mq_sprung sprung, double others) {
    const og_qp *qp = &q->pc.qp;
    as_set_springs(qp, others, q->factored.diagonal);
    for (int j = 0; j < QP_N; j++)
        if (sprung == MQ_ALL ||
            (!is_curved(qp, j) && sprung >= (q->is_integer[j] ? MQ_FLAT_INTEGERS : MQ_FLAT)))
            q->factored.diagonal[j] = MQ_SPRING * qp_stiffness(qp, j);
    return as_factor(&q->factored);
}

/* Springs are enough if the matrix stays definite when a little is taken from the other variables. */
static int choose_springs(og_miqp *q) {
    for (int sprung = MQ_NONE; sprung <= MQ_ALL; sprung++)
        if (factors_with_springs(q, (mq_sprung)sprung, -0.1 * MQ_SPRING))
            return factors_with_springs(q, (mq_sprung)sprung, 0);
    return 0;
}

static int get_ready(og_miqp *q) {
    if (*q->readiness == MQ_NOTHING || *q->readiness == MQ_HAS_SPRINGS) {
        as_clear(&q->factored.working);
        const int is_regular =
            *q->readiness == MQ_NOTHING ? choose_springs(q) : as_factor(&q->factored);
        *q->readiness = is_regular ? MQ_HAS_FACTOR : MQ_GIVEN_UP;
    }
    return *q->readiness == MQ_HAS_FACTOR;
}

/* The first pass steps from x = 0, where the residuals need no product. */
static void residuals_at_zero(og_miqp *q) {
    const og_qp *qp = &q->pc.qp;
    double *rhs = q->factored.step;
    for (int j = 0; j < QP_N; j++) {
        const double centre = og_clamp(q->centre[j], qp->lower[j], qp->upper[j]);
        rhs[j] = q->factored.diagonal[j] * centre - qp->cost[j] - qp->multiplier[j];
        qp->point[j] = 0;
    }
    for (int k = QP_N; k < QP_ORDER; k++) {
        const int kind = qp->problem->row_kind[k - QP_N];
        rhs[k] = kind == OG_INEQUALITY ? 0 : qp->lower[k];
        if (kind == OG_DEFINING) qp->multiplier[k] = 0;
        else if (qp->multiplier[k] != 0) as_pull(qp, k, qp->multiplier[k], rhs);
    }
}

/* The certificate has taken the multipliers' place, and one member is half way into the working set. */
static void recover_from_proof(const og_working *w) {
    const og_qp *qp = w->qp;
    og_fill(qp->multiplier, 0, QP_ORDER);
    for (int k = 0; k < *w->count; k++) qp->multiplier[AS_ENTRY(w->list[k])] = w->y[k];
    w->state[w->list[*w->count]] = AS_IDLE;
}

static void put_on_bounds(const og_working *w) {
    const og_qp *qp = w->qp;
    for (int i = 0; i < AS_MEMBERS && AS_ENTRY(i) < QP_N; i++) {
        const int j = AS_ENTRY(i);
        qp->point[j] =
            w->state[i] ? as_bound(w, i) : og_clamp(qp->point[j], qp->lower[j], qp->upper[j]);
    }
}

/* A continuous variable's slope that is only rounding does not count beyond the variable's own size. */
static double lagrangian_bound(const og_miqp *q) {
    const og_qp *qp = &q->pc.qp;
    const bx_box *box = &q->tree.box;
    const double noise = 0.1 * qp->options->tolerance * qp_cost_unit(qp);
    double bound = qp->objective, terms = 0;
    for (int k = 0; k < QP_ORDER; k++) {
        const double y = qp->multiplier[k];
        if (y == 0) continue;
        bound += y * (qp->point[k] - (y > 0 ? qp->upper[k] : qp->lower[k]));
        if (k >= QP_N) terms += fabs(y * qp->point[k]);
    }
    for (int j = 0; j < QP_N; j++) {
        const double r = qp->slope[j], x = qp->point[j];
        double reach = r > 0 ? x - box->lower[j] : box->upper[j] - x;
        if (fabs(r) * qp->unit[j] <= noise)
            reach = og_min(fabs(x) + qp->unit[j] + q->is_integer[j], reach);
        if (r != 0) bound -= fabs(r) * og_max(reach, 0);
    }
    return bound - 4 * DBL_EPSILON * terms;
}

/* The point is near enough to branch by once the bound has most of what could still be gained. */
static int is_near_enough(const og_miqp *q, double cutoff) {
    const og_qp *qp = &q->pc.qp;
    const double objective = mq_value(qp, qp->objective);
    const double size = fabs(qp->worth) * qp_objective_size(qp);
    return fabs(objective - q->tree.value) <= og_min(0.02 * (cutoff - objective), 1e-3 * size);
}

static bb_verdict run_node_passes(og_miqp *q, bx_need need, double cutoff) {
    bx_tree *t = &q->tree;
    og_qp *qp = &q->pc.qp;
    og_working *w = &q->factored.working;
    double last_objective = HUGE_VAL;
    as_resume(w);
    residuals_at_zero(q);
    for (int pass = 0, accurate = 0; pass < MQ_PASSES; pass++) {
        const og_status status = as_step(&q->factored);
        if (status != OG_OPTIMAL) return status == OG_INFEASIBLE ? BB_EMPTY : BB_UNSURE;
        put_on_bounds(w);
        qp_measure(qp);
        if (!og_finite(qp->objective)) break;
        t->value = mq_value(qp, lagrangian_bound(q));
        t->is_rough = t->value >= cutoff || (need == BX_ROUGH && is_near_enough(q, cutoff));
        if (t->is_rough) return BB_SOLVED;
        const qp_grade grade = qp_grade_point(qp);
        accurate = qp_is_sliding(qp, last_objective) ? 0 : accurate + (grade == QP_ACCURATE);
        if (grade == QP_TIGHT || accurate > 4) {
            t->value = mq_value(qp, qp->objective);
            return BB_SOLVED;
        }
        last_objective = qp->objective;
        as_resume(w);
        as_residuals(&q->factored);
    }
    return BB_UNSURE;
}

/* The factor's updates gather rounding errors, so a failure gets a second try from an empty set. */
bb_verdict mq_solve_active(og_miqp *q, bx_need need, double cutoff) {
    const og_qp *qp = &q->pc.qp;
    og_working *w = &q->factored.working;
    if (!get_ready(q)) return BB_UNSURE;
    bb_verdict verdict = run_node_passes(q, need, cutoff);
    if (verdict == BB_UNSURE) {
        as_clear(w);
        verdict = run_node_passes(q, need, cutoff);
    }
    if (verdict == BB_EMPTY) recover_from_proof(w);
    if (verdict == BB_SOLVED) og_copy(q->centre, qp->point, QP_N);
    return verdict == BB_SOLVED && need == BX_FIXED && q->tree.is_rough ? BB_EMPTY : verdict;
}
