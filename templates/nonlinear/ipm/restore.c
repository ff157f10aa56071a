/* ## Restoring feasibility
 *
 * When no step is acceptable, the method forgets $f$ for a while and solves
 *
 * $$ \min \; \rho \sum_i (p_i + q_i) + \frac{\sqrt\mu}{2} \| D (x - \bar x) \|^2
 *    \quad\text{subject to}\quad r(v) - p + q = 0, \quad p, q \ge 0, $$
 *
 * which is always feasible, by the very same iteration. The second term keeps it near the point
 * $\bar x$ where it began. It ends as soon as the original filter admits a point that is clearly
 * less infeasible. If it converges instead, its multipliers may prove that none is feasible. */
#include "state.h"

/* The elastic variables start where they minimise their own barrier problem for the residual r:
 * p - q = r, and mu / p + mu / q = 2 rho. The smaller is found first, without cancellation. */
static void start_elastics(og_ipm *s) {
    const int first = IPM_N + IPM_SLACKS;
    const double h = s->mu / (2 * IPM_PENALTY);
    for (int i = 0; i < IPM_M; i++) {
        const double half = fabs(s->at.r[i]) / 2, smaller = h + h * h / (hypot(half, h) + half);
        s->at.v[first + i] = smaller + og_max(s->at.r[i], 0);
        s->at.v[first + IPM_M + i] = smaller + og_max(-s->at.r[i], 0);
    }
    for (int j = first; j < s->count; j++) {
        s->z[s->bounds] = s->mu / s->at.v[j];
        ipm_add_bound(s, j, 1, 0, 1);
    }
}

static void begin_phase(og_ipm *s) {
    og_fill(s->y, 0, IPM_M);
    s->shortened = s->watchdog = s->stalls = s->filter_blocks = 0;
    s->least_delta = 0;
    ipm_evaluate(s, &s->at);
    ipm_differentiate(s);
}

/* A method that keeps coming back has to do more each time. On an infeasible model it would
 * otherwise pass between the two phases for ever. */
static double wanted_theta(const og_ipm *s) {
    if (s->restorations < 3) return 0.9 * s->at.theta;
    return 0.1 * (s->was_feasible ? s->at.theta : og_min(s->at.theta, 5 * s->wanted_theta));
}

/* Called during restoration, this starts it afresh from the current point. */
void ipm_begin_restoration(og_ipm *s) {
    if (s->restoring) {
        s->restoring = 0;
        s->bounds -= 2 * IPM_M;
        ipm_complete(s, &s->at);
    } else {
        ipm_filter_add(&s->filter, s->at.theta, ipm_phi(s, &s->at));
        s->outer_filter = s->filter;
        s->outer_mu = s->mu;
        s->wanted_theta = wanted_theta(s);
        s->mu = og_max(og_largest(s->at.r, IPM_M), s->mu);
    }
    s->restoring = 1;
    s->restorations++;
    s->count = IPM_N + IPM_SLACKS + 2 * IPM_M;
    og_copy(s->anchor, s->at.v, IPM_N);
    for (int b = 0; b < s->bounds; b++) s->z[b] = og_min(s->z[b], IPM_PENALTY);
    start_elastics(s);
    begin_phase(s);
    ipm_reset_filter(&s->filter, 0);
    s->filter.theta_most = 1e8;
}

int ipm_may_end_restoration(og_ipm *s) {
    ipm_point *seen = &s->trial; /* the current point, as the original problem measures it */
    og_copy(seen->v, s->at.v, IPM_N + IPM_SLACKS);
    og_copy(seen->c, s->at.c, IPM_M);
    s->restoring = 0;
    s->bounds -= 2 * IPM_M;
    ipm_complete(s, seen);
    s->restoring = 1;
    s->bounds += 2 * IPM_M;
    return seen->theta <= s->wanted_theta &&
           ipm_filter_admits(&s->outer_filter, seen->theta, s->at.f + s->outer_mu * seen->barrier);
}

/* The restoration problem's multipliers say nothing about f, so they are made anew. */
void ipm_end_restoration(og_ipm *s) {
    s->restoring = 0;
    s->count = IPM_N + IPM_SLACKS;
    s->bounds -= 2 * IPM_M;
    s->mu = s->outer_mu;
    s->filter = s->outer_filter;
    begin_phase(s);
    for (int b = 0; b < s->bounds; b++) s->z[b] = og_min(s->mu / s->at.gap[b], 1e3);
}
