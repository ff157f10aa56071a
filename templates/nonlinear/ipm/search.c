/* ## Choosing the step's length
 *
 * The first trial goes as far as the bounds allow, and each next one half as far. Where the point
 * is nearly feasible and the step promises more in $\varphi_\mu$ than is left to gain in $\theta$,
 * a trial must decrease $\varphi_\mu$ by Armijo's rule. Elsewhere it must improve either aim a
 * little. Both kinds must pass the filter. A point where the model is undefined just fails, so the
 * search backs away from it. */
#include "state.h"

/* No step uses up more than this share of a gap, or of a multiplier. */
static double boundary_share(const og_ipm *s) { return og_max(0.99, 1 - s->mu); }

double ipm_longest_step(const og_ipm *s, const double *dv) {
    const double share = boundary_share(s);
    double alpha = 1;
    for (int b = 0; b < s->bounds; b++) {
        const double closing = -s->side[b] * dv[s->bounded[b]];
        if (alpha * closing > share * s->at.gap[b]) alpha = share * s->at.gap[b] / closing;
    }
    return alpha;
}

static double longest_dual_step(const og_ipm *s, const double *dz) {
    const double share = boundary_share(s);
    double alpha = 1;
    for (int b = 0; b < s->bounds; b++)
        if (-alpha * dz[b] > share * s->z[b]) alpha = -share * s->z[b] / dz[b];
    return alpha;
}

/* A slack is only a stand-in for its row. Where the row's own value is further from the bounds, the
 * slack takes it, which improves both aims. */
static void reset_slacks(og_ipm *s) {
    for (int b = s->first_slack_bound; b < s->bounds; b++) {
        const int j = s->bounded[b];
        const double c = s->trial.c[j - IPM_N], slack = s->trial.v[j];
        int is_better = s->side[b] * (c - slack) > 0;
        if (b + 1 < s->bounds && s->bounded[b + 1] == j) {
            const double middle = (s->bound[b] + s->bound[b + 1]) / 2;
            is_better = fabs(c - middle) < fabs(slack - middle);
            b++;
        }
        if (is_better) s->trial.v[j] = c;
    }
}

int ipm_try(og_ipm *s, const double *dv, double alpha) {
    for (int j = 0; j < s->count; j++) s->trial.v[j] = s->at.v[j] + alpha * dv[j];
    if (!og_nlp_values(&s->nlp, s->trial.v, &s->trial.f, s->trial.c)) return 0;

    if (!s->restoring) reset_slacks(s);
    ipm_complete(s, &s->trial);
    return 1;
}

/* Make the trial point the current one, unless its derivatives are undefined. */
int ipm_move(og_ipm *s) {
    if (!ipm_differentiate(s)) {
        ipm_evaluate(s, &s->at);
        ipm_differentiate(s);
        return 0;
    }
    const ipm_point left = s->at;
    s->at = s->trial;
    s->trial = left;
    return 1;
}

/* Move, and let the multipliers follow. Each z stays within a wide band around mu / gap. */
static int take_step(og_ipm *s, const ipm_triple *step, double alpha) {
    if (!ipm_move(s)) return 0;
    const double alpha_z = longest_dual_step(s, step->z);
    for (int i = 0; i < IPM_M; i++) s->y[i] += alpha * step->y[i];
    for (int b = 0; b < s->bounds; b++) {
        const double z = s->z[b] + alpha_z * step->z[b], gap = s->at.gap[b];
        const double product = og_clamp(z * gap, 1e-10 * s->mu, 1e10 * s->mu);
        s->z[b] = product == z * gap ? z : product / gap;
    }
    s->last_step = alpha;
    return 1;
}

static void save_point(og_ipm *s) {
    og_copy(s->saved.v, s->at.v, s->count);
    og_copy(s->saved.y, s->y, IPM_M);
    og_copy(s->saved.z, s->z, s->bounds);
}

static void return_to_saved(og_ipm *s) {
    og_copy(s->at.v, s->saved.v, s->count);
    og_copy(s->y, s->saved.y, IPM_M);
    og_copy(s->z, s->saved.z, s->bounds);
    ipm_evaluate(s, &s->at);
    ipm_differentiate(s);
    ipm_measure(s);
}

static double slope_of_phi(const og_ipm *s) {
    double slope = 0;
    for (int j = 0; j < IPM_N; j++) slope += s->gradient[j] * s->step.v[j];
    for (int j = IPM_N + IPM_SLACKS; j < s->count; j++) slope += IPM_PENALTY * s->step.v[j];
    for (int b = 0; b < s->bounds; b++)
        slope += s->mu * s->side[b] * s->step.v[s->bounded[b]] * (s->damping[b] - 1 / s->at.gap[b]);
    return slope;
}

/* The length from which a step promises more in phi than is left in theta. */
static double switching_step(const ipm_reference *from) {
    if (from->slope >= 0) return HUGE_VAL;
    return from->theta == 0 ? 0 : exp(1.1 * log(from->theta) - 2.3 * log(-from->slope));
}

/* Whether the trial point is good enough. One that only trades the aims enters the filter. */
static int accept_trial(og_ipm *s, const ipm_reference *from, double alpha, double switching) {
    const double theta = s->trial.theta, phi = ipm_phi(s, &s->trial);
    const double rise = phi - from->phi - 10 * DBL_EPSILON * fabs(from->phi);
    /* Without an objective, phi is only the barrier, and no reason to let theta grow. */
    if (!s->restoring && ipm_seeks_feasibility(s))
        return theta <= (1 - 0.1 * alpha) * from->theta && alpha > 1e-4;
    const int aims_at_phi = alpha > switching, descends = rise <= 1e-8 * alpha * from->slope;
    if (theta > s->filter.theta_most || rise > 1e5 * og_max(fabs(from->phi), 10)) return 0;
    const int improves = aims_at_phi && from->theta <= s->filter.theta_small
                             ? descends
                             : theta <= (1 - 1e-5) * from->theta || rise <= -1e-8 * from->theta;
    if (!improves) return 0;
    if (!ipm_filter_admits(&s->filter, theta, phi)) {
        s->filter_blocks |= 1;
        return 0;
    }
    if (!aims_at_phi || !descends) ipm_filter_add(&s->filter, from->theta, from->phi);
    return 1;
}

/* ### The second-order correction
 *
 * Along curved constraints a good Newton step may raise both aims (the Maratos effect). Solving
 * again with the trial point's residual added bends the step back towards the constraints. */
static int correct_step(og_ipm *s, const ipm_reference *from, double switching) {
    double *r = s->scratch, alpha = from->step, theta = HUGE_VAL;
    og_copy(r, s->at.r, IPM_M);
    for (int round = 0; round < 4 && s->trial.theta <= 0.99 * theta; round++) {
        theta = s->trial.theta;
        for (int i = 0; i < IPM_M; i++) r[i] = alpha * r[i] + s->trial.r[i];
        if (!(ipm_solve_step(s, r, &s->correction) <= IPM_STEP_ERROR)) return 0;
        alpha = ipm_longest_step(s, s->correction.v);
        if (!ipm_try(s, s->correction.v, alpha)) return 0;
        if (accept_trial(s, from, from->step, switching))
            return take_step(s, &s->correction, alpha);
    }
    return 0;
}

static int backtrack(og_ipm *s, const ipm_reference *from) {
    const double switching = switching_step(from);
    double shortest = from->slope < 0 ? og_min(1e-5, -1e-8 * from->theta / from->slope) : 1e-5;
    if (from->theta <= s->filter.theta_small) shortest = og_min(shortest, switching);
    shortest =
        og_max(0.05 * shortest, OG_TUNED(1e-16, 1e-8) / og_max(og_largest(s->step.v, s->count), 1));
    double alpha = from->step;
    for (int trial = 0; trial == 0 || alpha > shortest; trial++, alpha /= 2) {
        if (!ipm_try(s, s->step.v, alpha)) continue;
        int moved = accept_trial(s, from, alpha, switching);
        if (moved) moved = take_step(s, &s->step, alpha);
        else if (trial == 0 && s->trial.theta >= from->theta && s->trial.theta > 0)
            moved = correct_step(s, from, switching);
        if (!moved) continue;
        s->shortened = trial ? s->shortened + 1 : IPM_M ? 0 : s->shortened;
        return 1;
    }
    return 0;
}

/* ### When the rules are too strict
 *
 * After ten shortened steps in a row, up to nine full steps are taken on trust. If none of them
 * ends better than where they began, the method returns there. In a narrow, curved valley such
 * steps leave the floor and come back to it much further on. So without constraints the ten need
 * not be in a row, and trust lasts for as long as it pays. */
static int step_on_trust(og_ipm *s, double alpha) {
    const int defined = ipm_try(s, s->step.v, alpha);
    const int better =
        defined && accept_trial(s, &s->watched, s->watched.step, switching_step(&s->watched));
    s->watchdog = better ? 0 : s->watchdog - 1;
    s->shortened = better && !IPM_M ? 10 : 0;
    if ((better || (defined && s->watchdog > 0)) && take_step(s, &s->step, alpha)) return 1;
    s->watchdog = 0;
    return_to_saved(s);
    return 1;
}

/* Near a solution, rounding hides any progress in phi. A step that the search refused is still
 * taken if it brings the optimality conditions closer to holding. */
static int step_by_error(og_ipm *s, double alpha) {
    const double before = ipm_error(s, s->mu);
    save_point(s);
    alpha = og_min(alpha, longest_dual_step(s, s->step.z));
    if (ipm_try(s, s->step.v, alpha) && take_step(s, &s->step, alpha)) {
        ipm_measure(s);
        if (ipm_error(s, s->mu) <= 0.9 * before) return 1;
    }
    return_to_saved(s);
    return 0;
}

static int step_is_tiny(const og_ipm *s) {
    for (int j = 0; j < s->count; j++)
        if (fabs(s->step.v[j]) > 10 * DBL_EPSILON * fabs(s->at.v[j]) + OG_TUNED(1e-30, 1e-15))
            return 0;
    return s->primal_error <= 1e-4;
}

/* Returns 0, and stays at the point, if no step is acceptable. */
int ipm_line_search(og_ipm *s) {
    const ipm_reference from = {s->at.theta, ipm_phi(s, &s->at), slope_of_phi(s),
                                ipm_longest_step(s, s->step.v)};
    s->longest_step = from.step;
    s->promised = fabs(from.slope);
    if (!s->watchdog && step_is_tiny(s)) {
        s->stalls++;
        return ipm_try(s, s->step.v, from.step) && take_step(s, &s->step, from.step);
    }
    s->stalls = 0;
    if (s->shortened >= 10) {
        save_point(s);
        s->watched = from;
        s->watchdog = 10;
    }
    if (s->watchdog) return step_on_trust(s, from.step);

    /* One bit for each recent search in which the filter alone refused a point. */
    s->filter_blocks = (s->filter_blocks & 15) << 1;
    const int moved = backtrack(s, &from);
    if (s->filter_blocks == 31 && s->filter_resets < 5) {
        s->filter_resets++;
        s->filter_blocks = 0;
        ipm_reset_filter(&s->filter, -1);
    }
    return moved || step_by_error(s, from.step);
}
