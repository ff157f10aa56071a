/* A program's tables, the pairs among its entries, and the room for a dense dictionary. */
#include "plan/complementarity.h"

#include "plan/pairs.h"
#include "plan/probe.h"
#include "support/limit.h"

bool is_for_complementarity(const Model *model, const Wishes *wishes) {
    return model->pairs.count ||
           (wishes->method && (allows(wishes, LEMKE) || allows(wishes, CRISS_CROSS)));
}

static void describe_matrices(QpData *data) {
    Description *d = &data->described;
    const KktRequest *request = &data->request;
    int *kind = NEW_ARRAY(d->ctx, int, request->j.rows);
    for (int i = 0; i < request->j.rows; i++)
        kind[i] = request->is_equality[i] ? OG_EQUALITY : OG_INEQUALITY;
    describe_kkt_matrix(d, request);
    TABLE(d, row_kind, kind, request->j.rows);
}

/* A bound that is absent whatever the inputs are is infinite in the table of constants. */
static bool may_have_two_bounds(const og_problem *problem, int k) {
    const double *constant = problem->qp.vector.constant;
    return isfinite(constant[og_data_at(problem, OG_LOWER) + k]) &&
           isfinite(constant[og_data_at(problem, OG_UPPER) + k]) &&
           (k < problem->kkt.n || problem->row_kind[k - problem->kkt.n] != OG_EQUALITY);
}

static void describe_room(const Model *model, Description *d, int rows, int columns) {
    const og_kkt_plan *kkt = &d->problem.kkt;
    const double most = most_allowed(d->ctx, LIMIT_DICTIONARY);
    if ((double)rows * columns > most * most || rows + columns > 8 * most)
        fail_at_limit_with_advice(
            d->ctx, model->beginning, LIMIT_DICTIONARY,
            format(d->ctx,
                   "this model needs a dense dictionary of %d by %d, which has too long a side for "
                   "'lemke' and 'criss-cross'",
                   rows, columns),
            model->pairs.count
                ? "an LCP with a semidefinite matrix is also the QP of minimising the "
                  "sum of its pairs' products, which --method ipm takes"
                : "--method ipm takes it");
    int terms = 2 * kkt->h_entries + kkt->n;
    for (int k = 0; k < kkt->n + kkt->m; k++) {
        const int i = k - kkt->n, has_two = may_have_two_bounds(&d->problem, k);
        const int length = i < 0 ? 0 : kkt->j.start[i + 1] - kkt->j.start[i];
        terms += 2 * has_two + length * (1 + has_two) * (model->pairs.count ? 1 : 2);
    }
    NUMBER(d, lcp.answer_variables, model->variables.count);
    NUMBER(d, lcp.dictionary_rows, rows);
    NUMBER(d, lcp.dictionary_columns, columns);
    NUMBER(d, lcp.equation_terms, terms);
}

/* The trial needs a sparse factor, whose tables the solver does not. */
static bool has_semidefinite_hessian(const QpData *data) {
    if (!data->request.h.count) return true;
    QpData trial = *data;
    trial.described = (Description){data->described.ctx, data->described.problem};
    trial.request.is_hurried = true;
    plan_kkt(&trial.described, &trial.request);
    return probe_matrices(&trial).is_convex;
}

static QpData *describe_program(Quadratic *q, const Wishes *wishes) {
    const Model *model = q->model;
    const Presolved presolved = wishes->traces ? keep_whole(q) : presolve_quadratic(q, false);
    QpData *data = describe_quadratic(&presolved, model->variables.count);
    if (!data) return NULL;
    Description *d = &data->described;
    describe_matrices(data);
    int pairs = 0;
    for (int k = 0; k < d->problem.kkt.n + d->problem.kkt.m; k++)
        pairs += 1 + may_have_two_bounds(&d->problem, k);
    describe_room(model, d, pairs, pairs);
    NUMBER(d, qp.checks_hessian, data->hessian_varies);
    return has_semidefinite_hessian(data) ? data : NULL;
}

/* The entry of the program that each of the model's rows has become, or has given its bounds to. */
static int *entries_of_rows(Context *ctx, const og_problem *problem) {
    const og_qp_plan *plan = &problem->qp;
    int *entry = filled_ints(ctx, plan->answer_rows, -1);
    for (int k = problem->kkt.n; k < problem->kkt.n + problem->kkt.m; k++)
        entry[plan->source[k]] = k;
    for (int h = 0; h < plan->handed; h++)
        entry[plan->handed_bound[3 * h + 1]] = plan->handed_bound[3 * h];
    return entry;
}

static QpData *describe_pairs(Quadratic *q, const Model *written) {
    const Presolved presolved = presolve_pairs(q, written);
    QpData *data = describe_quadratic(&presolved, written->variables.count);
    if (!data)
        fail(written->ctx, written->beginning,
             "a coefficient or a bound of this model is undefined");
    Description *d = &data->described;
    describe_matrices(data);
    const int *entry = entries_of_rows(d->ctx, &d->problem);
    Ints pairs = {0};
    int second_bounds = 0;
    for (int k = 0; k < written->pairs.count; k++) {
        const int own = entry[q->model->pairs.items[k].constraint];
        PUSH(d->ctx, pairs, own);
        PUSH(d->ctx, pairs, entry[written->pairs.items[k].constraint]);
        second_bounds += may_have_two_bounds(&d->problem, own);
    }
    NUMBER(d, lcp.pairs, written->pairs.count);
    LISTED(d, lcp.pair, pairs);
    describe_room(written, d, d->problem.kkt.m + second_bounds, d->problem.kkt.n + second_bounds);
    return data;
}

bool plan_complementarity(Solver *solver, const Wishes *wishes, const char **refusal) {
    const Model *model = solver->model;
    if (wishes->factor != ANY_FORM)
        fail_command(model->ctx, "'lemke' and 'criss-cross' have no factor; leave out that option");
    if (model->pairs.count) solver->smooth = with_partner_rows(model);
    Quadratic *q = as_quadratic(solver->smooth);
    if (!q && model->pairs.count)
        fail(model->ctx, model->beginning, "this LCP is too large once it is multiplied out");
    *refusal = q ? "the objective is not convex" : why_no_program(solver->smooth, 2);
    if (!q) return false;
    QpData *data = model->pairs.count ? describe_pairs(q, model) : describe_program(q, wishes);
    expander_free(&q->expander);
    if (!data) return false;
    const bool is_lemke = allows(wishes, LEMKE);
    const int rows = data->described.problem.lcp.dictionary_rows;
    solver->plan = plan_parameters(solver->smooth, &data->atoms, &data->described);
    solver->method = &methods[is_lemke ? LEMKE : CRISS_CROSS];
    solver->max_iterations = is_lemke ? 10000 + 100 * rows : 100000 + 100 * rows;
    solver->reason =
        wishes->method ? "it was asked for" : "the model is a linear complementarity problem";
    return true;
}
