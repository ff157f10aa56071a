/* The search gets its relaxation by the model's class, and its memory by the model's size. */
#include "plan/integer.h"

#include "model/logic/logic.h"
#include "plan/linear.h"
#include "plan/network/network.h"

#include <math.h>

bool is_for_search(const Solver *solver, const Wishes *wishes) {
    const Model *model = solver->smooth;
    const bool is_allowed = allows(wishes, LINEAR_SEARCH) || allows(wishes, QUADRATIC_SEARCH) ||
                            allows(wishes, SMOOTH_SEARCH);
    for (int j = 0; j < model->variables.count && !wishes->relaxes; j++) {
        if (!model->variables.items[j].is_integer) continue;
        if (is_allowed) return true;
        const Family *family = family_of(&model->variable_families, j);
        fail_with_note(model->ctx, family->place,
                       format(model->ctx, "%s, which '%s' cannot take", why_integer(model, family),
                              wishes->method ? wishes->method : wishes->form),
                       NOWHERE,
                       "branch-and-bound takes it, and --relax solves the model with integrality "
                       "ignored");
    }
    return is_allowed && (wishes->method || wishes->form);
}

/* A generated solver gets little, since a search that is short of memory goes on depth first. */
void describe_search(Description *d, const Solver *solver, const Wishes *wishes, int start_words) {
    const Model *model = solver->smooth;
    const double room = fmax(wishes->room, 1);
    int *is_integer = NEW_ARRAY(d->ctx, int, model->variables.count), integers = 0;
    double *gap = NEW(d->ctx, double);
    for (int j = 0; j < model->variables.count; j++)
        integers += is_integer[j] = model->variables.items[j].is_integer && !wishes->relaxes;
    *gap = wishes->gap;
    const double nodes = room * (wishes->solves_once ? 4e6 : 400 + 40.0 * integers);
    NUMBER(d, search.most_nodes, (int)fmin(nodes, 1e8));
    NUMBER(d, search.start_room,
           (int)fmin(room * (wishes->solves_once ? 5e7 : 1e5),
                     fmin(nodes / 4 * (start_words + 1), 5e8)));
    NUMBER(d, search.model_variables, model->variables.count);
    NUMBER(d, search.shows_nodes, wishes->traces);
    TABLE(d, search.is_integer, is_integer, model->variables.count);
    REALS(d, search.gap, gap, 1);
}

static bool plan_linear_search(Solver *solver, const Wishes *wishes) {
    Quadratic *q = as_quadratic(solver->smooth);
    QpData *data = q && !plan_network(solver, wishes, q) ? describe_linear(q, wishes) : NULL;
    if (q) expander_free(&q->expander);
    if (!data) return solver->network != NULL;
    Description *d = &data->described;
    const og_kkt_plan *kkt = &d->problem.kkt;
    const int cuts = min_int(10 + kkt->m + min_int(3 * kkt->n, 300), 3000);
    const int cut_entries = (int)fmin((double)cuts * kkt->n, 10000 + 3.0 * kkt->j_entries);
    NUMBER(d, search.most_cuts, cuts);
    NUMBER(d, search.cut_entries, cut_entries);
    NUMBER(d, search.node_factor_entries,
           factor_room(wishes, min_int(kkt->m + cuts, kkt->m + 4 * kkt->n),
                       kkt->j_entries + cut_entries / 2) +
               4 * cuts);
    describe_search(d, solver, wishes, (kkt->n + kkt->m + cuts) / 15 + 1);
    adopt_linear(solver, data, LINEAR_SEARCH, "the model is linear, with integer variables");
    return true;
}

void plan_search(Solver *solver, const Wishes *wishes) {
    const Model *model = solver->model;
    const char *refusal = why_no_program(solver->smooth, 1);
    if (allows(wishes, LINEAR_SEARCH) && plan_linear_search(solver, wishes)) refusal = NULL;
    else if (allows(wishes, QUADRATIC_SEARCH)) refusal = plan_quadratic_search(solver, wishes);
    if (refusal && !allows(wishes, SMOOTH_SEARCH))
        fail_with_note(model->ctx, model->beginning,
                       format(model->ctx, "the form '%s' takes %s, but %s", wishes->form,
                              allows(wishes, LINEAR_SEARCH) ? "a linear model" : "a convex QP",
                              refusal),
                       NOWHERE, "the form 'smooth' takes any smooth model");
    if (refusal) plan_smooth_search(solver, wishes);
    if (!solver->network) solver->max_iterations = 1000000000;
}
