/* # Networks
 *
 * Each arc $a$ of a directed graph carries a flow $x_a$ from its tail to its head, and each node $v$
 * sends out its supply $b_v$, which is negative for a demand:
 *
 * $$ \min \sum_a c_a x_a \quad\text{subject to}\quad
 *    \sum_{a \text{ from } v} x_a - \sum_{a \text{ to } v} x_a = b_v, \quad l_a \le x_a \le u_a. $$
 *
 * Give each node a *potential* $y_v$, the price of the goods there. An arc's *reduced cost* is
 * $c_a + y_{\text{tail}} - y_{\text{head}}$, and a flow is optimal exactly if some potentials leave
 * each arc of positive reduced cost at $l_a$ and each of negative at $u_a$. Largest flows, matchings
 * and shortest paths are special cases, with faster methods of their own.
 *
 * Flows and potentials are only sums and differences of the data, so whole data give whole ones. */
#ifndef OG_NETWORK_H
#define OG_NETWORK_H

#include "problem.h"

/* Below this, whole numbers are added without rounding. */
#define OG_EXACT_BELOW OG_TUNED(9007199254740992.0, 16777216.0)

enum { OG_NO_ARC = -1, OG_EVERY_NODE = -1 };

typedef struct {
    og_graph graph;
    const double *cost, *lower, *upper, *supply; /* a method reads only those of its problem */
    int has_whole_costs, has_whole_amounts;
    int source;          /* of shortest paths; OG_EVERY_NODE goes on from the potentials */
    int needs_all_pairs; /* so that Floyd and Warshall leave out no node */
    int is_warm;         /* the memory is as the same method left it, for the same graph */
    int is_traced;
    const og_options *options;

    double *flow, *potential;
    int *via;   /* each node's last arc on its path, or its arc in a matching; or OG_NO_ARC */
    int *order; /* a topological one */
    /* Nonzero on one side of a cut. Where there is no flow: 1 for a set that supplies more than can
     * leave it, or -1 for one that demands more than can enter. */
    int *side;
    /* Where the cost has no bound: twice each arc's number, plus 1 if the cycle goes against it. */
    int *cycle, cycle_length;

    int iterations, next_look;
    og_status halt;
} og_network;

/* A row's bound in units of flow. The factor is a rounded reciprocal, and 147 / 49 must still be whole. */
static inline double og_amount_of(double factor, double bound) {
    const double amount = factor * bound, whole = floor(amount + 0.5);
    return fabs(factor) != 1 && fabs(amount - whole) <= DBL_EPSILON * fabs(whole) ? whole : amount;
}

/* Take the arrays of the answer from the pool. */
OG_API void og_network_layout(og_network *net, og_pool *pool);
/* A method takes its memory from the pool, and runs unless the pool only counts. */
typedef og_status og_network_method(og_network *net, og_pool *pool);

/* @library */
/* The arrays that a solve of a program has left in its pool. If the method did not run, `cycle_length` is -1. */
OG_API og_network og_network_in(const og_problem *problem, og_pool pool);
/* Fill in first_edge[nodes + 1], edge_end[2 arcs] and edge_mate[2 arcs], as og_graph has them. */
OG_API void og_find_edges(const og_graph *graph, int *first_edge, int *edge_end, int *edge_mate);
/* Put the nodes that the source leads to in `order`, with some path to each. Returns how many. */
OG_API int og_reach(og_network *net);
/* Returns how many nodes come before the first that a cycle leads to. `waiting` is scratch. */
OG_API int og_topological_order(const og_graph *graph, int *order, int *waiting);

/* Each method for a graph, and for a linear program as the other methods are. */
#define OG_NETWORK_METHOD(name)                                                                    \
    OG_API og_network_method og_##name;                                                            \
    OG_API void og_##name##_measure(const og_problem *problem, og_pool *pool);                     \
    OG_API og_status og_##name##_solve(const og_problem *problem, const og_options *options,       \
                                       og_pool pool, og_answer *answer)
OG_NETWORK_METHOD(network_simplex);
OG_NETWORK_METHOD(max_flow);
OG_NETWORK_METHOD(matching);
OG_NETWORK_METHOD(hungarian);
OG_NETWORK_METHOD(bfs);
OG_NETWORK_METHOD(dijkstra);
OG_NETWORK_METHOD(dag);
OG_NETWORK_METHOD(bellman_ford);
OG_NETWORK_METHOD(floyd_warshall);
/* @end */

#endif
