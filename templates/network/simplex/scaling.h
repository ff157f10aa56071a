/* ## A start for large networks
 *
 * In a large graph the tree grows deep, a pivot moves thousands of nodes, and a cold start takes millions
 * of pivots. A rough optimum can be had more cheaply. Call a flow $\varepsilon$-*optimal* if no edge with
 * room has a reduced cost below $-\varepsilon$. To make $\varepsilon$ smaller, fill each edge of negative
 * reduced cost. That leaves excesses, which are pushed on along such edges, and a node without such an
 * edge lowers its potential until it has one (Goldberg and Tarjan, 1990).
 *
 * Nothing here need be exact or even finish: whatever flow is left, the pivots go on from it. */
#ifndef OG_SCALING_H
#define OG_SCALING_H

#include "steps.h"

typedef struct {
    og_network *net;
    og_graph graph; /* with its edges, which are in the next three */
    int *first_edge, *edge_end, *edge_mate;
    double *room, *cost; /* of each edge */
    double *excess, slack, epsilon;
    double reach; /* stands in for any larger room */
    int *next_edge, *queue, *is_queued, front, waiting;
    int *rank, *first_of_rank, *next_of_rank, *previous_of_rank;
    double effort, most_effort; /* the edges looked at since the potentials were last measured */
} flow_scaling;

OG_API void scaling_layout(flow_scaling *s, og_network *net, og_pool *pool);
/* Sets the network's flows and potentials. */
OG_API void scaling_run(flow_scaling *s);
/* ranks.c: false if some excess has nowhere to go. */
OG_API int scaling_measure_potentials(flow_scaling *s);

#endif
