/* Splits rows into terms, and decides what becomes a shared value.
 *
 * A term is differentiated as a whole, so it must be small. A long sum or a large operand inside
 * one is cut out, and computed as a row of its own. A named expression stays inside its users where
 * together they are small, like the stages of one Runge-Kutta step; otherwise it is cut out too. */
#include "plan/terms.h"

enum {
    CHEAP_NAME = 16,      /* nodes; anything smaller is simply computed by each user */
    LARGEST_GROUP = 2500, /* nodes in terms that are tied together by names */
    MOST_TIED_TERMS = 96,
    LARGEST_HESSIAN = 16000, /* nodes times variables */
};

/* The operand that a node merely scales by a number, or NO_EXPR. */
static Expr scaled_operand(const Graph *g, const Node *node) {
    if (node->op == OP_NEG || (node->op == OP_DIV && is_constant(g, node->v))) return node->u;
    return node->op == OP_MUL && is_constant(g, node->u) ? node->v : NO_EXPR;
}

static bool is_additive(const Graph *g, const Node *node) {
    return node->op == OP_ADD || node->op == OP_SUB || scaled_operand(g, node) != NO_EXPR;
}

static NodeInfo classify(Split *split, Expr e) {
    const Node *node = node_of(split->g, e);
    if (!arity_of(node) || !is_active(split, e))
        return (NodeInfo){1, is_active(split, e), .is_cut = arity_of(node) > 0};
    const bool adds = is_additive(split->g, node), names = node->op == OP_NAMED;
    int size = !names, width = 0;
    bool is_costly = op_is_function((Op)node->op) && node->op > OP_TRUNC;
    for (int a = 0; a < arity_of(node); a++) {
        NodeInfo *argument = &split->info.items[node->arg[a]];
        const Node *inner = node_of(split->g, node->arg[a]);
        const bool continues = names || (adds && is_additive(split->g, inner));
        const bool apart =
            (argument->is_cut && !continues) || (inner->op == OP_NAMED && argument->is_costly);
        size += apart ? 1 : argument->size;
        width += apart ? is_active(split, node->arg[a]) : argument->width;
        is_costly |= argument->is_costly;
        argument->parents += argument->parents < UINT8_MAX;
    }
    if (!adds && !names) width = 1;
    return (NodeInfo){(uint8_t)min_int(size, UINT8_MAX), (uint8_t)min_int(width, UINT8_MAX),
                      .is_cut =
                          width > split->grain.widest_sum || size > split->grain.largest_operand,
                      .is_costly = is_costly || size > CHEAP_NAME};
}

static void classify_new_nodes(Split *split) {
    while (split->info.count < split->g->nodes.count) {
        const NodeInfo info = classify(split, split->info.count);
        PUSH(split->ctx, split->info, info);
    }
}

bool is_read(const Split *split, Expr e) {
    const NodeInfo *info = &split->info.items[e];
    const Op op = op_of(split->g, e);
    return op == OP_VAR || op == OP_INPUT || (info->is_cut && !info->is_open);
}

/* Part of a row that is still to be split: coefficient * factor * node. */
typedef struct {
    double coefficient;
    Expr factor; /* depends on inputs alone */
    Expr node;
} Piece;
typedef LIST(Piece) Pieces;

/* Equal terms of a row are added up. */
static void add_term(Split *split, int row, Piece piece) {
    Graph *g = split->g;
    if (is_constant(g, piece.node)) {
        piece.coefficient *= node_of(g, piece.node)->value;
        piece.node = ONE;
    }
    const Expr node = ex_mul(g, piece.factor, piece.node);
    classify_new_nodes(split);
    int *last = &split->info.items[node].mark;
    if (*last >= split->first_term.items[row] && *last < split->terms.count &&
        split->terms.items[*last].node == node) {
        split->terms.items[*last].coefficient += piece.coefficient;
        return;
    }
    *last = split->terms.count;
    PUSH(split->ctx, split->terms, (Term){piece.coefficient, node, row, 0});
}

/* A name is opened if it is a long sum with one user, or short and linear. Opening one twice in a
 * row could take exponential time. */
static bool opens_name(Split *split, int row, Expr e) {
    NodeInfo *info = &split->info.items[e];
    if (e == split->rows.items[row].value && info->is_listed) return true;
    const bool is_long_sum = info->width > split->grain.widest_sum && info->parents <= 1;
    const bool is_plain = !info->is_costly && !info->is_cut && node_of(split->g, e)->degree == 1;
    if (!is_plain && (!is_long_sum || info->mark == -1 - row)) return false;
    info->mark = -1 - row;
    return true;
}

/* Push the parts of a piece, the first one last. False if it has none. */
static bool open_piece(Split *split, int row, Piece p, Pieces *stack) {
    Graph *g = split->g;
    const Node node = *node_of(g, p.node);
    const NodeInfo *info = split->info.items;
    Piece part = {p.coefficient, p.factor, scaled_operand(g, &node)};
    if (!is_active(split, p.node)) return false;
    if (node.op == OP_ADD || node.op == OP_SUB) {
        PUSH(split->ctx, *stack,
             (Piece){node.op == OP_ADD ? p.coefficient : -p.coefficient, p.factor, node.v});
        part.node = node.u;
    } else if (part.node != NO_EXPR) {
        part.coefficient = node.op == OP_NEG   ? -p.coefficient
                           : node.op == OP_MUL ? p.coefficient * node_of(g, node.u)->value
                                               : p.coefficient / node_of(g, node.v)->value;
    } else if (node.op == OP_NAMED && opens_name(split, row, p.node)) {
        part.node = node.u;
    } else if (node.op == OP_MUL && !is_active(split, node.u) && info[node.v].is_cut) {
        /* An input times a long sum. */
        part = (Piece){p.coefficient, ex_mul(g, p.factor, node.u), node.v};
    } else if ((node.op == OP_MUL || node.op == OP_DIV) && !is_active(split, node.v) &&
               info[node.u].is_cut) {
        part = (Piece){p.coefficient, ex_binary(g, (Op)node.op, p.factor, node.v), node.u};
    } else {
        return false;
    }
    PUSH(split->ctx, *stack, part);
    return true;
}

static void split_row(Split *split, int row, Pieces *stack) {
    const int first = split->first_term.items[row];
    PUSH(split->ctx, *stack, (Piece){1, ONE, split->rows.items[row].value});
    while (stack->count) {
        const Piece piece = stack->items[--stack->count];
        if (!open_piece(split, row, piece, stack)) add_term(split, row, piece);
    }
    int kept = first;
    for (int t = first; t < split->terms.count; t++) {
        if (split->terms.items[t].coefficient == 0) continue;
        split->terms.items[kept] = split->terms.items[t];
        split->terms.items[kept].group = kept;
        kept++;
    }
    split->terms.count = kept;
    PUSH(split->ctx, split->first_term, kept);
}

static int find_group(Split *split, int term) {
    Term *terms = split->terms.items;
    while (terms[term].group != term) term = terms[term].group = terms[terms[term].group].group;
    return term;
}

void join_groups(Split *split, int a, int b) {
    a = find_group(split, a);
    b = find_group(split, b);
    split->terms.items[max_int(a, b)].group = min_int(a, b);
}

Sparse list_elements(Split *split) {
    Entries entries = {0};
    int *element = NEW_ARRAY(split->ctx, int, split->terms.count), count = 0;
    for (int t = 0; t < split->terms.count; t++) {
        if (split->terms.items[t].group < 0) continue;
        const int first = find_group(split, t);
        element[t] = first == t ? count++ : element[first];
        add_entry(split->ctx, &entries, element[t], t);
    }
    release(split->ctx, element);
    return sparse_from(split->ctx, count, &entries);
}

static void set_open(Split *split, const int *terms, int count, bool is_open) {
    for (int k = 0; k < count; k++) {
        const Expr e = split->terms.items[terms[k]].node;
        split->info.items[e].is_open =
            is_open && is_active(split, e) && op_of(split->g, e) != OP_NAMED;
    }
}

static bool is_computed(const void *split, Expr e) { return !is_read(split, e); }

void open_terms(Split *split, const int *terms, int count, Ints *order) {
    Expr few[MOST_TIED_TERMS];
    Expr *roots = count <= COUNT_OF(few) ? few : NEW_ARRAY(split->ctx, Expr, count);
    for (int k = 0; k < count; k++) roots[k] = split->terms.items[terms[k]].node;
    set_open(split, terms, count, true);
    order->count = 0;
    graph_walk(split->g, roots, count, is_computed, split, order);
    if (roots != few) release(split->ctx, roots);
}

void close_terms(Split *split, const int *terms, int count) {
    set_open(split, terms, count, false);
}

static bool is_tying_name(const Split *split, Expr e) {
    const NodeInfo *info = &split->info.items[e];
    return op_of(split->g, e) == OP_NAMED && info->is_costly && !info->is_cut;
}

/* A name that an earlier term has explored is not explored again. */
static bool is_unexplored(const void *user, Expr e) {
    const Split *split = user;
    return !is_read(split, e) && !(is_tying_name(split, e) && split->info.items[e].users);
}

/* Note the shared and derived values that a term reads, and tie it to the others that use its
 * costly names. A name's slot holds its first user meanwhile. */
static void explore_term(Split *split, int t, Ints *order, Ints *names) {
    const Term term = split->terms.items[t];
    set_open(split, &t, 1, true);
    order->count = 0;
    graph_walk(split->g, &term.node, 1, is_unexplored, split, order);
    EACH (Expr, e, *order) {
        NodeInfo *info = &split->info.items[*e];
        if (is_tying_name(split, *e)) {
            if (!info->users) PUSH(split->ctx, *names, *e);
            if (!info->users) info->slot = t;
            info->users += info->users < UINT8_MAX;
            join_groups(split, t, info->slot);
        }
        if (!info->is_cut || info->is_open || info->is_listed) continue;
        info->is_listed = true;
        PUSH(split->ctx, *(is_active(split, *e) ? &split->shared : &split->derived), *e);
        if (!is_active(split, *e)) continue;
        const Node *node = node_of(split->g, *e);
        const Family *statement = node->op == OP_NAMED && node->index >= 0
                                      ? &split->model->named_families.items[node->index]
                                      : split->rows.items[term.row].statement;
        PUSH(split->ctx, split->rows, (Row){*e, ARRAY_SHARED, 0, 0, statement});
    }
    set_open(split, &t, 1, false);
}

static void collect_terms(Split *split, const Rows *rows, Ints *names) {
    split->rows.count = split->terms.count = split->first_term.count = 0;
    split->shared.count = split->derived.count = names->count = 0;
    EACH (NodeInfo, info, split->info) {
        info->is_listed = false;
        info->users = 0;
        info->mark = 0;
    }
    EACH (Row, row, *rows) PUSH(split->ctx, split->rows, *row);
    PUSH(split->ctx, split->first_term, 0);
    Pieces stack = {0};
    Ints order = {0};
    for (int row = 0; row < split->rows.count; row++) {
        split_row(split, row, &stack);
        for (int t = split->first_term.items[row]; t < split->terms.count; t++)
            if (arity_of(node_of(split->g, split->terms.items[t].node)))
                explore_term(split, t, &order, names);
    }
    release(split->ctx, stack.items);
    release(split->ctx, order.items);
}

static bool is_too_large(Split *split, const int *terms, int count, Ints *order) {
    if (count > MOST_TIED_TERMS) return true;
    int variables = 0;
    open_terms(split, terms, count, order);
    EACH (Expr, e, *order) variables += is_read(split, *e) && has_variables(split->g, *e);
    close_terms(split, terms, count);
    return order->count > LARGEST_GROUP || order->count * variables > LARGEST_HESSIAN;
}

/* In each group that is too large, cut the names with at least `users` users. False if no group
 * is too large. */
static bool cut_names(Split *split, const Ints *names, int users) {
    Sparse elements = list_elements(split);
    bool *too_large = NEW_ARRAY(split->ctx, bool, split->terms.count), any = false;
    Ints order = {0};
    for (int e = 0; e < elements.rows; e++) {
        const int *terms = elements.column + elements.start[e];
        too_large[terms[0]] =
            is_too_large(split, terms, elements.start[e + 1] - elements.start[e], &order);
    }
    EACH (Expr, name, *names) {
        NodeInfo *info = &split->info.items[*name];
        if (!too_large[find_group(split, info->slot)]) continue;
        info->is_cut = max_int(info->users, info->parents) >= users;
        any = true;
    }
    release(split->ctx, too_large);
    release(split->ctx, order.items);
    sparse_free(split->ctx, &elements);
    return any;
}

/* Number the shared values in the graph's order, in which each comes after those that it reads. */
static void number_and_level(Split *split, int given, int first_free) {
    NodeInfo *info = split->info.items;
    Row *rows = split->rows.items;
    sort_ints(split->shared.items, split->shared.count);
    sort_ints(split->derived.items, split->derived.count);
    for (int k = 0; k < split->derived.count; k++)
        info[split->derived.items[k]].slot = first_free + k;
    for (int r = given; r < split->rows.count; r++) info[rows[r].value].mark = r;
    Ints order = {0};
    split->levels = 1;
    for (int k = 0; k < split->shared.count; k++) {
        const int r = info[split->shared.items[k]].mark;
        rows[r].array = split->active == ON_VARIABLES ? ARRAY_SHARED : ARRAY_PARAMETER;
        rows[r].index = info[rows[r].value].slot =
            split->active == ON_VARIABLES ? k : first_free + k;
        for (int t = split->first_term.items[r]; t < split->first_term.items[r + 1]; t++) {
            open_terms(split, &t, 1, &order);
            EACH (Expr, e, order)
                if (is_read(split, *e) && info[*e].is_cut && is_active(split, *e))
                    rows[r].level = max_int(rows[r].level, rows[info[*e].mark].level + 1);
            close_terms(split, &t, 1);
        }
        split->levels = max_int(split->levels, rows[r].level + 2);
    }
    for (int r = 0; r < given; r++) rows[r].level = split->levels - 1;
    release(split->ctx, order.items);
}

/* Terms of different levels run at different times, so a name that both use is computed twice. */
static void part_groups_by_level(Split *split) {
    Sparse elements = list_elements(split);
    Term *terms = split->terms.items;
    for (int e = 0; e < elements.rows; e++)
        EACH_IN_ROW (p, elements, e) {
            int q = elements.start[e];
            const int level = split->rows.items[terms[elements.column[p]].row].level;
            while (split->rows.items[terms[elements.column[q]].row].level != level) q++;
            terms[elements.column[p]].group = elements.column[q];
        }
    sparse_free(split->ctx, &elements);
}

void split_rows(Split *split, const Rows *rows, int first_free) {
    Ints names = {0};
    classify_new_nodes(split);
    collect_terms(split, rows, &names);
    /* The most widely used names go first: that often leaves the rest in small groups. */
    for (int users = 16; names.count && cut_names(split, &names, users); users /= users > 2 ? 8 : 4)
        collect_terms(split, rows, &names);
    number_and_level(split, rows->count, first_free);
    if (names.count && split->levels > 1) part_groups_by_level(split);
    release(split->ctx, names.items);
}

void split_free(Split *split) {
    release(split->ctx, split->info.items);
    release(split->ctx, split->rows.items);
    release(split->ctx, split->first_term.items);
    release(split->ctx, split->terms.items);
}
