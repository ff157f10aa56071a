/* Hands a model to the planner for its kind, and plans the general methods that take the rest. */
#include "plan/solver.h"

#include "model/chance/logarithm.h"
#include "model/kinks.h"
#include "model/logic/logic.h"
#include "plan/classical.h"
#include "plan/classify.h"
#include "plan/complementarity.h"
#include "plan/fractional.h"
#include "plan/integer.h"
#include "plan/linear.h"
#include "plan/network/methods.h"
#include "plan/network/network.h"
#include "plan/pairs.h"
#include "plan/reduce.h"
#include "plan/successors.h"

void plan_nonlinear(Solver *solver, const Wishes *wishes, const char *refusal) {
    Plan *plan = solver->plan = plan_derivatives(solver->smooth);
    const Reduced reduced =
        reduce_model(solver->smooth, &plan->program, &plan->sparsity, NO_SINGLE_ROWS);
    describe_reduction(plan, &reduced);
    solver->factor = plan_reduced_kkt(plan, &reduced, wishes->factor).summary;
    if (!wishes->solves_once) describe_successors(&plan->described, solver->smooth);
    solver->method = &methods[allows(wishes, NONLINEAR_IPM) ? NONLINEAR_IPM : SQP];
    solver->max_iterations = 3000;
    solver->reason = refusal ? refusal : "it was asked for";
}

/* Equations have many solutions or none, and whoever writes them means the one near the start. */
static bool is_for_convex_methods(const Model *model, const Wishes *wishes) {
    if (!allows(wishes, NONLINEAR_IPM)) return !allows(wishes, SQP);
    return allows(wishes, CONVEX_IPM) && strcmp(model_class(model, false), "equations") != 0;
}

static _Noreturn void refuse_model(const Model *model, const Wishes *wishes, const char *takes,
                                   const char *refusal) {
    fail_with_note(model->ctx,
                   model->has_objective ? model->objective_family.place : model->beginning,
                   format(model->ctx, "'%s' takes %s, but %s",
                          wishes->form ? wishes->form : wishes->method, takes, refusal),
                   NOWHERE, "the methods ipm and sqp take any smooth model");
}

static bool is_for_simplex(const Model *model, const Wishes *wishes) {
    if (wishes->method) return allows(wishes, SIMPLEX) || allows(wishes, DUAL_SIMPLEX);
    return !wishes->form && wishes->factor == ANY_FORM &&
           (wishes->ranges || strcmp(model_class(model, false), "LP") == 0);
}

static void plan_continuous(Solver *solver, const Wishes *wishes) {
    const char *refusal = NULL;
    if (is_for_complementarity(solver->model, wishes)) {
        if (!plan_complementarity(solver, wishes, &refusal))
            refuse_model(solver->model, wishes, "an LCP, a convex QP or an LP", refusal);
        return;
    }
    if (plan_fractional(solver, wishes)) return;
    if (is_for_simplex(solver->smooth, wishes)) {
        if (plan_simplex(solver, wishes)) return;
        if (wishes->method)
            refuse_model(solver->model, wishes, "an LP", why_no_program(solver->smooth, 1));
    }
    if (!is_for_convex_methods(solver->smooth, wishes)) {
        plan_nonlinear(solver, wishes,
                       wishes->method || wishes->form ? NULL
                                                      : "the model is a system of equations");
    } else if (!plan_convex(solver, wishes, &refusal)) {
        if (!allows(wishes, NONLINEAR_IPM))
            refuse_model(solver->model, wishes, "a convex QP or an LP", refusal);
        plan_nonlinear(solver, wishes, refusal);
    }
}

Solver *plan_solver(Model *model, const Wishes *wishes) {
    Context *ctx = model->ctx;
    require_solvable_pairs(model, wishes);
    Solver *solver = NEW(ctx, Solver);
    const Classical *classical = classical_named(wishes->method);
    const bool takes_logarithm = !wishes->has_rates && maximises_probability(model);
    Model *plain =
        with_logarithmic_chances(rewrite_logic(model, wishes->solves_once), takes_logarithm);
    /* Rewritten kinks are constraints. */
    *solver =
        (Solver){model, classical && classical->shape < CONSTRAINED ? plain : lift_kinks(plain),
                 .is_relaxed = wishes->relaxes, .has_ranges = wishes->ranges,
                 .has_log_objective = takes_logarithm};
    if (network_method_named(wishes->method))
        plan_network(solver, wishes, model->pairs.count ? NULL : as_quadratic(solver->smooth));
    else if (is_for_search(solver, wishes)) plan_search(solver, wishes);
    else if (classical) plan_classical(solver, wishes);
    else plan_continuous(solver, wishes);
    /* Only `solve` can test whether a probability is accurate enough for a proof. */
    if (!wishes->solves_once && solver->plan->has_derivatives && solver->plan->size[ARRAY_NORMALS])
        NUMBER(&solver->plan->described, reduced.has_convex_region, 0);
    if (wishes->ranges && solver->method != &methods[SIMPLEX] &&
        solver->method != &methods[DUAL_SIMPLEX])
        fail_command(ctx, "--ranging needs an LP, and simplex or dual-simplex as the method");
    solver->method->measure(&solver->plan->described.problem, &solver->need);
    return solver;
}

const char *class_of(const Solver *solver) {
    return solver->network ? "network" : model_class(solver->smooth, !solver->is_relaxed);
}
