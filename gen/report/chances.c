/* A probability bears the name of the statement that it stands in. */
#include "report/chances.h"

#include "algebra/joint.h"
#include "report/conflict.h"
#include "report/grid.h"

typedef struct {
    const char *name;
    double value, error;
} Chance;
typedef LIST(Chance) Chances;

static void add_chances_under(const Outcome *o, Expr root, const char *name, Chances *chances) {
    Graph *g = &o->model->graph;
    Ints order = {0}, joints = {0};
    int found = 0;
    graph_walk(g, &root, 1, NULL, NULL, &order);
    EACH (Expr, e, order) {
        joints.count = 0;
        if (!is_probability(g, *e, &joints)) continue;
        double error = 1e-14;
        EACH (Expr, joint, joints) error += joint_error(g, o->value, node_of(g, *joint)->v);
        PUSH(g->ctx, *chances,
             (Chance){found++ ? format(g->ctx, "%s#%d", name, found) : name, o->value[*e],
                      o->value[*e] * expm1(error)});
    }
    release(g->ctx, order.items);
    release(g->ctx, joints.items);
}

static Chances chances_of(const Outcome *o) {
    const Model *model = o->model;
    Chances chances = {0};
    if (!o->solver->plan->size[ARRAY_NORMALS]) return chances;
    add_chances_under(o, model->objective, model->objective_family.name, &chances);
    for (int i = 0; i < model->constraints.count; i++)
        add_chances_under(o, model->constraints.items[i].body,
                          member_name(model, &model->constraint_families, i), &chances);
    return chances;
}

bool weighs_rough_probability(const Outcome *o) {
    Graph *g = &o->model->graph;
    Ints weighed = {0}, order = {0};
    for (int i = 0;
         i < o->model->constraints.count && o->solver->plan && o->solver->plan->size[ARRAY_NORMALS];
         i++)
        if (o->answer.duals[i] != 0) PUSH(g->ctx, weighed, o->model->constraints.items[i].body);
    graph_walk(g, weighed.items, weighed.count, NULL, NULL, &order);
    EACH (Expr, e, order)
        if (op_of(g, *e) == OP_JOINT && !(joint_error(g, o->value, node_of(g, *e)->v) < 0.01))
            return true;
    return false;
}

static int guarded_chance(const Solver *solver, int row) {
    const int guards = solver->smooth->constraints.items[row].guards;
    return guards ? guards - 1 : row;
}

void blame_chances(Outcome *o) {
    if (trace_conflict(o, guarded_chance)) o->farkas = NULL; /* its weights are for other rows */
}

void add_probabilities(Json *json, const Outcome *o) {
    const Chances chances = chances_of(o);
    if (!chances.count) return;
    json_open(json, "probabilities", '{');
    EACH (Chance, chance, chances) {
        json_open(json, chance->name, '{');
        json_number(json, "value", chance->value);
        json_number(json, "error", chance->error);
        json_close(json, '}');
    }
    json_close(json, '}');
}

bool write_probabilities(Text *out, const Outcome *o, int most_rows) {
    Context *ctx = o->model->ctx;
    const Chances chances = chances_of(o);
    Grid grid = GRID(ctx, "probability in", "value", "error");
    bool is_shortened = false;
    for (int k = 0; k < chances.count;
         k = grid_advance(&grid, k, chances.count, most_rows, &is_shortened)) {
        grid_add(&grid, chances.items[k].name);
        grid_add(&grid, format(ctx, "%.7g", chances.items[k].value));
        grid_add(&grid, format(ctx, "%.0e", chances.items[k].error));
    }
    grid_write(&grid, out);
    return is_shortened;
}
