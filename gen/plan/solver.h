/* A model with the method that will solve it, and all that the method needs to know. */
#ifndef OPTGEN_PLAN_SOLVER_H
#define OPTGEN_PLAN_SOLVER_H

#include "plan/kkt.h"
#include "plan/plan.h"
#include "plan/wishes.h"
#include "templates/classical/classical.h"

typedef struct {
    Model *model;  /* as it was written */
    Model *smooth; /* with its kinks rewritten; the method solves this, and it may be the same */
    const Method *method;
    Plan *plan;
    og_pool need; /* the method's memory */
    Plan *sensed; /* for sensitivities, or NULL */
    og_pool sensed_need;
    int max_iterations;
    bool has_ranges;             /* of costs and right sides, for an LP */
    bool has_log_objective;      /* the method maximises the logarithm of the model's probability */
    bool is_relaxed;             /* integrality is ignored, and so logic need not hold */
    const char *reason, *factor; /* for people: why this method, and how it factorises, or NULL */
    const Classical *classical;  /* the same method, if it is one of those */
    const NetworkMethod *network; /* likewise */
} Solver;

/* An error if no method that the wishes allow can take the model. */
Solver *plan_solver(Model *model, const Wishes *wishes);
/* "LP", "MILP" and so on, of the model that the method solves. */
const char *class_of(const Solver *solver);
static inline bool is_search(const Solver *solver) { return solver->method->traces & TRACES_NODES; }
/* Whether the answer has a bound on the objective, and one on the error of its only variable. */
static inline bool bounds_objective(const Solver *solver) {
    return is_search(solver) || solver->plan->described.problem.network.has_integers ||
           solver->method->solve == og_broken_line_solve;
}
static inline bool bounds_error(const Solver *solver) {
    return solver->classical && !bounds_objective(solver) &&
           solver->plan->described.problem.reduced.n == 1 &&
           (solver->classical->shape == ONE_EQUATION || solver->classical->shape == ONE_VARIABLE ||
            solver->classical->shape == FIXED_POINT_EQUATIONS);
}
/* For `ipm` or `sqp`. `refusal` says why no convex method takes the model, or is NULL. */
void plan_nonlinear(Solver *solver, const Wishes *wishes, const char *refusal);
/* sensitivity.c */
void plan_sensitivities(Solver *solver);
/* convex.c: false, with the solver as it was, unless the smooth model is a convex QP or LP. If it
 * is not, `*refusal` says what it is instead. */
bool plan_convex(Solver *solver, const Wishes *wishes, const char **refusal);
/* The members of an active set: those with `has_bound`, less the defining rows. */
void describe_members(Description *d, const bool *has_bound, bool keeps_all_columns);

#endif
