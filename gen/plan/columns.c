/* The tail is the top of the tree's heaviest path, and the panel is made of the leaves on it. */
#include "plan/columns.h"

#include "support/plural.h"
#include "support/text.h"

enum { LONGEST_TAIL = 3000 };

static KktCost sparse_cost(double rows) {
    return (KktCost){25 + 9 * rows + 0.8 * rows * rows, 16 + 3.5 * rows};
}

static KktCost panel_cost(double tail) {
    return (KktCost){20 + 2 * tail + tail * tail / 10, 14 + 0.6 * tail};
}

static KktCost tail_cost(double tail) {
    return (KktCost){40 * tail + tail * tail + tail * tail * tail / (tail > 400 ? 18 : 30),
                     20 * tail + tail * tail / 3};
}

/* Each node's distance from the root along the heaviest path, counted from 1; or 0. */
static int *depths_on_path(const EliminationTree *t, bool *is_leaf) {
    double *weight = NEW_ARRAY(t->ctx, double, t->count + 1);
    int *heaviest = filled_ints(t->ctx, t->count + 1, -1),
        *depth = NEW_ARRAY(t->ctx, int, t->count);
    for (int k = 0; k < t->count; k++) {
        const int parent = t->parent[k] < 0 ? t->count : t->parent[k];
        is_leaf[k] = heaviest[k] < 0;
        weight[k] += cycles_of(sparse_cost(t->border[k]));
        weight[parent] += weight[k];
        if (heaviest[parent] < 0 || weight[k] >= weight[heaviest[parent]]) heaviest[parent] = k;
    }
    for (int k = heaviest[t->count], d = 1; k >= 0 && d <= LONGEST_TAIL; k = heaviest[k])
        depth[k] = d++;
    release(t->ctx, weight);
    release(t->ctx, heaviest);
    return depth;
}

static ColumnSplit split_at(const EliminationTree *t, const int *depth, const bool *is_leaf,
                            int tail) {
    ColumnSplit split = {tail_cost(tail), NEW_ARRAY(t->ctx, uint8_t, t->count)};
    for (int k = t->count - 1; k >= 0; k--) {
        if (depth[k] && depth[k] <= tail) {
            split.part[k] = IN_TAIL;
            continue;
        }
        KktCost cost = sparse_cost(t->border[k]);
        if (is_leaf[k] && t->parent[k] >= 0 && split.part[t->parent[k]] == IN_TAIL &&
            cycles_of(panel_cost(tail)) < cycles_of(cost)) {
            split.part[k] = IN_PANEL;
            cost = panel_cost(tail);
        }
        split.cost.factor += cost.factor;
        split.cost.solve += cost.solve;
    }
    return split;
}

ColumnSplit split_columns(const EliminationTree *t) {
    bool *is_leaf = NEW_ARRAY(t->ctx, bool, t->count);
    int *depth = depths_on_path(t, is_leaf), tail = 0, for_leaves = 0;
    double saved = 0, most_saved = 0;
    for (int k = t->count - 1; k >= 0; k--) {
        const int parent_depth = t->parent[k] < 0 ? 0 : depth[t->parent[k]];
        if (is_leaf[k] && t->border[k] >= 3 && 3 * t->border[k] >= parent_depth)
            for_leaves = max_int(for_leaves, parent_depth);
        if (!depth[k]) continue;
        saved += cycles_of(sparse_cost(t->border[k]));
        if (saved - cycles_of(tail_cost(depth[k])) <= most_saved) continue;
        most_saved = saved - cycles_of(tail_cost(depth[k]));
        tail = depth[k];
    }
    ColumnSplit best = split_at(t, depth, is_leaf, tail);
    if (for_leaves && for_leaves != tail) {
        const ColumnSplit other = split_at(t, depth, is_leaf, for_leaves);
        if (cycles_of(other.cost) < cycles_of(best.cost)) best = other;
    }
    release(t->ctx, is_leaf);
    release(t->ctx, depth);
    return best;
}

/* The nodes in their new order: by part, and within one as they were. */
typedef struct {
    int first[PARTS + 1];
    int *place, *node;
} Places;

static Places places_of(const EliminationTree *t, const ColumnSplit *split) {
    Places p = {.place = NEW_ARRAY(t->ctx, int, t->count),
                .node = NEW_ARRAY(t->ctx, int, t->count)};
    for (int part = 0, next = 0; part < PARTS; p.first[++part] = next)
        for (int k = 0; k < t->count; k++)
            if (split->part[k] == part) p.node[p.place[k] = next++] = k;
    return p;
}

/* Row by row as in ordering.c, which leaves each column's rows sorted. */
static Sparse sparse_columns(const EliminationTree *t, const Places *p, RowBuilder *reach) {
    const int count = p->first[IN_PANEL];
    Sparse l = {count, 0, NEW_ARRAY(t->ctx, int, count + 2), NULL};
    for (int j = 0; j < count; j++) l.start[j + 2] = l.start[j + 1] + t->border[p->node[j]];
    l.count = l.start[count + 1];
    l.column = NEW_ARRAY(t->ctx, int, l.count);
    int *visited_by = filled_ints(t->ctx, t->count, -1);
    for (int i = 0; i < t->count; i++) {
        const int k = p->node[i];
        visited_by[k] = k;
        EACH_IN_ROW (e, t->graph, k)
            for (int j = t->graph.column[e]; visited_by[j] != k && p->place[j] < count;
                 j = t->parent[j]) {
                visited_by[j] = k;
                l.column[l.start[p->place[j] + 1]++] = i;
                if (i < count) add_column(reach, p->place[j]);
            }
        if (i < count) end_row(reach);
    }
    release(t->ctx, visited_by);
    return l;
}

const char *describe_columns(Description *d, const EliminationTree *t, const ColumnSplit *split,
                             const Entries *entries) {
    Context *ctx = d->ctx;
    const Places p = places_of(t, split);
    const int sparse = p.first[IN_PANEL], tail_at = p.first[IN_TAIL], tail = t->count - tail_at;
    const int stride = og_padded(tail), panel = tail_at - sparse;
    RowBuilder rows = begin_rows(ctx, sparse, sparse);
    const Sparse l = sparse_columns(t, &p, &rows), reach = end_rows(&rows);
    int *member = NEW_ARRAY(ctx, int, t->count), *place = NEW_ARRAY(ctx, int, t->count);
    for (int k = 0; k < t->count; k++) member[place[t->row[k]] = p.place[k]] = t->row[k];
    int *cell = NEW_ARRAY(ctx, int, entries->row.count);
    for (int e = 0; e < entries->row.count; e++) {
        const int a = place[entries->row.items[e]], b = place[entries->column.items[e]];
        const int i = max_int(a, b), j = min_int(a, b);
        const int dense_row = j >= tail_at ? j - tail_at : tail + j - sparse;
        cell[e] = i == j       ? og_padded(l.count) + (tail + panel) * stride + i
                  : j < sparse ? sparse_find(&l, j, i)
                               : og_padded(l.count) + dense_row * stride + i - tail_at;
    }
    NUMBER(d, kkt.form, OG_COLUMNS);
    NUMBER(d, kkt.columns.sparse, sparse);
    NUMBER(d, kkt.columns.panel, panel);
    NUMBER(d, kkt.columns.tail, tail);
    NUMBER(d, kkt.columns.nonzeros, l.count);
    TABLE(d, kkt.columns.member, member, t->count);
    TABLE(d, kkt.columns.start, l.start, sparse + 1);
    TABLE(d, kkt.columns.row, l.column, l.count);
    PATTERN(d, kkt.columns.reach, reach);
    TABLE(d, kkt.columns.cell, cell, entries->row.count);
    release(ctx, place);
    release(ctx, p.place);
    release(ctx, p.node);
    return format(ctx, "its factor has %s with %s, and %s of length %d",
                  counted(ctx, sparse, "sparse column"), counted(ctx, l.count, "entry"),
                  counted(ctx, panel + tail, "dense one"), tail);
}
