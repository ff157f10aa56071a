/* ## Memory, and the runs that make up a solve */
#include "state.h"

void pc_layout(og_pc *pc, og_pool *pool) {
    const og_qp *qp = &pc->qp;
    const int bounds = OG_SIZE(&qp->problem->qp, most_bounds);
    double **const by_bound[] = {&pc->side,     &pc->bound,  &pc->s,       &pc->z,
                                 &pc->residual, &pc->give,   &pc->weight,  &pc->wanted,
                                 &pc->step.s,   &pc->step.z, &pc->trial.s, &pc->trial.z};
    double **const by_entry[] = {&pc->stiffness, &pc->diagonal,   &pc->pull,
                                 &pc->rhs,       &pc->error,      &pc->change,
                                 &pc->dual,      &pc->kept_point, &pc->kept_multiplier,
                                 &pc->ray,       &pc->step.kkt,   &pc->trial.kkt};
    for (int k = 0; k < 12; k++) {
        *by_bound[k] = og_take_reals(pool, bounds);
        *by_entry[k] = og_take_reals(pool, QP_ORDER);
    }
    pc->entry = og_take_ints(pool, bounds);
    pc->equality = og_take_ints(pool, QP_M);
}

static og_status run_in_units(og_pc *pc, og_answer *answer) {
    pc_list_bounds(pc);
    return pc_start_cold(pc) ? pc_iterate(pc, answer, 150) : OG_NUMERICAL_ERROR;
}

/* The matrix may give a variable a unit so small that its slope passes for zero, though it gains much
 * on the way to its bound. That way is then the better unit. */
static int widen_units(og_qp *qp) {
    const double much = 10 * og_accuracy(qp->options->tolerance) * qp_objective_size(qp);
    const double longest_way = OG_TUNED(1e12, 1e5), least_widening = 100;
    int widened = 0;
    for (int j = 0; j < QP_N; j++) {
        const double way = fabs((qp->slope[j] > 0 ? qp->lower : qp->upper)[j] - qp->point[j]);
        if (!(way < longest_way && way > least_widening * qp->unit[j] &&
              way * fabs(qp->slope[j]) > much))
            continue;
        qp->scale[j] = way;
        widened++;
    }
    return widened;
}

og_status pc_run_cold(og_pc *pc, og_answer *answer) {
    og_qp *qp = &pc->qp;
    qp_equilibrate(qp);
    const og_status status = run_in_units(pc, answer);
    if (status != OG_OPTIMAL || qp->seeks_feasibility || qp_grade_point(qp) == QP_TIGHT ||
        !widen_units(qp))
        return status;
    const double first = qp->objective;
    if (run_in_units(pc, answer) == OG_OPTIMAL && qp->objective <= first) return OG_OPTIMAL;
    qp_equilibrate(qp);
    return run_in_units(pc, answer);
}

/* Without its linear part the objective has a lower bound. So this run ends with a feasible point,
 * which a ray needs, or with a certificate of infeasibility that no ray disturbs. */
og_status pc_settle_feasibility(og_pc *pc, og_answer *answer, og_status status) {
    og_qp *qp = &pc->qp;
    if (status != OG_NUMERICAL_ERROR && status != OG_UNBOUNDED) return status;
    if (status == OG_UNBOUNDED) og_copy(pc->ray, pc->kept_multiplier, QP_ORDER);
    else if (qp_finds_ray(qp, pc->diagonal, pc->rhs, pc->ray)) status = OG_UNBOUNDED;
    og_fill(qp->cost, qp->constant = 0, QP_N);
    qp->seeks_feasibility = 1;
    qp->iterations++;
    const og_status found = pc_run_cold(pc, answer);
    if (found != OG_OPTIMAL) return found;
    if (status == OG_UNBOUNDED) og_copy(qp->multiplier, pc->ray, QP_ORDER);
    qp->objective = status == OG_UNBOUNDED ? -HUGE_VAL : NAN;
    return status;
}
