/* ## The iteration */
#include "state.h"

/* The errors are in the problem's units. */
static void pc_measure(og_pc *pc) {
    og_qp *qp = &pc->qp;
    double *y = qp->multiplier, primal = 0, dual = 0;
    for (int e = 0; e < pc->equalities; e++) pc->change[e] = y[pc->equality[e]];
    og_fill(y, 0, QP_ORDER);
    for (int e = 0; e < pc->equalities; e++) y[pc->equality[e]] = pc->change[e];
    for (int b = 0; b < pc->bounds; b++) y[pc->entry[b]] -= pc->side[b] * pc->z[b];
    qp_measure(qp);
    og_copy(pc->dual, qp->slope, QP_N);
    for (int b = 0; b < pc->bounds; b++) {
        const int k = pc->entry[b];
        pc->residual[b] = pc->side[b] * (qp->point[k] - pc->bound[b]) - pc->s[b];
        const double size = fabs(pc->residual[b]) - 4 * DBL_EPSILON * pc->s[b];
        if (size > primal * qp->unit[k]) primal = size / qp->unit[k];
    }
    for (int e = 0; e < pc->equalities; e++) {
        const int k = pc->equality[e];
        const double size = fabs(qp->point[k] - qp->lower[k]);
        if (size > primal * qp->unit[k]) primal = size / qp->unit[k];
    }
    for (int j = 0; j < QP_N; j++) dual = og_max(fabs(pc->dual[j]) * qp->unit[j], dual);
    pc->primal_error = primal;
    pc->dual_error = dual / qp_cost_unit(qp);
    pc->mu = pc->bounds ? og_dot(pc->s, pc->z, pc->bounds) / pc->bounds : 0;
}

/* Nearly all the way to the boundary, and nearer as the steps get long. A linear program's two
 * sides move independently; curvature ties them together. */
static void take_step(og_pc *pc) {
    og_qp *qp = &pc->qp;
    const pc_step *step = &pc->step;
    const double shorter = og_min(og_min(step->primal, step->dual), 1);
    const double share = 1 - og_max(0.2 * (1 - shorter), OG_TUNED(1e-4, 1e-2));
    double primal = og_min(share * step->primal, 1), dual = og_min(share * step->dual, 1);
    if (OG_SIZE(&qp->problem->kkt, h_entries)) primal = dual = og_min(primal, dual);
    for (int j = 0; j < QP_N; j++) qp->point[j] += primal * step->kkt[j];
    for (int e = 0; e < pc->equalities; e++)
        qp->multiplier[pc->equality[e]] += dual * step->kkt[pc->equality[e]];
    for (int b = 0; b < pc->bounds; b++) {
        pc->s[b] += primal * step->s[b];
        pc->z[b] += dual * step->z[b];
    }
    pc->last_primal = primal;
    pc->last_dual = dual;
}

/* Steps stay short if the start was far too small for the answer. The full step shows the true size,
 * so slacks and multipliers are lifted by a multiple of its mean, once in a run. */
static void lift_iterate(og_pc *pc) {
    const og_qp *qp = &pc->qp;
    double s = 0, z = 0;
    for (int b = 0; b < pc->bounds; b++) {
        const double unit = qp->unit[pc->entry[b]];
        s += fabs(pc->step.s[b]) / unit;
        z += fabs(pc->step.z[b]) * unit;
    }
    for (int b = 0; b < pc->bounds; b++) {
        const double unit = qp->unit[pc->entry[b]];
        pc->s[b] += 10 * s / pc->bounds * unit;
        pc->z[b] += 10 * z / pc->bounds / unit;
    }
}

/* An answer is graded as it will be reported: within its variables' bounds. */
static qp_grade grade_iterate(og_pc *pc) {
    og_qp *qp = &pc->qp;
    qp_grade grade = qp_grade_point(qp);
    if (grade == QP_INACCURATE) return grade;
    const int is_outside =
        !og_all_ordered(qp->lower, qp->point, QP_N) || !og_all_ordered(qp->point, qp->upper, QP_N);
    og_copy(pc->change, qp->point, QP_ORDER);
    if (is_outside) {
        for (int j = 0; j < QP_N; j++)
            qp->point[j] = og_clamp(qp->point[j], qp->lower[j], qp->upper[j]);
        qp_measure(qp);
        if (qp_grade_point(qp) < grade) og_copy(qp->point, pc->change, QP_ORDER);
    }
    og_copy(pc->kept_point, qp->point, QP_N);
    og_copy(pc->kept_multiplier, qp->multiplier, QP_ORDER);
    og_copy(qp->point, pc->change, QP_ORDER);
    return grade;
}

static og_status return_to_kept(og_pc *pc) {
    og_qp *qp = &pc->qp;
    og_copy(qp->point, pc->kept_point, QP_N);
    og_copy(qp->multiplier, pc->kept_multiplier, QP_ORDER);
    qp_measure(qp);
    return OG_OPTIMAL;
}

/* A residual that a step should have shrunk, and did not, points to a certificate. If there is
 * none, regularisation or rounding held the step back. */
static og_status judge_progress(og_pc *pc, double primal_before, double dual_before) {
    og_qp *qp = &pc->qp;
    const double tolerance = qp->options->tolerance;
    const int primal_lags = pc->primal_error > og_max(0.5 * primal_before, 0.01 * tolerance);
    const int dual_lags = pc->dual_error > og_max(0.5 * dual_before, 0.01 * tolerance);
    pc->refines |= primal_lags && pc->primal_error > (1 - 0.5 * pc->last_primal) * primal_before;
    pc->refines |= dual_lags && pc->dual_error > (1 - 0.5 * pc->last_dual) * dual_before;
    if (pc->steps < 4) return OG_RUNNING;
    if (primal_lags &&
        (qp_shows_infeasible(qp, pc->step.kkt) || qp_shows_infeasible(qp, qp->multiplier)))
        return OG_INFEASIBLE;
    if (dual_lags && qp_shows_unbounded(qp, pc->step.kkt, pc->kept_multiplier)) return OG_UNBOUNDED;
    return OG_RUNNING;
}

static int monitor_stops_at(og_pc *pc, og_answer *answer) {
    const double worth = fabs(pc->qp.worth);
    const og_progress progress = {.barrier = worth * pc->mu,
                                  .regularisation = pc->rho,
                                  .step = og_min(pc->last_primal, pc->last_dual)};
    return pc->qp.options->monitor && qp_monitor_stops(&pc->qp, answer, progress);
}

/* Gives up after `most` steps. For OG_UNBOUNDED it has only found a ray, in `kept_multiplier`. */
og_status pc_iterate(og_pc *pc, og_answer *answer, int most) {
    og_qp *qp = &pc->qp;
    const double tolerance = qp->options->tolerance, accuracy = og_accuracy(tolerance);
    int accurate_for = 0, short_steps = 0, has_lifted = 0;
    pc->rho = OG_TUNED(1e-10, 1e-5);
    pc->delta = OG_TUNED(1e-9, 1e-5);
    pc->least_product = pc->primal_drag = pc->dual_drag = 0;
    pc->last_primal = pc->last_dual = 0;
    pc->primal_error = pc->dual_error = HUGE_VAL;
    pc->refines = 0;
    for (pc->steps = 0;; pc->steps++, qp->iterations++) {
        const double primal_before = pc->primal_error, dual_before = pc->dual_error;
        const double objective_before = pc->steps ? qp->objective : HUGE_VAL;
        pc_measure(pc);
        const int stops = monitor_stops_at(pc, answer);
        const double size = qp_objective_size(qp);
        const int is_late =
            pc->mu * pc->bounds <= (pc->steps < 20 ? 2 * tolerance : accuracy) * size ||
            pc->refines || qp->seeks_feasibility;
        const qp_grade grade = is_late ? grade_iterate(pc) : QP_INACCURATE;
        accurate_for += accurate_for || grade == QP_ACCURATE;
        if (pc->dual_drag > 0.5 && qp_is_sliding(qp, objective_before)) accurate_for = 0;
        if (grade == QP_TIGHT || accurate_for > 3) return return_to_kept(pc);
        pc->least_mu = 1e-3 * tolerance * size / (pc->bounds + 1);
        og_status status =
            accurate_for ? OG_RUNNING : judge_progress(pc, primal_before, dual_before);
        if (status == OG_RUNNING && stops) status = OG_STOPPED;
        if (status == OG_RUNNING && qp->iterations >= qp->options->max_iterations)
            status = OG_ITERATION_LIMIT;
        if (status == OG_RUNNING &&
            (pc->steps >= most || !og_finite(pc->mu + qp->objective) || !pc_find_step(pc)))
            status = OG_NUMERICAL_ERROR;
        if (status != OG_RUNNING) return accurate_for ? return_to_kept(pc) : status;
        take_step(pc);
        short_steps = og_min(pc->last_primal, pc->last_dual) < 0.15 ? short_steps + 1 : 0;
        if (short_steps < 2 || has_lifted || pc->steps >= 30 || pc->refines) continue;
        lift_iterate(pc);
        has_lifted = 1;
    }
}
