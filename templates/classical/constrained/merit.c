/* ### One minimisation
 *
 * By Newton's method with a line search. Where the Hessian is not positive definite, it is shifted until it is. */
#include "merit.h"

enum { MERIT_STEPS = 300 };

void cl_take_merit(cl_run *run, og_pool *pool) {
    cl_take_factor(run, pool);
    run->spare = og_take_reals(pool, 3 * CL_ORDER);
}

og_status cl_start_merit(cl_run *run, double sigma) {
    if (!cl_find_defined_point(run, 1)) return OG_EVALUATION_ERROR;
    og_nlp_choose_scales(&run->nlp, run->g, run->j, run->h, run->y + CL_N);
    for (int k = CL_N; k < CL_ORDER; k++) {
        run->lower[k] *= run->nlp.row_scale[k - CL_N];
        run->upper[k] *= run->nlp.row_scale[k - CL_N];
    }
    og_fill_ints(run->is_held, 0, CL_N);
    og_fill(CL_SIGMA, sigma, CL_ORDER);
    og_fill(CL_LAMBDA, 0, CL_ORDER);
    run->unit = og_min(run->nlp.objective_scale, 1);
    cl_return_to_iterate(run);
    return OG_RUNNING;
}

/* The limits are taken `margin` further in. */
double cl_shifted_penalty(cl_run *run, int k, double value, double margin) {
    const double sigma = CL_SIGMA[k], lambda = CL_LAMBDA[k], shifted = value + lambda / sigma;
    const double nearest = og_clamp(shifted, run->lower[k] + margin, run->upper[k] - margin),
                 r = value - nearest;
    const int binds = nearest != shifted || cl_is_equation(run, k);
    run->y[k] = binds ? lambda + sigma * r : 0;
    run->w[k] = binds ? sigma : 0;
    return binds ? r * (lambda + sigma * r / 2) : -lambda * lambda / (2 * sigma);
}

double cl_penalty_terms(cl_run *run, const double *v) {
    double sum = 0;
    for (int k = CL_N; k < CL_ORDER; k++) sum += cl_shifted_penalty(run, k, v[k], 0);
    return sum;
}

/* A variable that is all but at its bound would cut every step short. It is held, and sent there
 * (Bertsekas, 1982). A barrier keeps its own distance. */
static double way_to_near_bound(const cl_run *run, int k, double slope) {
    const double way = (run->g[k] > 0 ? run->lower[k] : run->upper[k]) - run->x[k];
    const double near = og_min(og_min(slope, fabs(run->g[k])), 1e-6) * og_max(fabs(run->x[k]), 1);
    return run->w[k] == 0 && fabs(way) <= near ? way : 0;
}

/* Returns the shift, or infinity if none will do. */
static double find_convex_step(cl_run *run, double last_shift, double slope) {
    const double least = OG_TUNED(1e-14, 1e-7) * run->unit;
    for (int k = 0; k < CL_N; k++) run->is_held[k] |= way_to_near_bound(run, k, slope) != 0;
    cl_take_hessian(run);
    for (double shift = 0; shift < 1e30;) {
        if (cl_factor_shifted(run, shift) == 0 && cl_solve_shifted(run, -1, run->g, run->d) &&
            og_largest(run->d, CL_N) <= 1e2 * cl_size(run) && og_dot(run->g, run->d, CL_N) <= 0) {
            for (int k = 0; k < CL_N; k++) run->d[k] += way_to_near_bound(run, k, slope);
            return shift;
        }
        shift = shift > 0        ? 8 * shift
                : last_shift > 0 ? og_max(last_shift / 4, least * least)
                                 : 1e-4 * run->unit;
    }
    return HUGE_VAL;
}

static int is_told_to_stop(const cl_run *run) {
    og_progress progress = {0};
    progress.iteration = run->iterations;
    return run->options->monitor && run->options->monitor(run->options->user, &progress);
}

/* Once a step no longer shows in f or in the gradient, rounding has the last word. */
og_status cl_minimise_merit(cl_run *run) {
    double shift = 0;
    og_copy(CL_KEPT, run->x, CL_N);
    cl_return_to_iterate(run);
    run->least_f = run->least_slope = HUGE_VAL;
    run->is_stalled = 0;
    for (int steps = 0; steps < MERIT_STEPS; steps++) {
        const double slope = cl_hold_variables(run);
        cl_makes_no_progress(run, slope);
        if (!run->was_feasible && cl_size(run) < OG_TUNED(1e9, 1e4))
            run->was_feasible =
                og_nlp_violation(cl_iterate(run), OG_FORGIVEN, CL_ACCURACY) <= CL_ACCURACY;
        if (slope <= 0.1 * CL_TOLERANCE * run->unit || run->is_stalled || run->idle_steps > 4) {
            if (!cl_leave_saddle(run)) return OG_RUNNING;
            run->is_stalled = 0;
            continue;
        }
        if (is_told_to_stop(run)) return OG_STOPPED;
        const double needed = find_convex_step(run, shift, slope);
        if (needed == HUGE_VAL) return OG_RUNNING;
        if (needed > 0) shift = needed;
        cl_step_along(run, 1, 0.9);
        if (cl_size(run) < CL_FAR && run->f > -CL_FAR * OG_TUNED(1e40, 1e12)) continue;
        if (cl_settle_far_point(run) != OG_UNBOUNDED) og_copy(run->x, CL_KEPT, CL_N);
        run->answer->finding = OG_NO_FINDING;
        cl_return_to_iterate(run);
        return OG_UNBOUNDED;
    }
    return OG_ITERATION_LIMIT;
}
