/* The box, and what the rules know of each node on it. */
#include "plan/convexity/prover.h"

#include "plan/convexity/quadratic_form.h"

Interval between_bounds(const Interval *range, Expr lower, Expr upper) {
    const Interval u = {range[lower].low, range[upper].high};
    return (Interval){u.low > -OG_NO_BOUND ? u.low : -HUGE_VAL,
                      u.high < OG_NO_BOUND ? u.high : HUGE_VAL};
}

static bool is_short(const Graph *g, Expr e, int depth) {
    const Node *node = node_of(g, e);
    if (!node->degree || !arity_of(node)) return true;
    return depth && is_short(g, node->u, depth - 1) && is_short(g, node->v, depth - 1);
}

/* Bounds that cross leave nothing to prove, and then count for nothing. */
Interval *box_of_bounds(Model *model, const double *inputs, bool with_rows) {
    Interval *box = NEW_ARRAY(model->ctx, Interval, model->variables.count);
    Interval *range = enclose_graph(&model->graph, (Leaves){NULL, inputs});
    for (int j = 0; j < model->variables.count; j++)
        box[j] =
            between_bounds(range, model->variables.items[j].lower, model->variables.items[j].upper);
    Expansion x = {&model->graph, range, &(double){HUGE_VAL}};
    Polynomial line = {0};
    EACH (Constraint, c, model->constraints) {
        if (!with_rows || node_of(x.g, c->body)->degree != 1 || !is_short(x.g, c->body, 4) ||
            !polynomial_of(&x, c->body, &line))
            continue;
        const int constants = line.count && !line.items[0].degree;
        if (line.count != constants + 1 || holds_value(LAST(line).coefficient, 0)) continue;
        const Interval rest = interval_sub(between_bounds(range, c->lower, c->upper),
                                           constants ? line.items[0].coefficient : at_point(0));
        Interval *side = &box[LAST(line).factor[0]];
        *side = meet(*side, interval_div(rest, LAST(line).coefficient));
    }
    for (int j = 0; j < model->variables.count; j++)
        if (is_void(box[j])) box[j] = WHOLE_LINE;
    expansion_free(&x);
    release(model->ctx, line.items);
    release(model->ctx, range);
    return box;
}

static bool is_semidefinite(Context *ctx, Polynomial *p, bool with_lower_terms) {
    const FormVerdict v = test_quadratic_form(ctx, p, with_lower_terms);
    release(ctx, v.variables.items);
    release(ctx, v.direction);
    return v.definiteness >= SINGULAR;
}

/* The root of a quadratic that is never negative is a norm of something affine. */
static Facts test_inner_quadratic(void *prover, Expr e) {
    Prover *p = prover;
    Context *ctx = p->model->ctx;
    Polynomial q = {0};
    Facts f = {0};
    p->expansion.symbols = ALL_THAT_VARY;
    if (p->effort > 0 && polynomial_of(&p->expansion, e, &q)) {
        p->effort -= 100 + 10.0 * q.count;
        if (is_semidefinite(ctx, &q, false))
            f = (Facts){CONVEX, .convex_root = 2 * is_semidefinite(ctx, &q, true)};
        EACH (Monomial, m, q) m->coefficient = opposite(m->coefficient);
        if (!f.flags && is_semidefinite(ctx, &q, false)) f.flags = CONCAVE;
    }
    release(ctx, q.items);
    return f;
}

Prover *new_prover(Model *model, const double *inputs, const Interval *box, double effort) {
    Context *ctx = model->ctx;
    Prover *p = NEW(ctx, Prover);
    *p = (Prover){model, box, .effort = effort + 10.0 * model->graph.nodes.count,
                  .owner = filled_ints(ctx, model->variables.count, -1)};

    p->range = enclose_graph(&model->graph, (Leaves){p->box, inputs});
    p->expansion = (Expansion){&model->graph, p->range, &p->effort};
    p->facts = prove_curvature(&model->graph, p->range, test_inner_quadratic, p);
    p->effort = effort + 100.0 * model->graph.nodes.count;
    return p;
}

void end_prover(Prover *p) {
    expansion_free(&p->expansion);
    RELEASE_ALL(p->model->ctx, p->range, p->facts, p->owner);
}
