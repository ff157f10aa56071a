/* Which terms are computed together. Each round proposes ties between elements, and a connected
 * set is merged whole or not at all. A greedy merge would cut a regular model at arbitrary places
 * and so give it many shapes. */
#include "plan/terms.h"

enum {
    SHORT_ROW = 20,    /* terms */
    SMALL_MODEL = 80,  /* terms; up to this, even rows without an index are written as formulas */
    TINY_MODEL = 100,  /* nodes; up to this, the whole model is one straight piece of code */
    MOST_SHARING = 12, /* elements merged because they share work */
};

typedef struct {
    Split *split;
    Sparse elements;
    int *set; /* union-find over the elements */
    Ints order;
} Round;

static Round begin_round(Split *split) {
    Round round = {.split = split, .elements = list_elements(split)};
    round.set = NEW_ARRAY(split->ctx, int, round.elements.rows);
    for (int e = 0; e < round.elements.rows; e++) round.set[e] = e;
    return round;
}

static int set_of(Round *round, int e) {
    while (round->set[e] != e) e = round->set[e] = round->set[round->set[e]];
    return e;
}

static const int *terms_of(const Round *round, int e) {
    return round->elements.column + round->elements.start[e];
}
static int length_of(const Round *round, int e) {
    return round->elements.start[e + 1] - round->elements.start[e];
}

static void tie(Round *round, int a, int b) {
    const Sparse *elements = &round->elements;
    if (element_level(round->split, elements, a) != element_level(round->split, elements, b))
        return;
    a = set_of(round, a);
    b = set_of(round, b);
    round->set[max_int(a, b)] = min_int(a, b);
}

/* Merge each set whose excess[], indexed by its first element, is not positive. */
static bool end_round(Round *round, int *excess) {
    bool merged = false;
    for (int e = 0; e < round->elements.rows; e++) {
        const int first = set_of(round, e);
        if (first == e || excess[first] > 0) continue;
        join_groups(round->split, terms_of(round, e)[0], terms_of(round, first)[0]);
        merged = true;
    }
    Context *ctx = round->split->ctx;
    sparse_free(ctx, &round->elements);
    release(ctx, round->set);
    release(ctx, round->order.items);
    release(ctx, excess);
    return merged;
}

static bool is_dear(const Graph *g, Expr e) {
    const Op op = op_of(g, e);
    return op > OP_TRUNC || op == OP_ATAN2 || op == OP_DIV ||
           (op == OP_POW && node_of(g, e)->v != TWO);
}

/* Tie the element to the first that offered the same key. */
static void offer_key(Round *round, Set *keys, Ints *owners, Atom key, int e) {
    if (set_add(round->split->ctx, keys, &key)) PUSH(round->split->ctx, *owners, e);
    else tie(round, e, owners->items[(int)set_find(keys, &key)]);
}

/* Tie elements that have a dear operation in common or, `by_variables`, all their variables: the
 * derivative of sin(x) is the other's cos(x). */
static bool merge_shared_work(Split *split, bool by_variables) {
    Round round = begin_round(split);
    Set keys = {.dimension = 1};
    Ints owners = {0};
    for (int e = 0; e < round.elements.rows; e++) {
        Atom support = 0;
        bool has_dear = false;
        open_terms(split, terms_of(&round, e), length_of(&round, e), &round.order);
        EACH (Expr, node, round.order) {
            if (!is_active(split, *node)) continue;
            if (is_read(split, *node)) support += hash_mix(1, (uint64_t)*node);
            if (is_read(split, *node) || !is_dear(split->g, *node)) continue;
            has_dear = true;
            if (!by_variables) offer_key(&round, &keys, &owners, (Atom)*node, e);
        }
        close_terms(split, terms_of(&round, e), length_of(&round, e));
        if (by_variables && has_dear) offer_key(&round, &keys, &owners, support, e);
    }
    int *excess = filled_ints(split->ctx, round.elements.rows, -MOST_SHARING);
    for (int e = 0; e < round.elements.rows; e++) excess[set_of(&round, e)] += length_of(&round, e);
    set_clear(split->ctx, &keys);
    release(split->ctx, owners.items);
    return end_round(&round, excess);
}

/* Whether the row reads best as one formula in a loop over its statement. */
static bool is_formula(const Split *split, int row) {
    const int length = split->first_term.items[row + 1] - split->first_term.items[row];
    return length <= SHORT_ROW &&
           (split->rows.items[row].statement->count > 1 || split->terms.count <= SMALL_MODEL);
}

/* Tie the elements of each short row. A set is merged if one of its elements already touches all
 * of its rows, which keeps neighbouring rows from forming a chain. */
static bool merge_rows(Split *split) {
    Round round = begin_round(split);
    Context *ctx = split->ctx;
    int *owner = filled_ints(ctx, split->rows.count, -1),
        *touched = NEW_ARRAY(ctx, int, round.elements.rows);
    for (int e = 0; e < round.elements.rows; e++)
        for (int k = 0, last = -1; k < length_of(&round, e); k++) {
            const int row = split->terms.items[terms_of(&round, e)[k]].row;
            if (row == last || !is_formula(split, row)) continue;
            touched[e]++;
            last = row;
            if (owner[row] < 0) owner[row] = e;
            else tie(&round, e, owner[row]);
        }
    int *excess = NEW_ARRAY(ctx, int, round.elements.rows);
    for (int e = 0; e < round.elements.rows; e++) {
        const int first = set_of(&round, e);
        excess[first] = min_int(excess[first], -touched[e]);
    }
    for (int row = 0; row < split->rows.count; row++)
        if (owner[row] >= 0) excess[set_of(&round, owner[row])]++;
    release(ctx, owner);
    release(ctx, touched);
    return end_round(&round, excess);
}

static bool merge_work(Split *split) {
    const bool merged = merge_shared_work(split, false);
    return merge_shared_work(split, true) || merged;
}

/* A row's linear part is one element if the row is short, and otherwise goes to a table. */
static void place_linear_terms(Split *split) {
    for (int row = 0; row < split->rows.count; row++)
        for (int t = split->first_term.items[row], first = -1; t < split->first_term.items[row + 1];
             t++) {
            const Expr e = split->terms.items[t].node;
            if (is_formula(split, row) &&
                (e == ONE || !is_active(split, e) || !arity_of(node_of(split->g, e)))) {
                if (first < 0) first = t;
                join_groups(split, first, t);
            } else if (op_of(split->g, e) == OP_VAR) {
                split->terms.items[t].group = -1;
            }
        }
}

bool group_as_one(Split *split, int most_nodes) {
    if (split->terms.count > most_nodes || split->levels > 1) return false;
    int *all = NEW_ARRAY(split->ctx, int, split->terms.count), variables = 0;
    Ints order = {0};
    for (int t = 0; t < split->terms.count; t++) all[t] = t;
    open_terms(split, all, split->terms.count, &order);
    close_terms(split, all, split->terms.count);
    EACH (Expr, e, order) variables += op_of(split->g, *e) == OP_VAR;
    release(split->ctx, order.items);
    release(split->ctx, all);
    if (order.count + split->terms.count > most_nodes || order.count * variables > 25 * most_nodes)
        return false;
    EACH (Term, term, split->terms) term->group = 0;
    return true;
}

void group_terms(Split *split) {
    if (group_as_one(split, split->active == ON_VARIABLES ? TINY_MODEL : TINY_MODEL / 4)) return;
    place_linear_terms(split);
    bool (*const rounds[])(Split *) = {merge_work, merge_rows};
    int *before = NEW_ARRAY(split->ctx, int, split->terms.count), size = code_size(split);
    for (int r = 0; r < COUNT_OF(rounds); r++) {
        for (int t = 0; t < split->terms.count; t++) before[t] = split->terms.items[t].group;
        const int new_size = rounds[r](split) ? code_size(split) : size;
        if (new_size <= 2 * size + TINY_MODEL) size = new_size;
        else
            for (int t = 0; t < split->terms.count; t++) split->terms.items[t].group = before[t];
    }
    release(split->ctx, before);
}
