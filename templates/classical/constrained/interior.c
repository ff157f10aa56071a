/* ### A feasible start
 *
 * The squared excesses are minimised, without the objective. The inequalities' limits are taken a margin
 * further in, so that the point ends inside, and the margin shrinks until there is room for it. */
#include "merit.h"

#define INTERIOR_MARGIN (run->a) /* these methods have no interval to keep there */

static double margin_terms(cl_run *run, const double *v) {
    double sum = 0;
    for (int k = CL_N; k < CL_ORDER; k++)
        sum += cl_shifted_penalty(run, k, v[k],
                                  INTERIOR_MARGIN * og_clamp(run->upper[k] - run->lower[k], 0, 1));
    return sum;
}

static int is_feasible_start(const cl_run *run, int is_strict) {
    for (int k = CL_N; k < CL_ORDER; k++) {
        const double rounding = OG_TUNED(1e-11, 1e-5) * og_max(fabs(run->x[k]), 1);
        const int is_inside = run->x[k] > run->lower[k] && run->x[k] < run->upper[k];
        if (is_strict ? !is_inside && !cl_is_equation(run, k)
                      : fabs(cl_excess(run, run->x, k)) > rounding)
            return 0;
    }
    return 1;
}

og_status cl_find_feasible_point(cl_run *run, int is_strict) {
    const double scale = run->nlp.objective_scale, sigma = CL_ORDER ? CL_SIGMA[0] : 1;
    og_status status = OG_RUNNING;
    if (is_feasible_start(run, is_strict)) return status;
    run->nlp.objective_scale = 0;
    run->terms = margin_terms;
    og_fill(run->y, 0, CL_N);
    og_fill(run->w, 0, CL_N);
    og_fill(CL_SIGMA, 1e4, CL_ORDER);
    INTERIOR_MARGIN = is_strict ? 0.1 : 1e-3;
    for (int round = 0; round < 6 && status != OG_STOPPED && !is_feasible_start(run, is_strict);
         round++) {
        status = cl_minimise_merit(run);
        INTERIOR_MARGIN *= round < 4 ? 1e-2 : 0;
    }
    run->nlp.objective_scale = scale;
    if (status != OG_STOPPED)
        status = is_feasible_start(run, is_strict) ? OG_RUNNING
                 : cl_violation(run) > CL_ACCURACY
                     ? cl_settle_merit(run)
                     : cl_fail(run, OG_NUMERICAL_ERROR, OG_NO_INTERIOR);
    run->terms = NULL;
    og_fill(CL_SIGMA, sigma, CL_ORDER);
    cl_return_to_iterate(run);
    return status;
}
