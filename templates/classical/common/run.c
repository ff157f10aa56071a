/* ### The course of a solve */
#include "cl.h"

void cl_layout(cl_run *run, const og_problem *problem, og_pool *pool) {
    run->problem = problem;
    og_nlp_layout(&run->nlp, problem, pool);
    run->lower = og_take_reals(pool, CL_ORDER);
    run->upper = og_take_reals(pool, CL_ORDER);
    run->x = og_take_reals(pool, CL_ORDER);
    run->trial = og_take_reals(pool, CL_ORDER);
    run->d = og_take_reals(pool, CL_ORDER);
    run->y = og_take_reals(pool, CL_ORDER);
    run->w = og_take_reals(pool, CL_ORDER);
    run->g = og_take_reals(pool, CL_N);
    run->trial_g = og_take_reals(pool, CL_N);
    run->j = og_take_reals(pool, OG_SIZE(&problem->reduced, j_entries));
    run->is_held = og_take_ints(pool, CL_N);
}

double cl_value(cl_run *run, double *v) {
    double f;
    if (!og_nlp_values(&run->nlp, v, &f, v + CL_N)) return HUGE_VAL;
    if (run->terms) f += run->terms(run, v);
    return og_finite(f) ? f : HUGE_VAL;
}

int cl_gradient(cl_run *run, double *g) {
    const og_pattern j = run->problem->reduced.j;
    const int is_defined = og_nlp_first(&run->nlp, g, run->j);
    if (!run->terms) return is_defined;
    for (int k = 0; k < CL_N; k++) g[k] += run->y[k];
    for (int i = 0; i < CL_M; i++)
        for (int p = j.start[i]; p < j.start[i + 1]; p++)
            g[j.column[p]] += run->y[CL_N + i] * run->j[p];
    return is_defined;
}

void cl_accept(cl_run *run) {
    og_copy(run->x, run->trial, CL_ORDER);
    run->f = run->trial_f;
    run->objective = run->nlp.f;
}

int cl_find_defined_point(cl_run *run, int needs_gradient) {
    og_fill(run->d, 0, CL_N);
    for (int attempt = 0; attempt <= OG_NEARBY_POINTS; attempt++) {
        if (cl_try(run, 1) < HUGE_VAL && (!needs_gradient || cl_gradient(run, run->g))) {
            cl_accept(run);
            return 1;
        }
        og_nlp_point_near(&run->nlp, run->x, attempt, run->d);
        for (int k = 0; k < CL_N; k++) run->d[k] -= run->x[k];
    }
    return 0;
}

static double largest_excess(const cl_run *run) {
    double worst = 0;
    for (int k = CL_N; k < CL_ORDER; k++)
        worst = og_max(og_max(run->lower[k] - run->x[k], run->x[k] - run->upper[k]) /
                           run->nlp.row_scale[k - CL_N],
                       worst);
    return worst;
}

/* The answer's arrays are free until the end, and carry the iterate in the model's own order. */
int cl_show(const cl_run *run) {
    const int *source = run->problem->reduced.x_source,
              all = OG_SIZE(&run->problem->model, variables);
    og_answer *answer = run->answer;
    og_progress progress = {0};
    og_copy(answer->x, run->nlp.x, all);
    og_fill(answer->reduced_costs, 0, all);
    for (int k = 0; k < CL_N; k++) {
        answer->x[source[k]] = run->x[k];
        answer->reduced_costs[source[k]] = run->d[k];
        if (!cl_is_pushed_out(run, k, -run->g[k]))
            progress.dual_error =
                og_max(progress.dual_error, fabs(run->g[k]) / run->nlp.objective_scale);
    }
    progress.iteration = run->iterations;
    progress.x = answer->x;
    progress.direction = run->iterations ? answer->reduced_costs : NULL;
    progress.objective = run->objective;
    progress.primal_error = largest_excess(run);
    progress.step = run->step;
    progress.interval[0] = run->a;
    progress.interval[1] = run->b;
    progress.parameter = run->parameter;
    return run->options->monitor(run->options->user, &progress);
}

og_status cl_begin(cl_run *run) {
    const double *guess = run->start == OG_COLD ? NULL : run->answer->x;
    og_nlp *nlp = &run->nlp;
    const og_status status = og_nlp_begin(nlp, CL_TOLERANCE, guess, &run->answer->culprit);
    if (status == OG_INVALID_INPUT || status == OG_NOT_CONVEX) return status;
    for (int k = 0; k < CL_ORDER; k++) {
        if (k < CL_N) {
            const int source = run->problem->reduced.x_source[k];
            run->x[k] = nlp->x[source];
            run->lower[k] = nlp->lower[source];
            run->upper[k] = nlp->upper[source];
            run->g[k] = 0;
        } else {
            og_nlp_row_bounds(nlp, k - CL_N, run->lower + k, run->upper + k);
        }
        if (run->lower[k] <= -OG_NO_BOUND) run->lower[k] = -HUGE_VAL;
        if (run->upper[k] >= OG_NO_BOUND) run->upper[k] = HUGE_VAL;
        run->d[k] = run->y[k] = run->w[k] = 0;
    }
    run->terms = NULL;
    run->step = run->parameter = run->a = run->b = run->f = run->objective = 0;
    run->least_f = run->least_slope = run->saddle_f = run->answer->error_bound = HUGE_VAL;
    run->idle_steps = run->is_stalled = 0;
    run->unit = run->is_fresh = 1;
    run->was_feasible = CL_M == 0;
    run->answer->finding = OG_NO_FINDING;
    return status;
}

/* Equations have no multipliers, and need no last look at the model. */
static void report_solution(const cl_run *run) {
    og_copy(run->answer->x, run->x, CL_N);
    og_fill(run->answer->reduced_costs, 0, CL_N);
    og_fill(run->answer->duals, 0, OG_SIZE(&run->problem->model, constraints));
    run->answer->objective = run->nlp.f;
}

/* A bound's multiplier is what is left of the gradient there, or else the slope of its term. */
og_status cl_report(cl_run *run, og_status status) {
    double *z = run->trial_g;
    if (status == OG_INVALID_INPUT || status == OG_NOT_CONVEX) return status;
    for (int k = 0; k < CL_N; k++)
        z[k] = (cl_is_pushed_out(run, k, -run->g[k]) ? run->g[k] : 0) - run->y[k];
    if (status != OG_OPTIMAL) og_fill(z, 0, CL_N);
    if (status != OG_OPTIMAL && status != OG_INFEASIBLE) og_fill(run->y, 0, CL_ORDER);
    if (OG_SIZE(&run->problem->reduced, has_objective) || status != OG_OPTIMAL ||
        OG_SIZE(&run->problem->model, variables) > CL_N || run->terms)
        og_nlp_finish(&run->nlp, run->x, run->y + CL_N, z, status != OG_INFEASIBLE, run->answer);
    else report_solution(run);
    if (status == OG_EVALUATION_ERROR) run->answer->culprit = og_nlp_undefined_row(&run->nlp);
    run->answer->iterations = run->iterations;
    run->answer->start = status == OG_OPTIMAL || status == OG_ITERATION_LIMIT ? OG_WARM : OG_COLD;
    return status;
}

/* A start from the last answer that fails is followed by the model's own. */
int cl_starts_again(cl_run *run, og_status status) {
    const int was_warm = run->start == OG_WARM;
    run->start = OG_COLD;
    return was_warm && status != OG_OPTIMAL && status != OG_ITERATION_LIMIT &&
           status != OG_STOPPED && status != OG_INVALID_INPUT;
}
