/* # The method of Floyd and Warshall
 *
 * Let $D_{ij}$ be the length of the best path from $i$ to $j$ that passes only the nodes before $k$. To
 * allow $k$ too,
 *
 * $$ D_{ij} \leftarrow \min(D_{ij}, \; D_{ik} + D_{kj}), $$
 *
 * and after all $n$ nodes, $D$ has every distance (Floyd, 1962). A negative entry on the diagonal is a
 * cycle of negative length. The matrix stays, so a later solve with the same lengths only reads another row.
 *
 * Sixteen nodes are allowed at once. Their own tile is finished first, then their rows and their
 * columns, then the rest; each of the last three is a matrix product with $(\min, +)$ for $(+, \times)$.
 * It runs through memory once for the sixteen, with a row of a tile in vector registers. */
#include "lanes.h"
#include "paths.h"

enum { TILE = 16 };

typedef struct {
    og_network *net;
    double *matrix, *kept_cost;
    double *shift; /* potentials, by which the matrix has reduced costs */
    int *rank;     /* each node's row, or -1 if the source does not lead to it */
    int *is_kept;
    int size;
    size_t stride;
} all_pairs;

static double *entry_at(const all_pairs *d, int i, int j) {
    return d->matrix + (size_t)i * d->stride + j;
}

static void allow_node(const all_pairs *d, int k, int first, int end) {
    for (int i = first; i < end; i++) {
        double *row = entry_at(d, i, 0);
        const double to_k = row[k], *from_k = entry_at(d, k, 0);
        for (int j = first; j < end; j++) row[j] = og_min(to_k + from_k[j], row[j]);
    }
}

/* For the tiles that begin at row i and column j, through the nodes from k on. */
static void multiply_tiles(const all_pairs *d, int i, int j, int k) {
    const size_t stride = d->stride;
    for (int end = i + TILE; i < end; i++) {
        const double *to_k = entry_at(d, i, k), *from_k = entry_at(d, k, j);
        double best[TILE];
        memcpy(best, entry_at(d, i, j), sizeof best);
        for (int step = 0; step < TILE; step++, from_k += stride) {
            OG_UNROLL
            for (int c = 0; c < TILE; c++) best[c] = og_min(best[c], to_k[step] + from_k[c]);
        }
        memcpy(entry_at(d, i, j), best, sizeof best);
    }
}

static void allow_tile(const all_pairs *d, int k) {
    for (int step = k; step < k + TILE; step++) allow_node(d, step, k, k + TILE);
    for (int j = 0; j < d->size; j += TILE) {
        if (j == k) continue;
        multiply_tiles(d, k, j, k);
        multiply_tiles(d, j, k, k);
    }
    for (int i = 0; i < d->size; i += TILE)
        for (int j = 0; j < d->size && i != k; j += TILE)
            if (j != k) multiply_tiles(d, i, j, k);
}

static void read_distances(const all_pairs *d) {
    og_network *net = d->net;
    const double *row = entry_at(d, d->rank[net->source], 0);
    for (int v = 0; v < net->graph.nodes; v++)
        net->potential[v] =
            d->rank[v] < 0 ? HUGE_VAL : row[d->rank[v]] + (d->shift[v] - d->shift[net->source]);
}

static void load_lengths(const all_pairs *d, int is_shifted) {
    const og_graph *g = &d->net->graph;
    for (int i = 0; i < d->size; i++) {
        og_fill(entry_at(d, i, 0), HUGE_VAL, d->size);
        *entry_at(d, i, i) = 0;
    }
    for (int a = 0; a < g->arcs; a++) {
        if (d->rank[g->tail[a]] < 0) continue;
        double *entry = entry_at(d, d->rank[g->tail[a]], d->rank[g->head[a]]);
        const double length = d->net->cost[a] + (d->shift[g->tail[a]] - d->shift[g->head[a]]);
        *entry = og_min(is_shifted ? og_max(length, 0) : length, *entry);
    }
}

/* A trace goes node by node, as by hand. */
static og_status allow_all_nodes(const all_pairs *d) {
    og_network *net = d->net;
    for (int v = 0; v < net->graph.nodes; v++) {
        const int k = d->rank[v];
        if (k < 0) continue;
        net->next_look = 0;
        if (!net_may_step(net)) return net->halt;
        if (net->is_traced) {
            allow_node(d, k, 0, d->size);
            read_distances(d);
            net_show(net, (net_step){-1, -1, v, net->potential[v], 0});
        } else {
            if (k % TILE != 0) continue;
            allow_tile(d, k);
        }
        for (int i = 0; i < d->size; i++)
            if (!(*entry_at(d, i, i) >= 0)) return OG_UNBOUNDED;
    }
    return OG_OPTIMAL;
}

static void rank_nodes(all_pairs *d) {
    og_network *net = d->net;
    int count = 0;
    og_reach(net);
    for (int v = 0; v < net->graph.nodes; v++)
        d->rank[v] =
            net->needs_all_pairs || net->via[v] != OG_NO_ARC || v == net->source ? count++ : -1;
    d->size = (count + TILE - 1) / TILE * TILE;
}

/* The matrix does not say which arcs make up a negative cycle, so Bellman and Ford's method finds them.
 * If it finds none, rounding was to blame, and its labels give lengths that are never negative. */
static og_status fill_matrix(all_pairs *d, og_pool *pool) {
    og_network *net = d->net;
    const int nodes = net->graph.nodes, source = net->source, is_traced = net->is_traced;
    rank_nodes(d);
    og_fill(d->shift, 0, nodes);
    load_lengths(d, 0);
    read_distances(d);
    net_show_start(net);
    og_status status = allow_all_nodes(d);
    if (status != OG_UNBOUNDED) return status;
    for (int v = 0; v < nodes; v++) net->potential[v] = d->rank[v] < 0 ? HUGE_VAL : 0;
    net->source = OG_EVERY_NODE;
    net->is_traced = 0;
    status = og_bellman_ford(net, pool);
    net->source = source;
    net->is_traced = is_traced;
    if (status != OG_OPTIMAL) return status;
    og_copy(d->shift, net->potential, nodes);
    load_lengths(d, 1);
    return allow_all_nodes(d);
}

/* Shortest paths keep to arcs without a reduced cost. Returns how many nodes those lead to. */
static int follow_tight_arcs(og_network *net, double rounding) {
    const og_graph *g = &net->graph;
    const double *label = net->potential;
    int count = 1;
    og_fill_ints(net->via, OG_NO_ARC, g->nodes);
    net->order[0] = net->source;
    for (int k = 0; k < count; k++)
        for (int u = net->order[k], a = g->first[u]; a < g->first[u + 1]; a++) {
            const int v = g->head[a];
            if (net->via[v] != OG_NO_ARC || v == net->source ||
                label[u] + net->cost[a] > label[v] + rounding)
                continue;
            net->via[v] = a;
            net->order[count++] = v;
        }
    return count;
}

static void find_paths(og_network *net) {
    const int reached = og_reach(net);
    double rounding = 0, least = HUGE_VAL;
    for (int a = 0; a < net->graph.arcs; a++)
        if (net->cost[a] != 0) least = og_min(fabs(net->cost[a]), least);
    while (follow_tight_arcs(net, rounding) < reached)
        rounding = og_max(4 * rounding, og_max(DBL_EPSILON * least, DBL_MIN));
    for (int k = 1; k < reached; k++) {
        const int a = net->via[net->order[k]];
        net->potential[net->order[k]] = net->potential[net->graph.tail[a]] + net->cost[a];
    }
}

OG_API og_status og_floyd_warshall(og_network *net, og_pool *pool) {
    const int nodes = net->graph.nodes, arcs = net->graph.arcs,
              most = (nodes + TILE - 1) / TILE * TILE;
    all_pairs d = {.net = net,
                   .stride = (size_t)most + 8}; /* a power of two would crowd the cache */
    d.matrix = og_take_reals(pool, most * (most + 8));
    d.kept_cost = og_take_reals(pool, arcs);
    d.shift = og_take_reals(pool, nodes);
    d.rank = og_take_ints(pool, nodes);
    d.is_kept = og_take_ints(pool, 1);
    if (!pool->reals || net->source == OG_EVERY_NODE) return og_bellman_ford(net, pool);
    int is_known = net->is_warm && *d.is_kept && d.rank[net->source] >= 0;
    for (int a = 0; a < arcs && is_known; a++) is_known = d.kept_cost[a] == net->cost[a];
    const og_status status = is_known ? OG_OPTIMAL : fill_matrix(&d, pool);
    *d.is_kept = status == OG_OPTIMAL;
    if (status != OG_OPTIMAL) return status;
    if (!is_known) og_copy(d.kept_cost, net->cost, arcs);
    read_distances(&d);
    find_paths(net);
    return OG_OPTIMAL;
}

NET_METHOD(floyd_warshall, path_run)
