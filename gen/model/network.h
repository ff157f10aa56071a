/* A problem on a graph, as a DIMACS file or an edge list gives it. It needs no expressions. */
#ifndef OPTGEN_MODEL_NETWORK_H
#define OPTGEN_MODEL_NETWORK_H

#include "model/model.h"
#include "runtime/problem.h"

typedef enum {
    CHEAPEST_FLOW,
    LARGEST_FLOW,
    LARGEST_MATCHING,
    ASSIGNMENT,
    SHORTEST_PATHS
} NetworkKind;

enum { NO_SUCH_NODE = -1 };

/* Arcs are in the file's order. An array that the kind does not have is NULL. */
typedef struct {
    Context *ctx;
    Place beginning;
    NetworkKind kind;
    int nodes, arcs;
    int *tail, *head;
    uint32_t *arc_start; /* of its place */
    double *cost, *lower, *upper, *supply;
    int *role;           /* as in og_graph, but arcs need not lead from the smaller side */
    int source, target;  /* or NO_SUCH_NODE */
    bool has_own_source; /* the user has named it */
    StringSet names;     /* empty if the nodes are numbered from 1 */
    int *repeat;         /* see count_repeats() */
    bool has_parallel_arcs;
} Network;

/* A graph as the methods want it. Its arc a is arc origin[a] of those given; NULL if that is a. */
typedef struct {
    og_graph graph;
    int *origin;
} SortedArcs;

SortedArcs sort_arcs(Context *ctx, int nodes, int arcs, const int *tail, const int *head);
static inline int given_arc(const SortedArcs *sorted, int a) {
    return sorted->origin ? sorted->origin[a] : a;
}
void add_edges(Context *ctx, og_graph *graph);
/* Whether the source leads to each node. */
bool *reachable_nodes(Context *ctx, const og_graph *graph, int source);

/* Room for so many arcs, in the arrays that the kind has. */
void reserve_arcs(Network *network, int count);
static inline Place arc_place(const Network *network, int a) {
    return (Place){network->arc_start[a], 1};
}
int find_node(const Network *network, const char *name);
const char *node_name(const Network *network, int v, Text *scratch);
/* An arc's subscripts are its ends, and where any arcs are parallel, its number among those. */
void count_repeats(Network *network);
void add_node_subscript(Text *out, const Network *network, int v);
void add_arc_subscripts(Text *out, const Network *network, int a);
/* Whether a name is a plain whole number, which a subscript shows without quotes. */
bool spells_whole_number(const char *name);
static inline bool is_maximised(NetworkKind kind) {
    return kind == LARGEST_FLOW || kind == LARGEST_MATCHING;
}
/* Whether the model has a constraint for the node, and its name. */
static inline bool has_row(const Network *n, int v) {
    return n->kind != LARGEST_FLOW || (v != n->source && v != n->target);
}
void add_row_name(Text *out, const Network *network, int v);
/* What the kind's model calls a node's constraint, and an arc's cost. */
const char *row_word(NetworkKind kind);
const char *cost_word(NetworkKind kind);

#endif
