/* ### The rounds */
#include "rounds.h"

void ex_layout_rounds(og_rounds *r, og_qp *qp, og_pool *pool) {
    r->qp = qp;
    r->side = og_take_reals(pool, QP_ORDER);
    r->is_ready = og_take_ints(pool, 1);
    r->diagonal = og_take_reals(pool, QP_ORDER);
    r->step = og_take_reals(pool, QP_ORDER);
    r->answer = NULL;
}

void ex_clear(const og_rounds *r) {
    const og_qp *qp = r->qp;
    og_fill(r->side, 0, QP_ORDER);
    og_fill(qp->point, 0, QP_ORDER);
    og_fill(qp->multiplier, 0, QP_ORDER);
    *r->is_ready = 0;
}

void ex_guess_sides(const og_rounds *r) {
    const og_qp *qp = r->qp;
    for (int k = 0; k < QP_ORDER; k++) {
        const double pushed = qp->point[k] + qp->multiplier[k] / qp_stiffness(qp, k);
        r->side[k] = (pushed > qp->upper[k]) - (pushed < qp->lower[k]);
    }
    *r->is_ready = 0;
}

OG_KERNEL double held_bound(const og_rounds *r, int k) {
    return r->side[k] > 0 ? r->qp->upper[k] : r->qp->lower[k];
}

/* Fit the last solve's sides to this one's bounds. */
static void resume_sides(const og_rounds *r) {
    const og_qp *qp = r->qp;
    for (int k = 0; k < QP_ORDER; k++) {
        const double side = qp->lower[k] == qp->upper[k]  ? (qp->multiplier[k] < 0 ? -1 : 1)
                            : og_finite(held_bound(r, k)) ? r->side[k]
                                                          : 0;
        *r->is_ready &= (side != 0) == (r->side[k] != 0);
        r->side[k] = side;
        if (side == 0) qp->multiplier[k] = 0;
        else if (k < QP_N) qp->point[k] = held_bound(r, k);
    }
}

/* In units. A spring on a state is eliminated again in the stage before, which costs its digits.
 * Returns 0 unless the Hessian is positive definite along the entries that are held. */
static int ex_factor(const og_rounds *r) {
    og_qp *qp = r->qp;
    const int has_stages = OG_SIZE(&qp->problem->kkt, form) == OG_STAGES;
    const double stiff = has_stages ? OG_TUNED(1e9, 1e4) : OG_TUNED(1e14, 1e8);
    const double slight = OG_TUNED(1e-11, 1e-6), give = OG_TUNED(1e-10, 1e-4);
    const og_care care = {0, -OG_ROW_OFF};
    for (int j = 0; j < QP_N; j++)
        r->diagonal[j] = (slight + fabs(r->side[j]) * stiff) * qp_stiffness(qp, j);
    for (int k = QP_N; k < QP_ORDER; k++)
        r->diagonal[k] = qp->problem->row_kind[k - QP_N] == OG_DEFINING ? 0
                         : r->side[k] == 0                              ? OG_ROW_OFF
                                           : -give / qp_stiffness(qp, k);
    return *r->is_ready = og_factor_compute(&qp->factor, r->diagonal, care) == QP_M;
}

/* A held variable stays where it is, and its spring's force goes to its multiplier. */
static void solve_round(const og_rounds *r) {
    const og_qp *qp = r->qp;
    double *step = r->step;
    for (int j = 0; j < QP_N; j++) step[j] = -qp->slope[j];
    for (int k = QP_N; k < QP_ORDER; k++)
        step[k] = r->side[k] == 0 ? 0 : held_bound(r, k) - qp->point[k];
    og_factor_solve(&qp->factor, step);
    for (int j = 0; j < QP_N; j++) {
        const double held = fabs(r->side[j]);
        qp->point[j] += (1 - held) * step[j];
        qp->multiplier[j] += held * r->diagonal[j] * step[j];
    }
    for (int k = QP_N; k < QP_ORDER; k++) qp->multiplier[k] += fabs(r->side[k]) * step[k];
}

/* These two return how many entries changed. What is wrong by a trifle stays as it is. */
static int release_entries(const og_rounds *r) {
    const og_qp *qp = r->qp;
    const double trifle = 0.1 * qp->options->tolerance * qp_cost_unit(qp);
    int changes = 0;
    for (int k = 0; k < QP_ORDER; k++) {
        const double pull = -r->side[k] * qp->multiplier[k];
        if (!(pull > 0)) continue;
        if (qp->lower[k] == qp->upper[k]) {
            r->side[k] = -r->side[k];
            continue;
        }
        qp->multiplier[k] = 0;
        if (pull * qp->unit[k] <= trifle) continue;
        r->side[k] = 0;
        changes++;
    }
    return changes;
}

static int hold_entries(const og_rounds *r, int first, int end) {
    const og_qp *qp = r->qp;
    int changes = 0;
    for (int k = first; k < end; k++) {
        const double inside = og_clamp(qp->point[k], qp->lower[k], qp->upper[k]);
        const double excess = qp->point[k] - inside;
        if (fabs(excess) * (1 - fabs(r->side[k])) == 0) continue;
        if (k < QP_N) qp->point[k] = inside;
        if (fabs(excess) <= 0.1 * qp->options->tolerance * og_min(qp->unit[k], 1)) continue;
        r->side[k] = excess > 0 ? 1 : -1;
        changes++;
    }
    return changes;
}

static int round_stops(const og_rounds *r) {
    const og_progress progress = {.step = 1};
    return r->answer && qp_monitor_stops(r->qp, r->answer, progress);
}

/* Where the Hessian is huge, its regularisation leaves a slope that is only relatively small. */
static int is_worth_refining(const og_qp *qp) {
    return fabs(qp->worth) * og_largest(qp->slope, QP_N) > og_accuracy(qp->options->tolerance);
}

og_status ex_iterate(const og_rounds *r) {
    enum { PATIENCE = 4, MOST_ROUNDS = 40, MOST_REFINEMENTS = 3 };
    og_qp *qp = r->qp;
    int fewest = QP_ORDER + 1, vain = 0, refinements = 0;
    resume_sides(r);
    qp_measure(qp);
    if (round_stops(r)) return OG_STOPPED;
    for (int round = 0; round < MOST_ROUNDS && vain < PATIENCE; round++) {
        if (qp->iterations >= qp->options->max_iterations) return OG_ITERATION_LIMIT;
        if (!*r->is_ready && !ex_factor(r)) break;
        qp->iterations++;
        solve_round(r);
        int changes = release_entries(r);
        changes += hold_entries(r, 0, QP_N);
        qp_measure(qp);
        changes += hold_entries(r, QP_N, QP_ORDER);
        *r->is_ready = !changes;
        if (!og_finite(qp->objective)) break;
        if (round_stops(r)) return OG_STOPPED;
        if (changes) {
            vain = changes < fewest ? 0 : vain + 1;
            if (changes < fewest) fewest = changes;
            refinements = 0;
            continue;
        }
        const qp_grade grade = qp_grade_point(qp);
        if (grade == QP_TIGHT && (refinements || !is_worth_refining(qp))) return OG_OPTIMAL;
        if (++refinements > MOST_REFINEMENTS) return grade ? OG_OPTIMAL : OG_NUMERICAL_ERROR;
    }
    return OG_NUMERICAL_ERROR;
}
