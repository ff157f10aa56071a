/* ### When to stop */
#include "descent.h"

void cl_take_descent(cl_run *run, og_pool *pool) {
    run->h = og_take_reals(pool, OG_SIZE(&run->problem->reduced, h_entries));
    run->probe = og_take_reals(pool, 3 * CL_ORDER);
}

/* An objective whose slope and curvature are both tiny is in small units. */
void cl_choose_unit(cl_run *run) {
    if (og_largest(run->g, CL_N) >= 1e-3) return;
    cl_take_hessian(run);
    const double size = og_max(og_largest(run->g, CL_N),
                               og_largest(run->h, OG_SIZE(&run->problem->reduced, h_entries)));
    if (size > 0) run->unit = og_clamp(1e3 * size, 1e-12, 1);
}

og_status cl_start_descent(cl_run *run) {
    if (!cl_find_defined_point(run, 1)) return OG_EVALUATION_ERROR;
    og_fill_ints(run->is_held, 0, CL_N);
    cl_choose_unit(run);
    return OG_RUNNING;
}

double cl_hold_variables(cl_run *run) {
    double slope = 0;
    for (int k = 0; k < CL_N; k++) {
        const int is_held = cl_is_pushed_out(run, k, -run->g[k]);
        run->is_fresh |= is_held != run->is_held[k];
        run->is_held[k] = is_held;
        if (!is_held) slope = og_max(fabs(run->g[k]), slope);
    }
    return slope;
}

void cl_advance(cl_run *run) {
    cl_accept(run);
    og_copy(run->g, run->trial_g, CL_N);
    run->is_fresh = 0;
}

void cl_return_to_iterate(cl_run *run) {
    run->f = cl_value(run, run->x);
    run->objective = run->nlp.f;
    cl_gradient(run, run->g);
}

/* Near a minimum the values differ by less than their rounding, long before the gradient is small. The
 * mean of the two slopes still tells. */
double cl_rise(cl_run *run) {
    double rise = run->trial_f - run->f;
    if (fabs(rise) > OG_TUNED(1e-11, 1e-5) * fabs(run->f)) return rise;
    if (!cl_gradient(run, run->trial_g)) return HUGE_VAL;
    rise = 0;
    for (int k = 0; k < CL_N; k++)
        rise += (run->g[k] + run->trial_g[k]) / 2 * (run->trial[k] - run->x[k]);
    return rise;
}

int cl_makes_no_progress(cl_run *run, double slope) {
    const int gains =
        run->f < run->least_f - OG_ROUNDING * fabs(run->f) || slope < 0.9 * run->least_slope;
    if (gains) {
        run->least_f = og_min(run->f, run->least_f);
        run->least_slope = slope;
    }
    run->idle_steps = gains ? 0 : run->idle_steps + 1;
    return run->idle_steps > (CL_LINE_SEARCH == OG_UNIT_STEPS ? 1000 : 30 + CL_N);
}

/* No point has a smaller gradient than what a change in the last digit of x does to it. */
static int is_as_flat_as_can_be(cl_run *run) {
    const og_nlp_point at = cl_iterate(run);
    double *noise = run->probe, *terms = noise + CL_ORDER, *slope = terms + CL_ORDER;
    cl_take_hessian(run);
    og_fill(noise, 0, 2 * CL_ORDER);
    og_nlp_size_conditions(at, run->y + CL_N, terms, noise);
    for (int k = 0; k < CL_N; k++) {
        slope[k] = run->is_held[k] ? 0 : run->g[k];
        if (!(fabs(slope[k]) <= 5 * CL_ACCURACY * run->unit + OG_ROUNDING * noise[k])) return 0;
    }
    return !og_nlp_hides_slope(at, slope, terms, og_max(fabs(run->f), run->unit), noise);
}

og_status cl_settle_far_point(cl_run *run) {
    const og_nlp_point at = cl_iterate(run);
    cl_return_to_iterate(run);
    const int is_unbounded = run->was_feasible &&
                             og_nlp_violation(at, HUGE_VAL, CL_ACCURACY) <= CL_ACCURACY &&
                             og_nlp_shows_unbounded(at, run->y + CL_N, run->probe);
    return is_unbounded ? cl_fail(run, OG_UNBOUNDED, OG_NO_FINDING)
                        : cl_fail(run, OG_NUMERICAL_ERROR, OG_DIVERGES);
}

/* A method that stalls first forgets what it has learnt. One that stops at a saddle is moved off it,
 * unless it has come back. */
og_status cl_judge(cl_run *run) {
    for (;;) {
        const int was_fresh = run->is_fresh, has_moved = !run->is_stalled;
        const double slope = cl_hold_variables(run);
        const int is_stuck = has_moved ? cl_makes_no_progress(run, slope) : was_fresh;
        run->is_stalled = 0;
        run->is_fresh |= !has_moved;
        if (!has_moved && !is_stuck) return OG_RUNNING;
        const int ends = is_stuck || slope <= CL_TOLERANCE * run->unit;
        const og_status status = has_moved ? cl_next(run, ends) : OG_OPTIMAL;
        if (run->answer->finding == OG_DIVERGES) return cl_settle_far_point(run);
        if (status != OG_OPTIMAL) return status;
        run->iterations -= !has_moved;
        if ((is_stuck || cl_size(run) > 1e12) && !is_as_flat_as_can_be(run))
            return OG_NUMERICAL_ERROR;
        run->answer->finding = OG_NO_FINDING;
        const double f = run->f;
        if (!cl_leave_saddle(run)) return OG_OPTIMAL;
        if (!(f < run->saddle_f - CL_ACCURACY * run->unit * fabs(f)))
            return cl_fail(run, OG_NUMERICAL_ERROR, OG_SADDLE);
        if (run->iterations++ >= run->options->max_iterations) return OG_ITERATION_LIMIT;
        run->saddle_f = f;
        run->idle_steps = 0;
    }
}
