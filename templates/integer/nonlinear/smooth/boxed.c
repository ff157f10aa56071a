/* ### A node by the nonlinear interior point
 *
 * A barrier needs room between a variable's bounds, and a trifle of room is enough for a big-M to
 * work with. So a fixed integer variable is *held*: the model sees its exact value. */
#include "state.h"

static void set_limits(og_minlp *p) {
    const bx_box *b = &p->tree.box;
    og_copy(p->limits, p->own_limits, 3 * MN_N + 2 * MN_M);
    for (int j = 0; j < MN_N; j++) {
        p->is_held[j] = b->is_integer[j] && b->lower[j] == b->upper[j];
        if (!b->is_integer[j]) continue;
        p->limits[j] = b->lower[j];
        p->limits[MN_N + j] = b->upper[j];
    }
}

/* The objective at x, with the rows in `rows`. */
static double objective_at(const og_minlp *p, const double *x) {
    const og_model *model = &p->problem.model;
    double f = 0;
    model->values(model->ints, model->reals, x, &f, p->rows);
    return mn_sign(p) * f;
}

static int meets_row(const og_minlp *p, int i, double tolerance) {
    const double *lower = MN_ROW_LIMITS(p->own_limits), *upper = lower + MN_M, c = p->rows[i];
    const double allowed =
        tolerance * og_row_unit(lower[i], upper[i], fabs(c)) + 8 * DBL_EPSILON * fabs(c);
    return c >= lower[i] - allowed && c <= upper[i] + allowed;
}

static int is_held_row(const og_minlp *p, int i) {
    const og_pattern rows = p->problem.model.jacobian;
    for (int q = rows.start[i]; q < rows.start[i + 1]; q++)
        if (!p->is_held[rows.column[q]]) return 0;
    return rows.start[i] < rows.start[i + 1];
}

/* A row of held variables is a number. Either it rules the box out, or it gets room, to be no bother. */
static int held_rows_hold(og_minlp *p) {
    double *lower = MN_ROW_LIMITS(p->limits), *upper = lower + MN_M;
    for (int j = 0; j < MN_N; j++)
        p->last[j] = og_clamp(p->limits[2 * MN_N + j], p->limits[j], p->limits[MN_N + j]);
    objective_at(p, p->last);
    for (int i = 0; i < MN_M; i++) {
        if (!is_held_row(p, i)) continue;
        if (!meets_row(p, i, 0.5 * p->tree.box.slack)) return 0;
        if (lower[i] == upper[i]) continue;
        lower[i] -= 1 + fabs(p->rows[i]);
        upper[i] += 1 + fabs(p->rows[i]);
    }
    return 1;
}

og_status mn_run(og_minlp *p, int start, int most_iterations) {
    bx_tree *t = &p->tree;
    og_answer answer = {.x = p->last,
                        .duals = p->last + MN_N,
                        .reduced_costs = p->last + MN_N + MN_M,
                        .start = start};
    t->inner.max_iterations = most_iterations;
    const og_status status = og_ipm_solve(&p->problem, &t->inner, p->method_pool, &answer);
    t->value = mn_sign(p) * answer.objective;
    p->culprit = answer.culprit;
    return status;
}

static og_status run_warm_then_cold(og_minlp *p) {
    if (p->has_start) {
        og_copy(p->last, p->start, MN_N + MN_M);
        const og_status status = mn_run(p, OG_WARM, MN_WARM_ITERATIONS);
        if (status == OG_OPTIMAL || status == OG_INFEASIBLE || status == OG_STOPPED) return status;
    }
    return mn_run(p, OG_COLD, MN_COLD_ITERATIONS);
}

/* The method has gone very far out. That counts if its point, rounded, is still feasible. */
static void note_far_point(og_minlp *p) {
    double *x = p->last;
    int holds = 1;
    for (int j = 0; j < MN_N; j++)
        if (p->tree.box.is_integer[j]) x[j] = bb_round(x[j]);
    objective_at(p, x);
    for (int i = 0; i < MN_M; i++) holds &= meets_row(p, i, p->tree.box.slack);
    const int is_fixed = bx_is_fixed(&p->tree.box);
    if (!is_fixed && (!holds || p->tree.takes_any)) return;
    og_copy(p->far, p->last, 2 * MN_N + MN_M);
    p->has_far = is_fixed;
    p->tree.search.status = OG_UNBOUNDED;
}

static int is_all_held(const og_minlp *p) {
    for (int j = 0; j < MN_N; j++)
        if (!p->is_held[j]) return 0;
    return 1;
}

bb_verdict mn_minimise(bx_tree *t, bx_need need, double cutoff) {
    og_minlp *p = (og_minlp *)t;
    const int is_convex = !t->search.is_heuristic;
    (void)need;
    (void)cutoff;
    set_limits(p);
    if (!held_rows_hold(p)) {
        /* A row may depend on a variable by which it has no derivative, as through floor(). */
        t->has_guessed |= !is_convex && !is_all_held(p);
        return BB_EMPTY;
    }
    const og_status status = run_warm_then_cold(p);
    for (int j = 0; j < MN_N && status == OG_OPTIMAL; j++) {
        if (p->is_held[j]) p->last[j] = t->box.lower[j];
        t->rate[j] = is_convex ? -mn_sign(p) * p->last[MN_N + MN_M + j] : 0;
    }
    if (status == OG_OPTIMAL) return BB_SOLVED;
    if (status == OG_INFEASIBLE) return BB_EMPTY;
    /* Held values may be outside the objective's domain, as in -log(n) at 0. */
    if (status == OG_EVALUATION_ERROR && t->search.nodes &&
        (t->value == HUGE_VAL || is_all_held(p)))
        return BB_EMPTY;
    if (status == OG_UNBOUNDED) note_far_point(p);
    if (status == OG_LOCALLY_INFEASIBLE && !is_convex) {
        t->has_guessed = 1;
        return BB_EMPTY;
    }
    t->failure = status == OG_LOCALLY_INFEASIBLE || status == OG_EVALUATION_ERROR
                     ? status
                     : OG_NUMERICAL_ERROR;
    return BB_UNSURE;
}
