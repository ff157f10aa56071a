/* Decides which equality defines which state. A chain of stages is long and thin, so a search by
 * breadth finds its two ends. From one end, an equality is peeled off when it has a variable with a
 * constant coefficient that no other equality still needs. Both ends are tried, and several rules. */
#include "plan/stages.h"

#include <limits.h>

enum { FEWEST_EQUALITIES = 4, WIDEST_LEVEL = 400 };

/* Nodes are the variables, then the rows. */
typedef struct {
    Context *ctx;
    const KktRequest *r;
    Sparse by_column; /* of J */
    int n, most_neighbours;
    int *distance;
    Ints reached;
} Search;

static void reach(Search *s, int node, int distance) {
    if (s->distance[node] >= 0) return;
    s->distance[node] = distance;
    PUSH(s->ctx, s->reached, node);
}

/* Appends a component to `reached`, nearest first. What touches every stage, such as a free final
 * time, would hide the chain, so no path goes through it. */
static int search_from(Search *s, int start) {
    int at = s->reached.count, farthest = start;
    for (reach(s, start, 0); at < s->reached.count; at++) {
        const int node = s->reached.items[at], is_row = node >= s->n, own = node - is_row * s->n;
        const Sparse *matrix = is_row ? &s->r->j : &s->by_column;
        if (is_row && s->r->is_equality[own]) farthest = node;
        if (node != start && matrix->start[own + 1] - matrix->start[own] > s->most_neighbours)
            continue;
        EACH_IN_ROW (p, *matrix, own)
            reach(s, matrix->column[p] + !is_row * s->n, s->distance[node] + 1);
    }
    return farthest;
}

static void forget_from(Search *s, int first) {
    for (; s->reached.count > first; s->reached.count--) s->distance[LAST(s->reached)] = -1;
}

/* The equalities, farthest first from one end of each component: that nearer to its first row, or
 * the other. */
static Ints rows_from_end(Search *s, bool other_end) {
    forget_from(s, 0);
    for (int i = 0; i < s->r->j.rows; i++) {
        if (!s->r->is_equality[i] || s->distance[s->n + i] >= 0) continue;
        const int first = s->reached.count;
        int end = s->n + i;
        for (int sweep = other_end; sweep < 2; sweep++) {
            end = search_from(s, end);
            forget_from(s, first);
        }
        search_from(s, end);
    }
    Ints rows = {0};
    for (int k = s->reached.count - 1; k >= 0; k--) {
        const int row = s->reached.items[k] - s->n;
        if (row >= 0 && s->r->is_equality[row]) PUSH(s->ctx, rows, row);
    }
    return rows;
}

static bool is_thin(const Search *s) {
    for (int k = WIDEST_LEVEL; k < s->reached.count; k++) {
        const int distance = s->distance[s->reached.items[k]];
        if (distance > 1 && distance == s->distance[s->reached.items[k - WIDEST_LEVEL]] &&
            distance == s->distance[s->reached.items[k - WIDEST_LEVEL / 2]])
            return false;
    }
    return true;
}

typedef struct {
    bool needs_unit; /* as the coefficient, which is how x[t+1] = ... is written */
    int patience;    /* how far the peeling may get past a row before that is given up */
} Rule;

typedef struct {
    const Search *s;
    Rule rule;
    int *users, *all_users; /* of each variable, among the equalities that are left, and all */
    uint8_t *fate;          /* of each row */
    Ints ready, peeled;
    int *pivot;
} Peeling;

enum { UNSEEN, WAITING, GONE };

/* A state is used by more equalities than a control. */
static int best_pivot(const Peeling *p, int row) {
    const KktRequest *r = p->s->r;
    const double largest =
        og_largest(r->typical + r->j.start[row], r->j.start[row + 1] - r->j.start[row]);
    int best = -1;
    double best_score = 0;
    EACH_IN_ROW (e, r->j, row) {
        const double size = fabs(r->typical[e]);
        if (p->users[r->j.column[e]] != 1 || !r->is_constant[e] || size == 0) continue;
        if (size != 1 && (p->rule.needs_unit || size < 1e-2 * largest)) continue;
        const double score =
            2.0 * (p->all_users[r->j.column[e]] > 1) + (size == 1) + size / largest;
        if (score >= best_score) best = e;
        best_score = fmax(score, best_score);
    }
    return best;
}

static void take_row(Peeling *p, int row, int pivot) {
    const Search *s = p->s;
    p->fate[row] = GONE;
    p->pivot[row] = pivot;
    if (pivot >= 0) PUSH(s->ctx, p->peeled, row);
    EACH_IN_ROW (e, s->r->j, row) {
        const int variable = s->r->j.column[e];
        if (--p->users[variable] != 1) continue;
        EACH_IN_ROW (q, s->by_column, variable)
            if (p->fate[s->by_column.column[q]] == WAITING)
                PUSH(s->ctx, p->ready, s->by_column.column[q]);
    }
}

static void peel_ready_rows(Peeling *p) {
    while (p->ready.count) {
        const int row = p->ready.items[--p->ready.count];
        const int pivot = p->fate[row] == WAITING ? best_pivot(p, row) : -1;
        if (pivot >= 0) take_row(p, row, pivot);
    }
}

static Stages peel(const Search *s, const Ints *rows, Rule rule) {
    Context *ctx = s->ctx;
    const KktRequest *r = s->r;
    Peeling p = {s,
                 rule,
                 NEW_ARRAY(ctx, int, 2 * s->n),
                 NULL,
                 NEW_ARRAY(ctx, uint8_t, r->j.rows),
                 .pivot = filled_ints(ctx, r->j.rows, -1)};
    p.all_users = p.users + s->n;
    EACH (int, row, *rows)
        EACH_IN_ROW (e, r->j, *row) p.all_users[r->j.column[e]] = ++p.users[r->j.column[e]];
    const int *distance = s->distance + s->n;
    for (int next = 0, oldest = 0; oldest < rows->count; peel_ready_rows(&p)) {
        const int old = rows->items[oldest];
        const int lag = next < rows->count ? distance[old] - distance[rows->items[next]] : -1;
        if (p.fate[old] == GONE) {
            oldest++;
        } else if (lag < 0 || lag > rule.patience) {
            take_row(&p, old, -1);
        } else {
            p.fate[rows->items[next]] = WAITING;
            PUSH(ctx, p.ready, rows->items[next]);
            next++;
        }
    }
    Stages stages = {.pivot = p.pivot, .other_equalities = rows->count - p.peeled.count};
    if (p.peeled.count >= FEWEST_EQUALITIES && 4 * stages.other_equalities <= rows->count)
        assign_levels(ctx, r, &p.peeled, &stages);
    RELEASE_ALL(ctx, p.users, p.fate, p.ready.items, p.peeled.items);
    return stages;
}

/* An equality that defines nothing becomes a stiff spring, which costs accuracy. */
static double drawback(const Stages *stages) {
    return stages->count ? cycles_of(stages->cost) * (1 + 0.1 * stages->other_equalities)
                         : HUGE_VAL;
}

Stages find_stages(Context *ctx, const KktRequest *r) {
    static const Rule rules[] = {{true, 2}, {true, INT_MAX}, {false, 2}};
    const int n = r->h.rows, nodes = n + r->j.rows;
    int equalities = 0;
    for (int i = 0; i < r->j.rows; i++) equalities += r->is_equality[i];
    Stages best = {0};
    if (equalities < FEWEST_EQUALITIES || 8 * equalities < n) return best;
    Search s = {ctx,
                r,
                sparse_transpose(ctx, &r->j, n, NULL),
                n,
                (int)(5 * sqrt(nodes)),
                filled_ints(ctx, nodes, -1)};
    bool is_settled = false;
    for (int end = 0; end < 2 && !is_settled; end++) {
        const Ints rows = rows_from_end(&s, end);
        is_settled = !is_thin(&s);
        for (int k = 0; k < COUNT_OF(rules) && !is_settled; k++) {
            Stages stages = peel(&s, &rows, rules[k]);
            if (drawback(&stages) < drawback(&best)) {
                const Stages worse = best;
                best = stages;
                stages = worse;
            }
            RELEASE_ALL(ctx, stages.pivot, stages.level, stages.last);
            is_settled =
                r->is_hurried || (best.count && !best.has_copies && !best.other_equalities);
        }
        release(ctx, rows.items);
    }
    sparse_free(ctx, &s.by_column);
    release(ctx, s.distance);
    release(ctx, s.reached.items);
    return best;
}
