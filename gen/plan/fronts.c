/* Each front's rows, where its entries and its remainder go, and the memory that it all takes. */
#include "plan/fronts.h"

#include "support/source.h"

#include <limits.h>

typedef struct {
    Context *ctx;
    FrontTree tree;
    const Entries *entries;
    int *rank;     /* each row's place in the order */
    Sparse owned;  /* the entries of each front: those whose earlier row is one of its pivots */
    int *position; /* by rank, in the front at hand */
    int *seen_in;  /* by rank, the last front that had it */
    Ints border;   /* ranks, for all fronts; runs alongside `into` */
    int *border_start;
    Ints waiting; /* the fronts whose parents are still to come */
    Factorisation *out;
    double factor_used, factor_peak, stack_used, stack_peak;
} Symbolic;

static void add_to_border(Symbolic *s, int front, int rank) {
    if (rank < s->tree.first_pivot[front + 1] || s->seen_in[rank] == front) return;
    s->seen_in[rank] = front;
    PUSH(s->ctx, s->border, rank);
    PUSH(s->ctx, s->out->into, 0);
}

static int border_size(const Symbolic *s, int front) {
    return s->border_start[front + 1] - s->border_start[front];
}

static double triangle(double size) { return size * (size + 1) / 2; }

/* A front's border is what its own entries and its children's borders reach beyond its pivots. */
static int find_border(Symbolic *s, int front) {
    int children = 0;
    for (; children < s->waiting.count; children++) {
        const int child = s->waiting.items[s->waiting.count - 1 - children];
        if (s->tree.parent[child] != front) break;
        for (int p = s->border_start[child]; p < s->border_start[child + 1]; p++)
            add_to_border(s, front, s->border.items[p]);
    }
    EACH_IN_ROW (p, s->owned, front) {
        add_to_border(s, front, s->rank[s->entries->row.items[s->owned.column[p]]]);
        add_to_border(s, front, s->rank[s->entries->column.items[s->owned.column[p]]]);
    }
    s->border_start[front + 1] = s->border.count;
    if (s->border.count) sort_ints(s->border.items + s->border_start[front], border_size(s, front));
    return children;
}

static void account_for(Symbolic *s, int pivots, int size) {
    Factorisation *out = s->out;
    const double border = size - pivots, rows = og_padded(size);
    s->factor_peak = fmax(s->factor_peak, s->factor_used + rows * size);
    s->factor_used += rows * pivots;
    s->stack_used += triangle(border);
    s->stack_peak = fmax(s->stack_peak, s->stack_used);
    out->nonzeros += triangle(size) - triangle(border);
    out->operations += (pow(size, 3) - pow(border, 3)) / 3;
    out->plan.largest_front = max_int(out->plan.largest_front, size);
    out->plan.deepest_stack = max_int(out->plan.deepest_stack, s->waiting.count + 1);
    if (s->factor_peak + s->stack_peak > 2 * most_allowed(s->ctx, LIMIT_NONZEROS))
        fail_at_limit(s->ctx, NOWHERE, LIMIT_NONZEROS,
                      "the KKT matrix's factor would have too many nonzeros");
}

static void plan_front(Symbolic *s, int front) {
    Factorisation *out = s->out;
    const int children = find_border(s, front), first = s->tree.first_pivot[front];
    const int pivots = s->tree.first_pivot[front + 1] - first,
              size = pivots + border_size(s, front);
    for (int i = 0; i < size; i++) {
        const int rank =
            i < pivots ? first + i : ITEM(s->border, s->border_start[front] + i - pivots);
        s->position[rank] = i;
        PUSH(s->ctx, out->member, s->tree.order[rank]);
    }
    for (int c = 0; c < children; c++) {
        const int child = s->waiting.items[--s->waiting.count];
        for (int p = s->border_start[child]; p < s->border_start[child + 1]; p++)
            out->into.items[p] = s->position[s->border.items[p]];
        s->stack_used -= triangle(border_size(s, child));
    }
    account_for(s, pivots, size);
    EACH_IN_ROW (p, s->owned, front) {
        const int e = s->owned.column[p];
        const int a = s->position[s->rank[s->entries->row.items[e]]],
                  b = s->position[s->rank[s->entries->column.items[e]]];
        PUSH(s->ctx, out->source, e);
        PUSH(s->ctx, out->cell, min_int(a, b) * og_padded(size) + max_int(a, b));
    }
    const int shape[] = {pivots, size, children, s->owned.start[front + 1] - s->owned.start[front]};
    for (int i = 0; i < COUNT_OF(shape); i++) PUSH(s->ctx, out->shape, shape[i]);
    if (s->tree.parent[front] >= 0) PUSH(s->ctx, s->waiting, front);
}

/* Delayed pivots make fronts grow. A lone front has nowhere to delay them to. */
static void leave_room(const Symbolic *s, og_ldl_plan *plan) {
    const bool may_delay = plan->fronts > 1;
    const double growth = may_delay ? 2 : 1;
    plan->largest_front =
        min_int(plan->order, 2 * plan->largest_front + 24 + (int)sqrt(plan->order));
    const double extra =
        may_delay ? (double)og_padded(plan->largest_front) * plan->largest_front : 0;
    plan->factor_room = (int)fmin(growth * s->factor_peak + extra, INT_MAX / 2);
    plan->stack_room = (int)fmin(growth * s->stack_peak + extra / 2, INT_MAX / 2);
    plan->member_room = (int)fmin(
        growth * (s->out->member.count + 4.0 * may_delay * plan->largest_front), INT_MAX / 2);
    plan->largest_front = min_int(plan->largest_front, 40000); /* its square must fit an int */
}

Factorisation plan_factorisation(Context *ctx, int size, Entries *entries, const int *partner) {
    EliminationTree tree = elimination_tree(ctx, size, entries, partner);
    merge_into_fronts(&tree);
    const Factorisation factorisation = plan_fronts(&tree, entries);
    free_tree(&tree);
    return factorisation;
}

Factorisation plan_fronts(const EliminationTree *tree, Entries *entries) {
    Context *ctx = tree->ctx;
    const int size = tree->size;
    Factorisation out = {.plan.order = size};
    Symbolic s = {ctx, order_fronts(tree), entries, NEW_ARRAY(ctx, int, size), .out = &out};
    s.position = NEW_ARRAY(ctx, int, size);
    s.seen_in = filled_ints(ctx, size, -1);
    s.border_start = NEW_ARRAY(ctx, int, s.tree.fronts + 1);
    int *front_of_rank = NEW_ARRAY(ctx, int, size);
    for (int front = 0; front < s.tree.fronts; front++)
        for (int rank = s.tree.first_pivot[front]; rank < s.tree.first_pivot[front + 1]; rank++) {
            s.rank[s.tree.order[rank]] = rank;
            front_of_rank[rank] = front;
        }
    Entries owners = {0};
    for (int e = 0; e < entries->row.count; e++)
        add_entry(
            ctx, &owners,
            front_of_rank[min_int(s.rank[entries->row.items[e]], s.rank[entries->column.items[e]])],
            e);
    s.owned = sparse_from(ctx, s.tree.fronts, &owners);
    for (int front = 0; front < s.tree.fronts; front++) plan_front(&s, front);

    out.plan.fronts = s.tree.fronts;
    out.plan.shape = out.shape.items;
    out.plan.member = out.member.items;
    /* An empty table is still a table: the runtime adds offsets to it. */
    out.plan.into = out.into.count ? out.into.items : out.shape.items;
    out.plan.source = out.source.count ? out.source.items : out.shape.items;
    out.plan.cell = out.cell.count ? out.cell.items : out.shape.items;
    leave_room(&s, &out.plan);
    RELEASE_ALL(ctx, s.tree.parent, s.tree.first_pivot, s.tree.order, s.rank, s.position, s.seen_in,
                s.border.items, s.border_start, s.waiting.items, front_of_rank, entries->row.items,
                entries->column.items);
    sparse_free(ctx, &s.owned);
    *entries = (Entries){0};
    return out;
}
