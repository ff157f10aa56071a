/* Evidence that a model has no answer, checked with the interpreter. */
#include "report/outcome.h"

#include "algebra/evaluate.h"

/* A variable's range, and the constraints that gave its ends, or -1 - its own number. */
typedef struct {
    double lower, upper;
    int lower_from, upper_from;
} Range;

static double *values_with_all(const Model *model, double each) {
    double *x = NEW_ARRAY(model->ctx, double, model->variables.count);
    double *value = NEW_ARRAY(model->ctx, double, model->graph.nodes.count);
    og_fill(x, each, model->variables.count);
    evaluate_graph(&model->graph, x, model->inputs.items, value);
    release(model->ctx, x);
    return value;
}

/* The bounds, tightened by the linear constraints on one variable. */
static Range *ranges_of(const Outcome *o) {
    const Model *model = o->model;
    const Sparse *jacobian = &o->plan->sparsity.jacobian;
    Range *range = NEW_ARRAY(model->ctx, Range, model->variables.count);
    for (int j = 0; j < model->variables.count; j++)
        range[j] = (Range){o->value[model->variables.items[j].lower],
                           o->value[model->variables.items[j].upper], -1 - j, -1 - j};
    const double *at_zero = values_with_all(model, 0), *at_one = values_with_all(model, 1);
    EACH (int, i, o->plan->reduced.bound_rows) {
        const Constraint *c = &model->constraints.items[*i];
        Range *r = &range[jacobian->column[jacobian->start[*i]]];
        const double a = at_one[c->body] - at_zero[c->body];
        const double lower = (at_zero[a > 0 ? c->lower : c->upper] - at_zero[c->body]) / a;
        const double upper = (at_zero[a > 0 ? c->upper : c->lower] - at_zero[c->body]) / a;
        if (a != 0 && lower > r->lower) *r = (Range){lower, r->upper, *i, r->upper_from};
        if (a != 0 && upper < r->upper) *r = (Range){r->lower, upper, r->lower_from, *i};
    }
    return range;
}

static bool is_empty(double lower, double upper) {
    return lower > upper || lower == HUGE_VAL || upper == -HUGE_VAL;
}

static void add_ends(Outcome *o, const Range *range) {
    PUSH(o->model->ctx, o->conflict, range->lower_from);
    if (range->upper_from != range->lower_from) PUSH(o->model->ctx, o->conflict, range->upper_from);
}

/* A constraint that is violated although none of its variables can move. */
static bool is_stuck(Outcome *o, int i, const Range *range) {
    Graph *g = &o->model->graph;
    const Constraint *c = &o->model->constraints.items[i];
    const double value = o->value[c->body], lower = o->value[c->lower], upper = o->value[c->upper];
    PUSH(g->ctx, o->conflict, i);
    if (is_empty(lower, upper)) return true;
    Ints order = {0};
    graph_walk(g, &c->body, 1, NULL, NULL, &order);
    bool is_pinned = true;
    EACH (Expr, e, order) {
        if (op_of(g, *e) != OP_VAR) continue;
        const Range *r = &range[node_of(g, *e)->index];
        is_pinned &= r->lower >= r->upper;
        add_ends(o, r);
    }
    if (is_pinned && (value < lower || value > upper)) return true;
    o->conflict.count = 0;
    return false;
}

static bool finds_plain_conflict(Outcome *o) {
    const Range *range = ranges_of(o);
    for (int j = 0; j < o->model->variables.count; j++) {
        if (!is_empty(range[j].lower, range[j].upper * (1 + copysign(1e-14, range[j].upper))))
            continue;
        add_ends(o, &range[j]);
        return true;
    }
    return o->answer.culprit >= 0 && is_stuck(o, o->answer.culprit, range);
}

/* Every feasible z has g(z) = sum of y (c(z) - bound) >= 0. In a convex region g is concave, so it
 * lies below its tangent plane at x; if that is negative all over the box, no z is feasible. A
 * slope towards a missing bound must be zero but for rounding. */
static bool has_farkas_multipliers(Outcome *o) {
    const Model *model = o->model;
    const int n = model->variables.count, m = model->constraints.count;
    double *y = o->answer.duals, highest = 0, size = 0;
    const double largest = og_largest(y, m);
    if (!(largest > 0 && largest < HUGE_VAL)) return false;
    for (int i = 0; i < m; i++) {
        const Constraint *c = &model->constraints.items[i];
        const double bound = o->value[y[i] > 0 ? c->lower : c->upper];
        y[i] = fabs(bound) < OG_NO_BOUND ? y[i] / largest : 0;
        if (y[i] == 0) continue;
        highest += y[i] * (o->value[c->body] - bound);
        size += fabs(y[i]) * (fabs(o->value[c->body]) + fabs(bound));
    }
    double *descent = NEW_ARRAY(model->ctx, double, 2 * (size_t)n), *terms = descent + n, drift = 0;
    lagrangian_slope(o, o->value, 0, false, descent);
    lagrangian_slope(o, o->value, 0, true, terms);
    for (int j = 0; j < n; j++) {
        const double bound = o->value[descent[j] > 0 ? model->variables.items[j].lower
                                                     : model->variables.items[j].upper];
        if (fabs(bound) < OG_NO_BOUND) highest += descent[j] * (o->answer.x[j] - bound);
        else if (!(fabs(descent[j]) <= 1e-12 * terms[j]))
            drift += fabs(descent[j]) * fmax(fabs(o->answer.x[j]), 1);
    }
    if (!(highest + 1e5 * drift < -1e-12 * size)) return false;
    o->farkas = y;
    for (int i = 0; i < m; i++)
        if (fabs(y[i]) > 1e-6) PUSH(model->ctx, o->conflict, i);
    return true;
}

bool proves_infeasible(Outcome *o) {
    return finds_plain_conflict(o) ||
           (o->plan->problem.reduced.has_convex_region && has_farkas_multipliers(o));
}

static bool has_linear_region(const Model *model) {
    EACH (Constraint, c, model->constraints)
        if (node_of(&model->graph, c->body)->degree > 1) return false;
    return true;
}

/* The point is feasible and so far out that it is its own direction. */
bool proves_unbounded(Outcome *o) {
    const Model *model = o->model;
    const int n = model->variables.count;
    const double gain = model->maximizes ? o->value[model->objective] : -o->value[model->objective];
    if (!(gain > 1e12 && largest_violation(o, HUGE_VAL) <= accuracy_of(o))) return false;
    if (!has_linear_region(model)) return true;
    const double size = og_largest(o->answer.x, n);
    o->ray = NEW_ARRAY(model->ctx, double, n);
    for (int j = 0; j < n; j++)
        o->ray[j] = fabs(o->answer.x[j]) > 1e-14 * size ? o->answer.x[j] / size : 0;
    return true;
}
