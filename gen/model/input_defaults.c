/* A default may be computed from other inputs, in any order; it then takes their defaults. */
#include "model/input_defaults.h"

#include "algebra/evaluate.h"
#include "model/entity.h"

#include <math.h>

enum { NO_FORMULA = -1 };

static Expr *formulas_of_defaults(Scope *scope, int count) {
    Expr *formula = filled_ints(scope->ctx, count, NO_FORMULA);
    EACH (Entity *, each, scope->entities) {
        if (!(*each)->is_input || (*each)->family < 0) continue;
        const Family family = *family_for(scope, *each);
        for (int i = 0; i < family.count; i++) {
            Atom tuple[MOST_INDICES];
            set_member(family.domain, i, tuple);
            const Value value = stated_value(scope, *each, tuple);
            if (value.kind != VALUE_NONE)
                formula[family.first + i] = to_expr(scope, value, NOWHERE);
        }
    }
    return formula;
}

static void push_unopened_inputs(Graph *g, Expr formula, const bool *is_opened, Ints *stack) {
    Ints nodes = {0};
    graph_walk(g, &formula, 1, NULL, NULL, &nodes);
    EACH (Expr, e, nodes)
        if (op_of(g, *e) == OP_INPUT && !is_opened[node_of(g, *e)->index])
            PUSH(g->ctx, *stack, node_of(g, *e)->index);
    release(g->ctx, nodes.items);
}

void fill_input_defaults(Scope *scope) {
    Model *model = scope->model;
    Graph *g = &model->graph;
    const int count = member_total(&model->input_families);
    for (int i = 0; i < count; i++) PUSH(scope->ctx, model->inputs, NAN);
    Expr *formula = formulas_of_defaults(scope, count);
    bool *is_opened = NEW_ARRAY(scope->ctx, bool, count);
    Ints stack = {0};
    for (int first = 0; first < count; first++) {
        PUSH(scope->ctx, stack, first);
        while (stack.count) {
            const int i = LAST(stack);
            if (formula[i] != NO_FORMULA && !is_opened[i] && !is_constant(g, formula[i])) {
                is_opened[i] = true;
                push_unopened_inputs(g, formula[i], is_opened, &stack);
                continue;
            }
            if (formula[i] != NO_FORMULA)
                model->inputs.items[i] = evaluate_one(g, formula[i], model->inputs.items);
            formula[i] = NO_FORMULA;
            stack.count--;
        }
    }
    RELEASE_ALL(scope->ctx, formula, is_opened, stack.items);
}
