/* Logical constraints, checked as they were written: no binary and no big M has a part in this. */
#include "report/logic.h"

#include "model/logic/formula.h"
#include "model/logic/logic.h"
#include "report/conflict.h"

/* How far some comparison's side would have to move for a condition to hold, and for it to fail. */
typedef struct {
    double to_hold, to_fail;
} Distance;

static Distance negated(Distance d) { return (Distance){d.to_fail, d.to_hold}; }

static Distance both(Distance a, Distance b) {
    return (Distance){fmax(a.to_hold, b.to_hold), fmin(a.to_fail, b.to_fail)};
}

static Distance chosen(Distance c, Distance then, Distance otherwise) {
    return (Distance){fmin(fmax(c.to_hold, then.to_hold), fmax(c.to_fail, otherwise.to_hold)),
                      fmin(fmax(c.to_hold, then.to_fail), fmax(c.to_fail, otherwise.to_fail))};
}

/* Of u <= v. A tie counts both ways, unless the sides move in whole steps. */
static Distance at_most(double u, double v, bool is_stepped) {
    if (isnan(u) || isnan(v)) return (Distance){HUGE_VAL, HUGE_VAL};
    const double gap = u == v ? 0 : fabs(u - v);
    const double beyond_rounding = isinf(gap) ? gap : fmax(gap - 1e-13 * fabs(u), 0);
    if (u > v) return (Distance){beyond_rounding, 0};
    return (Distance){0, is_stepped ? fmax(gap, 1) : beyond_rounding};
}

/* The nodes that are a whole combination of integer variables, plus anything without variables. */
static bool *find_stepped(const Model *model) {
    const Graph *g = &model->graph;
    bool *is_stepped = NEW_ARRAY(model->ctx, bool, g->nodes.count);
    for (Expr e = 0; e < g->nodes.count; e++) {
        const Node *node = node_of(g, e), *u = node_of(g, node->u);
        const Op op = node->op;
        if (!has_variables(g, e)) is_stepped[e] = true;
        else if (op == OP_VAR) is_stepped[e] = model->variables.items[node->index].is_integer;
        else if (op == OP_NAMED || op == OP_NEG || op == OP_ADD || op == OP_SUB ||
                 (op == OP_MUL && u->op == OP_CONST && u->value == rint(u->value)))
            is_stepped[e] = is_stepped[node->u] && is_stepped[node->v];
    }
    return is_stepped;
}

typedef struct {
    const Graph *g;
    const double *value;
    bool *is_truth, *is_stepped;
    Distance *distance;
} Judge;

static Distance distance_of(const Judge *j, Expr e) {
    const Node *node = node_of(j->g, e);
    if (!has_variables(j->g, e))
        return j->value[e] != 0 ? (Distance){0, HUGE_VAL} : (Distance){HUGE_VAL, 0};
    const Distance a = j->distance[node->u], b = j->distance[node->v];
    const double u = j->value[node->u], v = j->value[node->v];
    const bool is_stepped = j->is_stepped[node->u] && j->is_stepped[node->v];
    switch (node->op) {
    case OP_NAMED: return a;
    case OP_NOT: return negated(a);
    case OP_AND: return both(a, b);
    case OP_OR: return negated(both(negated(a), negated(b)));
    case OP_IF: return chosen(a, b, j->distance[node->arg[2]]);
    case OP_LE: return at_most(u, v, is_stepped);
    case OP_LT: return negated(at_most(v, u, is_stepped));
    default: {
        const Distance equal = j->is_truth[node->u] && j->is_truth[node->v]
                                   ? chosen(a, b, negated(b))
                                   : both(at_most(u, v, is_stepped), at_most(v, u, is_stepped));
        return node->op == OP_EQ ? equal : negated(equal);
    }
    }
}

/* The largest violation, in the comparisons' units. */
static double judge_logic(Outcome *o) {
    const Model *model = o->model;
    const Graph *g = &model->graph;
    const Judge j = {g, o->value, find_truths(g), find_stepped(model),
                     NEW_ARRAY(model->ctx, Distance, g->nodes.count)};
    for (Expr e = 0; e < g->nodes.count; e++)
        if (j.is_truth[e]) j.distance[e] = distance_of(&j, e);
    double worst = 0;
    EACH (Constraint, c, model->constraints) {
        if (!c->is_logical) continue;
        worst = fmax(j.distance[c->body].to_hold, worst);
        o->value[c->body] = j.distance[c->body].to_hold <= 10 * accuracy_of(o);
    }
    RELEASE_ALL(model->ctx, j.is_truth, j.is_stepped, j.distance);
    return worst;
}

static int logical_source(const Solver *solver, int row) {
    const Ints *sources = &solver->smooth->logic_sources;
    const int added = row - solver->model->constraints.count;
    return added >= 0 && added < sources->count ? sources->items[added] : row;
}

void verify_logic(Outcome *o) {
    if (first_logical(o->model) < 0) return;
    if (trace_conflict(o, logical_source)) o->farkas = NULL; /* its weights are for other rows */
    const double violation = judge_logic(o);
    if (o->solver->is_relaxed) return;
    if (violation > o->primal) o->primal = violation;
    if (o->status != OG_OPTIMAL || violation <= 10 * accuracy_of(o)) return;
    o->status = OG_NUMERICAL_ERROR;
    o->is_global = false;
    o->message = "the answer breaks a logical constraint; tighter bounds on its variables may help";
}
