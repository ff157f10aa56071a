/* What an error in the point could cause is measured by moving the point. */
#include "analysis/point/local.h"

#include "algebra/evaluate.h"
#include "support/dense.h"

static Interval limits_of(const Local *l, Expr lower, Expr upper) {
    return between_bounds((Interval[]){at_point(l->value[lower]), at_point(l->value[upper])}, 0, 1);
}

static Interval bounds_of(const Local *l, int j) {
    return limits_of(l, l->model->variables.items[j].lower, l->model->variables.items[j].upper);
}

static void nudge(Local *l) {
    for (int round = 0; round < NUDGES; round++) {
        double *x = l->nudged_x[round] = NEW_ARRAY(l->a->ctx, double, l->n);
        for (int j = 0; j < l->n; j++) {
            const double draw = og_scatter(j + round * l->n),
                         step = error_of(l, j) * (draw + copysign(1, draw)) / 2;
            x[j] = l->x[j] + (holds_value(bounds_of(l, j), l->x[j] + step) ? step : -step);
        }
        l->nudged_value[round] = values_at(l->model, x);
    }
}

/* False unless the value is at one of its limits. */
static bool is_tight(Local *l, Tight *t, double value, Interval limits, double reach) {
    const double above = value - limits.low, below = limits.high - value;
    if (!(above >= -reach && below >= -reach)) PUSH(l->a->ctx, l->violated, t->member);
    t->side = is_point(limits) ? 0 : above <= below ? 1 : -1;
    t->slack = fmin(above, below);
    return fabs(t->slack) <= reach;
}

static void take_bound(Local *l, int j) {
    const bool is_whole = j < l->a->model->variables.count && is_held_integer(l->a, j);
    Tight t = {-1 - j, .is_linear = true, l->columns.count, 1, 1};
    const int violated = l->violated.count;
    const bool is_at_bound = is_tight(l, &t, l->x[j], bounds_of(l, j), error_of(l, j));
    if (is_whole && violated == l->violated.count)
        is_tight(l, &t, l->x[j], at_point(rint(l->x[j])), l->a->accuracy);
    if (!is_at_bound && !is_whole) return;
    PUSH(l->a->ctx, l->tight, t);
    PUSH(l->a->ctx, l->columns, j);
    PUSH(l->a->ctx, l->slopes, 1);
}

/* A slope that the point's error could cause counts as none. `moved` is zero before and after. */
static void drop_noise(Local *l, Gradient *gradient, Gradient *other, Expr body, double *moved) {
    for (int round = 0; round < NUDGES; round++) {
        evaluate_sparse_gradient(&l->model->graph, l->nudged_value[round], body, other);
        for (int k = 0; k < other->variables.count; k++)
            moved[other->variables.items[k]] = other->slopes.items[k];
        for (int k = 0; k < gradient->variables.count; k++) {
            double *slope = &gradient->slopes.items[k];
            if (fabs(*slope) <= 2 * fabs(moved[gradient->variables.items[k]] - *slope) &&
                isfinite(*slope))
                *slope = 0;
        }
        EACH (int, j, other->variables) moved[*j] = 0;
    }
}

static void add_slopes(Local *l, Tight t, const Gradient *gradient) {
    const double length =
        sqrt(dot(gradient->slopes.items, gradient->slopes.items, gradient->slopes.count));
    t.first = l->columns.count;
    t.length = isnormal(length) ? length : 1;
    if (!isfinite(length)) l->flaws |= MAY_HAVE_POLE;
    for (int k = 0; k < gradient->variables.count && isfinite(length); k++) {
        if (gradient->slopes.items[k] == 0) continue;
        PUSH(l->a->ctx, l->columns, gradient->variables.items[k]);
        PUSH(l->a->ctx, l->slopes, gradient->slopes.items[k] / t.length);
    }
    t.count = l->columns.count - t.first;
    PUSH(l->a->ctx, l->tight, t);
}

static void take_constraints(Local *l) {
    Model *model = l->model;
    double *magnitude = NEW_ARRAY(l->a->ctx, double, model->graph.nodes.count + l->n),
           *moved = magnitude + model->graph.nodes.count;
    Gradient gradient = {0}, other = {0};
    evaluate_magnitudes(&model->graph, l->value, magnitude);
    for (int takes_equations = 1; takes_equations >= 0; takes_equations--)
        for (int i = 0; i < model->constraints.count; i++) {
            const Constraint *c = &model->constraints.items[i];
            const Interval limits = limits_of(l, c->lower, c->upper);
            if (is_point(limits) != takes_equations) continue;
            evaluate_sparse_gradient(&model->graph, l->value, c->body, &gradient);
            double reach = 1e-14 * magnitude[c->body];
            for (int k = 0; k < gradient.variables.count; k++)
                reach += fabs(gradient.slopes.items[k]) * error_of(l, gradient.variables.items[k]);
            /* A steep function's slope says little of how far it can move. */
            const double moves = fmax(fabs(l->nudged_value[0][c->body] - l->value[c->body]),
                                      fabs(l->nudged_value[1][c->body] - l->value[c->body]));
            Tight t = {i, .is_linear = degree_of_row(model, i) <= 1};
            if (!t.is_linear) reach = fmin(reach, 100 * moves + 1e-14 * magnitude[c->body]);
            if (!is_bounded(l->range[c->body])) reach = fmin(reach, l->a->accuracy); /* a pole */
            if (!is_tight(l, &t, l->value[c->body], limits,
                          isfinite(reach) && !c->is_logical ? reach : 0) ||
                c->is_logical)
                continue;
            if (!t.is_linear) drop_noise(l, &gradient, &other, c->body, moved);
            add_slopes(l, t, &gradient);
        }
    release(l->a->ctx, magnitude);
}

/* A partner's sign must suit the limit that its constraint is at. */
static void take_pairs(Local *l) {
    int *side = filled_ints(l->a->ctx, l->model->constraints.count, 2);
    EACH (Tight, t, l->tight)
        if (t->member >= 0) side[t->member] = t->side;
    EACH (Pair, pair, l->model->pairs) {
        const double partner = l->value[pair->partner],
                     reach =
                         10 * fabs(l->nudged_value[0][pair->partner] - partner) + l->a->accuracy;
        const int at = side[pair->constraint];
        if (!(at == 2 ? fabs(partner) <= reach : at * partner >= -reach))
            PUSH(l->a->ctx, l->violated, pair->constraint);
    }
}

static void enclose_near(Local *l) {
    Interval *box = NEW_ARRAY(l->a->ctx, Interval, l->n);
    for (int j = 0; j < l->n; j++)
        box[j] = (Interval){l->x[j] - error_of(l, j), l->x[j] + error_of(l, j)};
    l->range = enclose_graph(&l->model->graph, (Leaves){box, l->model->inputs.items});
    release(l->a->ctx, box);
}

static int flaws_below(const Local *l, const Ints *roots) {
    Graph *g = &l->model->graph;
    Ints order = {0};
    int all = 0;
    graph_walk(g, roots->items, roots->count, NULL, NULL, &order);
    EACH (Expr, e, order) {
        const Node *node = node_of(g, *e);
        const int flaws = op_is_joint((Op)node->op) ? 0 : flaws_of_node(node, l->range);
        all |= flaws & MAY_FAIL ? MAY_BE_STEEP : flaws;
    }
    release(l->a->ctx, order.items);
    return all;
}

static void find_flaws(Local *l) {
    Context *ctx = l->a->ctx;
    Ints roots = {0};
    PUSH(ctx, roots, l->model->objective);
    EACH (Tight, t, l->tight)
        if (!t->is_linear) PUSH(ctx, roots, l->model->constraints.items[t->member].body);
    l->flaws |= flaws_below(l, &roots);
    EACH (Expr, root, roots) l->is_near_pole |= !is_bounded(l->range[*root]);
    if (!og_all_finite(l->gradient, l->n)) l->flaws |= MAY_HAVE_POLE;
    EACH (Constraint, c, l->model->constraints) PUSH(ctx, roots, c->body);
    l->is_at_edge = flaws_below(l, &roots) & (MAY_BE_STEEP | MAY_JUMP);
    release(ctx, roots.items);
}

bool allows_step(const Local *l, const double *direction) {
    if (!l->is_at_edge) return true;
    const Model *model = l->model;
    const double length = l->a->accuracy / og_largest(direction, l->n);
    double *x = NEW_ARRAY(l->a->ctx, double, l->n);
    bool *is_active = NEW_ARRAY(l->a->ctx, bool, model->constraints.count);
    for (int j = 0; j < l->n; j++) x[j] = l->x[j] + length * direction[j];
    EACH (Tight, t, l->tight)
        if (t->member >= 0) is_active[t->member] = true;
    const double *value = values_at(model, x);
    bool holds = isfinite(value[model->objective]);
    for (int i = 0; i < model->constraints.count; i++) {
        const Constraint *c = &model->constraints.items[i];
        holds &= is_active[i] ? isfinite(value[c->body]) != 0
                              : holds_value(limits_of(l, c->lower, c->upper), value[c->body]);
    }
    return holds;
}

static void add_lagrangian_slope(const Local *l, const double *value, double weight, bool absolute,
                                 double *slope) {
    double *adjoint = NEW_ARRAY(l->a->ctx, double, l->model->graph.nodes.count);
    adjoint[l->model->objective] = absolute ? weight : weight * sense_of(l->model);
    EACH (Tight, t, l->tight) {
        const double part = absolute ? fabs(t->multiplier) / t->length : -t->multiplier / t->length;
        if (t->member < 0) slope[-1 - t->member] += part;
        else adjoint[l->model->constraints.items[t->member].body] += part;
    }
    evaluate_gradient(&l->model->graph, value, adjoint, absolute, slope);
    release(l->a->ctx, adjoint);
}

void find_term_sizes(const Local *l, double weight, double *sizes) {
    og_fill(sizes, 0, l->n);
    add_lagrangian_slope(l, l->value, weight, true, sizes);
}

/* How the residual changes over this share of a nudge, within the bounds. */
static void find_change(const Local *l, int round, double share, double weight,
                        const double *residual, double *change) {
    for (int j = 0; j < l->n; j++)
        change[j] =
            og_clamp(l->x[j] + share * (l->nudged_x[round][j] - l->x[j]),
                     fmin(bounds_of(l, j).low, l->x[j]), fmax(bounds_of(l, j).high, l->x[j]));
    double *value = values_at(l->model, change);
    og_fill(change, 0, l->n);
    add_lagrangian_slope(l, value, weight, false, change);
    for (int j = 0; j < l->n; j++) change[j] = isfinite(change[j]) ? change[j] - residual[j] : 0;
    release(l->a->ctx, value);
}

/* Where half a nudge has half the effect, the nudges stand for all errors of their size. Elsewhere
 * only a change towards zero that was really seen counts. */
static void allow_for_nudges(const Local *l, double share, double weight, const double *residual,
                             double *explained) {
    const size_t n = (size_t)l->n;
    double *whole = NEW_ARRAY(l->a->ctx, double, 4 * n), *half = whole + n, *back = half + n,
           *scaled = back + n;
    for (int round = 0; round < NUDGES; round++) {
        find_change(l, round, share, weight, residual, whole);
        find_change(l, round, share / 2, weight, residual, half);
        find_change(l, round, -share, weight, residual, back);
        for (int j = 0; j < l->n; j++) {
            if (fabs(2 * half[j] - whole[j]) <= 0.1 * fabs(whole[j])) scaled[j] += fabs(whole[j]);
            if (whole[j] * residual[j] <= 0) explained[j] = fmax(fabs(whole[j]), explained[j]);
            if (back[j] * residual[j] <= 0) explained[j] = fmax(fabs(back[j]), explained[j]);
            explained[j] = fmax(scaled[j], explained[j]);
        }
    }
    release(l->a->ctx, whole);
}

/* A whole nudge may be too long to tell anything, and what a smaller error explains must still count.
 * Across a kink or a pole, no change does. */
void find_residual(const Local *l, double weight, double *residual, double *allowance) {
    double *explained = NEW_ARRAY(l->a->ctx, double, l->n);
    og_fill(residual, 0, l->n);
    add_lagrangian_slope(l, l->value, weight, false, residual);
    find_term_sizes(l, weight, allowance);
    bool is_open = !(l->flaws & (MAY_KINK | MAY_JUMP)) && !l->is_near_pole;
    for (int shrinks = 0; shrinks < 3 && is_open; shrinks++) {
        allow_for_nudges(l, ldexp(1, -5 * shrinks), weight, residual, explained);
        is_open = false;
        for (int j = 0; j < l->n; j++) is_open |= fabs(residual[j]) > explained[j];
    }
    for (int j = 0; j < l->n; j++) allowance[j] = l->a->accuracy * allowance[j] + explained[j];
    release(l->a->ctx, explained);
}

double slope_along(const Local *l, const Tight *t, const double *direction) {
    double sum = 0;
    for (int k = t->first; k < t->first + t->count; k++)
        sum += l->slopes.items[k] * direction[l->columns.items[k]];
    return sum;
}

Local local_model(Analysis *a, Model *model, const double *x) {
    Local l = {a, model, model->variables.count, x, values_at(model, x)};
    nudge(&l);
    enclose_near(&l);
    l.gradient = NEW_ARRAY(a->ctx, double, l.n);
    add_lagrangian_slope(&l, l.value, 1, false, l.gradient);
    for (int j = 0; j < l.n; j++) take_bound(&l, j);
    take_constraints(&l);
    take_pairs(&l);
    find_flaws(&l);
    return l;
}
