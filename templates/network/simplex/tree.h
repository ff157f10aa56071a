/* # The network simplex method
 *
 * A basis of a flow problem is a spanning tree. Each arc outside it rests at a bound; the supplies then
 * settle the flows in the tree, from the leaves up, and reduced costs of zero settle the potentials, from
 * the root down. An arc outside whose reduced cost promises a gain *enters*: it closes a cycle with the
 * tree, flow is sent around that until some arc is at a bound, and that arc *leaves* (Dantzig, 1951).
 *
 * The root is a node of our own, and its children hang from *artificial* arcs. A child whose arc brings
 * it flow is *short*, and the flow is feasible once none is.
 *
 * A pivot that moves no flow could lead in a circle. It cannot while the tree is *strongly feasible*,
 * which means that every node could send a little flow to the root (Cunningham, 1976). */
#ifndef OG_TREE_H
#define OG_TREE_H

#include "steps.h"

enum { ARTIFICIAL = -1 };

typedef struct {
    og_network *net;
    int root, short_nodes;
    double penalty; /* the cost of an artificial arc that brings flow */
    double slack;   /* an amount this small is rounding */
    double scale;   /* the size of the potentials */

    /* The arcs in the order of pricing. Each *slot* is turned the way that its flow may move, so a
     * full arc points backwards, with its cost negated; and `code` is as in a cycle. */
    int *from, *to, *code;
    double *price;
    int cursor;

    /* The nodes are a ring in preorder, so a subtree is the run from its top to `last`. */
    int *parent, *link, *size, *next, *previous, *last;
    double *room; /* of each node's link: upwards, then downwards */
    double *potential, *excess;
} flow_tree;

static inline double tree_reduced_cost(const flow_tree *t, int slot) {
    return t->price[slot] + t->potential[t->from[slot]] - t->potential[t->to[slot]];
}

static inline void tree_turn(flow_tree *t, int slot) {
    const int from = t->from[slot];
    t->from[slot] = t->to[slot];
    t->to[slot] = from;
    t->price[slot] = -t->price[slot];
    t->code[slot] ^= 1;
}

/* How far the flow of an arc outside the tree may move: with its slot, or for `against` 1, against it. */
static inline double tree_room(const flow_tree *t, int slot, int against) {
    const og_network *net = t->net;
    const int a = t->code[slot] / 2;
    return t->code[slot] % 2 != against ? net->flow[a] - net->lower[a]
                                        : net->upper[a] - net->flow[a];
}

static inline int tree_has(const flow_tree *t, int slot) {
    return t->link[t->from[slot]] == slot || t->link[t->to[slot]] == slot;
}

static inline int tree_is_short(const flow_tree *t, int v) {
    return t->link[v] == ARTIFICIAL && t->room[2 * v] < HUGE_VAL;
}

static inline void tree_join(flow_tree *t, int before, int after) {
    t->next[before] = after;
    t->previous[after] = before;
}

/* basis.c */
OG_API void tree_order_slots(flow_tree *t);
OG_API void tree_rest_arcs(flow_tree *t);
OG_API void tree_settle(flow_tree *t);
OG_API void tree_compute_flows(flow_tree *t);
OG_API void tree_set_prices(flow_tree *t, int is_costed, double penalty);
OG_API void tree_compute_potentials(flow_tree *t);
OG_API void tree_show(flow_tree *t, net_step step);
/* pivot.c. The first returns 0 if nothing limits the flow around the cycle. */
OG_API int tree_pivot(flow_tree *t, int slot);
OG_API int tree_cycle_gains(flow_tree *t, int slot);
/* pricing.c: OG_OPTIMAL also once no node is short any more, if `seeks_feasibility`. */
OG_API og_status tree_optimise(flow_tree *t, int seeks_feasibility);
/* grow.c: a first tree that is nearly optimal. It takes its memory as a method does. */
OG_API void tree_grow(flow_tree *t, og_pool *pool);

#endif
