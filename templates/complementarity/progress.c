/* ## From the members back to the program */
#include "lcp.h"

static void complete_point(og_lcp *t) {
    og_qp *qp = &t->qp;
    const og_pattern h = qp->problem->kkt.h, j = qp->problem->kkt.j;
    const double *x = qp->point;
    qp->objective = 0;
    for (int i = 0; i < QP_N; i++) {
        double slope = qp->cost[i];
        if (x[i] == 0) continue;
        for (int p = h.start[i]; t->h && p < h.start[i + 1]; p++)
            slope += (h.column[p] == i ? t->h[p] / 2 : t->h[p]) * x[h.column[p]];
        qp->objective += slope * x[i];
    }
    for (int i = 0; i < QP_M; i++) {
        double sum = 0;
        for (int p = j.start[i]; p < j.start[i + 1]; p++) sum += t->j[p] * x[j.column[p]];
        qp->point[QP_N + i] = sum;
    }
}

/* The program's point, multipliers and objective, from the members' values. */
void lcp_read_point(og_lcp *t) {
    og_qp *qp = &t->qp;
    og_fill(qp->multiplier, 0, QP_ORDER);
    for (int m = LCP_FIRST; m < t->members; m++) {
        const double value = t->sign[m] * t->value.of[m];
        if (lcp_is_multiplier(t, m)) qp->multiplier[t->entry[m]] -= value;
        else if (t->role[m] == OG_VALUE || t->value.of[m] == t->floor[m])
            qp->point[t->entry[m]] = value;
    }
    if (LCP_PAIRS) og_fill(qp->multiplier, 0, QP_ORDER);
    complete_point(t);
}

/* A member as og_progress names it. */
static int member_code(const og_lcp *t, int m) {
    const og_qp *qp = &t->qp;
    const int variables = OG_SIZE(&qp->problem->lcp, answer_variables);
    if (m < LCP_FIRST) return m == LCP_ARTIFICIAL ? 1 + OG_ARTIFICIAL * variables : 0;
    const int source = qp->problem->qp.source[t->entry[m]];
    if (source < 0) return 0;
    return t->entry[m] < QP_N ? 1 + source + t->role[m] * variables
                              : -1 - source - t->role[m] * OG_SIZE(&qp->problem->qp, answer_rows);
}

/* For long work that has no iterates to show. */
int lcp_is_told_to_stop(const og_lcp *t) {
    const og_options *options = t->qp.options;
    og_progress progress = {0};
    progress.iteration = t->qp.iterations;
    return options->monitor && options->monitor(options->user, &progress);
}

/* The dual error is the multipliers' largest violation, or $z_0$. */
og_status lcp_show(og_lcp *t, int entering, int leaving) {
    og_qp *qp = &t->qp;
    og_progress progress = {0};
    if (!qp->options->monitor) return OG_RUNNING;
    lcp_read_point(t);
    qp_report_variables(qp, qp->point, 0, t->answer->x);
    progress.iteration = qp->iterations;
    progress.restoring = qp->seeks_feasibility;
    progress.x = t->answer->x;
    progress.objective = qp->worth * (qp->objective + qp->constant);
    progress.entering = member_code(t, entering);
    progress.leaving = member_code(t, leaving);
    progress.dual_error = t->value.of[LCP_ARTIFICIAL];
    for (int k = 0; k < QP_ORDER; k++)
        progress.primal_error =
            og_max(og_max(qp->lower[k] - qp->point[k], qp->point[k] - qp->upper[k]),
                   progress.primal_error);
    for (int m = LCP_FIRST; m < t->members; m++)
        if (lcp_is_multiplier(t, m) && lcp_may_leave(t, m))
            progress.dual_error = og_max(-lcp_slack(t, m), progress.dual_error);
    return qp->options->monitor(qp->options->user, &progress) ? OG_STOPPED : OG_RUNNING;
}

/* One pivot of a method. Needs the entering member's rates. */
og_status lcp_step(og_lcp *t, int entering, int leaving) {
    if (t->qp.iterations >= t->qp.options->max_iterations) return OG_ITERATION_LIMIT;
    lcp_pivot(t, entering, leaving);
    if (t->is_singular || !og_all_finite(t->value.of, t->members)) return OG_NUMERICAL_ERROR;
    t->qp.iterations++;
    return lcp_show(t, entering, leaving);
}
