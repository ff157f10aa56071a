/* Nodes are copied in their order, so each finds its arguments done. */
#include "model/rebuild.h"

static Families copy_families(Context *ctx, const Families *families) {
    Families copy = {0};
    EACH (Family, family, *families) PUSH(ctx, copy, *family);
    return copy;
}

static Expr copy_node(Graph *g, const Node *node, const Expr *map) {
    switch (node->op) {
    case OP_CONST: return ex_number(g, node->value);
    case OP_VAR: return ex_variable(g, node->index);
    case OP_INPUT: return ex_input(g, node->index);
    case OP_NAMED: return ex_named(g, map[node->u], node->index);
    default:
        return ex_apply(g, (Op)node->op, (Expr[]){map[node->u], map[node->v], map[node->arg[2]]});
    }
}

Model *rebuild_model(const Model *model, Replace replace, void *user, Expr **map_out) {
    Context *ctx = model->ctx;
    Model *copy = NEW(ctx, Model);
    *copy = (Model){ctx,
                    model->beginning,
                    .strings = model->strings,
                    copy_families(ctx, &model->variable_families),
                    copy_families(ctx, &model->constraint_families),
                    model->input_families,
                    model->named_families,
                    .inputs = model->inputs,
                    .has_objective = model->has_objective,
                    model->maximizes,
                    .objective_family = model->objective_family};
    graph_init(&copy->graph, ctx, true);
    EACH (Variable, v, model->variables) PUSH(ctx, copy->variables, *v);
    EACH (Constraint, c, model->constraints) PUSH(ctx, copy->constraints, *c);
    EACH (int, source, model->logic_sources) PUSH(ctx, copy->logic_sources, *source);
    EACH (Datum, datum, model->data) PUSH(ctx, copy->data, *datum);
    Expr *map = NEW_ARRAY(ctx, Expr, model->graph.nodes.count);
    copy->graph.keeps_signs = true;
    for (Expr e = 0; e < model->graph.nodes.count; e++) {
        const Node *node = node_of(&model->graph, e);
        if (node->op != OP_CONST) copy->graph.place = node->place;
        map[e] = replace ? replace(user, copy, e, map) : NO_EXPR;
        if (map[e] == NO_EXPR) map[e] = copy_node(&copy->graph, node, map);
    }
    copy->graph.keeps_signs = false;
    for (int j = 0; j < model->variables.count; j++) {
        Variable *v = &copy->variables.items[j];
        *v = (Variable){map[v->lower], map[v->upper], map[v->start], v->is_integer};
    }
    for (int i = 0; i < model->constraints.count; i++) {
        Constraint *c = &copy->constraints.items[i];
        c->body = map[c->body];
        c->lower = map[c->lower];
        c->upper = map[c->upper];
    }
    EACH (Pair, pair, model->pairs)
        PUSH(ctx, copy->pairs, (Pair){pair->constraint, map[pair->partner]});
    EACH (Check, check, model->checks)
        PUSH(ctx, copy->checks, (Check){map[check->condition], check->place, check->subject});
    copy->objective = map[model->objective];
    if (map_out) *map_out = map;
    else release(ctx, map);
    return copy;
}

void add_family(Context *ctx, Families *families, const char *name, Place place, int end) {
    const int first = member_total(families);
    if (end == first) return;
    Set *domain = NEW(ctx, Set);
    *domain = set_range(1, end - first, 1);
    PUSH(ctx, *families, (Family){name, place, domain, first, end - first});
}
