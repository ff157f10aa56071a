/* For a convex QP or an LP: plans each method that may take it, and picks by their expected cost. */
#include "plan/solver.h"

#include "plan/probe.h"

enum { MOST_TABLE = 200000, MOST_CACHE = 4000000, MOST_WORKING = 12000 }; /* numbers */

typedef struct {
    QpData *data;
    KktChoice kkt;
} Candidate;

static Candidate plan_candidate(Quadratic *q, bool prices_rows, const Wishes *wishes) {
    const Presolved presolved = presolve_quadratic(q, prices_rows);
    Candidate c = {describe_quadratic(
        &presolved, q->model->variables.count - wishes->hides_kinks * q->model->kink_variables)};
    if (!c.data) return c;
    c.data->request.form = wishes->factor;
    c.data->request.is_hurried = wishes->solves_once && wishes->factor == ANY_FORM;
    c.kkt = plan_kkt(&c.data->described, &c.data->request);
    NUMBER(&c.data->described, qp.checks_hessian, c.data->hessian_varies || wishes->solves_once);
    return c;
}

void describe_members(Description *d, const bool *has_bound, bool keeps_all_columns) {
    const og_problem *problem = &d->problem;
    const int n = problem->kkt.n;
    Ints members = {0};
    int freedom = n;
    for (int k = 0; k < n + problem->kkt.m; k++) {
        const bool defines = k >= n && problem->row_kind[k - n] == OG_DEFINING;
        freedom -= defines;
        if (has_bound[k] && !defines) PUSH(d->ctx, members, k);
    }
    const int most = min_int(members.count, freedom);
    const bool all_fit = keeps_all_columns && (double)members.count * members.count <= MOST_CACHE;
    NUMBER(d, active.members, members.count);
    NUMBER(d, active.most_working, most);
    NUMBER(d, active.cached_columns, all_fit ? members.count : min_int(members.count, most + 2));
    LISTED(d, active.member, members);
}

static double product_cycles(const og_problem *p) {
    return 2.0 * (p->kkt.h_entries + p->kkt.j_entries) + 8.0 * (p->kkt.n + p->kkt.m);
}

static double interior_cycles(const Candidate *c) {
    const og_problem *p = &c->data->described.problem;
    return 9 * (cycles_of(c->kkt.cost) + 2 * product_cycles(p) + 60.0 * p->qp.most_bounds);
}

/* Bounds settle in a few rounds. Rows may depend on one another, and take more. */
static double exchange_cycles(const Candidate *c) {
    const og_problem *p = &c->data->described.problem;
    double rows = 0;
    for (int i = 0; i < p->kkt.m; i++) rows += p->row_kind[i] == OG_INEQUALITY;
    const double rounds = 3 + 8 * rows / (p->qp.most_bounds + 1);
    return rounds * (c->kkt.cost.factor + c->kkt.cost.solve + product_cycles(p));
}

/* A controller has few of its limits active, and other programs most. A fifth of them change from
 * one solve to the next. */
static double active_set_cycles(const Candidate *c) {
    const og_problem *p = &c->data->described.problem;
    const double members = p->active.members, solve = c->kkt.cost.solve;
    const double working = p->active.most_working * (p->kkt.form == OG_STAGES ? 0.25 : 0.8),
                 changes = 3 + working / 5;
    const double renewal = c->kkt.cost.factor + working * (solve + working * working / 20);
    return 2 * solve + product_cycles(p) +
           changes * (200 + members * (2 + working / 3) + working * working / 2) +
           (p->qp.matrix_parameters ? renewal : 0) +
           (p->active.cached_columns < members || p->qp.matrix_parameters ? changes * solve : 0);
}

static void adopt(Solver *solver, const Candidate *c, MethodNumber method, const char *reason) {
    const og_active_plan *active = &c->data->described.problem.active;
    solver->plan = plan_parameters(solver->smooth, &c->data->atoms, &c->data->described);
    solver->method = &methods[method];
    solver->max_iterations =
        method == CONVEX_IPM ? 3000 : 3000 + 100 * min_int(active->members, 1000000);
    solver->reason = reason;
    solver->factor = c->kkt.summary;
}

static void adopt_active_set(Solver *solver, const Candidate *c, const Wishes *wishes,
                             const char *reason) {
    Context *ctx = solver->model->ctx;
    const double size = condensed_size(c->data);
    const bool must = !allows(wishes, FACTORED_ACTIVE_SET);
    const bool pays =
        allows(wishes, CONDENSED_ACTIVE_SET) && !wishes->solves_once && size <= MOST_TABLE;
    const bool is_wanted =
        pays || (must && 10 * size <= most_allowed(c->data->described.ctx, LIMIT_NONZEROS));
    if (size > 0 && is_wanted && condense(c->data, wishes->is_single)) {
        drop_tables(&c->data->described, "kkt.");
        drop_tables(&c->data->described, "qp.matrix");
        adopt(solver, c, CONDENSED_ACTIVE_SET,
              format(ctx,
                     "%s; no input changes the matrices, so every solve with them is a table (%.0f "
                     "numbers)",
                     reason, size));
        solver->factor = NULL;
        return;
    }
    const char *why = size == 0           ? c->data->described.problem.qp.matrix_parameters
                                                ? "inputs change the matrices"
                                                : "an input scales the Hessian"
                      : is_wanted         ? "the Hessian is too near to singular"
                      : size > MOST_TABLE ? format(ctx, "tables would take %.0f numbers", size)
                                          : NULL;
    if (must) fail(ctx, solver->model->beginning, "this model cannot be condensed: %s", why);
    adopt(solver, c, FACTORED_ACTIVE_SET,
          why ? format(ctx, "%s; it is not condensed, since %s", reason, why) : reason);
}

static const char not_convex[] = "the objective is not convex";

static const char *plan_active_set(Solver *solver, Quadratic *q, const Wishes *wishes) {
    const Candidate c = plan_candidate(q, true, wishes);
    if (!c.data) return not_convex;
    const og_problem *problem = &c.data->described.problem;
    const bool is_settled_later = c.data->hessian_varies || problem->qp.has_curvature;
    if (!is_settled_later && !probe_matrices(c.data).is_convex) return not_convex;
    describe_members(&c.data->described, c.data->has_bound, !problem->qp.matrix_parameters);
    if (problem->active.most_working > MOST_WORKING ||
        (double)problem->active.cached_columns * problem->active.members >
            most_allowed(solver->model->ctx, LIMIT_NONZEROS))
        fail_with_note(solver->model->ctx, solver->model->beginning,
                       "this model is too large for the dense factor of 'active-set'", NOWHERE,
                       "--method ipm takes it, and so does --option form=exchange");
    if (problem->qp.has_curvature) NUMBER(&c.data->described, qp.checks_hessian, true);
    adopt_active_set(solver, &c, wishes, "it was asked for");
    return NULL;
}

static const char *gain_of(Context *ctx, double ratio) {
    return format(ctx, "started warm, it should be about %.1f times as fast as an interior point",
                  ratio);
}

/* For a solver that is run again and again. */
static void adopt_cheapest(Solver *solver, Quadratic *q, const Wishes *wishes,
                           const Candidate *whole) {
    Context *ctx = solver->model->ctx;
    const Candidate c = plan_candidate(q, true, wishes);
    if (!c.data || !probe_matrices(c.data).is_definite) {
        adopt(solver, whole, CONVEX_IPM,
              "the Hessian is singular (slacks and kinks count), which would slow an active set");
        return;
    }
    const og_qp_plan *plan = &c.data->described.problem.qp;
    describe_members(&c.data->described, c.data->has_bound, !plan->matrix_parameters);
    const double interior = interior_cycles(whole), one_by_one = active_set_cycles(&c);
    /* Only the dual method takes priced rows. As variables they would make the Hessian singular. */
    const double at_once = plan->has_prices ? HUGE_VAL : exchange_cycles(whole);
    if (interior < fmin(one_by_one, at_once))
        adopt(solver, whole, CONVEX_IPM,
              format(ctx, "an active set would cost about %.1f times as much",
                     fmin(one_by_one, at_once) / interior));
    else if (at_once < one_by_one)
        adopt(solver, whole, EXCHANGING_ACTIVE_SET,
              format(ctx, "%s, and %.1f times as fast as the dual active set",
                     gain_of(ctx, interior / at_once), one_by_one / at_once));
    else adopt_active_set(solver, &c, wishes, gain_of(ctx, interior / one_by_one));
}

/* A solver that runs at once finds out for itself whether the Hessian is semidefinite. */
static const char *plan_any(Solver *solver, Quadratic *q, const Wishes *wishes) {
    const Candidate c = plan_candidate(q, false, wishes);
    if (!c.data || (!wishes->solves_once && !probe_matrices(c.data).is_convex)) return not_convex;
    if (wishes->method || wishes->form)
        adopt(solver, &c, allows(wishes, CONVEX_IPM) ? CONVEX_IPM : EXCHANGING_ACTIVE_SET,
              "it was asked for");
    else if (wishes->solves_once || !solver->model->inputs.count)
        adopt(solver, &c, CONVEX_IPM,
              "with no inputs to change, there is nothing to start warm from");
    else adopt_cheapest(solver, q, wishes, &c);
    return NULL;
}

bool plan_convex(Solver *solver, const Wishes *wishes, const char **refusal) {
    Quadratic *q = as_quadratic(solver->smooth);
    const bool must_be_dual = !allows(wishes, CONVEX_IPM) && (allows(wishes, FACTORED_ACTIVE_SET) ||
                                                              allows(wishes, CONDENSED_ACTIVE_SET));
    *refusal = !q             ? why_no_program(solver->smooth, 2)
               : must_be_dual ? plan_active_set(solver, q, wishes)
                              : plan_any(solver, q, wishes);
    if (q) expander_free(&q->expander);
    return !*refusal;
}
