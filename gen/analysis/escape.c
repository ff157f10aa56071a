/* There is no optimum if the objective falls without bound along a feasible ray, or if one variable can
 * always be moved to its gain. */
#include "analysis/growth.h"

#include "plan/convexity/sketch.h"

enum { LARGEST_TRIED = 500 };

/* Whether a polynomial in t tends to infinity with this sign. */
static bool runs_off(const Polynomial *p, int sign) {
    if (!p->count || !LAST(*p).degree) return false;
    EACH (Monomial, m, *p) {
        const double least = sign > 0 ? m->coefficient.low : -m->coefficient.high;
        if (least == -HUGE_VAL || (m == &LAST(*p) && least <= 0)) return false;
    }
    return true;
}

static bool stays_within(const Polynomial *p, Interval allowed, Interval range) {
    const bool is_constant = !p->count || !LAST(*p).degree;
    if (is_constant) range = meet(range, p->count ? p->items[0].coefficient : at_point(0));
    return (range.low >= allowed.low || runs_off(p, 1)) &&
           (range.high <= allowed.high || runs_off(p, -1));
}

static bool is_escape(Analysis *a, Conditions *c, const double *direction) {
    const int n = a->model->variables.count;
    Interval *origin = NEW_ARRAY(a->ctx, Interval, 2 * (size_t)n), *ray = origin + n;
    bool holds = true;
    for (int j = 0; j < n; j++) {
        origin[j] = at_point(a->feasible_point[j]);
        ray[j] = interval_add(origin[j], interval_mul(FROM_ZERO, at_point(direction[j])));
        holds &= lies_within(ray[j], a->box[j]) &&
                 !(is_held_integer(a, j) && direction[j] != floor(direction[j]));
    }
    holds = holds && !(enclose(c->g, &c->order, (Leaves){ray, c->inputs}, c->range) & MAY_FAIL);
    Expansion x = {c->g, c->range, &(double){IN_PASSING}, ALONG_RAY, origin, direction};
    Polynomial p = {0};
    EACH (Condition, each, c->list)
        holds = holds && polynomial_of(&x, each->node, &p) &&
                (each->row < 0 ? runs_off(&p, -sense_of(a->model))
                               : stays_within(&p, each->allowed, c->range[each->node]));
    expansion_free(&x);
    release(a->ctx, origin);
    release(a->ctx, p.items);
    return holds;
}

/* The witness against convexity, the diagonal, each axis, and each pair of axes. */
static bool sets_direction(const Analysis *a, int number, double *d) {
    const int n = a->model->variables.count, k = number / 2 - 2;
    og_fill(d, k == -1, n);
    for (int i = 0;
         k == -2 && a->witness.verdict == NO && !a->witness.to && i < a->witness.variables.count;
         i++)
        d[a->witness.variables.items[i]] = a->witness.from[i];
    if (k >= n * n) return false;
    if (k >= 0) d[k % n] = k % n < k / n ? -1 : 1;
    if (k >= 0) d[k / n] = 1;
    for (int j = 0; j < n && number % 2; j++) d[j] = -d[j];
    return true;
}

static bool finds_ray(Analysis *a) {
    Conditions c = conditions_of(a->model, ALL_ROWS);
    double *direction = NEW_ARRAY(a->ctx, double, a->model->variables.count);
    add_objective(&c, a->model);
    for (int number = 0; (double)number * c.g->nodes.count < THOROUGHLY / 4.0 &&
                         sets_direction(a, number, direction);
         number++) {
        if (!is_escape(a, &c, direction)) continue;
        CONCLUDE(
            a, attained, NO, "ray", place_in_row(a->model, -1, NO_EXPR),
            "far enough from (%s) in the direction (%s), all points are feasible and %s improves "
            "without bound",
            point_text(a->model, NULL, a->feasible_point), point_text(a->model, NULL, direction),
            row_name(a->model, -1));
        return true;
    }
    return false;
}

/* What the slopes say of a variable: that a constraint may suffer, or that the objective surely gains. */
enum { MAY_NOT_RISE = 1, MAY_NOT_FALL = 2, GAINS_BY_RISING = 4, GAINS_BY_FALLING = 8 };

static void weigh_slopes(Sketch *s, const Conditions *c, const Derivatives *slopes, int sense,
                         int *bits) {
    const Interval *range = enclose_graph(&s->graph, (Leaves){s->box.items});
    const Facts *facts = prove_curvature(&s->graph, range, NULL, NULL);
    EACH (Derivative, d, *slopes) {
        const Condition *row = &c->list.items[d->row];
        const Interval slope = range[d->value];
        const bool rises = !(slope.high <= 0), falls = !(slope.low >= 0),
                   has_upper = isfinite(row->allowed.high), has_lower = isfinite(row->allowed.low);
        const int signs = facts[d->value].flags;
        if ((rises && has_upper) || (falls && has_lower)) bits[d->column] |= MAY_NOT_RISE;
        if ((falls && has_upper) || (rises && has_lower)) bits[d->column] |= MAY_NOT_FALL;
        if (row->row < 0 && signs & (POSITIVE | NEGATIVE))
            bits[d->column] |=
                (signs & NEGATIVE ? 1 : -1) == sense ? GAINS_BY_RISING : GAINS_BY_FALLING;
    }
}

/* A pole on the edge of the box does no harm, since a variable only moves away from it. */
static bool is_smooth_ahead(Sketch *s, const Ints *order) {
    enclose_sketch(s, order, s->box.items);
    EACH (Expr, e, *order) {
        const Node *node = node_of(&s->graph, *e);
        const int flaws = flaws_of_node(node, s->range);
        if (flaws & ~(MAY_BE_STEEP | MAY_HAVE_POLE) ||
            (flaws && op_of(&s->graph, node->op == OP_DIV ? node->v : node->u) != OP_VAR))
            return false;
    }
    return true;
}

static bool finds_free_gain(Analysis *a) {
    Model *model = a->model;
    Conditions c = conditions_of(model, ALL_ROWS), domain = conditions_of(model, NO_ROWS);
    Interval *box = copy_box(a->ctx, a->box, model->variables.count);
    add_objective(&c, model);
    add_objective(&domain, model);
    if (!narrows(&domain, box, model->variables.count, 0)) return false;
    Sketch s;
    begin_sketch(&s, &model->graph,
                 enclose_graph(&model->graph, (Leaves){box, model->inputs.items}));
    Output *outputs = NEW_ARRAY(a->ctx, Output, c.list.count);
    Derivatives roots = {0};
    for (int k = 0; k < c.list.count; k++) {
        outputs[k] = (Output){copy_to_sketch(&s, c.list.items[k].node), ONE, ONE};
        PUSH(a->ctx, roots, (Derivative){.value = outputs[k].value});
    }
    const Ints order = order_for(&s, ZERO, &roots);
    if (s.has_open_inputs || !is_smooth_ahead(&s, &order)) return false;
    const Derivatives slopes = derive_jacobian(&s.graph, outputs, c.list.count);
    int *bits = NEW_ARRAY(a->ctx, int, s.box.count);
    weigh_slopes(&s, &c, &slopes, sense_of(model), bits);
    for (int j = 0; j < s.box.count; j++) {
        const bool may_rise = bits[j] & GAINS_BY_RISING && !(bits[j] & MAY_NOT_RISE) &&
                              isinf(s.box.items[j].high),
                   may_fall = bits[j] & GAINS_BY_FALLING && !(bits[j] & MAY_NOT_FALL) &&
                              isinf(s.box.items[j].low);
        if (!may_rise && !may_fall) continue;
        CONCLUDE(a, attained, NO, "monotone", place_in_row(model, -1, NO_EXPR),
                 "%s improves whenever %s %s, and nothing stops that", row_name(model, -1),
                 variable_name(model, source_variable(&s, j)), may_rise ? "rises" : "falls");
        return true;
    }
    return false;
}

bool proves_no_optimum(Analysis *a) {
    const Model *model = a->model;
    if (has_disjunctions(model)) return false;
    return (a->feasible_point && finds_ray(a)) ||
           (model->variables.count + model->constraints.count <= LARGEST_TRIED &&
            model->graph.nodes.count < 100000 && finds_free_gain(a));
}
