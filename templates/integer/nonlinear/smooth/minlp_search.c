/* ## A solve
 *
 * The duals are those of the program in which the integer variables are held. Far enough out every
 * number is whole, so a relaxation that is unbounded must also have an integer point of modest size. */
#include "minlp_search.h"

#include "state.h"

enum { MN_MODEST = 1000, MN_WORDS = 2 /* that hold a number */ };

static void lay_out_minlp(og_minlp *p, const og_problem *problem, og_pool *pool) {
    double **const answers[] = {&p->last, &p->start, &p->best, &p->far};
    const int entries = OG_SIZE(&problem->model, jacobian_entries);
    memset(p, 0, sizeof *p);
    p->problem = *problem;
    p->own_limits = og_take_reals(pool, 3 * MN_N + 2 * MN_M);
    p->is_held = og_take_ints(pool, MN_N);
    p->entry = og_take_reals(pool, entries);
    p->row_bounds = og_take_reals(pool, 2 * MN_M);
    p->rows = og_take_reals(pool, MN_M);
    for (int k = 0; k < 4; k++) *answers[k] = og_take_reals(pool, 2 * MN_N + MN_M);
    bx_layout(&p->tree, problem, MN_N, MN_M, entries, MN_WORDS * (MN_N + MN_M), pool);
    p->method_pool = *pool;
}

void og_minlp_search_measure(const og_problem *problem, og_pool *pool) {
    og_minlp p;
    lay_out_minlp(&p, problem, pool);
    og_ipm_measure(problem, pool);
}

static void keep_best_smooth(bx_tree *t) {
    const og_minlp *p = (og_minlp *)t;
    og_copy(p->best, p->last, 2 * MN_N + MN_M);
}

static void keep_node_smooth(bx_tree *t) {
    og_minlp *p = (og_minlp *)t;
    og_copy(p->start, p->last, MN_N + MN_M);
    p->has_start = 1;
}

static void save_smooth_start(bb_search *s, int *words) {
    const og_minlp *p = (og_minlp *)s;
    memcpy(words, p->start, sizeof *p->start * (size_t)(MN_N + MN_M));
}

static void load_smooth_start(bb_search *s, const int *words) {
    const og_minlp *p = (og_minlp *)s;
    memcpy(p->start, words, sizeof *p->start * (size_t)(MN_N + MN_M));
}

static const double *show_smooth(bb_search *s) { return s->x; }

/* At x = 0 a linear row's value is its constant. */
static void take_linear_rows(og_minlp *p, og_nlp *nlp) {
    const og_pattern rows = p->problem.model.jacobian;
    const double *limit = MN_ROW_LIMITS(p->own_limits);
    og_fill(nlp->x, 0, MN_N);
    og_nlp_evaluate(nlp);
    og_model_first(nlp->model, nlp->x, nlp->gradient, p->entry);
    for (int i = 0; i < MN_M; i++) {
        const int is_known =
            p->problem.search.is_linear_row[i] && og_finite(nlp->c[i]) &&
            og_all_finite(p->entry + rows.start[i], rows.start[i + 1] - rows.start[i]);
        const double lower = limit[i], upper = limit[MN_M + i];
        p->row_bounds[i] = is_known && lower > -OG_NO_BOUND ? lower - nlp->c[i] : -HUGE_VAL;
        p->row_bounds[MN_M + i] = is_known && upper < OG_NO_BOUND ? upper - nlp->c[i] : HUGE_VAL;
    }
}

/* An objective whose value and slope at the start are both small is in small units. */
static double size_at_start(og_minlp *p, og_nlp *nlp) {
    og_nlp_evaluate(nlp);
    og_model_first(nlp->model, nlp->x, nlp->gradient, nlp->jacobian);
    double size = fabs(nlp->f);
    for (int j = 0; j < MN_N; j++)
        size = og_max(fabs(nlp->gradient[j]) * og_nlp_variable_unit(nlp, j), size);
    return size > 0 && size < 1e-2 ? 100 * size : 1;
}

static void begin_smooth_tree(og_minlp *p, const og_options *options, double least_size) {
    bx_tree *t = &p->tree;
    bb_search *s = &t->search;
    bx_begin(t, options);
    t->minimise = mn_minimise;
    t->keep_best = keep_best_smooth;
    t->keep_node = keep_node_smooth;
    t->point = p->last;
    t->is_costless = p->problem.search.is_costless;
    t->box.row = p->problem.model.jacobian;
    t->box.entry = p->entry;
    t->box.row_lower = p->row_bounds;
    t->box.row_upper = p->row_bounds + MN_M;
    t->box.is_integer = p->problem.search.is_integer;
    s->relaxation.save_start = save_smooth_start;
    s->relaxation.load_start = load_smooth_start;
    s->relaxation.show = show_smooth;
    s->is_heuristic = !OG_SIZE(&p->problem.search, has_convex_nodes);
    s->least_size = least_size;
}

static og_status search_for_modest_point(og_minlp *p, const og_options *options) {
    bx_tree *t = &p->tree;
    bx_box *b = &t->box;
    if (p->has_far || t->search.best < HUGE_VAL) return OG_UNBOUNDED;
    begin_smooth_tree(p, options, 1);
    bx_restore(b, t->root);
    for (int j = 0; j < MN_N; j++) {
        const double nearest = og_clamp(0, b->lower[j], b->upper[j]);
        if (b->is_integer[j]) bx_narrow(b, j, 1, nearest - MN_MODEST);
        if (b->is_integer[j]) bx_narrow(b, j, 0, nearest + MN_MODEST);
    }
    t->takes_any = 1;
    const og_status status = bx_search(t, NULL);
    t->search.bound = -HUGE_VAL;
    return status == OG_OPTIMAL      ? OG_UNBOUNDED
           : status == OG_INFEASIBLE ? OG_LOCALLY_INFEASIBLE
                                     : status;
}

static og_status search_smooth(og_minlp *p, og_nlp *nlp, const og_options *options,
                               const og_answer *last) {
    begin_smooth_tree(p, options, size_at_start(p, nlp));
    take_linear_rows(p, nlp);
    bx_load(&p->tree.box, nlp->lower, nlp->upper);
    p->problem.reduced.is_held = p->is_held;
    p->has_start = last->start == OG_WARM;
    og_copy(p->start, last->x, p->has_start * MN_N);
    og_copy(p->start + MN_N, last->duals, p->has_start * MN_M);
    const og_status status = bx_search(&p->tree, last->start == OG_COLD ? NULL : last->x);
    return status == OG_UNBOUNDED ? search_for_modest_point(p, options) : status;
}

/* Without an integer point, the relaxation may show why: by a certificate, or where it is undefined. */
static void report_smooth(og_minlp *p, og_status status, og_answer *answer) {
    bb_search *s = &p->tree.search;
    const int has_point = s->best < HUGE_VAL && status != OG_UNBOUNDED;
    const int asks_why =
        status == OG_EVALUATION_ERROR || (status == OG_INFEASIBLE && s->nodes <= 1);
    const int has_reason = asks_why && mn_run(p, OG_COLD, MN_COLD_ITERATIONS) == status;
    const double *from = status == OG_UNBOUNDED ? p->far : has_point ? p->best : p->last;
    if (!has_reason) og_fill(p->last, 0, 2 * MN_N + MN_M);
    if (status == OG_UNBOUNDED) s->bound = -(s->best = HUGE_VAL);
    answer->objective = mn_sign(p) * (status == OG_UNBOUNDED ? -HUGE_VAL : s->best);
    answer->culprit = has_reason ? p->culprit : -1;
    answer->has_ray = 0;
    bb_report(s, status, answer);
    if (has_point || has_reason || status == OG_UNBOUNDED || status == OG_INFEASIBLE)
        og_copy(answer->x, from, MN_N);
    og_copy(answer->duals, from + MN_N, MN_M);
    og_copy(answer->reduced_costs, from + MN_N + MN_M, MN_N);
}

og_status og_minlp_search_solve(const og_problem *problem, const og_options *options, og_pool pool,
                                og_answer *answer) {
    og_minlp state, *p = &state;
    og_nlp nlp; /* in the method's memory, until that is needed */
    lay_out_minlp(p, problem, &pool);
    og_nlp_layout(&nlp, problem, &pool);
    og_status status = og_nlp_begin(&nlp, options->tolerance,
                                    answer->start == OG_GUESS ? answer->x : NULL, &answer->culprit);
    if (status == OG_INVALID_INPUT || status == OG_NOT_CONVEX) return status;
    p->problem.model.prepare = NULL;
    p->limits = problem->model.reals + problem->model.limits_at;
    og_copy(p->own_limits, p->limits, 3 * MN_N + 2 * MN_M);
    if (status == OG_RUNNING) status = search_smooth(p, &nlp, options, answer);
    else begin_smooth_tree(p, options, 1);
    og_copy(p->limits, p->own_limits, 3 * MN_N + 2 * MN_M);
    p->problem.reduced.is_held = NULL;
    /* Some boxes were lost, which says nothing against the point that was found. */
    if ((status == OG_LOCALLY_INFEASIBLE || status == OG_EVALUATION_ERROR) &&
        p->tree.search.best < HUGE_VAL)
        status = OG_NUMERICAL_ERROR;
    report_smooth(p, status, answer);
    return status;
}
