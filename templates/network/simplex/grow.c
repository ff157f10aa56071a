/* ### From a rough optimum to a tree
 *
 * The tree grows as in Dijkstra's method, by the reduced costs of the edges that have room towards it. So
 * it is strongly feasible, and its potentials are close to the rough ones. An arc between its bounds joins at
 * once; one that would close a cycle is left to a pivot. */
#include "heap.h"
#include "scaling.h"
#include "tree.h"

/* Until the end, a node's link is an arc's number. */
static void offer_neighbours(flow_tree *t, const flow_scaling *s, net_heap *heap, int v,
                             double distance) {
    const double *potential = t->net->potential;
    for (int e = s->graph.first_edge[v]; e < s->graph.first_edge[v + 1]; e++) {
        const int u = s->graph.edge_end[e];
        if (t->size[u] || s->room[s->graph.edge_mate[e]] == 0) continue;
        const double reduced_cost = potential[u] - s->cost[e] - potential[v];
        const double key = s->room[e] > 0 ? -DBL_MAX : distance + reduced_cost;
        if (heap->place[u] != NOT_QUEUED && heap->key[heap->place[u]] <= key) continue;
        heap_offer(heap, u, key);
        t->excess[u] = distance + reduced_cost;
        t->parent[u] = v;
        t->link[u] = net_arc_of_edge(&s->graph, v, e) / 2;
    }
}

static void grow_links(flow_tree *t, const flow_scaling *s, net_heap *heap) {
    int count = 0, start = 0;
    heap_begin(heap, t->root);
    og_fill_ints(t->size, 0, t->root);
    while (start < t->root - 1 && t->net->supply[start] >= 0) start++;
    for (; count < t->root; start = (start + 1) % t->root) {
        if (t->size[start]) continue;
        t->link[start] = ARTIFICIAL;
        t->excess[start] = 0;
        for (heap_offer(heap, start, 0); heap->count;) {
            const int v = t->net->order[count++] = heap_take(heap);
            t->size[v] = 1;
            offer_neighbours(t, s, heap, v, t->excess[v]);
        }
    }
}

void tree_grow(flow_tree *t, og_pool *pool) {
    og_network *net = t->net;
    flow_scaling s;
    net_heap heap;
    scaling_layout(&s, net, pool);
    heap_layout(&heap, t->root, pool);
    if (!pool->reals) return;
    s.slack = t->slack;
    scaling_run(&s);
    grow_links(t, &s, &heap);
    tree_order_slots(t);
    int *slot_of = s.edge_end;
    for (int slot = 0; slot < net->graph.arcs; slot++) {
        slot_of[t->code[slot] / 2] = slot;
        if (tree_room(t, slot, 0) == 0) tree_turn(t, slot);
    }
    for (int v = 0; v < t->root; v++)
        if (t->link[v] != ARTIFICIAL) t->link[v] = slot_of[t->link[v]];
    tree_settle(t);
    tree_set_prices(t, 1, 0);
    for (int slot = 0; slot < net->graph.arcs; slot++) {
        if (tree_room(t, slot, 1) == 0 || tree_has(t, slot)) continue;
        if (tree_reduced_cost(t, slot) > 0) tree_turn(t, slot);
        if (tree_pivot(t, slot)) continue;
        tree_turn(t, slot);
        tree_pivot(t, slot);
    }
}
