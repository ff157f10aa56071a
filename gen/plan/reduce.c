/* Finds fixed and unused variables, rows that are bounds, and rows that nothing can change. */
#include "plan/reduce.h"

#include "plan/classify.h"

#include <math.h>

/* The range that constant bounds leave a variable, to see whether two of them pin it. */
typedef struct {
    double lower, upper;
} Range;

static void narrow(const Graph *g, Range *range, Expr lower, Expr upper) {
    if (is_constant(g, lower)) range->lower = fmax(range->lower, node_of(g, lower)->value);
    if (is_constant(g, upper)) range->upper = fmin(range->upper, node_of(g, upper)->value);
}

static bool *find_fixed(const Model *model, const bool *is_bound, const Sparsity *sparsity) {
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
        if (!is_bound[i]) continue;
        const Constraint *c = &model->constraints.items[i];
        const int j = sparsity->jacobian.column[sparsity->jacobian.start[i]];
        is_fixed[j] |= is_equality(c);
        if (op_of(g, c->body) == OP_VAR) narrow(g, &range[j], c->lower, c->upper);
    }
    for (int j = 0; j < n; j++) is_fixed[j] |= range[j].lower >= range[j].upper;
    release(model->ctx, range);
    return is_fixed;
}

/* A row such as floor(x) <= 3 has no derivative by x, yet it is not constant. */
static bool has_free_variable(Model *model, Expr body, const bool *is_fixed) {
    Graph *g = &model->graph;
    Ints nodes = {0};
    bool is_found = false;
    graph_walk(g, &body, 1, NULL, NULL, &nodes);
    EACH (Expr, e, nodes) is_found |= op_of(g, *e) == OP_VAR && !is_fixed[node_of(g, *e)->index];
    release(model->ctx, nodes.items);
    return is_found;
}

static void sort_rows(Model *model, const bool *is_bound, const Sparse *jacobian,
                      const bool *is_fixed, Reduced *r) {
    Context *ctx = model->ctx;
    Ints equalities = {0};
    for (int i = 0; i < model->constraints.count; i++) {
        const Constraint *c = &model->constraints.items[i];
        bool can_move = false;
        EACH_IN_ROW (p, *jacobian, i) can_move |= !is_fixed[jacobian->column[p]];
        if (!can_move && node_of(&model->graph, c->body)->degree == DEGREE_NONLINEAR)
            can_move = has_free_variable(model, c->body, is_fixed);
        if (is_infinite(&model->graph, c->lower) && is_infinite(&model->graph, c->upper)) continue;
        Ints *list = is_bound[i]      ? &r->bound_rows
                     : !can_move      ? &r->idle_rows
                     : is_equality(c) ? &equalities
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

Reduced reduce_model(Model *model, const Program *program, const Sparsity *sparsity,
                     SingleRows kept) {
    Context *ctx = model->ctx;
    const int n = model->variables.count;
    Reduced r = {0};
    bool *is_bound = NEW_ARRAY(ctx, bool, model->constraints.count);
    for (int i = 0; i < model->constraints.count; i++)
        is_bound[i] = program->is_single[i] && kept != ALL_SINGLE_ROWS &&
                      !(kept == SINGLE_EQUATIONS && is_equality(&model->constraints.items[i]));
    bool *is_fixed = find_fixed(model, is_bound, sparsity), *in_row = NEW_ARRAY(ctx, bool, n);
    sort_rows(model, is_bound, &sparsity->jacobian, is_fixed, &r);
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
    release(ctx, is_bound);
    release(ctx, is_fixed);
    release(ctx, in_row);
    release(ctx, new_number);
    return r;
}

void describe_reduction(Plan *plan, const Reduced *r) {
    Description *d = &plan->described;
    bool has_objective = false;
    EACH (int, j, r->variables) has_objective |= plan->sparsity.in_objective[*j];
    NUMBER(d, reduced.n, r->variables.count);
    NUMBER(d, reduced.m, r->rows.count);
    NUMBER(d, reduced.inequalities, r->inequalities);
    NUMBER(d, reduced.j_entries, r->jacobian.count);
    NUMBER(d, reduced.h_entries, r->hessian.count);
    NUMBER(d, reduced.bound_rows, r->bound_rows.count);
    NUMBER(d, reduced.idle_rows, r->idle_rows.count);
    NUMBER(d, reduced.has_objective, has_objective);
    NUMBER(d, reduced.has_successors, 0);
    NUMBER(d, reduced.has_convex_region, has_convex_region(plan->model, NULL));
    LISTED(d, reduced.x_source, r->variables);
    LISTED(d, reduced.row_source, r->rows);
    LISTED(d, reduced.j_source, r->jacobian_source);
    LISTED(d, reduced.h_source, r->hessian_source);
    PATTERN(d, reduced.j, r->jacobian);
    PATTERN(d, reduced.h, r->hessian);
    LISTED(d, reduced.bound_row, r->bound_rows);
    LISTED(d, reduced.idle_row, r->idle_rows);
}

KktChoice plan_reduced_kkt(Plan *plan, const Reduced *r, int form) {
    Context *ctx = plan->model->ctx;
    bool *is_equality = NEW_ARRAY(ctx, bool, r->rows.count + r->jacobian.count),
         *is_fixed = is_equality + r->rows.count;
    double *typical = NEW_ARRAY(ctx, double, r->jacobian.count);
    for (int i = r->inequalities; i < r->rows.count; i++) is_equality[i] = true;
    for (int p = 0; p < r->jacobian.count; p++) {
        const double value = plan->sparsity.typical[r->jacobian_source.items[p]];
        typical[p] = isfinite(value) ? value : 0;
        is_fixed[p] = !plan->sparsity.varies[r->jacobian_source.items[p]];
    }
    if (form == OG_COLUMNS)
        fail_command(ctx, "only a convex QP or an LP can be factorised by columns");
    const KktChoice choice =
        plan_kkt(&plan->described, &(KktRequest){r->hessian, r->jacobian, is_equality, typical,
                                                 is_fixed, false, form});
    release(ctx, is_equality);
    release(ctx, typical);
    return choice;
}
