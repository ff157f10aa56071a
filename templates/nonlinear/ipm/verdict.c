/* ## Deciding that it is over */
#include "state.h"

/* Restoration may stand still only because it is held near its anchor, and the slope is gentle. So
 * the anchor follows it for a while, until the multipliers show that there is no way on. */
static og_status judge_standstill(og_ipm *s) {
    const int most_standstills = 60;
    if (og_nlp_shows_infeasible(ipm_view(s), s->y, s->correction.y, s->slope, s->sigma)) {
        if (OG_SIZE(s->nlp.reduced, has_convex_region)) return OG_INFEASIBLE;
    } else if (++s->standstills <= most_standstills) {
        og_copy(s->anchor, s->at.v, IPM_N);
        ipm_complete(s, &s->at);
        ipm_reset_filter(&s->filter, -1);
        return OG_RUNNING;
    }
    return ipm_leave_saddle(s) ? OG_RUNNING : OG_LOCALLY_INFEASIBLE;
}

static og_status judge_restoration(og_ipm *s) {
    const int most_failures = 8;
    const int converged = ipm_error(s, 0) <= s->options->tolerance || s->stalls > 2;
    og_status status = OG_RUNNING;
    if (s->last_step > 0 && ipm_may_end_restoration(s)) {
        ipm_end_restoration(s);
    } else if (!converged) {
        return OG_RUNNING;
    } else if (ipm_violation(s, OG_FORGIVEN) <= s->accuracy) { /* only the filter objects */
        if (++s->failures > most_failures) return OG_NUMERICAL_ERROR;
        ipm_end_restoration(s);
        ipm_reset_filter(&s->filter, -1);
    } else {
        status = judge_standstill(s);
    }
    ipm_measure(s);
    return status;
}

/* What moving each variable by its own size would still gain. For 1 / x that is all of f, however
 * small the slope. Needs `scratch` as ipm_measure() left it. */
static int has_little_to_gain(const og_ipm *s) {
    const double allowed = ipm_allowed_error(s);
    for (int j = 0; j < IPM_N; j++)
        if (fabs(s->scratch[j] * s->at.v[j]) > 0.1 * allowed) return 0;
    return 1;
}

/* A steep objective may still be small, if its variables are: then it changes little over one unit
 * of each, and must be found more closely. Near the answer the start no longer blurs that. */
static double objective_unit(const og_ipm *s) {
    const og_pattern h = s->nlp.reduced->h;
    const double usual = 0.1 * s->nlp.objective_scale, least_unit = 1e-8;
    double size = fabs(s->at.f);
    for (int k = 0; k < IPM_N && size < usual; k++) {
        const double unit = og_nlp_variable_unit(&s->nlp, s->nlp.reduced->x_source[k]);
        size += unit * (fabs(s->gradient[k]) + unit * fabs(og_diagonal_entry(h, s->kkt.h, k)));
    }
    return size > 0 ? og_clamp(size / usual, least_unit, 1) : 1;
}

/* The tolerance is met, or the point has long been accurate and gets no better, or rounding has
 * thrown the iterates off a nearly accurate point many times. */
static og_status judge_optimality(og_ipm *s) {
    const int most_near_points = 40;
    const double error = ipm_error(s, 0), in_sight = 1e3;
    const int is_late =
        error <= in_sight * s->accuracy || s->stalls || s->mu <= in_sight * ipm_least_mu(s);
    const ipm_grade grade = is_late ? ipm_grade_point(s) : IPM_INACCURATE;
    s->accurate_count = grade == IPM_ACCURATE ? s->accurate_count + 1 : 0;
    const int is_worn_out = grade != IPM_INACCURATE && ++s->near_count > most_near_points;
    if (!s->accurate_count && !is_worn_out) return OG_RUNNING;
    const int is_within = error <= s->options->tolerance;
    if (is_within && !IPM_IN_FLOATS) s->objective_unit = objective_unit(s);
    const int is_tight =
        is_within && s->most_product <= ipm_allowed_product(s) && has_little_to_gain(s);
    const int patience = is_within ? 30 : 15;
    if (!is_tight && !is_worn_out && s->accurate_count < patience && s->stalls < 2)
        return OG_RUNNING;
    if (!ipm_leave_saddle(s)) return OG_OPTIMAL;
    s->accurate_count = s->near_count = s->stalls = 0;
    ipm_measure(s);
    return OG_RUNNING;
}

/* Equalities may pin a variable to its bound. The barrier then pushes against them without end. */
static int lacks_interior(const og_ipm *s) {
    const double small_mu = OG_TUNED(1e-7, 1e-4), swollen = s->mu > small_mu ? 1e3 : 1e8;
    const double variable_gap = OG_TUNED(1e-12, 1e-10), slack_gap = OG_TUNED(1e-14, 1e-7);
    if (s->restoring || s->gap_scale < swollen) return 0;
    for (int b = 0; b < s->bounds; b++) {
        const double pinned = b < s->first_slack_bound ? variable_gap : slack_gap;
        if (s->at.gap[b] < pinned * og_max(fabs(s->bound[b]), 1)) return 1;
    }
    return 0;
}

og_status ipm_judge(og_ipm *s) {
    const double modest = OG_TUNED(1e9, 1e4), far_out = 1e20, hopeless = 1e30; /* sizes of x */
    if (!og_finite(s->dual_scale)) return OG_NUMERICAL_ERROR;
    const int seeks_feasibility = ipm_seeks_feasibility(s);
    const int is_feasible =
        ipm_violation(s, OG_FORGIVEN) <= (seeks_feasibility ? s->options->tolerance : s->accuracy);
    const double size = og_largest(s->at.v, IPM_N);
    s->was_feasible |= is_feasible && size < modest;
    if (is_feasible && seeks_feasibility) return OG_OPTIMAL;
    if (!s->widens_bounds && is_feasible && lacks_interior(s)) return OG_NUMERICAL_ERROR;
    /* A float's range ends before x^2 gets that far. */
    const int nears_overflow = IPM_IN_FLOATS && size > 1e9 && s->at.f < -1e35;
    if ((size > far_out || nears_overflow) && !s->watchdog) {
        if (s->at.f < 0 && !s->restoring && ipm_gain_beyond_bounds(s) > -0.1 * s->at.f)
            return OG_NUMERICAL_ERROR;
        if (og_nlp_shows_unbounded(ipm_view(s), s->restoring ? NULL : s->y, s->far))
            return OG_UNBOUNDED;
        if (size > hopeless) return OG_NUMERICAL_ERROR;
    }
    const og_status status = s->restoring ? judge_restoration(s) : OG_RUNNING;
    return status != OG_RUNNING || s->restoring || seeks_feasibility ? status : judge_optimality(s);
}
