/* ## The first iterate */
#include "state.h"

void pc_list_bounds(og_pc *pc) {
    const og_qp *qp = &pc->qp;
    pc->bounds = pc->equalities = 0;
    for (int k = 0; k < QP_ORDER; k++) {
        pc->stiffness[k] = qp_stiffness(qp, k);
        if (k >= QP_N && qp->lower[k] == qp->upper[k]) {
            pc->equality[pc->equalities++] = k;
            continue;
        }
        for (int side = 1; side >= -1; side -= 2) {
            const double bound = side > 0 ? qp->lower[k] : qp->upper[k];
            if (!og_finite(bound)) continue;
            pc->entry[pc->bounds] = k;
            pc->side[pc->bounds] = side;
            pc->give[pc->bounds] = 1 / pc->stiffness[k];
            pc->bound[pc->bounds++] = bound;
        }
    }
}

/* One solve finds the x that balances the objective against a unit spring from each entry to the
 * point of its range that is nearest to zero. */
static int solve_springs(og_pc *pc) {
    og_qp *qp = &pc->qp;
    const og_care care = {0, -OG_ROW_OFF};
    double *x = pc->step.kkt;
    for (int k = 0; k < QP_ORDER; k++) {
        const double rest = pc->rhs[k] = og_clamp(0, qp->lower[k], qp->upper[k]);
        const int is_free = !og_finite(qp->lower[k]) && !og_finite(qp->upper[k]);
        const double spring =
            pc->stiffness[k] * (is_free                        ? OG_TUNED(1e-6, 1e-2)
                                : qp->lower[k] == qp->upper[k] ? OG_TUNED(1e6, 1e2)
                                                               : 1);
        const int is_defining = k >= QP_N && qp->problem->row_kind[k - QP_N] == OG_DEFINING;
        pc->diagonal[k] = k < QP_N ? spring : is_defining ? 0 : -1 / spring;
        x[k] = k < QP_N ? spring * rest - qp->cost[k] : rest;
    }
    if (og_factor_compute(&qp->factor, pc->diagonal, care) < 0) return 0;
    og_factor_solve(&qp->factor, x);
    for (int k = 0; k < QP_ORDER; k++) {
        qp->point[k] = k < QP_N ? x[k] : pc->rhs[k] - pc->diagonal[k] * x[k];
    }
    return og_all_finite(x, QP_ORDER);
}

/* Slacks and multipliers are lifted clear of zero, by the size of what is wrong with them. */
int pc_start_cold(og_pc *pc) {
    og_qp *qp = &pc->qp;
    if (!solve_springs(pc)) return 0;
    double worst = 0, moved = 0;
    for (int b = 0; b < pc->bounds; b++) {
        const int k = pc->entry[b];
        const double move = (qp->point[k] - pc->rhs[k]) / qp->unit[k];
        pc->s[b] = pc->side[b] * (qp->point[k] - pc->bound[b]);
        worst = og_max(-pc->s[b] / qp->unit[k], worst);
        moved += move * move;
    }
    const double lift = og_max(0.5 * (worst + sqrt(moved / (pc->bounds + !pc->bounds))), 1e-1);
    double slopes = 0;
    for (int j = 0; j < QP_N; j++) slopes = og_max(fabs(qp->cost[j]) * qp->unit[j], slopes);
    const double force = og_max(0.3 * lift, slopes / qp_cost_unit(qp));
    for (int b = 0; b < pc->bounds; b++) {
        const double unit = qp->unit[pc->entry[b]];
        pc->s[b] = og_max(pc->s[b], 0) + lift * unit;
        pc->z[b] = qp_cost_unit(qp) * force * lift / og_max(lift * unit, pc->s[b] * 0.01);
    }
    for (int e = 0; e < pc->equalities; e++) qp->multiplier[pc->equality[e]] = 0;

    return 1;
}

/* The last answer lies on its bounds, where no step can be taken. The further it now is from
 * optimal, the further its slacks and multipliers are lifted. */
void pc_start_warm(og_pc *pc) {
    og_qp *qp = &pc->qp;
    double error = 0;
    qp_measure(qp);
    for (int k = 0; k < QP_ORDER; k++) {
        error = og_max(
            og_max(qp->lower[k] - qp->point[k], qp->point[k] - qp->upper[k]) / qp->unit[k], error);
        if (k < QP_N) error = og_max(fabs(qp->slope[k]) * qp->unit[k] / qp_cost_unit(qp), error);
    }
    const double lift = og_max(0.1 * error, 10 * qp->options->tolerance);
    for (int b = 0; b < pc->bounds; b++) {
        const int k = pc->entry[b];
        const double unit = qp->unit[k], force = qp_cost_unit(qp) / unit;
        const double s = og_max(pc->side[b] * (qp->point[k] - pc->bound[b]) / unit, 0);
        const double z = og_max(-pc->side[b] * qp->multiplier[k] / force, 0);
        const double product = lift * og_max(lift, 0.1),
                     larger = og_max(og_max(s, z), sqrt(product));
        pc->s[b] = unit * og_max(s, product / larger);
        pc->z[b] = force * og_max(z, product / larger);
        if (s > z) pc->s[b] = unit * larger;
        else pc->z[b] = force * larger;
    }
}
