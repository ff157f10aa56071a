/* Orders by approximate minimum degree or nested dissection, with each pair as one node. Then merges
 * nodes into fronts wherever a larger dense block is cheaper than two small ones. */
#include "plan/ordering.h"

#include "plan/dissect.h"
#include "runtime/front.h"
#include "support/source.h"

#include <amd.h>

typedef EliminationTree Tree;

/* Operations for each entry of the matrix, beyond which nested dissection is worth its own time. */
enum { HEAVY_FILL = 20000 };

static Sparse node_graph(Context *ctx, int count, const Entries *entries, const int *node_of_row) {
    Entries edges = {0};
    for (int e = 0; e < entries->row.count; e++) {
        const int a = node_of_row[entries->row.items[e]], b = node_of_row[entries->column.items[e]];
        if (a != b) add_entry(ctx, &edges, max_int(a, b), min_int(a, b));
    }
    return sparse_from(ctx, count, &edges);
}

/* Row k of L has an entry in each node on the paths from its neighbours up to k. */
static void grow_tree(Tree *t, const Sparse *graph) {
    t->graph = *graph;
    int *visited_by = filled_ints(t->ctx, t->count, -1);
    t->parent = filled_ints(t->ctx, t->count, -1);
    t->border = NEW_ARRAY(t->ctx, int, t->count);
    for (int k = 0; k < t->count; k++) {
        visited_by[k] = k;
        EACH_IN_ROW (p, *graph, k)
            for (int j = graph->column[p]; visited_by[j] != k; j = t->parent[j]) {
                visited_by[j] = k;
                t->border[j] += t->pivots[k];
                if (t->parent[j] < 0) t->parent[j] = k;
            }
    }
    release(t->ctx, visited_by);
}

/* The tree for the nodes in this order, of which it takes ownership. */
static Tree tree_for(Tree t, const Entries *entries, const int *node_of_row, int *order) {
    Context *ctx = t.ctx;
    int *node = NEW_ARRAY(ctx, int, t.size), *rank = NEW_ARRAY(ctx, int, t.count);
    for (int k = 0; k < t.count; k++) rank[order[k]] = k;
    t.row = order;
    t.pivots = NEW_ARRAY(ctx, int, t.count);
    for (int i = t.size - 1; i >= 0; i--) {
        node[i] = rank[node_of_row[i]];
        t.row[node[i]] = i;
        t.pivots[node[i]]++;
    }
    const Sparse graph = node_graph(ctx, t.count, entries, node);
    release(ctx, node);
    release(ctx, rank);
    grow_tree(&t, &graph);
    return t;
}

void free_tree(Tree *t) {
    RELEASE_ALL(t->ctx, t->row, t->pivots, t->border, t->parent, t->merged_into);
    sparse_free(t->ctx, &t->graph);
}

static double operations_of(const Tree *t) {
    double operations = 0;
    for (int k = 0; k < t->count; k++)
        operations += 0.5 * t->pivots[k] * t->border[k] * t->border[k];
    return operations;
}

static double nonzeros_of(const Tree *t) {
    double nonzeros = 0;
    for (int k = 0; k < t->count; k++) nonzeros += (double)t->pivots[k] * t->border[k];
    return nonzeros;
}

Tree elimination_tree(Context *ctx, int size, const Entries *entries, const int *partner) {
    Tree empty = {ctx, size, 0, partner};
    int *node = NEW_ARRAY(ctx, int, size);
    for (int i = 0; i < size; i++)
        node[i] = partner && partner[i] >= 0 && partner[i] < i ? node[partner[i]] : empty.count++;
    Sparse graph = node_graph(ctx, empty.count, entries, node);
    int *order = NEW_ARRAY(ctx, int, empty.count);
    double info[AMD_INFO];
    if (amd_order(empty.count, graph.start, graph.column, order, NULL, info) < AMD_OK)
        fail(ctx, NOWHERE, "out of memory while ordering the KKT matrix");
    /* AMD puts dense rows last and counts each as full, which can be a hundred times too much. */
    const bool is_rough = 2 * info[AMD_NDENSE] * empty.count > info[AMD_LNZ];
    Tree best = is_rough ? tree_for(empty, entries, node, order) : empty;
    if (is_rough) info[AMD_LNZ] = fmin(nonzeros_of(&best), info[AMD_LNZ]);
    if (info[AMD_LNZ] > most_allowed(ctx, LIMIT_NONZEROS))
        fail_at_limit(ctx, NOWHERE, LIMIT_NONZEROS,
                      "the KKT matrix's factor would have %.2g nonzeros", info[AMD_LNZ]);
    if (!is_rough) best = tree_for(empty, entries, node, order);
    order = operations_of(&best) > (double)HEAVY_FILL * (graph.count + size) ? dissect(ctx, &graph)
                                                                             : NULL;
    if (order) {
        Tree other = tree_for(empty, entries, node, order);
        const bool is_better = operations_of(&other) < operations_of(&best);
        free_tree(is_better ? &best : &other);
        if (is_better) best = other;
    }
    sparse_free(ctx, &graph);
    release(ctx, node);
    return best;
}

/* Rough processor cycles for one factorisation of a front and a few solves with it. */
static double front_cost(double pivots, double border) {
    const double size = pivots + border, entries = pivots * (size + border) / 2;
    const double arithmetic = (size * size * size - border * border * border) / 20 + 4 * entries;
    return 280 + 0.2 * size * size + 1.2 * border * border +
           arithmetic * (size > OG_LARGEST_KERNEL ? 1.5 : 1);
}

static void offer_merge(Tree *t, int child, int k) {
    const double apart =
        front_cost(t->pivots[child], t->border[child]) + front_cost(t->pivots[k], t->border[k]);
    const bool adds_no_zeros = t->border[child] == t->pivots[k] + t->border[k];
    if (!adds_no_zeros && front_cost(t->pivots[child] + t->pivots[k], t->border[k]) > apart) return;
    t->merged_into[child] = k;
    t->pivots[k] += t->pivots[child];
}

static Sparse children_of(const Tree *t, bool only_fronts) {
    Entries edges = {0};
    for (int k = 0; k < t->count; k++) {
        if (only_fronts && t->merged_into[k] != k) continue;
        const int parent = t->parent[k] < 0 ? t->count
                           : only_fronts    ? t->merged_into[t->parent[k]]
                                            : t->parent[k];
        add_entry(t->ctx, &edges, parent, k);
    }
    return sparse_from(t->ctx, t->count + 1, &edges); /* the last row holds the roots */
}

KktCost merge_into_fronts(Tree *t) {
    Sparse children = children_of(t, false);
    t->merged_into = NEW_ARRAY(t->ctx, int, t->count);
    for (int k = 0; k < t->count; k++) {
        t->merged_into[k] = k;
        int widest = -1; /* it has the most to gain, so it is asked first */
        EACH_IN_ROW (p, children, k)
            if (widest < 0 || t->border[children.column[p]] >= t->border[widest])
                widest = children.column[p];
        if (widest >= 0) offer_merge(t, widest, k);
        EACH_IN_ROW (p, children, k)
            if (children.column[p] != widest) offer_merge(t, children.column[p], k);
    }
    for (int k = t->count - 1; k >= 0; k--) t->merged_into[k] = t->merged_into[t->merged_into[k]];
    sparse_free(t->ctx, &children);
    KktCost cost = {0, 0};
    for (int k = 0; k < t->count; k++) {
        if (t->merged_into[k] != k) continue;
        const double pivots = t->pivots[k], border = t->border[k];
        const double solve = 50 + 12 * pivots + 4 * border + 0.8 * pivots * (pivots / 2 + border);
        cost.factor += fmax(front_cost(pivots, border) - 3 * solve, solve);
        cost.solve += solve;
    }
    return cost;
}

/* Each head's number as a front, in postorder. */
static int *number_fronts(const Tree *t, int *fronts) {
    Sparse children = children_of(t, true);
    int *number = NEW_ARRAY(t->ctx, int, t->count + 1);
    Ints stack = {0};
    /* Parents first and last children first, counting down, is postorder backwards. */
    int next = (*fronts = children.count) + 1;
    PUSH(t->ctx, stack, t->count);
    while (stack.count) {
        const int k = stack.items[--stack.count];
        number[k] = --next;
        EACH_IN_ROW (p, children, k) PUSH(t->ctx, stack, children.column[p]);
    }
    release(t->ctx, stack.items);
    sparse_free(t->ctx, &children);
    return number;
}

FrontTree order_fronts(const Tree *tree) {
    const Tree t = *tree;
    Context *ctx = t.ctx;
    const int size = t.size, *partner = t.partner;
    FrontTree result = {.order = NEW_ARRAY(ctx, int, size)};
    int *number = number_fronts(&t, &result.fronts);
    result.parent = NEW_ARRAY(ctx, int, result.fronts);
    int *cursor = result.first_pivot = NEW_ARRAY(ctx, int, result.fronts + 2);
    for (int k = 0; k < t.count; k++) {
        if (t.merged_into[k] != k) continue;
        result.parent[number[k]] = t.parent[k] < 0 ? -1 : number[t.merged_into[t.parent[k]]];
        cursor[number[k] + 2] = t.pivots[k];
    }
    for (int s = 0; s < result.fronts; s++) cursor[s + 2] += cursor[s + 1];
    for (int k = 0; k < t.count; k++) {
        int *next = &cursor[number[t.merged_into[k]] + 1];
        result.order[(*next)++] = t.row[k];
        if (partner && partner[t.row[k]] >= 0) result.order[(*next)++] = partner[t.row[k]];
    }
    release(ctx, number);
    return result;
}
