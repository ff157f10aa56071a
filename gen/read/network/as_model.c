/* A network as a linear program: for a generated solver, and for every other command and method. */
#include "read/network/graph_file.h"

#include <stdlib.h>

typedef struct {
    Network *n;
    Model *model;
    Graph *g;
    bool *is_used; /* of the nodes; NULL if all are */
    Ints arcs;     /* those whose tails are */
    Set *arc_set, *node_set;
} Builder;

static Atom node_atom(const Builder *b, int v) {
    if (!b->n->names.strings.count) return atom_of_number(v + 1);
    const char *name = b->n->names.strings.items[v];
    return spells_whole_number(name)
               ? atom_of_number(strtod(name, NULL))
               : atom_of_string(string_intern(b->n->ctx, &b->model->strings, name, strlen(name)));
}

static void list_members(Builder *b) {
    Network *n = b->n;
    count_repeats(n);
    b->arc_set = set_new(n->ctx, 2 + n->has_parallel_arcs);
    b->node_set = set_new(n->ctx, 1);
    for (int a = 0; a < n->arcs; a++) {
        if (b->is_used && !b->is_used[n->tail[a]]) continue;
        PUSH(n->ctx, b->arcs, a);
        set_add(n->ctx, b->arc_set,
                (Atom[]){node_atom(b, n->tail[a]), node_atom(b, n->head[a]),
                         atom_of_number(n->repeat[a])});
    }
    for (int v = 0; v < n->nodes; v++)
        if (has_row(n, v)) set_add(n->ctx, b->node_set, &(Atom){node_atom(b, v)});
}

static Family family_over(const Builder *b, const char *name, const Set *domain, int first) {
    return (Family){name, b->n->beginning, domain, first, (int)domain->size};
}

/* Returns the number of the first. */
static int add_inputs(Builder *b, const char *name, const Set *domain, const double *values) {
    const int first = b->model->inputs.count;
    if (!values) return first;
    PUSH(b->n->ctx, b->model->input_families, family_over(b, name, domain, first));
    for (int k = 0; k < domain->size; k++)
        PUSH(b->n->ctx, b->model->inputs, values[domain == b->arc_set ? ITEM(b->arcs, k) : k]);
    return first;
}

static void require(Builder *b, Expr condition) {
    PUSH(b->n->ctx, b->model->checks, (Check){condition, b->n->beginning});
}

/* Returns each node's outflow minus its inflow; in a matching, plus. */
static Expr *add_flows(Builder *b, bool keeps_lengths_positive) {
    const Network *n = b->n;
    Model *model = b->model;
    Graph *g = b->g;
    const int cost = add_inputs(b, cost_word(n->kind), b->arc_set, n->cost);
    const int lower = add_inputs(b, "lower", b->arc_set, n->lower),
              upper = add_inputs(b, "capacity", b->arc_set, n->upper);
    Expr *outflow = filled_ints(n->ctx, n->nodes, ZERO);
    PUSH(n->ctx, model->variable_families, family_over(b, "flow", b->arc_set, 0));
    for (int k = 0; k < b->arcs.count; k++) {
        const int u = n->tail[b->arcs.items[k]], v = n->head[b->arcs.items[k]];
        const Expr x = ex_variable(g, k), price = n->cost ? ex_input(g, cost + k) : ONE;
        const Variable flow = {n->lower ? ex_input(g, lower + k) : ZERO,
                               n->upper ? ex_input(g, upper + k) : ex_number(g, HUGE_VAL), ZERO};
        PUSH(n->ctx, model->variables, flow);
        if (n->kind != LARGEST_FLOW)
            model->objective = ex_add(g, model->objective, ex_mul(g, price, x));
        if (keeps_lengths_positive) require(b, ex_binary(g, OP_LE, ZERO, price));
        if (u == v) continue;
        outflow[u] = ex_add(g, outflow[u], x);
        outflow[v] = (n->role ? ex_add : ex_sub)(g, outflow[v], x);
    }
    return outflow;
}

/* What must arrive at each node. A generated solver takes the source as an input, counted from 1. */
static Expr *path_demands(Builder *b) {
    const Network *n = b->n;
    Graph *g = b->g;
    Expr *demand = filled_ints(n->ctx, n->nodes, ZERO);
    if (b->model->seeks_distances) {
        const Expr source =
            ex_input(g, add_inputs(b, "source", set_unit(n->ctx), &(double){n->source + 1}));
        require(b, ex_binary(g, OP_EQ, source, ex_unary(g, OP_FLOOR, source)));
        require(b, ex_binary(g, OP_LE, ONE, source));
        require(b, ex_binary(g, OP_LE, source, ex_number(g, n->nodes)));
        for (int v = 0; v < n->nodes; v++)
            demand[v] = ex_if(g, ex_binary(g, OP_EQ, source, ex_number(g, v + 1)),
                              ex_number(g, 1 - n->nodes), ONE);
        return demand;
    }
    int total = 0;
    for (int v = 0; v < n->nodes; v++) {
        if (v == n->source || !(n->target == NO_SUCH_NODE ? b->is_used[v] : v == n->target))
            continue;
        demand[v] = ONE;
        total++;
    }
    demand[n->source] = ex_number(g, -total);
    return demand;
}

static void add_rows(Builder *b, const Expr *outflow) {
    const Network *n = b->n;
    Graph *g = b->g;
    const int supply = add_inputs(b, "supply", b->node_set, n->supply);
    const Expr *demand = n->kind == SHORTEST_PATHS ? path_demands(b) : NULL;
    PUSH(n->ctx, b->model->constraint_families, family_over(b, row_word(n->kind), b->node_set, 0));
    for (int v = 0; v < n->nodes; v++) {
        const Expr side = demand      ? demand[v]
                          : n->supply ? ex_input(g, supply + v)
                          : n->role   ? ONE
                                      : ZERO;
        const Constraint row = {
            demand ? ex_neg(g, outflow[v]) : outflow[v],
            n->role && n->role[v] & OG_OPTIONAL ? ex_number(g, -HUGE_VAL) : side, side};
        if (has_row(n, v)) PUSH(n->ctx, b->model->constraints, row);
    }
}

Model *model_from_network(Network *n, const ReadRequest *request) {
    Context *ctx = n->ctx;
    Model *model = NEW(ctx, Model);
    *model = (Model){ctx,
                     n->beginning,
                     .has_objective = true,
                     .is_graph = true,
                     .maximizes = is_maximised(n->kind),
                     .seeks_distances = n->kind == SHORTEST_PATHS && request->wants_path_solver};
    if (model->seeks_distances && request->target)
        fail_command(ctx,
                     "a generated solver finds the paths to all nodes, so it takes no --target");
    graph_init(&model->graph, ctx, true);
    model->graph.place = n->beginning;
    Builder b = {n, model, &model->graph};
    if (n->kind == SHORTEST_PATHS && !model->seeks_distances) {
        const SortedArcs sorted = sort_arcs(ctx, n->nodes, n->arcs, n->tail, n->head);
        b.is_used = reachable_nodes(ctx, &sorted.graph, n->source);
    }
    list_members(&b);
    bool keeps_lengths_positive = model->seeks_distances && request->graph_kind != SHORTEST_PATHS;
    for (int a = 0; a < n->arcs && keeps_lengths_positive; a++)
        keeps_lengths_positive = n->cost[a] >= 0;
    const Expr *outflow = add_flows(&b, keeps_lengths_positive);
    add_rows(&b, outflow);
    if (n->kind == LARGEST_FLOW) model->objective = outflow[n->source];
    model->objective_family = family_over(&b, "total", set_unit(ctx), 0);
    return model;
}

void require_graph_numbers(Context *ctx, const Model *model) {
    int first_lower = -1;
    EACH (Family, family, model->input_families) {
        const bool are_capacities = strcmp(family->name, "capacity") == 0;
        if (strcmp(family->name, "lower") == 0) first_lower = family->first;
        for (int k = 0; k < family->count; k++) {
            const double value = ITEM(model->inputs, family->first + k);
            if (!are_capacities) exact_number(ctx, value, NOWHERE);
            else
                usable_capacity(ctx, first_lower < 0 ? 0 : ITEM(model->inputs, first_lower + k),
                                value, NOWHERE);
        }
    }
}
