/* ## The iteration */
#include "state.h"

static void lay_out_point(ipm_point *point, og_pool *pool, int count, int bounds, int m) {
    point->v = og_take_reals(pool, count);
    point->gap = og_take_reals(pool, bounds);
    point->c = og_take_reals(pool, m);
    point->r = og_take_reals(pool, m);
}

static void lay_out(og_ipm *s, const og_problem *problem, og_pool *pool) {
    og_nlp_layout(&s->nlp, problem, pool);
    og_kkt_layout(&s->kkt, problem, pool);
    const int m = IPM_M, count = IPM_N + IPM_SLACKS + 2 * m, bounds = 2 * (IPM_N + IPM_SLACKS + m);
    ipm_triple *const triples[] = {&s->step, &s->correction, &s->saved};
    double **const by_bound[] = {&s->side, &s->bound, &s->damping, &s->z};
    double **const by_variable[] = {&s->dual, &s->slope, &s->sigma, &s->scratch};
    lay_out_point(&s->at, pool, count, bounds, m);
    lay_out_point(&s->trial, pool, count, bounds, m);
    for (int k = 0; k < 3; k++) {
        triples[k]->v = og_take_reals(pool, count);
        triples[k]->y = og_take_reals(pool, m);
        triples[k]->z = og_take_reals(pool, bounds);
    }
    for (int k = 0; k < 4; k++) {
        *by_bound[k] = og_take_reals(pool, bounds);
        *by_variable[k] = og_take_reals(pool, count);
    }
    s->y = og_take_reals(pool, m);
    s->target = og_take_reals(pool, m);
    s->gradient = og_take_reals(pool, IPM_N);
    s->anchor = og_take_reals(pool, IPM_N);
    s->far = og_take_reals(pool, IPM_N);
    s->rhs = og_take_reals(pool, IPM_N + m);
    s->solution = og_take_reals(pool, IPM_N + m);
    s->bounded = og_take_ints(pool, bounds);
}

void og_ipm_measure(const og_problem *problem, og_pool *pool) {
    og_ipm s;
    lay_out(&s, problem, pool);
}

static int monitor_stops(og_ipm *s) {
    if (!s->options->monitor) return 0;
    const double unit = ipm_seeks_feasibility(s) ? 1 : s->nlp.objective_scale;
    const og_progress progress = {s->iterations,       s->restoring,         s->nlp.x, s->nlp.f,
                                  ipm_violation(s, 0), s->dual_error / unit, s->mu,    s->delta,
                                  s->last_step};
    return s->options->monitor(s->options->user, &progress);
}

/* ### Deciding that it is over */

static og_status judge_restoration(og_ipm *s) {
    const int converged = ipm_error(s, 0) <= s->options->tolerance || s->is_stalled > 2;
    if (s->last_step > 0 && ipm_may_end_restoration(s)) {
        ipm_end_restoration(s);
    } else if (!converged) {
        return OG_RUNNING;
    } else if (ipm_violation(s, IPM_FORGIVEN) <=
               s->accuracy) { /* feasible, and only the filter objects */
        if (++s->failures > 8) return OG_NUMERICAL_ERROR;
        ipm_end_restoration(s);
        ipm_reset_filter(&s->filter, -1);
    } else if (!ipm_leave_saddle(s)) {
        return OG_LOCALLY_INFEASIBLE;
    }
    ipm_measure(s);
    return OG_RUNNING;
}

/* The tolerance is met, or the point has long been accurate and gets no better. */
static og_status judge_optimality(og_ipm *s) {
    const double error = ipm_error(s, 0);
    const int is_late =
        error <= 1e3 * s->accuracy || s->is_stalled || s->mu <= 1e3 * ipm_least_mu(s);
    s->accurate_count = is_late && ipm_is_accurate(s) ? s->accurate_count + 1 : 0;
    if (!s->accurate_count) return OG_RUNNING;
    const int is_tight =
        error <= s->options->tolerance && s->most_product <= ipm_allowed_product(s);
    if (!is_tight && s->accurate_count < 15 && s->is_stalled < 2) return OG_RUNNING;
    if (!ipm_leave_saddle(s)) return OG_OPTIMAL;
    s->accurate_count = s->is_stalled = 0;
    ipm_measure(s);
    return OG_RUNNING;
}

/* Equalities may pin a variable to its bound. The barrier then pushes against them without end. */
static int lacks_interior(const og_ipm *s) {
    if (s->restoring || s->mu < 1e-5 || s->gap_scale < 1e3) return 0;
    for (int b = 0; b < s->first_slack_bound; b++)
        if (s->at.gap[b] < 1e-12 * og_max(fabs(s->bound[b]), 1)) return 1;
    return 0;
}

static og_status judge(og_ipm *s) {
    if (!og_finite(s->dual_scale)) return OG_NUMERICAL_ERROR;
    const int is_feasible = ipm_violation(s, IPM_FORGIVEN) <=
                            (ipm_seeks_feasibility(s) ? s->options->tolerance : s->accuracy);
    const double size = og_largest(s->at.v, IPM_N);
    s->was_feasible |= is_feasible && size < 1e9;
    if (is_feasible && ipm_seeks_feasibility(s)) return OG_OPTIMAL;
    if (!s->widens_bounds && is_feasible && lacks_interior(s)) return OG_NUMERICAL_ERROR;
    if (size > 1e20 && !s->watchdog) {
        const double f = OG_SIZE(s->nlp.model, maximizes) ? -s->nlp.f : s->nlp.f;
        return f < -1e12 && ipm_violation(s, HUGE_VAL) <= s->accuracy ? OG_UNBOUNDED
                                                                      : OG_NUMERICAL_ERROR;
    }
    const og_status status = s->restoring ? judge_restoration(s) : OG_RUNNING;
    return status != OG_RUNNING || s->restoring || ipm_seeks_feasibility(s) ? status
                                                                            : judge_optimality(s);
}

/* No step was acceptable. Away from feasibility that calls for restoration. At a feasible point
 * the barrier problem is as solved as rounding allows, or the step was too bold. */
static og_status recover(og_ipm *s) {
    s->last_step = 0;
    const int is_feasible = s->primal_error <= 1e-2 * s->options->tolerance ||
                            (!s->restoring && ipm_violation(s, IPM_FORGIVEN) <= 0.1 * s->accuracy &&
                             s->primal_error <= s->accuracy);
    if (!is_feasible && s->restorations < 200 && (!s->restoring || ++s->failures <= 8)) {
        ipm_begin_restoration(s);
        return OG_RUNNING;
    }
    s->is_stalled += 3;
    if (s->accurate_count && !s->restoring) return OG_RUNNING;
    if (++s->failures > 20) return OG_NUMERICAL_ERROR;
    s->least_delta = og_max(100 * s->delta, 1e-4);
    ipm_reset_filter(&s->filter, -1);
    return OG_RUNNING;
}

static og_status advance(og_ipm *s) {
    if (!ipm_update_barrier(s)) return OG_NUMERICAL_ERROR;
    /* Multipliers grow without bound where the constraints contradict each other. */
    if (!s->restoring && s->dual_scale > 1e12 && s->primal_error > s->accuracy) return recover(s);
    og_nlp_second(&s->nlp, !s->restoring, s->y, s->kkt.h);
    if (!ipm_newton_step(s) || !ipm_line_search(s)) return recover(s);
    s->least_delta = 0;
    return OG_RUNNING;
}

static og_status iterate(og_ipm *s) {
    for (;; s->iterations++) {
        ipm_measure(s);
        const int stops = monitor_stops(s);
        og_status status = judge(s);
        if (status == OG_RUNNING && stops) status = OG_STOPPED;
        if (status == OG_RUNNING && s->iterations >= s->options->max_iterations)
            status = OG_ITERATION_LIMIT;
        if (status == OG_RUNNING) status = advance(s);
        if (status != OG_RUNNING) return status;
    }
}

/* ### Starting again
 *
 * A warm start that fails is followed by a cold one. A run that breaks down gets a second from
 * where it stopped, scaled for that place and with its bounds a trifle wider. One that ends at a
 * local minimum of infeasibility gets a few more, from further and further away. */

static void take_model_start(og_ipm *s) {
    const og_model *model = s->nlp.model;
    const double *start =
        model->reals + model->limits_at + (ptrdiff_t)2 * OG_SIZE(model, variables);
    for (int j = 0; j < IPM_N; j++) s->at.v[j] = start[s->nlp.reduced->x_source[j]];
}

static og_status run_from(og_ipm *s, const og_answer *warm, double push, int ignores_objective) {
    if (!ipm_start(s, warm, push, ignores_objective)) return OG_EVALUATION_ERROR;
    return iterate(s);
}

static int is_final(const og_ipm *s, og_status status) {
    return status == OG_OPTIMAL || status == OG_STOPPED || status == OG_ITERATION_LIMIT ||
           (status == OG_LOCALLY_INFEASIBLE && OG_SIZE(s->nlp.reduced, has_convex_region));
}

/* Near the model's start, then with all variables up, all down, and far apart. */
static og_status run_from_elsewhere(og_ipm *s, og_status status) {
    static const double shift[] = {0, 2, -2, 0}, spread[] = {0.1, 0.2, 0.2, 5};
    for (int k = 0; k == 0 || (k < 4 && s->iterations < 500 && !is_final(s, status)); k++) {
        take_model_start(s);
        for (int j = 0; j < IPM_N; j++)
            s->at.v[j] += (shift[k] + spread[k] * og_scatter(j)) * og_max(fabs(s->at.v[j]), 1);
        s->iterations++;
        const og_status next = run_from(s, NULL, 0.2, 0);
        if (next == OG_UNBOUNDED) return next;
        if (next != OG_EVALUATION_ERROR) status = next;
    }
    return status;
}

static og_status run(og_ipm *s, const og_answer *answer) {
    og_status status = answer->start == OG_WARM ? run_from(s, answer, 1e-10, 0) : OG_RUNNING;
    if (is_final(s, status)) return status;
    take_model_start(s);
    status = run_from(s, NULL, 1e-2, 0);
    if (status == OG_NUMERICAL_ERROR && og_largest(s->at.v, IPM_N) < 1e15) {
        s->iterations++;
        s->widens_bounds = 1;
        status = run_from(s, NULL, 1e-4, 0);
    }
    if (is_final(s, status) || status == OG_EVALUATION_ERROR) return status;
    if (status != OG_UNBOUNDED) status = run_from_elsewhere(s, status);
    if (status != OG_UNBOUNDED || s->was_feasible) return status;

    /* At 1e20 rounding makes any point look feasible, so an unbounded run needs a real one. */
    og_copy(s->far, s->at.v, IPM_N);
    take_model_start(s);
    s->iterations++;
    status = run_from(s, NULL, 0.2, 1);
    if (status != OG_OPTIMAL) return status;
    og_copy(s->at.v, s->far, IPM_N);
    return OG_UNBOUNDED;
}

static void report(og_ipm *s, og_status status, int has_run, og_answer *answer) {
    double *z = s->scratch;
    const int has_multipliers = has_run && !(status == OG_OPTIMAL && ipm_seeks_feasibility(s));
    og_fill(z, 0, IPM_N);
    if (!has_multipliers) og_fill(s->y, 0, IPM_M);
    for (int b = 0; has_multipliers && b < s->bounds && s->bounded[b] < IPM_N; b++)
        z[s->bounded[b]] += s->side[b] * s->z[b];
    /* If all bounds were widened, many trifles could add up in one constraint, so they stay. */
    for (int k = 0; k < IPM_N && !s->widens_bounds; k++) {
        const int j = s->nlp.reduced->x_source[k];
        s->at.v[k] = og_clamp(s->at.v[k], s->nlp.lower[j], s->nlp.upper[j]);
    }
    og_nlp_finish(&s->nlp, s->at.v, s->y, z, !(has_multipliers && s->restoring), answer);
    answer->iterations = s->iterations;
    const int is_useful = status == OG_OPTIMAL || (status == OG_ITERATION_LIMIT && !s->restoring);
    answer->start = is_useful ? OG_WARM : OG_COLD;
}

og_status og_ipm_solve(const og_problem *problem, const og_options *options, og_pool pool,
                       og_answer *answer) {
    og_ipm state, *s = &state;
    lay_out(s, problem, &pool);
    s->options = options;
    s->accuracy = og_max(og_min(100 * options->tolerance, 1e-4), options->tolerance);
    s->widens_bounds = 0;
    s->iterations = s->was_feasible = s->escapes = s->restoring = answer->iterations = 0;
    const double *guess = answer->start == OG_GUESS ? answer->x : NULL;
    og_status status = og_nlp_begin(&s->nlp, options->tolerance, guess, &answer->culprit);
    if (status == OG_INVALID_INPUT) return status;
    const int runs = status == OG_RUNNING;
    if (runs) status = run(s, answer);
    else take_model_start(s);
    if (runs && status == OG_EVALUATION_ERROR) answer->culprit = og_nlp_undefined_row(&s->nlp);
    if (status == OG_LOCALLY_INFEASIBLE && OG_SIZE(s->nlp.reduced, has_convex_region))
        status = OG_INFEASIBLE;
    report(s, status, runs && status != OG_EVALUATION_ERROR, answer);
    return status;
}
