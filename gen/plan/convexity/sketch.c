/* What has no variables becomes a number. */
#include "plan/convexity/sketch.h"

void begin_sketch(Sketch *sketch, Graph *original, const Interval *range) {
    *sketch = (Sketch){.original = original, .original_range = range, .copied = {.dimension = 1}};
    graph_init(&sketch->graph, original->ctx, true);
}

Expr add_sketch_variable(Sketch *s, Expr source, Interval range) {
    PUSH(s->graph.ctx, s->sources, source);
    PUSH(s->graph.ctx, s->box, range);
    return ex_variable(&s->graph, s->box.count - 1);
}

static Expr copy_of(const Sketch *s, Expr e) {
    const int place = (int)set_find(&s->copied, &(Atom){(Atom)e});
    return place < 0 ? NO_EXPR : ITEM(s->copies, place);
}

static bool is_opened(const void *sketch, Expr e) {
    const Sketch *s = sketch;
    return node_of(s->original, e)->degree > s->takes_affine_parts && copy_of(s, e) == NO_EXPR;
}

static Expr copy_node(Sketch *s, Expr e) {
    const Node *node = node_of(s->original, e);
    const Interval range = s->original_range[e];
    if (!node->degree) {
        s->has_open_inputs |= !is_point(range);
        return is_point(range) ? ex_number(&s->graph, range.low) : ONE;
    }
    if (node->op == OP_VAR || !is_opened(s, e)) return add_sketch_variable(s, e, range);
    Expr arguments[3] = {ZERO, ZERO, ZERO};
    for (int a = 0; a < arity_of(node); a++) arguments[a] = copy_of(s, node->arg[a]);
    return node->op == OP_NAMED ? arguments[0] : ex_apply(&s->graph, (Op)node->op, arguments);
}

Expr copy_to_sketch(Sketch *s, Expr root) {
    Context *ctx = s->graph.ctx;
    Ints order = {0};
    graph_walk(s->original, &root, 1, is_opened, s, &order);
    EACH (Expr, e, order) {
        if (copy_of(s, *e) != NO_EXPR) continue;
        const Expr copy = copy_node(s, *e);
        set_add(ctx, &s->copied, &(Atom){(Atom)*e});
        PUSH(ctx, s->copies, copy);
    }
    release(ctx, order.items);
    return copy_of(s, root);
}

Expr sum_in_sketch(Sketch *s, const Summands *sum) {
    Expr total = ZERO;
    EACH (Summand, term, *sum) {
        const Interval weight = term->weight;
        s->has_open_inputs |= !(weight.high - weight.low <= 1e-12 * fabs(centre_of(weight)));
        total = ex_add(&s->graph, total,
                       ex_scale(&s->graph, centre_of(weight), copy_to_sketch(s, term->node)));
    }
    return total;
}

int enclose_sketch(Sketch *s, const Ints *order, const Interval *box) {
    if (s->ranges < s->graph.nodes.count) {
        s->ranges = s->graph.nodes.count;
        release(s->graph.ctx, s->range);
        s->range = NEW_ARRAY(s->graph.ctx, Interval, s->ranges);
    }
    return enclose(&s->graph, order, (Leaves){box}, s->range);
}

Ints order_for(Sketch *s, Expr root, const Derivatives *derivatives) {
    Ints roots = {0}, order = {0};
    PUSH(s->graph.ctx, roots, root);
    for (int k = 0; derivatives && k < derivatives->count; k++)
        PUSH(s->graph.ctx, roots, derivatives->items[k].value);
    graph_walk(&s->graph, roots.items, roots.count, NULL, NULL, &order);
    release(s->graph.ctx, roots.items);
    return order;
}

void end_sketch(Sketch *s) {
    Context *ctx = s->graph.ctx;
    RELEASE_ALL(ctx, s->sources.items, s->box.items, s->copies.items, s->range);
    set_clear(ctx, &s->copied);
    graph_free(&s->graph);
}
