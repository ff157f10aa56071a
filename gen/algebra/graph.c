/* Storing, sharing and walking nodes. */
#include "algebra/graph.h"

#include "support/limit.h"

#include <limits.h>
#include <string.h>

void graph_init(Graph *g, Context *ctx, bool hoists_constants) {
    *g = (Graph){.ctx = ctx, .hoists_constants = hoists_constants};
    const double well_known[] = {[ZERO] = 0, [ONE] = 1, [MINUS_ONE] = -1, [TWO] = 2};
    for (int i = 0; i < COUNT_OF(well_known); i++) ex_number(g, well_known[i]);
}

void graph_reserve(Graph *g, int more) {
    const size_t count = (size_t)g->nodes.count + (size_t)more;
    if (count <= (size_t)g->nodes.capacity || count > INT_MAX / 2) return;
    g->nodes.items = reallocate(g->ctx, g->nodes.items, count * sizeof(Node));
    g->nodes.capacity = (int)count;
}

void graph_free(Graph *g) {
    RELEASE_ALL(g->ctx, g->nodes.items, g->visited.items, g->first_user.items, g->variables.items,
                g->inputs.items);
    hash_clear(g->ctx, &g->index);
    *g = (Graph){.ctx = g->ctx};
}

static Expr append(Graph *g, Node node) {
    if (g->nodes.count >= most_allowed(g->ctx, LIMIT_OPERATIONS))
        fail_at_limit(g->ctx, g->place, LIMIT_OPERATIONS, "the model has too many operations");
    PUSH(g->ctx, g->first_user, ZERO);
    PUSH(g->ctx, g->nodes, node);
    return g->nodes.count - 1;
}

static uint64_t bits_of(double value) {
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

Expr ex_number(Graph *g, double value) {
    if (value == 0) value = 0; /* one zero, not two */
    const uint64_t hash = hash_mix(OP_CONST, bits_of(value));
    EACH_MATCH (match, &g->index, hash) {
        const Node *node = node_of(g, match.id);
        if (node->op == OP_CONST && bits_of(node->value) == bits_of(value)) return match.id;
    }
    hash_add(g->ctx, &g->index, hash, g->nodes.count);
    return append(g, (Node){.op = OP_CONST, .value = value});
}

static int degree_of(const Graph *g, const Node *node) {
    if (!(node->depends & ON_VARIABLES)) return 0;
    if (node->op == OP_VAR) return 1;
    const int u = node_of(g, node->u)->degree, v = node_of(g, node->v)->degree;
    switch (node->op) {
    case OP_NAMED:
    case OP_NEG: return u;
    case OP_ADD:
    case OP_SUB: return max_int(u, v);
    case OP_MUL: return min_int(u + v, DEGREE_NONLINEAR);
    case OP_DIV: return v ? DEGREE_NONLINEAR : u;
    case OP_POW: return node->v == TWO && u == 1 ? 2 : DEGREE_NONLINEAR;
    case OP_IF: return u ? DEGREE_NONLINEAR : max_int(v, node_of(g, node->arg[2])->degree);
    default: return DEGREE_NONLINEAR;
    }
}

static bool commutes(Op op) { return op == OP_ADD || op == OP_MUL; }

/* u + v and v + u are one node, which keeps the order in which it was first written. */
static bool is_node(const Node *old, Op op, Expr a, Expr b, Expr c) {
    return old->op == op && old->arg[2] == c &&
           ((old->u == a && old->v == b) || (commutes(op) && old->u == b && old->v == a));
}

/* Where the node is noted if it was the first there; ZERO stands for none. */
static Expr *first_place(Graph *g, Op op, Expr a, Expr b, Expr c) {
    if (op != OP_VAR && op != OP_INPUT)
        return &ITEM(g->first_user, max_int(max_int(a, b), operators[op].arity > 2 ? c : ZERO));
    Ints *leaves = op == OP_VAR ? &g->variables : &g->inputs;
    while (leaves->count <= c) PUSH(g->ctx, *leaves, ZERO);
    return &leaves->items[c];
}

Expr graph_intern(Graph *g, Op op, Expr a, Expr b, Expr c) {
    Expr *first = first_place(g, op, a, b, c);
    if (*first == ZERO) {
        *first = g->nodes.count;
    } else {
        if (is_node(node_of(g, *first), op, a, b, c)) return *first;
        const uint64_t low = (uint64_t)(commutes(op) ? min_int(a, b) : a);
        const uint64_t high = (uint64_t)(commutes(op) ? max_int(a, b) : b);
        const uint64_t hash = hash_mix(hash_mix(op, low), high * 0x100000001B3U + (uint64_t)c);
        EACH_MATCH (match, &g->index, hash)
            if (is_node(node_of(g, match.id), op, a, b, c)) return match.id;
        hash_add(g->ctx, &g->index, hash, g->nodes.count);
    }
    Node node = {.op = (uint8_t)op, .arg = {a, b, c}, .place = g->place};
    /* A probability is computed at run time, whatever its arguments are. */
    node.depends = op == OP_VAR                     ? ON_VARIABLES
                   : op == OP_INPUT || op == OP_PUT ? ON_INPUTS
                   : op == OP_RANDOM                ? ON_RANDOMS
                                                    : 0;
    for (int i = 0; i < operators[op].arity; i++) node.depends |= node_of(g, node.arg[i])->depends;
    node.degree = (uint8_t)degree_of(g, &node);
    return append(g, node);
}

Expr ex_variable(Graph *g, int index) { return graph_intern(g, OP_VAR, ZERO, ZERO, index); }

Expr ex_input(Graph *g, int index) { return graph_intern(g, OP_INPUT, ZERO, ZERO, index); }

Expr ex_named(Graph *g, Expr body, int index) {
    const bool is_alias = arity_of(node_of(g, body)) == 0 || op_of(g, body) == OP_NAMED;
    return is_alias ? body : graph_intern(g, OP_NAMED, body, ZERO, index);
}

void graph_walk(Graph *g, const Expr *roots, int count, Descend descend, const void *user,
                Ints *order) {
    while (g->visited.count < g->nodes.count) PUSH(g->ctx, g->visited, 0);
    const int walk = ++g->walks;
    Ints stack = {0}; /* a node to open, or the complement of one whose arguments are done */
    for (int i = count - 1; i >= 0; i--) PUSH(g->ctx, stack, roots[i]);
    while (stack.count) {
        const Expr e = stack.items[--stack.count];
        if (e < 0) PUSH(g->ctx, *order, ~e);
        if (e < 0 || g->visited.items[e] == walk) continue;
        g->visited.items[e] = walk;
        PUSH(g->ctx, stack, ~e);
        const Node *node = node_of(g, e);
        if (arity_of(node) == 0 || (descend && !descend(user, e))) continue;
        for (int i = arity_of(node) - 1; i >= 0; i--) PUSH(g->ctx, stack, node->arg[i]);
    }
    release(g->ctx, stack.items);
}
