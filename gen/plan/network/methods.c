/* The methods for networks, and which of those for paths a graph allows. */
#include "plan/network/methods.h"

#include "plan/template_files.h"
#include "support/limit.h"

#define NET "templates/network/"
#define PATHS NET "paths/"
#define TREE NET "simplex/"

#define NET_PROGRAM                                                                                \
    FILES(NET "network.h", NET "steps.h", NET "steps.c", NET "program.h", NET "program.c")

#define METHOD(name, symbol, takes, title, ...)                                                    \
    {name,                                                                                         \
     NULL,                                                                                         \
     takes,                                                                                        \
     title,                                                                                        \
     #symbol,                                                                                      \
     {QP_DATA, NET_PROGRAM, FILES(__VA_ARGS__)},                                                   \
     5000,                                                                                         \
     true,                                                                                         \
     og_##symbol##_measure,                                                                        \
     NULL,                                                                                         \
     og_##symbol##_solve,                                                                          \
     TRACES_NETWORK},                                                                              \
        og_##symbol

#define PATH_METHOD(name, symbol, title, ...)                                                      \
    {                                                                                              \
        METHOD(name, symbol, "shortest paths", title, PATHS "paths.h", PATHS "routes.c",           \
               __VA_ARGS__),                                                                       \
            SHORTEST_PATHS, {                                                                      \
            "node", "by the arc", NULL, "label"                                                    \
        }                                                                                          \
    }

const NetworkMethod network_methods[] = {
    [NETWORK_SIMPLEX] = {METHOD("network-simplex", network_simplex, "any network",
                                "pivots on a strongly feasible spanning tree", NET "edges.c",
                                NET "heap.h", TREE "tree.h", TREE "basis.c", TREE "pivot.c",
                                TREE "pricing.c", TREE "scaling.h", TREE "ranks.c",
                                TREE "scaling.c", TREE "grow.c", TREE "network_simplex.c"),
                         CHEAPEST_FLOW,
                         {NULL, "entering", "leaving", "amount"}},
    [MAX_FLOW] = {METHOD("max-flow", max_flow, "a largest flow",
                         "pushes from the highest node, with a minimum cut",
                         NET "max_flow/preflow.h", NET "max_flow/push.c",
                         NET "max_flow/max_flow.c"),
                  LARGEST_FLOW,
                  {"from", "along", "against", "amount"}},
    [MATCHING] = {METHOD("matching", matching, "a largest bipartite matching",
                         "shortest alternating paths, with a minimum vertex cover",
                         NET "bipartite/matching.c"),
                  LARGEST_MATCHING,
                  {"from", "last arc", NULL, "arcs"}},
    [HUNGARIAN] = {METHOD("hungarian", hungarian, "an assignment",
                          "prices of rows and columns, and cheapest alternating paths",
                          NET "heap.h", NET "bipartite/hungarian.c"),
                   ASSIGNMENT,
                   {"row", "gets", NULL, "change"}},
    [BFS] = PATH_METHOD("bfs", bfs, "breadth-first search, for equal lengths", PATHS "bfs.c"),
    [DAG] = PATH_METHOD("dag", dag, "one pass in topological order, for a graph without cycles",
                        PATHS "dag.c"),
    [DIJKSTRA] = PATH_METHOD("dijkstra", dijkstra,
                             "the nearest node first, for lengths that are not negative",
                             NET "heap.h", PATHS "dijkstra.c"),
    [BELLMAN_FORD] = PATH_METHOD("bellman-ford", bellman_ford,
                                 "rounds of relaxation, for any lengths", PATHS "bellman_ford.c"),
    [FLOYD_WARSHALL] = PATH_METHOD("floyd-warshall", floyd_warshall, "all pairs at once, in tiles",
                                   PATHS "bellman_ford.c", PATHS "floyd_warshall.c")};

const NetworkMethod *network_method_named(const char *name) {
    for (int k = 0; k < NETWORK_COUNT && name; k++)
        if (strcmp(name, network_methods[k].method.name) == 0) return &network_methods[k];
    return NULL;
}

/* Each node that is left over has an arc from another, and going back along those must come round. */
static int arc_on_cycle(Context *ctx, const og_graph *g) {
    int *order = NEW_ARRAY(ctx, int, 2 * (size_t)g->nodes), *waiting = order + g->nodes,
        arc = OG_NO_ARC;
    if (og_topological_order(g, order, waiting) < g->nodes) {
        for (int a = 0; a < g->arcs; a++)
            if (waiting[g->tail[a]]) order[g->head[a]] = arc = a;
        for (; waiting[g->tail[arc]]; arc = order[g->tail[arc]]) waiting[g->tail[arc]] = 0;
    }
    release(ctx, order);
    return arc;
}

Obstacle obstacle_to_paths(Context *ctx, const NetworkMethod *method, Lengths lengths) {
    const og_graph *g = lengths.graph;
    const long number = method - network_methods;
    for (int a = 0; a < g->arcs && (number == BFS || number == DIJKSTRA); a++) {
        if (lengths.least[a] < 0)
            return (Obstacle){format(ctx,
                                     "needs lengths that are not negative, but this arc's is %s",
                                     number_string(ctx, lengths.least[a])),
                              a};
        if (number == BFS && (lengths.may_rise || fabs(lengths.least[a] - lengths.least[0]) > 0))
            return (Obstacle){
                format(ctx, "needs equal lengths, but this arc's is %s and another's %s",
                       number_string(ctx, lengths.least[a]), number_string(ctx, lengths.least[0])),
                a};
    }
    const int arc = number == DAG ? arc_on_cycle(ctx, g) : OG_NO_ARC;
    if (arc != OG_NO_ARC)
        return (Obstacle){"needs a graph without cycles, but this arc lies on one", arc};
    if (number == FLOYD_WARSHALL && g->nodes > most_allowed(ctx, LIMIT_ALL_PAIRS))
        return (Obstacle){
            format(ctx, "keeps a number for each pair of nodes, so it takes %g nodes at most (%s)",
                   most_allowed(ctx, LIMIT_ALL_PAIRS), way_past_limit(ctx, LIMIT_ALL_PAIRS)),
            OG_NO_ARC};
    return (Obstacle){NULL, OG_NO_ARC};
}

const NetworkMethod *fastest_for_paths(Context *ctx, Lengths lengths, const char **why) {
    static const char *const reasons[] = {[BFS] = "shortest paths, and all arcs are equally long",
                                          [DAG] = "shortest paths, and the graph has no cycle",
                                          [DIJKSTRA] = "shortest paths, and no length is negative",
                                          [BELLMAN_FORD] =
                                              "shortest paths, and a length may be negative"};
    int number = BFS;
    while (number < BELLMAN_FORD &&
           obstacle_to_paths(ctx, &network_methods[number], lengths).reason)
        number++;
    *why = reasons[number];
    return &network_methods[number];
}
