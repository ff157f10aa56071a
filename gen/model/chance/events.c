/* One sweep forwards gives an expression's mean, and one backwards its coefficients. */
#include "model/chance/events.h"

#include "support/limit.h"

#include <math.h>
#include <stdlib.h>

static bool is_random(const void *graph, Expr e) { return node_of(graph, e)->depends & ON_RANDOMS; }
static bool has_random_part(const void *graph, Expr e) {
    return is_random(graph, e) && op_of(graph, e) != OP_RANDOM;
}

/* The random nodes of an expression, in the graph's order, with a number for each. */
typedef struct {
    Graph *g;
    Set nodes;
    Expr *mean, *weight;
} Sweep;

static int place_of(const Sweep *s, Expr e) { return (int)set_find(&s->nodes, &(Atom){e}); }

/* The factor by which argument `a` enters; NO_EXPR if the node is not linear in it. */
static Expr factor_for(Graph *g, const Node *node, int a) {
    switch (node->op) {
    case OP_NAMED:
    case OP_ADD: return ONE;
    case OP_NEG: return MINUS_ONE;
    case OP_SUB: return a ? MINUS_ONE : ONE;
    case OP_MUL: return is_random(g, node->arg[!a]) ? NO_EXPR : node->arg[!a];
    case OP_DIV: return a ? NO_EXPR : ex_div(g, ONE, node->v);
    case OP_IF: return a ? ex_if(g, node->u, a == 1 ? ONE : ZERO, a == 1 ? ZERO : ONE) : NO_EXPR;
    default: return NO_EXPR;
    }
}

static Expr mean_of(const Sweep *s, Expr e) {
    const Node node = *node_of(s->g, e);
    Expr arguments[3] = {ZERO, ZERO, ZERO};
    if (node.op == OP_RANDOM) return node.u;
    for (int a = 0; a < arity_of(&node); a++)
        arguments[a] =
            is_random(s->g, node.arg[a]) ? s->mean[place_of(s, node.arg[a])] : node.arg[a];
    return node.op == OP_NAMED ? ex_named(s->g, arguments[0], -1)
                               : ex_apply(s->g, (Op)node.op, arguments);
}

static void pass_weight(const Sweep *s, int k, Event *event, Place place) {
    Graph *g = s->g;
    Atom e;
    set_member(&s->nodes, k, &e);
    const Node node = *node_of(g, (Expr)e);
    if (node.op == OP_RANDOM && s->weight[k] != ZERO)
        PUSH(g->ctx, event->terms, (RandomTerm){(int)node_of(g, node.v)->value, s->weight[k]});
    for (int a = 0; a < arity_of(&node) && node.op != OP_RANDOM; a++) {
        if (!is_random(g, node.arg[a])) continue;
        const Expr factor = factor_for(g, &node, a);
        if (factor == NO_EXPR)
            fail(g->ctx, place,
                 "this event is not linear in its random variables, so it has no normal "
                 "distribution");
        Expr *weight = &s->weight[place_of(s, node.arg[a])];
        *weight = ex_add(g, *weight, ex_mul(g, s->weight[k], factor));
    }
}

static int by_normal(const void *a, const void *b) {
    return ((const RandomTerm *)a)->normal - ((const RandomTerm *)b)->normal;
}

/* excess <= 0 */
static Event event_for(Graph *g, Expr excess, Place place) {
    Ints order = {0};
    graph_walk(g, &excess, 1, has_random_part, g, &order);
    Sweep s = {g,
               {.dimension = 1},
               NEW_ARRAY(g->ctx, Expr, order.count),
               NEW_ARRAY(g->ctx, Expr, order.count)};
    EACH (Expr, e, order)
        if (is_random(g, *e) && set_add(g->ctx, &s.nodes, &(Atom){*e}))
            s.mean[(int)s.nodes.size - 1] = mean_of(&s, *e);
    Event event = {{0}, {ex_number(g, -HUGE_VAL)}};
    const int last = (int)s.nodes.size - 1;
    if (last >= 0) s.weight[last] = ONE;
    for (int k = last; k >= 0; k--) pass_weight(&s, k, &event, place);
    if (!event.terms.count)
        fail(g->ctx, place,
             "an inequality here has no random variable; make it a constraint of its own");
    event.limit[1] = ex_neg(g, s.mean[last]);
    qsort(event.terms.items, (size_t)event.terms.count, sizeof(RandomTerm), by_normal);
    set_clear(g->ctx, &s.nodes);
    release(g->ctx, s.mean);
    release(g->ctx, s.weight);
    release(g->ctx, order.items);
    return event;
}

/* The number that turns the first event's combination into the second's, or 0. */
static double ratio_between(Graph *g, const Event *a, const Event *b) {
    double ratio = 0;
    if (a->terms.count != b->terms.count) return 0;
    for (int k = 0; k < a->terms.count; k++) {
        const Expr from = a->terms.items[k].coefficient, to = b->terms.items[k].coefficient;
        if (a->terms.items[k].normal != b->terms.items[k].normal) return 0;
        const double here = is_constant(g, from) && is_constant(g, to)
                                ? node_of(g, to)->value / node_of(g, from)->value
                            : from == to            ? 1
                            : from == ex_neg(g, to) ? -1
                                                    : 0;
        if (here == 0 || (k && fabs(here - ratio) > 1e-14 * fabs(ratio))) return 0;
        ratio = here;
    }
    return ratio;
}

static void add_event(Graph *g, Events *events, Event event, Place place) {
    EACH (Event, known, *events) {
        const double ratio = ratio_between(g, known, &event);
        if (ratio == 0) continue;
        const Expr limit = ex_scale(g, 1 / ratio, event.limit[1]);
        Expr *own = &known->limit[ratio > 0];
        const bool is_open = known_value(g, *own, NAN) == (ratio > 0 ? HUGE_VAL : -HUGE_VAL);
        *own = is_open ? limit : ex_binary(g, ratio > 0 ? OP_MIN : OP_MAX, *own, limit);
        return;
    }
    if (events->count >= most_allowed(g->ctx, LIMIT_EVENTS)) /* each two are compared */
        fail_at_limit(g->ctx, place, LIMIT_EVENTS, "this probability has too many events");
    PUSH(g->ctx, *events, event);
}

static bool is_conjunction(const void *graph, Expr e) { return op_of(graph, e) == OP_AND; }

void add_events(Scope *scope, Events *events, Expr condition, Place place) {
    Graph *g = &scope->model->graph;
    Ints parts = {0};
    graph_walk(g, &condition, 1, is_conjunction, g, &parts);
    EACH (Expr, e, parts) {
        const Node node = *node_of(g, *e);
        if (node.op == OP_AND) continue;
        if (node.op != OP_LE && node.op != OP_LT)
            fail(scope->ctx, place, "an event is an inequality, or several that 'and' joins");
        add_event(g, events, event_for(g, ex_sub(g, node.u, node.v), place), place);
    }
    release(scope->ctx, parts.items);
}
