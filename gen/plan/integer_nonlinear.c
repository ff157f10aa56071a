/* The relaxations of `branch-and-bound` for a model that is not linear. */
#include "plan/integer.h"

#include "plan/classify.h"
#include "plan/probe.h"

/* Beyond these, the active set's dense factor and columns cost more than they save. */
enum { MOST_WORKING = 1500, MOST_CACHE = 20000000 };

/* A box may give any integer variable two bounds. */
static void bound_integers(QpData *data, const Model *model) {
    Description *d = &data->described;
    int bounds = d->problem.qp.most_bounds;
    for (int k = 0; k < d->problem.kkt.n; k++) {
        const int j = d->problem.qp.source[k];
        if (j < 0 || !model->variables.items[j].is_integer) continue;
        data->has_bound[k] = true;
        bounds += 2;
    }
    NUMBER(d, qp.most_bounds, bounds);
}

/* Without members, every node goes to the interior point. */
static bool describe_active_set(QpData *data) {
    Description *d = &data->described;
    const og_active_plan *active = &d->problem.active;
    describe_members(d, data->has_bound, true);
    if (active->most_working <= MOST_WORKING &&
        (double)active->cached_columns * active->members <= MOST_CACHE)
        return true;
    describe_members(d, NEW_ARRAY(d->ctx, bool, d->problem.kkt.n + d->problem.kkt.m), false);
    return false;
}

static bool plan_convex_search(Solver *solver, Quadratic *q, const Wishes *wishes) {
    const Model *model = solver->smooth;
    const Presolved presolved = presolve_quadratic(q, false);
    QpData *data = describe_quadratic(&presolved, model->variables.count);
    if (!data) return false;
    Description *d = &data->described;
    data->request.form = wishes->factor;
    const KktChoice kkt = plan_kkt(d, &data->request);
    if (!probe_matrices(data).is_convex) return false;
    NUMBER(d, qp.checks_hessian, data->hessian_varies);
    bound_integers(data, model);
    solver->reason = describe_active_set(data)
                         ? "the model is a convex QP, with integer variables"
                         : "the model is a convex QP with integer variables, and so large that "
                           "each node takes an interior point";
    describe_search(d, solver, wishes, 0);
    solver->plan = plan_parameters(solver->smooth, &data->atoms, d);
    solver->method = &methods[QUADRATIC_SEARCH];
    solver->factor = kkt.summary;
    return true;
}

const char *plan_quadratic_search(Solver *solver, const Wishes *wishes) {
    Quadratic *q = as_quadratic(solver->smooth);
    if (!q) return why_no_program(solver->smooth, 2);
    const bool is_convex = plan_convex_search(solver, q, wishes);
    expander_free(&q->expander);
    return is_convex ? NULL : "the objective is not convex";
}

static void describe_linear_part(Plan *plan) {
    const Model *model = plan->model;
    const Sparse *jacobian = &plan->sparsity.jacobian;
    const int n = model->variables.count, m = model->constraints.count;
    int *is_linear = NEW_ARRAY(model->ctx, int, m), *is_costless = NEW_ARRAY(model->ctx, int, n);
    for (int j = 0; j < n; j++) is_costless[j] = !plan->sparsity.in_objective[j];
    for (int i = 0; i < m; i++) {
        is_linear[i] = node_of(&model->graph, model->constraints.items[i].body)->degree <= 1;
        EACH_IN_ROW (p, *jacobian, i) is_costless[jacobian->column[p]] &= is_linear[i];
    }
    TABLE(&plan->described, search.is_linear_row, is_linear, m);
    TABLE(&plan->described, search.is_costless, is_costless, n);
}

void plan_smooth_search(Solver *solver, const Wishes *wishes) {
    Model *model = solver->smooth;
    const double *inputs = wishes->solves_once ? model->inputs.items : NULL;
    Wishes for_nodes = *wishes;
    for_nodes.solves_once = true; /* a node's start is never moved on by a stage */
    plan_nonlinear(solver, &for_nodes, NULL);
    Description *d = &solver->plan->described;
    const bool has_region = has_convex_region(model, inputs);
    const bool is_convex = has_region && has_convex_objective(model, inputs);
    NUMBER(d, reduced.has_convex_region, has_region);
    NUMBER(d, search.has_convex_nodes, is_convex);
    describe_linear_part(solver->plan);
    describe_search(d, solver, wishes, 2 * (model->variables.count + model->constraints.count));
    solver->method = &methods[SMOOTH_SEARCH];
    solver->reason = is_convex ? "the model is convex, with integer variables"
                               : "the model has integer variables; it is not known to be convex, "
                                 "so the search proves nothing";
}
