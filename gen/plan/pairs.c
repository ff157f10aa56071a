/* Nothing here may drop a row or fix a variable by the objective, since a pair needs them all. */
#include "plan/pairs.h"

#include "model/rebuild.h"

typedef struct {
    const Family *family; /* NULL if there is no obstacle */
    const char *fault;
} Obstacle;

static Obstacle obstacle_in(const Model *model) {
    const Graph *g = &model->graph;
    if (model->has_objective) return (Obstacle){&model->objective_family, "is an objective"};
    for (int i = 0; i < model->constraints.count; i++) {
        const Constraint *c = &model->constraints.items[i];
        if (c->is_logical || node_of(g, c->body)->degree > 1)
            return (Obstacle){family_of(&model->constraint_families, i),
                              c->is_logical ? "holds logic" : "is not linear"};
    }
    EACH (Pair, pair, model->pairs)
        if (node_of(g, pair->partner)->degree > 1)
            return (Obstacle){family_of(&model->constraint_families, pair->constraint),
                              "is not linear"};
    return (Obstacle){NULL};
}

bool is_linear_complementarity(const Model *model) { return !obstacle_in(model).family; }

static Place place_of_pairs(const Model *model) {
    return family_of(&model->constraint_families, model->pairs.items[0].constraint)->place;
}

void require_solvable_pairs(const Model *model, const Wishes *wishes) {
    Context *ctx = model->ctx;
    if (!model->pairs.count) return;
    Obstacle obstacle = obstacle_in(model);
    for (int j = 0; j < model->variables.count && !obstacle.family && !wishes->relaxes; j++)
        if (model->variables.items[j].is_integer)
            obstacle =
                (Obstacle){family_of(&model->variable_families, j), "is an integer variable"};
    if (obstacle.family)
        fail_with_note(ctx, obstacle.family->place,
                       format(ctx, "a model with 'complements' must be an LCP, but '%s' %s",
                              obstacle.family->name, obstacle.fault),
                       NOWHERE,
                       "an LCP has linear pairs and equations over continuous variables, and no "
                       "objective");
    if (!allows(wishes, LEMKE) && !allows(wishes, CRISS_CROSS))
        fail_with_note(ctx, place_of_pairs(model),
                       format(ctx, "'%s' cannot take 'complements'",
                              wishes->method ? wishes->method : wishes->form),
                       NOWHERE, "the methods lemke and criss-cross solve an LCP");
}

/* A partner may be negative only at an upper bound, and positive only at a lower one. */
static Expr partner_bound(Graph *g, Expr opposite, int side) {
    const double far = side == LOWER ? -1 : 1;
    const Expr is_absent =
        ex_binary(g, OP_LE, ex_scale(g, far, opposite), ex_number(g, -OG_NO_BOUND));
    return ex_if(g, is_absent, ZERO, ex_number(g, far * HUGE_VAL));
}

Model *with_partner_rows(const Model *model) {
    Model *copy = rebuild_model(model, NULL, NULL, NULL);
    Graph *g = &copy->graph;
    EACH (Pair, pair, copy->pairs) {
        const Constraint own = copy->constraints.items[pair->constraint];
        copy->constraints.items[pair->constraint] = (Constraint){
            pair->partner, partner_bound(g, own.upper, LOWER), partner_bound(g, own.lower, UPPER)};
        pair->constraint = copy->constraints.count;
        PUSH(copy->ctx, copy->constraints, own);
    }
    add_family(copy->ctx, &copy->constraint_families, "side", place_of_pairs(model),
               copy->constraints.count);
    return copy;
}

static bool implies(const Graph *g, Expr bound, Expr other, int side) {
    if (bound == other || is_no_bound(g, other, side)) return true;
    return is_constant(g, bound) && is_constant(g, other) &&
           (side == UPPER ? 1 : -1) * (node_of(g, other)->value - node_of(g, bound)->value) >= 0;
}

static void hand_side_over(Presolved *p, int i) {
    const Graph *g = &p->q->model->graph;
    const Constraint *c = &p->q->model->constraints.items[i];
    if (op_of(g, c->body) != OP_VAR) return;
    QpColumn *column = &p->columns[node_of(g, c->body)->index];
    if (column->bound[FIXED] != NO_EXPR || column->row[LOWER] >= 0 ||
        !implies(g, c->lower, column->bound[LOWER], LOWER) ||
        !implies(g, c->upper, column->bound[UPPER], UPPER))
        return;
    *column = (QpColumn){{c->lower, c->upper, NO_EXPR}, {i, i, -1}, {1, 1}};
    p->rows[i].is_kept = false;
}

/* One that occurs nowhere stays at its start. Returns how many are left to be found. */
static int fix_idle_variables(Presolved *p) {
    Model *model = p->q->model;
    Graph *g = &model->graph;
    bool *occurs = NEW_ARRAY(model->ctx, bool, model->variables.count);
    int unknowns = 0;
    EACH (Coefficient, c, p->q->jacobian)
        if (c->column != NO_VARIABLE) occurs[c->column] = true;
    for (int j = 0; j < model->variables.count; j++) {
        const Variable *v = &model->variables.items[j];
        const Expr start = ex_binary(g, OP_MIN, ex_binary(g, OP_MAX, v->start, v->lower), v->upper);
        const Expr value = v->lower == v->upper ? v->lower : start;
        if (occurs[j] && v->lower != v->upper) unknowns++;
        else if (is_moderate(g, value)) p->columns[j].bound[FIXED] = value;
    }
    release(model->ctx, occurs);
    return unknowns;
}

static void require_enough_conditions(const Model *model, int unknowns) {
    int conditions = model->pairs.count;
    EACH (Constraint, c, model->constraints) conditions += is_equality(c);
    EACH (Pair, pair, model->pairs)
        conditions -= is_equality(&model->constraints.items[pair->constraint]);
    if (unknowns > conditions)
        fail_with_note(model->ctx, place_of_pairs(model),
                       format(model->ctx,
                              "an LCP has a pair or an equation for each variable, but this model "
                              "has %d for %d",
                              conditions, unknowns),
                       NOWHERE, "add the conditions that are missing, or fix some variables");
}

Presolved presolve_pairs(Quadratic *q, const Model *written) {
    Presolved p = keep_whole(q);
    require_enough_conditions(written, fix_idle_variables(&p));
    for (int k = 0; k < written->pairs.count; k++) {
        const int own = q->model->pairs.items[k].constraint;
        p.rows[written->pairs.items[k].constraint] =
            (QpRow){{ZERO, ZERO}, {-1, -1}, .is_kept = true};
        p.rows[own].is_kept = true;
        hand_side_over(&p, own);
    }
    return p;
}
