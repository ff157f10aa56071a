/* Derivatives and the KKT system as formulas. A multiplier is an extra input of the graph. */
#include "report/derivation.h"

#include "algebra/derive.h"
#include "algebra/evaluate.h"
#include "algebra/print.h"
#include "analysis/words.h"
#include "model/logic/logic.h"
#include "support/output.h"

#include <limits.h>

enum { MOST_LINES = 24, MOST_NODES_PRINTED = 60, LARGEST_DERIVED = 200000 /* Hessian entries */ };

typedef struct {
    Model *model;
    Graph *g;
    int most_lines, most_nodes;
    const char **names; /* of the named expressions' nodes */
    int named_nodes;
    double *x, *inputs, *value;
    double *weight; /* of each node that has a value; zero between uses */
    Text out;
} Sheet;

static Expr multiplier(const Sheet *s, int i) { return ex_input(s->g, s->model->inputs.count + i); }

static const char *node_name(void *user, Expr e) {
    const Sheet *s = user;
    const Node *node = node_of(s->g, e);
    const int inputs = s->model->inputs.count;
    if (node->op == OP_VAR) return variable_name(s->model, node->index);
    if (node->op != OP_INPUT) return e < s->named_nodes ? s->names[e] : NULL;
    return node->index < inputs
               ? member_name(s->model, &s->model->input_families, node->index)
               : format(s->g->ctx, "y.%s", row_name(s->model, node->index - inputs));
}

static const char *formula(Sheet *s, Expr e) {
    Text text = {.ctx = s->g->ctx};
    print_expression(&(Printer){s->g, &text, false, node_name, s, s->most_nodes}, e);
    return text.bytes;
}

static void evaluate_all(Sheet *s) {
    release(s->g->ctx, s->value);
    s->value = NEW_ARRAY(s->g->ctx, double, 2 * (size_t)s->g->nodes.count);
    s->weight = s->value + s->g->nodes.count;
    evaluate_graph(s->g, s->x, s->inputs, s->value);
}

/* The formula, and then what it is at the point, unless that is the same. */
static void add_line(Sheet *s, const char *left, Expr e, const char *at_point) {
    const char *text = formula(s, e);
    text_printf(&s->out, "  %s = %s", left, text);
    if (strcmp(text, at_point) != 0) text_printf(&s->out, "   -> %s", at_point);
    text_add(&s->out, "\n");
}

static const char *number(const Sheet *s, double value) {
    return isnan(value) ? "undefined" : format(s->g->ctx, "%.10g", value + 0.0);
}
static void add_value(Sheet *s, const char *left, Expr e) {
    add_line(s, left, e, number(s, s->value[e]));
}

/* Whether line k of `count` is shown. The first that is not says how many are left. */
static bool is_shown(Sheet *s, int k, int count) {
    if (k == s->most_lines && k < count)
        text_printf(&s->out, "  ... %d more; --all shows them\n", count - k);
    return k < count && k < s->most_lines;
}

static void write_point(Sheet *s) {
    const Model *model = s->model;
    text_add(&s->out, "At the point\n");
    for (int j = 0; is_shown(s, j, model->variables.count); j++)
        text_printf(&s->out, "  %s = %s\n", variable_name(s->model, j), number(s, s->x[j]));
    for (int k = 0; is_shown(s, k, model->named.count); k++) {
        const Expr e = model->named.items[k].value;
        if (s->names[e]) add_value(s, s->names[e], node_of(s->g, e)->u);
    }
}

static void write_objective(Sheet *s, bool has_hessian) {
    Context *ctx = s->g->ctx;
    const char *f = s->model->objective_family.name;
    const Output objective = {s->model->objective, ONE, ONE};
    const Derivatives gradient = derive_jacobian(s->g, &objective, 1);
    const Derivatives hessian =
        has_hessian ? derive_hessian(s->g, &objective, 1) : (Derivatives){0};
    evaluate_all(s);
    text_add(&s->out, "\nObjective\n");
    add_value(s, f, objective.value);
    if (gradient.count) text_add(&s->out, "\nGradient\n");
    for (int k = 0; is_shown(s, k, gradient.count); k++)
        add_value(s,
                  format(ctx, "d %s / d %s", f, variable_name(s->model, gradient.items[k].column)),
                  gradient.items[k].value);
    if (hessian.count) text_add(&s->out, "\nHessian (its lower triangle, without zeros)\n");
    for (int k = 0; is_shown(s, k, hessian.count); k++)
        add_value(s,
                  format(ctx, "d2 %s / d %s d %s", f, variable_name(s->model, hessian.items[k].row),
                         variable_name(s->model, hessian.items[k].column)),
                  hessian.items[k].value);
}

/* Row by row, and only as far as it is shown: all rows at once would each sweep the whole model. The
 * plan knows how many entries the others have. */
static Derivatives jacobian_to_show(Sheet *s, const Output *rows, const Sparse *pattern,
                                    int *count) {
    Derivatives shown = {0};
    int i = 0;
    for (; i < pattern->rows && shown.count <= s->most_lines; i++) {
        const Derivatives row = derive_jacobian(s->g, &rows[i], 1);
        EACH (Derivative, d, row) PUSH(s->g->ctx, shown, (Derivative){i, d->column, d->value});
        release(s->g->ctx, row.items);
    }
    *count = shown.count + pattern->count - pattern->start[i];
    return shown;
}

static void write_constraints(Sheet *s, const Output *rows, const Sparse *pattern) {
    int count;
    const Derivatives jacobian = jacobian_to_show(s, rows, pattern, &count);
    evaluate_all(s);
    text_add(&s->out, "\nConstraints (the left side minus the right)\n");
    for (int i = 0; is_shown(s, i, pattern->rows); i++)
        add_value(s, row_name(s->model, i), rows[i].value);
    text_add(&s->out, "\nJacobian J (without zeros)\n");
    for (int k = 0; is_shown(s, k, count); k++) {
        const Derivative *d = &ITEM(jacobian, k);
        add_value(s,
                  format(s->g->ctx, "d %s / d %s", row_name(s->model, d->row),
                         variable_name(s->model, d->column)),
                  d->value);
    }
}

/* With x and the inputs put in, what is left is linear in the multipliers. They are zero in the
 * sheet's values, and their coefficients come from one sweep backwards. */
static const char *in_multipliers(Sheet *s, Expr root) {
    Graph *g = s->g;
    Ints order = {0};
    graph_walk(g, &root, 1, NULL, NULL, &order);
    double *weight = s->weight;
    weight[root] = 1;
    for (int k = order.count - 1; k >= 0; k--) {
        const Expr e = order.items[k];
        const Node *node = node_of(g, e);
        if (!arity_of(node) || weight[e] == 0) continue;
        double arguments[3], slope[3];
        arguments_of(node, s->value, arguments);
        op_slopes((Op)node->op, arguments, s->value[e], slope);
        for (int a = 0; a < arity_of(node); a++) weight[node->arg[a]] += weight[e] * slope[a];
    }
    if (order.count) sort_ints(order.items, order.count);
    Expr sum = ex_number(g, s->value[root]);
    EACH (Expr, e, order)
        if (op_of(g, *e) == OP_INPUT && node_of(g, *e)->index >= s->model->inputs.count)
            sum = ex_add(g, sum, ex_scale(g, weight[*e], *e));
    EACH (Expr, e, order) weight[*e] = 0;
    release(g->ctx, order.items);
    return formula(s, sum);
}

static bool is_bound(const Sheet *s, Expr e) { return isfinite(s->value[e]); }

/* What a multiplier must meet, for something between two bounds. */
static void write_complementarity(Sheet *s, const char *name, const char *y, const char *lower,
                                  const char *upper) {
    const char *at_lower = s->model->maximizes ? "<=" : ">=",
               *at_upper = s->model->maximizes ? ">=" : "<=";
    if (lower && upper && strcmp(lower, upper) == 0)
        text_printf(&s->out, "  %s = %s,  %s is free\n", name, lower, y);
    else if (lower && upper)
        text_printf(&s->out,
                    "  %s <= %s <= %s,  %s %s 0 at the lower end, %s 0 at the upper, = 0 between\n",
                    lower, name, upper, y, at_lower, at_upper);
    else if (lower || upper)
        text_printf(&s->out, "  %s %s %s,  %s %s 0,  and one of the two holds with equality\n",
                    name, lower ? ">=" : "<=", lower ? lower : upper, y,
                    lower ? at_lower : at_upper);
}

static void write_conditions(Sheet *s) {
    const Model *model = s->model;
    Context *ctx = s->g->ctx;
    for (int i = 0; is_shown(s, i, model->constraints.count); i++) {
        const Constraint *c = &model->constraints.items[i];
        if (c->is_logical) continue;
        const Expr side = right_side(model, c);
        const char *lower = c->lower == side ? "0" : formula(s, c->lower),
                   *upper = c->upper == side ? "0" : formula(s, c->upper);
        write_complementarity(s, row_name(s->model, i), format(ctx, "y.%s", row_name(s->model, i)),
                              is_bound(s, c->lower) ? lower : NULL,
                              is_bound(s, c->upper) ? upper : NULL);
    }
    for (int j = 0; j < min_int(model->variables.count, s->most_lines); j++) {
        const Variable *v = &model->variables.items[j];
        write_complementarity(s, variable_name(s->model, j),
                              format(ctx, "z.%s", variable_name(s->model, j)),
                              is_bound(s, v->lower) ? formula(s, v->lower) : NULL,
                              is_bound(s, v->upper) ? formula(s, v->upper) : NULL);
    }
}

static void write_kkt_system(Sheet *s, const Output *rows, int m, bool has_hessian) {
    Graph *g = s->g;
    Output lagrangian = {s->model->objective, ONE, ONE};
    for (int i = 0; i < m; i++)
        if (!s->model->constraints.items[i].is_logical)
            lagrangian.value =
                ex_sub(g, lagrangian.value, ex_mul(g, multiplier(s, i), rows[i].value));
    const Derivatives slopes = derive_jacobian(g, &lagrangian, 1);
    const Derivatives hessian =
        has_hessian && m ? derive_hessian(g, &lagrangian, 1) : (Derivatives){0};
    evaluate_all(s);
    text_printf(&s->out, "\nKKT conditions, with duals y and reduced costs z%s\n  L = %s\n",
                first_logical(s->model) < 0 ? "" : ", leaving out the logic",
                formula(s, lagrangian.value));
    for (int k = 0; is_shown(s, k, slopes.count); k++) {
        const Derivative *d = &slopes.items[k];
        const Variable *v = &s->model->variables.items[d->column];
        const char *name = variable_name(s->model, d->column);
        const char *side =
            is_bound(s, v->lower) || is_bound(s, v->upper) ? format(g->ctx, "z.%s", name) : "0";
        add_line(s, format(g->ctx, "%s = d L / d %s", side, name), d->value,
                 in_multipliers(s, d->value));
    }
    write_conditions(s);
    if (hessian.count)
        text_add(&s->out, "\nKKT matrix [H J'; J 0], where H is the Hessian of L (its lower "
                          "triangle, without zeros)\n");
    for (int k = 0; is_shown(s, k, hessian.count); k++) {
        const Derivative *d = &hessian.items[k];
        add_line(s,
                 format(g->ctx, "d2 L / d %s d %s", variable_name(s->model, d->row),
                        variable_name(s->model, d->column)),
                 d->value, in_multipliers(s, d->value));
    }
}

static void name_expressions(Sheet *s) {
    const Model *model = s->model;
    s->named_nodes = s->g->nodes.count;
    s->names = NEW_ARRAY(model->ctx, const char *, s->named_nodes);
    EACH (Named, named, model->named) {
        if (op_of(s->g, named->value) != OP_NAMED || s->names[named->value]) continue;
        s->names[named->value] = named_name(model, named);
    }
}

void print_derivatives_text(const Plan *plan, bool shows_all) {
    Model *model = plan->model;
    Context *ctx = model->ctx;
    const int n = model->variables.count, m = model->constraints.count;
    Sheet s = {model, &model->graph, shows_all ? INT_MAX : MOST_LINES,
               shows_all ? 20 * MOST_NODES_PRINTED : MOST_NODES_PRINTED, .out = {.ctx = ctx}};
    name_expressions(&s);
    s.x = NEW_ARRAY(ctx, double, n);
    s.inputs = NEW_ARRAY(ctx, double, model->inputs.count + m);
    og_copy(s.inputs, model->inputs.items, model->inputs.count);
    evaluate_all(&s);
    for (int j = 0; j < n; j++) s.x[j] = s.value[model->variables.items[j].start];
    evaluate_all(&s);
    write_point(&s);

    s.g->hoists_constants = true;
    Output *rows = NEW_ARRAY(ctx, Output, m);
    for (int i = 0; i < m; i++)
        rows[i] = (Output){ex_sub(s.g, model->constraints.items[i].body,
                                  right_side(model, &model->constraints.items[i])),
                           ONE, ONE};
    const bool has_hessian = plan->sparsity.hessian.count <= LARGEST_DERIVED;
    if (model->has_objective) write_objective(&s, has_hessian);
    if (m) write_constraints(&s, rows, &plan->sparsity.jacobian);
    if (model->has_objective) write_kkt_system(&s, rows, m, has_hessian);
    if (!has_hessian)
        text_add(&s.out,
                 "\nThe Hessian has too many entries for formulas; --json gives their values.\n");
    flush_text(&s.out);
}
