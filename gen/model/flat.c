/* From coefficients to the expression graph. */
#include "model/flat.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static void add_variable(Model *model, const Set *scalar, FlatLine line) {
    Graph *g = &model->graph;
    PUSH(g->ctx, model->variable_families,
         (Family){line.name, line.place, scalar, model->variables.count, 1});
    PUSH(g->ctx, model->variables,
         (Variable){ex_number(g, line.lower), ex_number(g, line.upper), ZERO, line.is_integer});
}

static void add_constraint(Model *model, const Set *scalar, FlatLine line, Expr body) {
    Graph *g = &model->graph;
    PUSH(g->ctx, model->constraint_families,
         (Family){line.name, line.place, scalar, model->constraints.count, 1});
    PUSH(g->ctx, model->constraints,
         (Constraint){body, ex_number(g, line.lower), ex_number(g, line.upper), false});
}

/* x is 0 or in [l, u]: with a binary variable b, l b <= x <= u b. */
static void add_switch(Model *model, const Set *scalar, FlatLine line, int j) {
    Graph *g = &model->graph;
    if (!isfinite(line.lower) || !isfinite(line.upper))
        fail(g->ctx, line.place, "the semi-continuous column %s needs two finite bounds",
             line.name);
    model->variables.items[j].lower = ex_number(g, fmin(line.lower, 0));
    model->variables.items[j].upper = ex_number(g, fmax(line.upper, 0));
    const Expr x = ex_variable(g, j), on = ex_variable(g, model->variables.count);
    add_variable(model, scalar,
                 (FlatLine){format(g->ctx, "%s (on)", line.name), line.place, 0, 1, true});
    add_constraint(model, scalar,
                   (FlatLine){format(g->ctx, "%s (lower)", line.name), line.place, 0, HUGE_VAL},
                   ex_sub(g, x, ex_scale(g, line.lower, on)));
    add_constraint(model, scalar,
                   (FlatLine){format(g->ctx, "%s (upper)", line.name), line.place, -HUGE_VAL, 0},
                   ex_sub(g, x, ex_scale(g, line.upper, on)));
}

/* Each row's body. A negative term is subtracted, as the graph would have it in the end. */
static Expr *sum_entries(Graph *g, const Flat *flat) {
    Expr *body = filled_ints(g->ctx, flat->rows.count, ZERO);
    Expr *variable = filled_ints(g->ctx, flat->columns.count, NO_EXPR);
    graph_reserve(g, 2 * flat->entries.count + 2 * flat->columns.count + flat->rows.count);
    EACH (FlatEntry, entry, flat->entries) {
        const int j = entry->column;
        g->place = entry->place;
        if (j != NO_COLUMN && variable[j] == NO_EXPR) variable[j] = ex_variable(g, j);
        Expr term = j == NO_COLUMN ? ONE : variable[j], *sum = &body[entry->row];
        if (entry->second != NO_COLUMN) term = ex_mul(g, term, ex_variable(g, entry->second));
        *sum = entry->value < 0 && *sum != ZERO ? ex_sub(g, *sum, ex_scale(g, -entry->value, term))
                                                : ex_add(g, *sum, ex_scale(g, entry->value, term));
    }
    release(g->ctx, variable);
    return body;
}

Model *model_from_flat(Flat *flat) {
    Context *ctx = flat->ctx;
    Model *model = NEW(ctx, Model);
    *model = (Model){.ctx = ctx, .beginning = flat->beginning, .maximizes = flat->maximizes};
    Graph *g = &model->graph;
    graph_init(g, ctx, true);
    const Set *scalar = set_unit(ctx);
    Expr *body = sum_entries(g, flat);
    EACH (FlatLine, column, flat->columns) add_variable(model, scalar, *column);
    for (int i = 0; i < flat->rows.count; i++) {
        const FlatLine row = flat->rows.items[i];
        if (i != flat->objective) {
            add_constraint(model, scalar, row, body[i]);
            continue;
        }
        model->has_objective = true;
        model->objective = ex_add(g, body[i], ex_number(g, flat->constant));
        model->objective_family = (Family){row.name, row.place, scalar, 0, 1};
    }
    for (int j = 0; j < flat->columns.count; j++)
        if (flat->columns.items[j].is_semicontinuous)
            add_switch(model, scalar, flat->columns.items[j], j);
    release(ctx, body);
    release(ctx, flat->entries.items);
    return model;
}
