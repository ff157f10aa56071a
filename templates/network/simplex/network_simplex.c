/* ## The two phases
 *
 * The first phase drives the flow off the artificial arcs. They cost more than any path, and the real
 * costs count already, so little is left for the second. If that leaves a node short, the phase goes on
 * with the real arcs free of charge. If one is short even then, the nodes below the short ones are a
 * violated cut: every arc into them is full, and every arc out of them is at its lower bound.
 *
 * A later solve starts from the last tree. New costs leave it feasible, and new supplies or capacities
 * break only the links that cannot carry their flow. */
#include "program.h"
#include "tree.h"

enum { LEAST_FOR_SCALING = 2000 }; /* nodes */

static void lay_out_tree(flow_tree *t, og_network *net, og_pool *pool) {
    const int nodes = net->graph.nodes + 1, arcs = net->graph.arcs;
    *t = (flow_tree){.net = net, .root = nodes - 1};
    t->from = og_take_ints(pool, arcs);
    t->to = og_take_ints(pool, arcs);
    t->code = og_take_ints(pool, arcs);
    t->price = og_take_reals(pool, arcs);
    t->parent = og_take_ints(pool, nodes);
    t->link = og_take_ints(pool, nodes);
    t->size = og_take_ints(pool, nodes);
    t->next = og_take_ints(pool, nodes);
    t->previous = og_take_ints(pool, nodes);
    t->last = og_take_ints(pool, nodes);
    t->room = og_take_reals(pool, 2 * nodes);
    t->potential = og_take_reals(pool, nodes);
    t->excess = og_take_reals(pool, nodes);
}

/* Fractions such as thirds, written to a few digits, still count as balanced. */
static double slack_for(const og_network *net) {
    const int nodes = net->graph.nodes;
    double total = 0, largest = og_largest(net->supply, nodes);
    for (int v = 0; v < nodes; v++) total += fabs(net->supply[v]);
    for (int a = 0; a < net->graph.arcs; a++) {
        const double least = fabs(og_clamp(0, net->lower[a], net->upper[a]));
        largest = og_max(least, largest);
        total += least;
    }
    if (net->has_whole_amounts && total < OG_EXACT_BELOW) return 0;
    const double share = og_clamp(OG_TUNED(10, 0.1) * net->options->tolerance,
                                  OG_TUNED(1e-10, 1e-6), OG_TUNED(1e-7, 1e-4));
    return (largest > 0 ? og_min(largest, 1) : 1) * share + 2 * DBL_EPSILON * total;
}

static int is_balanced(const flow_tree *t) {
    og_network *net = t->net;
    double sum = 0, lost = 0;
    for (int v = 0; v < t->root; v++) {
        const double term = net->supply[v], next = sum + term;
        lost += fabs(sum) > fabs(term) ? (sum - next) + term : (term - next) + sum;
        sum = next;
    }
    og_fill_ints(net->side, sum + lost > 0 ? 1 : -1, t->root);
    return fabs(sum + lost) <= t->slack;
}

static void list_in_preorder(const flow_tree *t) {
    for (int k = 0, v = t->next[t->root]; k < t->root; k++, v = t->next[v]) t->net->order[k] = v;
}

static void start_cold(flow_tree *t) {
    tree_order_slots(t);
    tree_rest_arcs(t);
    og_fill_ints(t->link, ARTIFICIAL, t->root);
    for (int v = 0; v < t->root; v++) t->net->order[v] = v;
    tree_settle(t);
}

/* Returns whether any node was short by no more than rounding. */
static int forgives_shortages(flow_tree *t, double most) {
    const int before = t->short_nodes;
    for (int v = 0; v < t->root; v++) {
        if (!tree_is_short(t, v) || t->room[2 * v] > most) continue;
        t->room[2 * v] = HUGE_VAL;
        t->room[2 * v + 1] = 0;
        t->short_nodes--;
    }
    return t->short_nodes < before;
}

/* A shortage has been rounded by each pivot that changed it. The cut's own numbers have not. */
static int is_violated(const flow_tree *t) {
    const og_network *net = t->net;
    double need = 0;
    for (int v = 0; v < t->root; v++) need += net->side[v] ? -net->supply[v] : 0;
    for (int a = 0; a < net->graph.arcs; a++) {
        const int way = net->side[net->graph.tail[a]] - net->side[net->graph.head[a]];
        if (way) need += way > 0 ? -net->upper[a] : net->lower[a];
    }
    return t->slack == 0 || need > t->slack;
}

static og_status find_feasible_flow(flow_tree *t) {
    og_network *net = t->net;
    const double dearest = og_largest(net->cost, net->graph.arcs);
    tree_set_prices(t, 1, dearest > 0 ? t->root * dearest : 1);
    tree_optimise(t, 1);
    forgives_shortages(t, t->slack);
    for (int goes_on = 1; goes_on && t->short_nodes; goes_on = forgives_shortages(t, t->slack)) {
        tree_set_prices(t, 0, 1);
        tree_optimise(t, 1);
    }
    if (net->halt != OG_RUNNING || !t->short_nodes) return net->halt;
    for (int v = 0; v < t->root; v++) net->side[v] = -(t->potential[v] > t->potential[t->root]);
    if (is_violated(t)) return OG_INFEASIBLE;
    forgives_shortages(t, HUGE_VAL);
    return OG_RUNNING;
}

static og_status run_phases(flow_tree *t) {
    if (t->net->is_traced) tree_show(t, (net_step){-1, -1, -1, 0, 0});
    if (!is_balanced(t)) return OG_INFEASIBLE;
    const og_status status = t->short_nodes ? find_feasible_flow(t) : OG_RUNNING;
    if (status != OG_RUNNING) return status;
    for (int v = 0; v < t->root; v++)
        if (t->link[v] == ARTIFICIAL) t->room[2 * v + 1] = 0;
    tree_set_prices(t, 1, 0);
    return tree_optimise(t, 0);
}

OG_API og_status og_network_simplex(og_network *net, og_pool *pool) {
    flow_tree t;
    lay_out_tree(&t, net, pool);
    const int is_large = net->graph.nodes >= LEAST_FOR_SCALING;
    if (!pool->reals) {
        if (is_large) tree_grow(&t, pool);
        return OG_RUNNING;
    }
    t.slack = slack_for(net);
    if (net->is_warm) {
        list_in_preorder(&t);
        tree_rest_arcs(&t);
        tree_settle(&t);
    } else if (is_large && !net->is_traced && is_balanced(&t)) {
        tree_grow(&t, pool);
    } else {
        start_cold(&t);
    }
    const og_status status = run_phases(&t);
    tree_compute_flows(&t);
    tree_compute_potentials(&t);
    og_copy(net->potential, t.potential, t.root);
    return status;
}

NET_METHOD(network_simplex, net_run)
