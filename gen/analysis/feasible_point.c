/* A solver's point is feasible only to a tolerance. Intervals decide the inequalities, and interval Newton
 * finds a true root of the nonlinear equations next to it. */
#include "analysis/feasibility.h"

#include "analysis/kkt_system.h"
#include "analysis/narrowing.h"
#include "support/dense.h"

enum { MOST_EQUATIONS = 300, MOST_ROUNDED = 2000 };

typedef struct {
    Analysis *a;
    Conditions rows; /* and last the objective */
    Interval *box;
    bool is_strict, is_whole;
} Candidate;

/* With `are_solved`, the equations hold somewhere in the box. */
static Standing standing_in_box(Candidate *c, bool are_solved) {
    const Model *model = c->a->model;
    Standing standing = are_solved ? NEXT_TO_ROOT : EXACTLY;
    double *value = values_at(model, NULL);
    for (int j = 0; j < model->variables.count && standing; j++) {
        const Variable *v = &model->variables.items[j];
        const bool is_fractional = !is_point(c->box[j]) || c->box[j].low != floor(c->box[j].low);
        if (!lies_within(c->box[j], (Interval){value[v->lower], value[v->upper]}) ||
            (c->is_whole && is_held_integer(c->a, j) && is_fractional))
            standing = NOT_SHOWN;
    }
    release(model->ctx, value);
    if (enclose(c->rows.g, &c->rows.order, (Leaves){c->box, c->rows.inputs}, c->rows.range) &
        MAY_FAIL)
        return NOT_SHOWN;
    EACH (Condition, row, c->rows.list) {
        const Interval u = c->rows.range[row->node], allowed = row->allowed;
        const bool is_linear = node_of(c->rows.g, row->node)->degree <= 1;
        if (row->row < 0 || (are_solved && is_point(allowed))) continue;
        if (c->is_strict && !is_linear ? u.low > allowed.low && u.high < allowed.high
                                       : lies_within(u, allowed))
            continue;
        const double excess = fmax(allowed.low - u.low, u.high - allowed.high);
        if (!is_linear || !(excess <= 1e-9 * fmax(iv_largest(u), 1) + 10 * (u.high - u.low)))
            return NOT_SHOWN;
        standing = standing ? BUT_FOR_ROUNDING : NOT_SHOWN;
    }
    return standing;
}

/* One unknown for each equation, from the variables with room on both sides, so that the columns are independent. */
static bool chooses_unknowns(const Candidate *c, KktSystem *k, const Interval *point) {
    Context *ctx = c->a->ctx;
    Equations *e = &k->equations;
    const int count = e->rows.count;
    int *place = filled_ints(ctx, k->n + k->m, -1);
    double *columns = NEW_ARRAY(ctx, double, (size_t)(k->n + count + 1) * count),
           *basis = columns + (size_t)k->n * count;
    bool *is_taken = NEW_ARRAY(ctx, bool, k->n);
    for (int r = 0; r < count; r++) place[e->rows.items[r]] = r;
    enclose_sketch(&k->sketch, &e->order, point);
    EACH (Derivative, d, e->jacobian)
        if (place[d->row] >= 0 && d->column < k->n)
            columns[d->column * count + place[d->row]] = centre_of(k->sketch.range[d->value]);
    for (int round = 0; round < 4; round++)
        for (int j = 0; j < k->n && e->unknowns.count < count; j++) {
            const double x = point[j].low, room = fmin(x - c->a->box[j].low, c->a->box[j].high - x),
                         *column = columns + j * count;
            if (is_taken[j] || !(room > 1e-7 * (1 + fabs(x))) ||
                (c->is_whole && is_held_integer(c->a, j)))
                continue;
            og_copy(basis + e->unknowns.count * count, column, count);
            is_taken[j] =
                extends_basis(basis, e->unknowns.count, count,
                              0.3 * pow(100, -round) * fmax(sqrt(dot(column, column, count)), 0.1));
            if (is_taken[j]) PUSH(ctx, e->unknowns, j);
        }
    return e->unknowns.count == count;
}

static bool solves_equations(Candidate *c) {
    Context *ctx = c->a->ctx;
    const Model *model = c->a->model;
    int count = 0;
    bool is_nonlinear = false;
    EACH (Condition, row, c->rows.list) {
        count += is_point(row->allowed);
        is_nonlinear |= is_point(row->allowed) && node_of(c->rows.g, row->node)->degree > 1;
    }
    if (!is_nonlinear || count > MOST_EQUATIONS ||
        model->variables.count + model->constraints.count > MOST_ROUNDED ||
        model->graph.nodes.count > 300000)
        return false;
    KktSystem *k = new_kkt_system(c->a, false);
    Interval *point = copy_box(ctx, k->sketch.box.items, k->sketch.box.count);
    memcpy(point, c->box, (size_t)k->n * sizeof *point);
    for (int i = 0; i < k->m; i++) {
        k->equations.target[k->n + i] = k->limits[i].low;
        if (is_point(k->limits[i])) PUSH(ctx, k->equations.rows, k->n + i);
    }
    if (!chooses_unknowns(c, k, point) || !finds_root(&k->equations, point) ||
        !proves_root(&k->equations, point, NULL))
        return false;
    memcpy(c->box, point, (size_t)k->n * sizeof *point);
    return true;
}

Standing standing_of(Analysis *a, double *x, bool is_strict, bool is_whole) {
    const int n = a->model->variables.count;
    Candidate c = {a, conditions_of(a->model, ALL_ROWS), NEW_ARRAY(a->ctx, Interval, n), is_strict,
                   is_whole};
    if (!is_strict) add_objective(&c.rows, a->model);
    Standing standing = NOT_SHOWN;
    for (int decimals = n > MOST_ROUNDED ? 6 : 0; decimals <= 6 && standing != EXACTLY;
         decimals++) {
        for (int j = 0; j < n; j++)
            c.box[j] =
                at_point(og_clamp(to_decimals(x[j], decimals), a->box[j].low, a->box[j].high));
        standing = standing_in_box(&c, false);
    }
    if (standing != EXACTLY) {
        for (int j = 0; j < n; j++)
            c.box[j] = at_point(og_clamp(x[j], a->box[j].low, a->box[j].high));
        standing = standing_in_box(&c, false);
    }
    if (!standing && solves_equations(&c)) standing = standing_in_box(&c, true);
    for (int j = 0; j < n && standing; j++) x[j] = centre_of(c.box[j]);
    end_conditions(&c.rows);
    release(a->ctx, c.box);
    return standing;
}
