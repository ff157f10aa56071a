/* Finds fixed and unused variables, rows that are bounds, and rows that nothing can change. */
#include "plan/reduce.h"

#include <math.h>

static bool is_infinite(const Graph *g, Expr e) {
    return is_constant(g, e) && isinf(node_of(g, e)->value);
}

/* The range that constant bounds leave a variable, to see whether two of them pin it. */
typedef struct {
    double lower, upper;
} Range;

static void narrow(const Graph *g, Range *range, Expr lower, Expr upper) {
    if (is_constant(g, lower)) range->lower = fmax(range->lower, node_of(g, lower)->value);
    if (is_constant(g, upper)) range->upper = fmin(range->upper, node_of(g, upper)->value);
}

static bool *find_fixed(const Model *model, const Program *program, const Sparsity *sparsity) {
    const Graph *g = &model->graph;
    const int n = model->variables.count;
    bool *is_fixed = NEW_ARRAY(model->ctx, bool, n);
    Range *range = NEW_ARRAY(model->ctx, Range, n);
    for (int j = 0; j < n; j++) {
        const Variable *v = &model->variables.items[j];
        range[j] = (Range){-HUGE_VAL, HUGE_VAL};
        narrow(g, &range[j], v->lower, v->upper);
        is_fixed[j] = v->lower == v->upper;
    }
    for (int i = 0; i < model->constraints.count; i++) {
        if (!program->is_single[i]) continue;
        const Constraint *c = &model->constraints.items[i];
        const int j = sparsity->jacobian.column[sparsity->jacobian.start[i]];
        is_fixed[j] |= is_equality(c);
        if (op_of(g, c->body) == OP_VAR) narrow(g, &range[j], c->lower, c->upper);
    }
    for (int j = 0; j < n; j++) is_fixed[j] |= range[j].lower >= range[j].upper;
    release(model->ctx, range);
    return is_fixed;
}

static void sort_rows(const Model *model, const Program *program, const Sparse *jacobian,
                      const bool *is_fixed, Reduced *r) {
    Context *ctx = model->ctx;
    Ints equalities = {0};
    for (int i = 0; i < model->constraints.count; i++) {
        const Constraint *c = &model->constraints.items[i];
        bool can_move = false;
        EACH_IN_ROW (p, *jacobian, i) can_move |= !is_fixed[jacobian->column[p]];
        /* A row such as floor(x) <= 3 has no derivative, yet it is not constant. */
        can_move |= jacobian->start[i] == jacobian->start[i + 1] &&
                    node_of(&model->graph, c->body)->degree == DEGREE_NONLINEAR;
        if (is_infinite(&model->graph, c->lower) && is_infinite(&model->graph, c->upper)) continue;
        Ints *list = program->is_single[i] ? &r->bound_rows
                     : !can_move           ? &r->idle_rows
                     : is_equality(c)      ? &equalities
                                           : &r->rows;
        PUSH(ctx, *list, i);
    }
    r->inequalities = r->rows.count;
    EACH (int, row, equalities) PUSH(ctx, r->rows, *row);
    release(ctx, equalities.items);
}

static Sparse submatrix(Context *ctx, const Sparse *whole, const Ints *rows, const int *new_column,
                        int columns, Ints *source) {
    RowBuilder part = begin_rows(ctx, rows->count, columns);
    EACH (int, row, *rows) {
        EACH_IN_ROW (p, *whole, *row) {
            if (new_column[whole->column[p]] < 0) continue;
            add_column(&part, new_column[whole->column[p]]);
            PUSH(ctx, *source, p);
        }
        end_row(&part);
    }
    return end_rows(&part);
}

Reduced reduce_model(const Model *model, const Program *program, const Sparsity *sparsity) {
    Context *ctx = model->ctx;
    const int n = model->variables.count;
    Reduced r = {0};
    bool *is_fixed = find_fixed(model, program, sparsity), *in_row = NEW_ARRAY(ctx, bool, n);
    sort_rows(model, program, &sparsity->jacobian, is_fixed, &r);
    EACH (int, row, r.rows)
        EACH_IN_ROW (p, sparsity->jacobian, *row) in_row[sparsity->jacobian.column[p]] = true;
    int *new_number = filled_ints(ctx, n, -1);
    for (int j = 0; j < n; j++) { /* an unused variable stays at its start */
        if (is_fixed[j] || !(in_row[j] || sparsity->in_objective[j])) continue;
        new_number[j] = r.variables.count;
        PUSH(ctx, r.variables, j);
    }
    r.jacobian = submatrix(ctx, &sparsity->jacobian, &r.rows, new_number, n, &r.jacobian_source);
    r.hessian = submatrix(ctx, &sparsity->hessian, &r.variables, new_number, n, &r.hessian_source);
    release(ctx, is_fixed);
    release(ctx, in_row);
    release(ctx, new_number);
    return r;
}
