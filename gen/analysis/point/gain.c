/* How much is at stake at a point that misses the optimality conditions. A flat or degenerate optimum is far
 * from points whose objective is as good to the last digits, and a solver stops at one of those. */
#include "analysis/point/local.h"

#include "algebra/evaluate.h"
#include "model/flat.h"
#include "support/dense.h"

/* The room between a value and its limits. One that it already misses counts as met. */
static FlatLine room_around(const Local *l, double value, Expr lower, Expr upper, double reach) {
    return (FlatLine){"room", NOWHERE, og_clamp(l->value[lower] - value, -reach, 0),
                      og_clamp(l->value[upper] - value, 0, reach)};
}

double linear_gain(const Local *l) {
    Model *model = l->model;
    const double size = og_largest(l->gradient, l->n);
    Flat flat = {l->a->ctx, .objective = model->constraints.count};
    Gradient gradient = {0};
    for (int j = 0; j < l->n; j++) {
        const Variable *v = &model->variables.items[j];
        const bool is_held = j < l->a->model->variables.count && is_held_integer(l->a, j);
        PUSH(flat.ctx, flat.columns,
             room_around(l, l->x[j], v->lower, v->upper, is_held ? 0 : fmax(fabs(l->x[j]), 1)));
        if (l->gradient[j] != 0)
            PUSH(flat.ctx, flat.entries,
                 (FlatEntry){flat.objective, j, NO_COLUMN, l->gradient[j] / size});
    }
    for (int i = 0; i < model->constraints.count; i++) {
        const Constraint *c = &model->constraints.items[i];
        evaluate_sparse_gradient(&model->graph, l->value, c->body, &gradient);
        if (!og_all_finite(gradient.slopes.items, gradient.slopes.count)) return NAN;
        PUSH(flat.ctx, flat.rows, room_around(l, l->value[c->body], c->lower, c->upper, HUGE_VAL));
        for (int k = 0; k < gradient.variables.count; k++)
            PUSH(flat.ctx, flat.entries,
                 (FlatEntry){i, gradient.variables.items[k], NO_COLUMN, gradient.slopes.items[k]});
    }
    PUSH(flat.ctx, flat.rows, (FlatLine){"slope"});
    const Trial trial = l->a->solve(l->a->user, model_from_flat(&flat), true);
    return trial.status == OG_OPTIMAL ? fmax(-dot(l->gradient, trial.x, l->n), 0) : NAN;
}
