/* # Dijkstra's method
 *
 * Among the nodes whose arcs are still to be relaxed, take the one with the least label. Any other
 * path to it would pass one of the rest, whose label is no less; and since no length is negative, it
 * could not grow shorter from there. So that label is final, and each arc is relaxed once
 * (Dijkstra, 1959).
 *
 * The labels that wait differ by no more than the longest arc. That span is cut into a ring of *buckets*,
 * which are plain lists (Dial, 1969), and only the first bucket's nodes are sorted, in a heap. */
#include "heap.h"
#include "paths.h"

enum { BUCKETS = 1024, BUCKETS_IN_WORD = 16, NO_ENTRY = -1 };

typedef struct {
    og_network *net;
    net_heap heap;
    double per_length; /* buckets */
    long current;      /* the number of the bucket that is in the heap, counted from label 0 */
    int *first_entry, *is_filled; /* of each bucket, the latter as bits */
    int *entry, entries;          /* each is a node, and its bucket's next entry */
    int filled;                   /* how many buckets have entries */
} label_queue;

static inline void queue_node(label_queue *q, int v, double label) {
    const long number = (long)(label * q->per_length);
    const int bucket = (int)(number & (BUCKETS - 1));
    if (number <= q->current) {
        heap_offer(&q->heap, v, label);
        return;
    }
    q->filled += q->first_entry[bucket] == NO_ENTRY;
    q->is_filled[bucket / BUCKETS_IN_WORD] |= 1 << bucket % BUCKETS_IN_WORD;
    q->entry[2 * q->entries] = v;
    q->entry[2 * q->entries + 1] = q->first_entry[bucket];
    q->first_entry[bucket] = q->entries++;
}

static inline int lowest_bit(int bits) {
#if defined(__GNUC__) && !defined(__TINYC__)
    return __builtin_ctz((unsigned)bits);
#else
    int place = 0;
    while (!(bits >> place & 1)) place++;
    return place;
#endif
}

/* An entry is stale if its node has since moved to an earlier bucket. */
static void open_next_bucket(label_queue *q) {
    const og_network *net = q->net;
    for (int bits = 0; !bits;) {
        const int at = (int)(q->current & (BUCKETS - 1));
        bits = q->is_filled[at / BUCKETS_IN_WORD] >> at % BUCKETS_IN_WORD;
        q->current += bits ? lowest_bit(bits) : BUCKETS_IN_WORD - at % BUCKETS_IN_WORD;
    }
    const int bucket = (int)(q->current & (BUCKETS - 1));
    for (int k = q->first_entry[bucket]; k != NO_ENTRY; k = q->entry[2 * k + 1]) {
        const int v = q->entry[2 * k];
        if ((long)(net->potential[v] * q->per_length) < q->current) continue;
        heap_offer(&q->heap, v, net->potential[v]);
        NET_PREFETCH(net->graph.head + net->graph.first[v]);
        NET_PREFETCH(net->cost + net->graph.first[v]);
    }
    q->first_entry[bucket] = NO_ENTRY;
    q->is_filled[bucket / BUCKETS_IN_WORD] ^= 1 << bucket % BUCKETS_IN_WORD;
    q->filled--;
}

/* Where rounding could carry a label around the ring, or a number overflow, all is one bucket. False for a negative length. */
static int begins_queue(label_queue *q) {
    const og_network *net = q->net;
    double least[4] = {0}, most[4] = {0};
    for (int a = 0; a < net->graph.arcs; a += 4)
        for (int k = 0; k < 4; k++) {
            const double length = net->cost[a + k < net->graph.arcs ? a + k : a];
            least[k] = og_min(least[k], length);
            most[k] = og_max(most[k], length);
        }
    const double longest = og_largest(most, 4), nodes = net->graph.nodes;
    const int fits = nodes * DBL_EPSILON < 0.01 && (sizeof(long) > 4 || nodes < 2e6) &&
                     longest > BUCKETS * DBL_MIN && longest < DBL_MAX / nodes;
    q->per_length = fits ? 0.95 * BUCKETS / longest : 0;
    og_fill_ints(q->first_entry, NO_ENTRY, BUCKETS);
    og_fill_ints(q->is_filled, 0, BUCKETS / BUCKETS_IN_WORD);
    heap_begin(&q->heap, net->graph.nodes);
    return og_largest(least, 4) == 0;
}

OG_API og_status og_dijkstra(og_network *net, og_pool *pool) {
    const og_graph g = net->graph;
    const double *length = net->cost;
    double *label = net->potential;
    label_queue q = {.net = net};
    heap_layout(&q.heap, g.nodes, pool);
    q.first_entry = og_take_ints(pool, BUCKETS);
    q.is_filled = og_take_ints(pool, BUCKETS / BUCKETS_IN_WORD);
    q.entry = og_take_ints(pool, 2 * g.arcs);
    if (!pool->reals) return OG_RUNNING;
    if (!begins_queue(&q)) return OG_INVALID_INPUT;
    path_begin(net);
    for (heap_offer(&q.heap, net->source, 0); q.heap.count || q.filled;) {
        if (!q.heap.count) {
            open_next_bucket(&q);
            continue;
        }
        if (!net_may_step(net)) return net->halt;
        const double distance = q.heap.key[0];
        const int u = heap_take(&q.heap);
        for (int a = g.first[u], end = g.first[u + 1]; a < end; a++) {
            const int v = g.head[a];
            const double through = distance + length[a];
            if (through >= label[v]) continue;
            label[v] = through;
            net->via[v] = a;
            queue_node(&q, v, through);
        }
        path_show(net, u);
    }
    return OG_OPTIMAL;
}

NET_METHOD(dijkstra, path_run)
