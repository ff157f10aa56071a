/* ### The direction's program */
#include "directions.h"

void cl_take_directions(cl_run *run, cl_directions *p, og_pool *pool) {
    const int rows = 2 * CL_M + 1,
              entries = 2 * OG_SIZE(&run->problem->reduced, j_entries) + CL_N + rows;
    cl_take_merit(run, pool);
    run->own = p;
    p->run = run;
    lp_layout(&p->lp, CL_N + 1, rows, entries, OG_SIZE(&run->problem->linear, factor_entries),
              pool);
    p->start = og_take_ints(pool, rows + 1);
    p->source = og_take_ints(pool, rows);
    p->column = og_take_ints(pool, entries);
    p->entry = og_take_reals(pool, entries);
    p->cost = og_take_reals(pool, CL_N + 1);
    p->lower = og_take_reals(pool, CL_N + 1 + rows);
    p->upper = og_take_reals(pool, CL_N + 1 + rows);
    p->side = og_take_reals(pool, CL_N);
    p->before = og_take_reals(pool, CL_N);
    p->kept = og_take_reals(pool, 3 * CL_ORDER);
}

/* The row for entry k of v, or for the objective if k is negative. */
static void add_direction_row(cl_directions *p, int k, double lower, double upper,
                              double eta_entry) {
    const cl_run *run = p->run;
    const og_pattern j = run->problem->reduced.j;
    const int first = k < 0 ? 0 : j.start[k - CL_N], end = k < 0 ? CL_N : j.start[k - CL_N + 1];
    int at = p->start[p->rows];
    if (lower == -HUGE_VAL && upper == HUGE_VAL) return;
    for (int q = first; q < end; q++) {
        p->column[at] = k < 0 ? q : j.column[q];
        p->entry[at++] = k < 0 ? run->g[q] : run->j[q];
    }
    p->column[at] = CL_N;
    p->entry[at++] = eta_entry;
    p->lower[CL_N + 1 + p->rows] = lower / p->radius;
    p->upper[CL_N + 1 + p->rows] = upper / p->radius;
    p->source[p->rows++] = k;
    p->start[p->rows] = at;
}

static void pose_direction_program(cl_directions *p, const cl_direction_rule *rule) {
    const cl_run *run = p->run;
    p->rows = p->start[0] = 0;
    add_direction_row(p, -1, -HUGE_VAL, 0, -1);
    for (int k = 0; k < CL_ORDER; k++) {
        const double down = rule->room(p, og_max(run->x[k] - run->lower[k], 0)),
                     up = rule->room(p, og_max(run->upper[k] - run->x[k], 0));
        if (k < CL_N) {
            p->cost[k] = 0;
            p->lower[k] = -og_min(down / p->radius, p->side[k]);
            p->upper[k] = og_min(up / p->radius, p->side[k]);
        } else if (DIRECTIONS_IS_LINEAR(k)) {
            add_direction_row(p, k, cl_is_equation(run, k) ? 0 : -down,
                              cl_is_equation(run, k) ? 0 : up, 0);
        } else {
            add_direction_row(p, k, -down, HUGE_VAL, rule->theta(p, k - CL_N));
            add_direction_row(p, k, -HUGE_VAL, up, -rule->theta(p, k - CL_N));
        }
    }
    p->cost[CL_N] = 1;
    p->lower[CL_N] = -HUGE_VAL;
    p->upper[CL_N] = HUGE_VAL;
}

static double program_dual(const og_lp *lp, int k) {
    return lp->reduced[k] * lp->cost_unit / lp->unit[k];
}

/* Sets d and the multipliers y, and returns eta; NaN if the program fails. */
static double solve_direction_program(cl_directions *p) {
    const cl_run *run = p->run;
    const lp_program program = {CL_N + 1, p->rows,  p->start, p->column, p->entry,
                                p->cost,  p->lower, p->upper, NULL};
    og_lp *lp = &p->lp;
    lp_clear_scratch(lp);
    lp->tolerance = lp->dual_tolerance = OG_TUNED(1e-11, 1e-6);
    lp->iterations = 0;
    lp->most_iterations = 1000 + 100 * CL_ORDER;
    lp_load(lp, &program);
    if (lp_optimise(lp, 0) != LP_OPTIMAL) return NAN;
    const double weight = -program_dual(lp, CL_N + 1);
    og_fill(run->y, 0, CL_ORDER);
    for (int k = 0; k < CL_N; k++) {
        const double dual = program_dual(lp, k);
        run->d[k] = p->radius * lp->value[k] * lp->unit[k];
        if (weight > 0 && (dual > 0 ? p->lower[k] > -p->side[k] : p->upper[k] < p->side[k]))
            run->y[k] = -dual / weight;
    }
    for (int i = 1; i < p->rows && weight > 0; i++)
        run->y[p->source[i]] -= program_dual(lp, CL_N + 1 + i) / weight;
    return lp->value[CL_N] * lp->unit[CL_N];
}

static double no_terms(cl_run *run, const double *v) {
    (void)run;
    (void)v;
    return 0;
}

/* With the Lagrangian's gradient in g. */
static double error_with_multipliers(cl_run *run) {
    run->terms = no_terms;
    cl_return_to_iterate(run);
    return cl_kkt_error(run);
}

/* Where the Lagrangian does not curve upwards along the limits that bind, points along them are made
 * feasible again and tried. */
static int leaves_constrained_saddle(cl_directions *p) {
    cl_run *run = p->run;
    double *x = p->kept, *y = x + CL_ORDER, *d = y + CL_ORDER;
    const double wanted = run->f - CL_ACCURACY * og_max(fabs(run->f), run->unit);
    for (int k = 0; k < CL_ORDER; k++)
        run->w[k] = fabs(run->y[k]) > CL_ACCURACY * run->unit || cl_is_equation(run, k)
                        ? OG_TUNED(1e6, 1e3)
                        : 0;
    og_fill_ints(run->is_held, 0, CL_N);
    if (!cl_find_flat_direction(run)) return 0;
    og_copy(x, run->x, CL_N);
    og_copy(y, run->y, CL_ORDER);
    og_scale(d, cl_size(run) / og_largest(run->d, CL_N), run->d, CL_N);
    for (int attempt = 0; attempt < 4; attempt++) {
        for (int k = 0; k < CL_N; k++)
            run->x[k] = x[k] + (attempt % 2 ? -d[k] : d[k]) * (attempt < 2 ? 0.1 : 0.01);
        run->terms = NULL;
        if (cl_find_defined_point(run, 1) && cl_find_feasible_point(run, 0) == OG_RUNNING &&
            run->f < wanted)
            return 1;
    }
    og_copy(run->x, x, CL_N);
    og_copy(run->y, y, CL_ORDER);
    run->answer->finding = OG_NO_FINDING;
    error_with_multipliers(run);
    return 0;
}

/* Returns the error of the optimality conditions. */
static double find_feasible_direction(cl_directions *p, const cl_direction_rule *rule) {
    cl_run *run = p->run;
    for (;;) {
        cl_forget_multipliers(run);
        pose_direction_program(p, rule);
        const double eta = solve_direction_program(p);
        if (isnan(eta)) return NAN;
        const double error = error_with_multipliers(run);
        if (error <= cl_target(run) || rule->accepts(p, eta)) return error;
    }
}

og_status cl_follow_directions(cl_run *run, const cl_direction_rule *rule) {
    cl_directions *p = run->own;
    double *last = p->kept, *next = last + CL_N;
    og_fill(p->side, 1, CL_N);
    og_fill(p->before, 0, CL_N);
    og_status status = cl_start_merit(run, 1);
    if (status == OG_RUNNING) status = cl_find_feasible_point(run, 0);
    run->was_feasible = status == OG_RUNNING;
    run->least_f = run->least_slope = HUGE_VAL;
    while (status == OG_RUNNING) {
        og_copy(last, run->d, CL_N);
        const double error = find_feasible_direction(p, rule);
        if (isnan(error)) return OG_NUMERICAL_ERROR;
        const int is_stuck =
            cl_makes_no_progress(run, error) || (run->idle_steps > 2 && error <= CL_ACCURACY);
        og_copy(next, run->d, CL_N);
        og_copy(run->d, last, CL_N);
        status = cl_next(run, error <= cl_target(run) || is_stuck);
        if (run->answer->finding == OG_DIVERGES) return cl_settle_far_point(run);
        if (status == OG_OPTIMAL && error > CL_ACCURACY) return OG_NUMERICAL_ERROR;
        if (status == OG_OPTIMAL && leaves_constrained_saddle(p)) {
            status =
                run->iterations++ < run->options->max_iterations ? OG_RUNNING : OG_ITERATION_LIMIT;
            p->radius = 1;
        } else if (status == OG_RUNNING) {
            og_copy(run->d, next, CL_N);
            cl_step_within_region(run);
            rule->adapts(p);
        }
    }
    return status;
}
