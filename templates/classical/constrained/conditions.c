/* ### The conditions of Karush, Kuhn and Tucker
 *
 * In the model's own units: the rows hold, the Lagrangian has no slope but against a bound, and only a limit that
 * is met has a multiplier. A slope is measured against its own terms, unless huge multipliers have swollen them.
 * One whose terms are small must also gain little over its variable's own size. */
#include "merit.h"

double cl_violation(const cl_run *run) {
    return og_nlp_violation(cl_iterate(run), OG_FORGIVEN, HUGE_VAL);
}

double cl_kkt_error(cl_run *run) {
    double *terms = run->probe, error = cl_violation(run);
    const double size = og_max(fabs(run->objective) * run->nlp.objective_scale, run->unit);
    const double steepest = og_largest(run->nlp.gradient, OG_SIZE(&run->problem->model, variables));
    const double most_terms = 1e3 * og_max(steepest * run->nlp.objective_scale, run->unit);
    /* Next to a pole, the least violation may decide the objective. */
    if (error * steepest * run->nlp.objective_scale > 1e-2 * size)
        error = og_max(error, 2 * CL_ACCURACY);
    for (int k = 0; k < CL_N; k++) terms[k] = fabs(run->y[k]);
    og_nlp_size_conditions(cl_iterate(run), run->y + CL_N, terms, NULL);
    for (int k = 0; k < CL_N; k++) {
        if (cl_is_pushed_out(run, k, -run->g[k])) continue;
        const double slope = fabs(run->g[k]), gain = slope * fabs(run->x[k]) / size;
        error = og_max(0.2 * slope / og_clamp(terms[k], run->unit, most_terms), error);
        if (terms[k] < run->unit && gain > 1e-3) error = og_max(2 * CL_ACCURACY, error);
    }
    for (int k = 0; k < CL_ORDER; k++)
        if (run->y[k] != 0)
            error = og_max(
                fabs(run->y[k] * (run->x[k] - (run->y[k] > 0 ? run->upper : run->lower)[k])) / size,
                error);
    return error;
}

/* The excesses that remain are the natural weights for a proof that nothing is feasible. */
og_status cl_settle_merit(cl_run *run) {
    double *y = run->y + CL_N, *scratch = run->probe;
    if (cl_kkt_error(run) <= CL_ACCURACY) return OG_OPTIMAL;
    if (cl_violation(run) <= CL_ACCURACY) return OG_NUMERICAL_ERROR;
    if (!OG_SIZE(&run->problem->reduced, has_convex_region)) return OG_LOCALLY_INFEASIBLE;
    for (int i = 0; i < CL_M; i++)
        y[i] = CL_SIGMA[CL_N + i] / CL_HEAVIEST * cl_excess(run, run->x, CL_N + i);
    og_nlp_second(&run->nlp, 0, y, run->h);
    return og_nlp_shows_infeasible(cl_iterate(run), y, scratch, scratch + CL_ORDER,
                                   scratch + 2 * CL_ORDER)
               ? OG_INFEASIBLE
               : OG_LOCALLY_INFEASIBLE;
}
