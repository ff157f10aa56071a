/* Evidence that a model has no answer, checked with the interpreter. */
#include "report/outcome.h"

#include "algebra/evaluate.h"
#include "algebra/linear.h"
#include "model/rebuild.h"
#include "plan/classify.h"
#include "report/chances.h"
#include "report/conflict.h"
#include "report/rounding.h"

/* A variable's range, and the constraints that gave its ends, or -1 - its own number. */
typedef struct {
    double lower, upper;
    int lower_from, upper_from;
} Range;

static double *values_with_all(const Model *model, double each) {
    double *x = NEW_ARRAY(model->ctx, double, model->variables.count);
    og_fill(x, each, model->variables.count);
    double *value = values_at(model, x);
    release(model->ctx, x);
    return value;
}

/* The variable of a linear constraint that has only one, or -1. */
static int single_variable(Expander *expander, const Constraint *c, LinearForm *form) {
    if (node_of(expander->g, c->body)->degree != 1 || expander->is_too_large) return -1;
    expand(expander, c->body, 1, ONE, form);
    const int last = form->count ? LAST(*form).variable : -1;
    EACH (LinearTerm, term, *form)
        if (term->variable != NO_VARIABLE && term->variable != last) return -1;
    return last;
}

/* The bounds, tightened by the linear constraints on one variable. The graph keeps its size, and
 * so its values, since a copy is multiplied out. */
static Range *ranges_of(const Outcome *o) {
    const Model *model = o->model;
    Range *range = NEW_ARRAY(model->ctx, Range, model->variables.count);
    for (int j = 0; j < model->variables.count; j++)
        range[j] = (Range){o->value[model->variables.items[j].lower],
                           o->value[model->variables.items[j].upper], -1 - j, -1 - j};
    const double far = 0x1p200; /* so that a row's constant takes no digits from its slope */
    const double *at_zero = values_with_all(model, 0), *at_far = values_with_all(model, far);
    Model *copy = rebuild_model(model, NULL, NULL, NULL);
    Ints bodies = {0};
    EACH (Constraint, c, copy->constraints) PUSH(model->ctx, bodies, c->body);
    Expander expander = expander_for(&copy->graph, &bodies);
    LinearForm form = {0};
    for (int i = 0; i < model->constraints.count; i++) {
        const Constraint *c = &model->constraints.items[i];
        const int j = single_variable(&expander, &copy->constraints.items[i], &form);
        if (j < 0) continue;
        Range *r = &range[j];
        const double a = (at_far[c->body] - at_zero[c->body]) / far;
        const double lower = (at_zero[a > 0 ? c->lower : c->upper] - at_zero[c->body]) / a;
        const double upper = (at_zero[a > 0 ? c->upper : c->lower] - at_zero[c->body]) / a;
        if (a != 0 && lower > r->lower) *r = (Range){lower, r->upper, i, r->upper_from};
        if (a != 0 && upper < r->upper) *r = (Range){r->lower, upper, r->lower_from, i};
    }
    expander_free(&expander);
    graph_free(&copy->graph);
    return range;
}

bool *movable_variables(const Outcome *o) {
    const Range *range = ranges_of(o);
    bool *can_move = NEW_ARRAY(o->model->ctx, bool, o->model->variables.count);
    for (int j = 0; j < o->model->variables.count; j++)
        can_move[j] = range[j].lower < range[j].upper;
    return can_move;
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

/* Minus the gradient of g a little away from x, which shows the variables that g curves in. */
static double *descent_nearby(const Outcome *o) {
    const Model *model = o->model;
    const int n = model->variables.count;
    double *x = NEW_ARRAY(model->ctx, double, n);
    for (int j = 0; j < n; j++) x[j] = o->answer.x[j] + 1e-4 * og_scatter(j);
    lagrangian_slope(o, values_at(model, x), 0, false, x);
    return x;
}

/* What the last digits of x do to the curved constraints in g. Far out, a dip may be narrower than
 * those, and show no slope. */
static double unseen_dip(const Outcome *o) {
    const Model *model = o->model;
    double *x = NEW_ARRAY(model->ctx, double, model->variables.count), change = 0;
    for (int j = 0; j < model->variables.count; j++)
        x[j] = o->answer.x[j] * (1 + 2e-14 * og_scatter(j));
    double *value = values_at(model, x);
    for (int i = 0; i < model->constraints.count; i++) {
        const Expr body = model->constraints.items[i].body;
        if (o->answer.duals[i] != 0 && node_of(&model->graph, body)->degree > 1)
            change += fmax(fabs(o->answer.duals[i] * (value[body] - o->value[body])), 0);
    }
    release(model->ctx, x);
    release(model->ctx, value);
    return change;
}

/* Every feasible z has g(z) = sum of y (c(z) - bound) >= 0. In a convex region g is concave, so it
 * lies below its tangent plane at x; if that is negative all over the box, no z is feasible. Towards
 * a missing bound a slope must cancel, or be one that curvature soon ends. Far out, g(x) may be
 * nothing but rounding, or what is left of such a slope. */
bool has_farkas_multipliers(Outcome *o) {
    const Model *model = o->model;
    const int n = model->variables.count, m = model->constraints.count;
    double *y = o->answer.duals, highest = 0;
    const double largest = og_largest(y, m);
    if (!(largest > 0 && largest < HUGE_VAL) || weighs_rough_probability(o)) return false;
    for (int i = 0; i < m; i++) {
        const Constraint *c = &model->constraints.items[i];
        const double bound = o->value[y[i] > 0 ? c->lower : c->upper];
        y[i] = fabs(bound) < OG_NO_BOUND ? y[i] / largest : 0;
        if (y[i] != 0) highest += y[i] * (o->value[c->body] - bound) + 1e-13 * fabs(y[i] * bound);
    }
    double *descent = NEW_ARRAY(model->ctx, double, 2 * (size_t)n), *terms = descent + n;
    const double *nearby = descent_nearby(o);
    lagrangian_slope(o, o->value, 0, false, descent);
    lagrangian_slope(o, o->value, 0, true, terms);
    for (int j = 0; j < n; j++) {
        const Variable *v = &model->variables.items[j];
        const double bound = o->value[descent[j] > 0 ? v->lower : v->upper];
        highest += 2 * DBL_EPSILON * terms[j] * fabs(o->answer.x[j]);
        if (fabs(bound) < OG_NO_BOUND)
            highest += descent[j] * (o->answer.x[j] - bound) +
                       2 * DBL_EPSILON * terms[j] * fabs(o->answer.x[j] - bound);
        else if (fabs(descent[j]) <= 1e-9 * terms[j])
            highest += fmax(descent[j] * o->answer.x[j], 0);
        else if (nearby[j] == descent[j]) return false;
        else highest += 1e5 * fabs(descent[j]) * fmax(fabs(o->answer.x[j]), 1);
    }
    if (!(highest < 0) || !(highest + unseen_dip(o) < 0)) return false;
    o->farkas = y;
    for (int i = 0; i < m; i++)
        if (y[i] != 0) PUSH(model->ctx, o->conflict, i);
    return true;
}

static bool finds_proof(Outcome *o) {
    if (finds_plain_conflict(o)) return true;
    if (!has_convex_region(o->model, o->model->inputs.items)) return false;
    o->value = values_at(o->model, o->answer.x); /* the graph may have grown */
    return has_farkas_multipliers(o);
}

bool proves_infeasible(Outcome *o) {
    if (!finds_proof(o)) return false;
    shrink_conflict(o);
    if (o->farkas) weigh_bounds(o);
    return true;
}

static bool heads_for_bound(const Outcome *o, double change, Expr lower, Expr upper) {
    return change != 0 && fabs(o->value[change > 0 ? upper : lower]) < OG_NO_BOUND;
}

/* Whether every linear constraint lets the point go on for ever in the direction `far`. */
static bool is_open_ahead(const Outcome *o, const double *far) {
    const Model *model = o->model;
    const double *at_zero = values_with_all(model, 0), *value = values_at(model, far);
    double *magnitude = NEW_ARRAY(model->ctx, double, model->graph.nodes.count);
    evaluate_magnitudes(&model->graph, value, magnitude);
    EACH (Constraint, c, model->constraints) {
        const double change = value[c->body] - at_zero[c->body];
        if (node_of(&model->graph, c->body)->degree <= 1 &&
            fabs(change) > 1e-11 * magnitude[c->body] &&
            heads_for_bound(o, change, c->lower, c->upper))
            return false;
    }
    return true;
}

/* The point is feasible, and along the ray the quadratic objective falls and does not curve. */
static bool has_true_ray(Outcome *o) {
    const Model *model = o->model;
    const int n = model->variables.count;
    const double sign = sense_of(model), size = og_largest(o->answer.reduced_costs, n),
                 distance = 0x1p200;
    double *ray = NEW_ARRAY(model->ctx, double, 3 * (size_t)n), *far = ray + n, *gradient = far + n,
           slope = 0, terms = 0;
    lagrangian_slope(o, o->value, sign, false, gradient); /* the duals are zero */
    for (int j = 0; j < n; j++) {
        const Variable *v = &model->variables.items[j];
        ray[j] = o->answer.reduced_costs[j] / size;
        if (!isfinite(ray[j]) || heads_for_bound(o, ray[j], v->lower, v->upper)) return false;
        far[j] = distance * ray[j];
        slope += gradient[j] * ray[j];
        terms += fabs(gradient[j] * ray[j]);
    }
    og_fill(o->answer.reduced_costs, 0, n);
    const double *value = values_at(model, far);
    double *magnitude = NEW_ARRAY(model->ctx, double, model->graph.nodes.count);
    evaluate_magnitudes(&model->graph, value, magnitude);
    if (!(slope < -1e-12 * terms &&
          sign * value[model->objective] <= 1e-10 * magnitude[model->objective] &&
          largest_violation(o, 2e-4) <= accuracy_of(o) && is_open_ahead(o, far)))
        return false;
    o->ray = ray;
    return true;
}

/* What the objective owes to violations that are tolerated: to those beyond rounding at their
 * multipliers, and to the last digits of x at its own slope. */
static double gain_from_violations(const Outcome *o) {
    const Model *model = o->model;
    double *magnitude = NEW_ARRAY(model->ctx, double, model->graph.nodes.count), gain = 0;
    double *slope = objective_slope(o);
    evaluate_magnitudes(&model->graph, o->value, magnitude);
    for (int i = 0; i < model->constraints.count; i++) {
        const Constraint *c = &model->constraints.items[i];
        const double value = o->value[c->body],
                     beyond = fmax(o->value[c->lower] - value, value - o->value[c->upper]);
        gain += fmax(fabs(o->answer.duals[i]) * (beyond - 1e-13 * magnitude[c->body]), 0);
    }
    for (int j = 0; j < model->variables.count; j++) {
        const Variable *v = &model->variables.items[j];
        const double beyond =
            fmax(o->value[v->lower] - o->answer.x[j], o->answer.x[j] - o->value[v->upper]);
        gain += fmax(fabs(o->answer.reduced_costs[j]) * beyond, 0);
        const double by_digits = 1e-14 * fabs(slope[j] * o->answer.x[j]);
        if (isfinite(by_digits)) gain += by_digits;
    }
    RELEASE_ALL(model->ctx, magnitude, slope);
    return gain;
}

/* Without a ray, the point is feasible and so far out that it is its own direction. */
bool proves_unbounded(Outcome *o) {
    if (o->answer.has_ray) return has_true_ray(o);
    const Model *model = o->model;
    const int n = model->variables.count;
    const double gain = model->maximizes ? o->value[model->objective] : -o->value[model->objective];
    const double size = og_largest(o->answer.x, n);
    double *far = NEW_ARRAY(model->ctx, double, n);
    for (int j = 0; j < n; j++) {
        const double x = o->answer.x[j];
        far[j] = fabs(x) < 1e-14 * size || heads_for_bound(o, x, model->variables.items[j].lower,
                                                           model->variables.items[j].upper)
                     ? 0
                     : x;
    }
    if (!(gain > 1e12 && gain_from_violations(o) < gain / 2 && og_largest(far, n) > 0 &&
          largest_violation(o, HUGE_VAL) <= accuracy_of(o) && is_open_ahead(o, far)))
        return false;
    for (int j = 0; j < n; j++) far[j] /= size;
    if (has_linear_region(model)) o->ray = far;
    return true;
}
