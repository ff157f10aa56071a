/* Rows with one variable fix it or bound it. Then variables that the objective settles are fixed. */
#include "plan/qp_presolve.h"

#include "runtime/base.h"

bool is_no_bound(const Graph *g, Expr bound, int side) {
    return is_constant(g, bound) &&
           (side == UPPER ? 1 : -1) * node_of(g, bound)->value >= OG_NO_BOUND;
}

bool is_moderate(const Graph *g, Expr e) {
    return !is_no_bound(g, e, LOWER) && !is_no_bound(g, e, UPPER);
}

static void begin_presolve(Presolved *p) {
    const Graph *g = &p->q->model->graph;
    for (QpColumn *c = p->columns; c < p->columns + p->q->variables; c++)
        if (c->bound[LOWER] == c->bound[UPPER] && is_moderate(g, c->bound[LOWER]))
            c->bound[FIXED] = c->bound[LOWER];
    for (QpRow *r = p->rows; r < p->rows + p->q->rows; r++)
        r->is_kept =
            !is_no_bound(g, r->bound[LOWER], LOWER) || !is_no_bound(g, r->bound[UPPER], UPPER);
}

/* A search moves its bounds, so it keeps its own, and its rows. */
static bool is_integer(const Presolved *p, int j) {
    const Model *model = p->q->model;
    return j < model->variables.count && model->variables.items[j].is_integer;
}

/* The row's one variable, if it has a number for its coefficient and is still free; or NULL. */
static const Coefficient *single_entry(const Presolved *p, int i) {
    const int count = p->row_start[i + 1] - p->row_start[i];
    if (!count || !p->rows[i].is_kept) return NULL;
    const Coefficient *first = p->q->jacobian.items + p->row_start[i];
    if (count > 1 && first[count - 2].column != NO_VARIABLE) return NULL;
    const Coefficient *last = &first[count - 1];
    return last->column != NO_VARIABLE && last->atom == ONE && isfinite(last->factor) &&
                   p->columns[last->column].bound[FIXED] == NO_EXPR && !is_integer(p, last->column)
               ? last
               : NULL;
}

/* What one side of such a row says about the variable. */
static Expr bound_from_row(const Presolved *p, int i, int side, const Coefficient *entry) {
    Graph *g = &p->q->model->graph;
    Expr bound = p->rows[i].bound[side];
    for (const Coefficient *c = p->q->jacobian.items + p->row_start[i]; c < entry; c++)
        bound = ex_sub(g, bound, ex_scale(g, c->factor, c->atom));
    return ex_div(g, bound, ex_number(g, entry->factor));
}

static void hand_over(QpColumn *column, int kind, Expr bound, int row, const Coefficient *entry) {
    column->bound[kind] = bound;
    column->row[kind] = row;
    column->coefficient[kind] = entry->factor;
}

static void take_equality(Presolved *p, int i, const Coefficient *entry) {
    const Expr value = bound_from_row(p, i, LOWER, entry);
    if (!is_moderate(&p->q->model->graph, value)) return;
    hand_over(&p->columns[entry->column], FIXED, value, i, entry);
    p->rows[i].is_kept = false;
}

void take_row_as_bounds(Presolved *p, int i, const Coefficient *entry) {
    const Graph *g = &p->q->model->graph;
    QpColumn column = p->columns[entry->column];
    for (int side = LOWER; side <= UPPER; side++) {
        if (is_no_bound(g, p->rows[i].bound[side], side)) continue;
        const int own = entry->factor > 0 ? side : !side;
        const Expr bound = bound_from_row(p, i, side, entry), old = column.bound[own];
        if (is_constant(g, bound) && !is_moderate(g, bound)) return;
        if (!is_no_bound(g, old, own)) {
            if (!is_constant(g, bound) || !is_constant(g, old)) return;
            if ((own == UPPER ? 1 : -1) * (node_of(g, bound)->value - node_of(g, old)->value) >= 0)
                continue;
        }
        hand_over(&column, own, bound, i, entry);
    }
    if (column.bound[LOWER] == column.bound[UPPER]) column.bound[FIXED] = column.bound[LOWER];
    p->columns[entry->column] = column;
    p->rows[i].is_kept = false;
}

/* How a variable occurs in what is left. */
typedef struct {
    int entries;
    const Coefficient *entry; /* the last of them */
    bool is_curved, has_cost;
    bool may_gain, may_hurt; /* as it grows: in the objective, and in a row */
} Use;

bool *nonnegative_atoms(const Model *model) {
    const Graph *g = &model->graph;
    bool *is_nonnegative = NEW_ARRAY(model->ctx, bool, g->nodes.count);
    is_nonnegative[ONE] = true;
    EACH (Check, check, model->checks) {
        const Node *node = node_of(g, check->condition);
        if ((node->op == OP_LT || node->op == OP_LE) && is_constant(g, node->u) &&
            node_of(g, node->u)->value >= 0)
            is_nonnegative[node->v] = true;
    }
    return is_nonnegative;
}

static Use *uses_of(const Presolved *p) {
    const Quadratic *q = p->q;
    Use *use = NEW_ARRAY(q->model->ctx, Use, q->variables);
    bool *is_nonnegative = nonnegative_atoms(q->model);
    EACH (Coefficient, c, q->hessian) use[c->row].is_curved = use[c->column].is_curved = true;
    EACH (Coefficient, c, q->cost) {
        use[c->row].has_cost = true;
        use[c->row].may_gain |= !is_nonnegative[c->atom] || c->factor < 0;
    }
    release(q->model->ctx, is_nonnegative);
    EACH (Coefficient, c, q->jacobian) {
        if (c->column == NO_VARIABLE || !p->rows[c->row].is_kept) continue;
        const int ahead = c->factor > 0 ? UPPER : LOWER;
        use[c->column].entries++;
        use[c->column].entry = c;
        use[c->column].may_hurt |=
            c->atom != ONE || !is_no_bound(&q->model->graph, p->rows[c->row].bound[ahead], ahead);
    }
    return use;
}

static void take_slack(Presolved *p, int j, const Coefficient *entry) {
    const Graph *g = &p->q->model->graph;
    QpColumn *column = &p->columns[j];
    QpRow *row = &p->rows[entry->row];
    const int side = entry->factor > 0 ? LOWER : UPPER;
    if (entry->atom != ONE || row->slack[side] >= 0 || !is_constant(g, column->bound[LOWER]) ||
        !is_moderate(g, column->bound[LOWER]) || !is_no_bound(g, column->bound[UPPER], UPPER))
        return;
    column->bound[FIXED] = column->bound[LOWER];
    row->slack[side] = j;
    row->coefficient[side] = entry->factor;
    p->slacks++;
}

/* An unused variable stays at its start. One that stands for a kink under a bound, as in
 * abs(u) <= 1, may as well be at that bound. A kink's cost has its sign checked at run time. */
static void settle_columns(Presolved *p, bool prices_rows) {
    Model *model = p->q->model;
    Graph *g = &model->graph;
    Use *uses = uses_of(p);
    for (int j = 0; j < model->variables.count; j++) {
        QpColumn *column = &p->columns[j];
        const Use use = uses[j];
        const bool is_kink = j >= model->variables.count - model->kink_variables;
        if (column->bound[FIXED] != NO_EXPR || use.is_curved || is_integer(p, j)) continue;
        if (!use.entries && !use.has_cost) {
            const Expr value = ex_binary(
                g, OP_MIN,
                ex_binary(g, OP_MAX, model->variables.items[j].start, column->bound[LOWER]),
                column->bound[UPPER]);
            if (is_moderate(g, value)) column->bound[FIXED] = value;
        } else if (is_kink && !use.has_cost && !use.may_hurt &&
                   is_moderate(g, column->bound[UPPER])) {
            column->bound[FIXED] = column->bound[UPPER];
        } else if (prices_rows && use.entries == 1 &&
                   (is_kink || (use.has_cost && !use.may_gain))) {
            take_slack(p, j, use.entry);
        }
    }
    release(model->ctx, uses);
}

Presolved keep_whole(Quadratic *q) {
    Context *ctx = q->model->ctx;
    const Model *model = q->model;
    Graph *g = &q->model->graph;
    const Presolved p = {q, row_starts(ctx, &q->jacobian, q->rows),
                         NEW_ARRAY(ctx, QpColumn, q->variables), NEW_ARRAY(ctx, QpRow, q->rows)};
    const Variable sum = {ex_number(g, -HUGE_VAL), ex_number(g, HUGE_VAL)};
    for (int j = 0; j < q->variables; j++) {
        const Variable *v = j < model->variables.count ? &model->variables.items[j] : &sum;
        p.columns[j] = (QpColumn){{v->lower, v->upper, NO_EXPR}, {-1, -1, -1}};
    }
    for (int i = 0; i < q->rows; i++) {
        const Constraint c = i < model->constraints.count ? model->constraints.items[i]
                                                          : (Constraint){ZERO, ZERO, ZERO};
        p.rows[i] = (QpRow){{c.lower, c.upper}, {-1, -1}, .is_kept = true};
    }
    return p;
}

Presolved presolve_quadratic(Quadratic *q, bool prices_rows) {
    Presolved p = keep_whole(q);
    begin_presolve(&p);
    for (int wants_equality = 1; wants_equality >= 0; wants_equality--)
        for (int i = 0; i < q->model->constraints.count; i++) {
            if ((p.rows[i].bound[LOWER] == p.rows[i].bound[UPPER]) != wants_equality) continue;
            const Coefficient *entry = single_entry(&p, i);
            if (entry) (wants_equality ? take_equality : take_row_as_bounds)(&p, i, entry);
        }
    settle_columns(&p, prices_rows);
    return p;
}
