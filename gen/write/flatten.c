/* Each row's multipliers are carried down to products of affine sums, which are multiplied out. */
#include "write/flatten.h"

#include "algebra/linear.h"
#include "model/kinks.h"
#include "model/logic/logic.h"
#include "model/rebuild.h"
#include "support/limit.h"

#include <math.h>
#include <stdlib.h>

static Expr value_of_input(void *user, Model *copy, Expr e, const Expr *map) {
    const Model *model = user;
    const Node *node = node_of(&model->graph, e);
    (void)map;
    return node->op == OP_INPUT ? ex_number(&copy->graph, model->inputs.items[node->index])
                                : NO_EXPR;
}

Model *frozen_model(const Model *model) {
    Model *copy = rebuild_model(model, value_of_input, (void *)model, NULL);
    return lift_kinks(rewrite_logic(copy, true));
}

typedef struct {
    Model *model;
    Flat flat;
    const char *refusal;
    Expander expander;
    double *value, *weight; /* by node; the weights are zero between rows */
    Ints order;
    LinearForm u, v;
    LIST(FlatEntry) terms; /* of the row at hand */
} Flattener;

static bool exceeds_linear(const void *graph, Expr e) { return node_of(graph, e)->degree > 1; }

static void require_quadratic(Flattener *f, Expr body, const FlatLine *row) {
    Graph *g = &f->model->graph;
    f->order.count = 0;
    graph_walk(g, &body, 1, exceeds_linear, g, &f->order);
    EACH (Expr, e, f->order)
        if (node_of(g, *e)->degree > 2)
            fail_with_note(g->ctx, row->place,
                           format(g->ctx, "%s %s, which is neither linear nor quadratic",
                                  f->refusal, row->name),
                           node_of(g, *e)->place, "this term makes it so");
}

static _Noreturn void fail_too_large(const Flattener *f, Place place) {
    fail_at_limit_with_advice(f->model->ctx, place, LIMIT_NONZEROS,
                              "this has too many coefficients once it is multiplied out",
                              "give long sums variables and equalities of their own");
}

static void add_product(Flattener *f, double weight, Expr u, Expr v) {
    const FlatLine *row = &LAST(f->flat.rows);
    expand(&f->expander, u, 1, ONE, &f->u);
    expand(&f->expander, v, 1, ONE, &f->v);
    if ((double)f->u.count * f->v.count + f->terms.count + f->flat.entries.count >
        most_allowed(f->model->ctx, LIMIT_NONZEROS) / 4)
        fail_too_large(f, row->place);
    EACH (LinearTerm, a, f->u)
        EACH (LinearTerm, b, f->v)
            PUSH(f->model->ctx, f->terms,
                 (FlatEntry){f->flat.rows.count - 1, max_int(a->variable, b->variable),
                             min_int(a->variable, b->variable), weight * (a->factor * b->factor)});
}

static void pass_weight_down(Flattener *f, Expr e) {
    const Graph *g = &f->model->graph;
    const Node node = *node_of(g, e);
    const double weight = f->weight[e];
    f->weight[e] = 0;
    if (weight == 0) return;
    if (node.degree < 2) {
        add_product(f, weight, e, ONE);
    } else if (node.op == OP_POW) {
        add_product(f, weight, node.u, node.u);
    } else if (node.op == OP_DIV) {
        f->weight[node.u] += weight / f->value[node.v];
    } else if (node.op != OP_MUL) {
        f->weight[node.u] += node.op == OP_NEG ? -weight : weight;
        if (arity_of(&node) == 2) f->weight[node.v] += node.op == OP_SUB ? -weight : weight;
    } else if (!has_variables(g, node.u)) {
        f->weight[node.v] += weight * f->value[node.u];
    } else {
        add_product(f, weight, node.u, node.v);
    }
}

static int compare_terms(const void *first, const void *second) {
    const FlatEntry *a = first, *b = second;
    if (a->second != b->second) return a->second - b->second;
    if (a->column != b->column) return a->column - b->column;
    return (a->value > b->value) - (a->value < b->value);
}

/* Moves the row's terms to the entries, and returns its constant. */
static double gather_terms(Flattener *f) {
    const FlatLine *row = &LAST(f->flat.rows);
    const FlatEntry *terms = f->terms.items;
    const int count = f->terms.count;
    double constant = 0;
    if (count) qsort(f->terms.items, (size_t)count, sizeof *terms, compare_terms);
    for (int k = 0; k < count;) {
        FlatEntry sum = terms[k++];
        while (k < count && terms[k].column == sum.column && terms[k].second == sum.second)
            sum.value += terms[k++].value;
        if (!(fabs(sum.value) < 1e29)) /* doubled, it is still below the files' infinity */
            fail(f->model->ctx, row->place, "%s %s, which has the coefficient %g", f->refusal,
                 row->name, sum.value);
        if (sum.column == NO_COLUMN) constant = sum.value;
        else if (sum.value != 0) PUSH(f->model->ctx, f->flat.entries, sum);
    }
    f->terms.count = 0;
    return constant;
}

static double add_row(Flattener *f, FlatLine row, Expr body) {
    PUSH(f->model->ctx, f->flat.rows, row);
    require_quadratic(f, body, &row);
    f->weight[body] = 1;
    for (int k = f->order.count - 1; k >= 0; k--) pass_weight_down(f, f->order.items[k]);
    return gather_terms(f);
}

static FlatLine line_for(const Flattener *f, const Families *families, int index, Expr lower,
                         Expr upper) {
    const double low = f->value[lower], high = f->value[upper];
    const FlatLine line = {member_name(f->model, families, index),
                           family_of(families, index)->place, low <= -1e19 ? -HUGE_VAL : low,
                           high >= 1e19 ? HUGE_VAL : high};
    if (!(low < 1e19 && high > -1e19))
        fail(f->model->ctx, line.place, "%s %s, which has the bound %g", f->refusal, line.name,
             low < 1e19 ? high : low);
    return line;
}

static Expander expander_of(Model *model) {
    Ints roots = {0};
    PUSH(model->ctx, roots, model->objective);
    EACH (Constraint, c, model->constraints) PUSH(model->ctx, roots, c->body);
    return expander_for(&model->graph, &roots);
}

Flat flatten_model(Model *model, const char *refusal) {
    Context *ctx = model->ctx;
    if (model->pairs.count)
        fail(ctx, family_of(&model->constraint_families, model->pairs.items[0].constraint)->place,
             "%s a complementarity", refusal);
    if (!model->variables.count)
        fail(ctx, model->beginning, "%s a model without variables", refusal);
    Flattener f = {model, {ctx, model->beginning, .maximizes = model->maximizes}, refusal};
    f.value = values_at(model, NULL);
    f.weight = NEW_ARRAY(ctx, double, model->graph.nodes.count);
    f.expander = expander_of(model);
    if (f.expander.is_too_large) fail_too_large(&f, model->beginning);
    for (int j = 0; j < model->variables.count; j++) {
        const Variable v = model->variables.items[j];
        PUSH(ctx, f.flat.columns, line_for(&f, &model->variable_families, j, v.lower, v.upper));
        LAST(f.flat.columns).is_integer = v.is_integer;
    }
    for (int i = 0; i < model->constraints.count; i++) {
        const Constraint c = model->constraints.items[i];
        const double constant =
            add_row(&f, line_for(&f, &model->constraint_families, i, c.lower, c.upper), c.body);
        LAST(f.flat.rows).lower -= constant;
        LAST(f.flat.rows).upper -= constant;
    }
    const Family objective =
        model->has_objective ? model->objective_family : (Family){"objective", model->beginning};
    f.flat.objective = f.flat.rows.count;
    f.flat.constant = add_row(&f, (FlatLine){objective.name, objective.place, -HUGE_VAL, HUGE_VAL},
                              model->objective);
    return f.flat;
}
