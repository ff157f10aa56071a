/* Building a chain, and reading it back for the interpreter. */
#include "algebra/joint.h"

enum { LARGEST_ROOM = 4096, RESAMPLES = 8 };

static Expr ex_put(Graph *g, Expr at, Expr first, Expr second) {
    return graph_intern(g, OP_PUT, at, first, second);
}

static Expr add_term(Graph *g, Expr sum, Op op, Expr limits, Expr chain, int k) {
    if (is_constant(g, limits)) return sum;
    return ex_add(g, sum, graph_intern(g, op, limits, chain, ex_number(g, k)));
}

Expr ex_joint(Graph *g, int at, int events, const Expr *correlations, const Expr *limits) {
    const int count = og_triangle_size(events - 1);
    Expr chain = ex_number(g, at), terms = ZERO;
    for (int k = 0; k < count; k += 2)
        chain = ex_put(g, chain, correlations[k], k + 1 < count ? correlations[k + 1] : ZERO);
    for (int p = 0; p < 2 * events; p += 2) chain = ex_put(g, chain, limits[p], limits[p + 1]);
    chain = ex_named(g, ex_put(g, chain, ex_number(g, events), ZERO), -1);
    for (int p = 0; p < 2 * events; p++)
        terms = add_term(g, terms, OP_TILT, limits[p], chain, 1 + p);
    for (int p = 0; p < 2 * events; p++)
        for (int q = 0; q <= p; q++) {
            if (is_infinite(g, limits[p]) || is_infinite(g, limits[q])) continue;
            const Expr sum =
                q == p ? limits[p] : graph_intern(g, OP_ADD, limits[p], limits[q], ZERO);
            if (node_of(g, sum)->depends)
                terms = add_term(g, terms, OP_BEND, sum, chain,
                                 1 + 2 * events + og_triangle_size(p) + q);
        }
    return graph_intern(g, OP_JOINT, terms, chain, ZERO);
}

/* The link so many before the last. */
static const Node *link_of(const Graph *g, Expr chain, int back) {
    const Node *link = node_of(g, op_of(g, chain) == OP_NAMED ? node_of(g, chain)->u : chain);
    for (; back > 0; back--) link = node_of(g, link->u);
    return link;
}

int events_of(const Graph *g, Expr chain) {
    return (int)node_of(g, link_of(g, chain, 0)->v)->value;
}

Expr limit_of(const Graph *g, Expr chain, int event, int side) {
    return link_of(g, chain, events_of(g, chain) - event)->arg[1 + side];
}

/* One probability at a time has this memory, and finds its results there if its numbers are the same. */
static double *load_chain(const Graph *g, const double *value, Expr chain, int *end) {
    static _Thread_local double memory[LARGEST_ROOM];
    static _Thread_local int last_end;
    assert(og_normal_room(OG_MOST_EVENTS) <= LARGEST_ROOM);
    *end = og_normal_given(events_of(g, chain));
    if (*end != last_end) og_fill(memory + *end, 0, *end + 1);
    const Node *link = link_of(g, chain, 0);
    for (int at = (last_end = *end) - 2; at >= 0; at -= 2, link = node_of(g, link->u))
        og_normal_put(memory, at, value[link->v], value[link->arg[2]]);
    return memory;
}

double joint_part(const Graph *g, const double *value, Expr chain, double k) {
    int end;
    double *memory = load_chain(g, value, chain, &end);
    return og_normal_part(memory, end, k);
}

/* Sums over shifted lattices are independent and unbiased, so their scatter shows their mean's error. */
double joint_error(const Graph *g, const double *value, Expr chain) {
    int end;
    double *memory = load_chain(g, value, chain, &end), sum = 0, squares = 0;
    const double used = og_normal_part(memory, end, 0);
    for (int shift = 1; shift <= RESAMPLES && isfinite(used); shift++) {
        const double difference = og_normal_resample(memory, end, shift) - used;
        sum += difference;
        squares += difference * difference;
    }
    const double mean = sum / RESAMPLES, variance = fmax(squares - sum * mean, 0) / (RESAMPLES - 1);
    return fabs(mean) + 3.5 * sqrt(variance / RESAMPLES);
}

int joint_memory(const Graph *g) {
    int size = 0;
    EACH (Node, node, g->nodes) {
        if (node->op != OP_JOINT) continue;
        const int events = events_of(g, node->v);
        size = max_int(size, (int)link_of(g, node->v, og_normal_given(events) / 2)->value +
                                 og_normal_room(events));
    }
    return size;
}

bool is_probability(const Graph *g, Expr e, Ints *joints) {
    if (op_of(g, e) != OP_EXP) return false;
    Expr rest = node_of(g, e)->u;
    while (op_of(g, rest) == OP_ADD && op_of(g, node_of(g, rest)->v) == OP_JOINT)
        rest = node_of(g, rest)->u;
    if (op_of(g, rest) != OP_JOINT) return false;
    for (Expr sum = node_of(g, e)->u; joints && sum != rest; sum = node_of(g, sum)->u)
        PUSH(g->ctx, *joints, node_of(g, sum)->v);
    if (joints) PUSH(g->ctx, *joints, rest);
    return true;
}
