/* The checks use the interpreter, like all others. */
#include "report/classical.h"

#include "plan/classical.h"

static int only_variable(const Outcome *o) {
    return o->solver->plan->described.problem.reduced.x_source[0];
}

/* As a minimum, with the only variable moved; infinite where the objective is undefined or a limit broken. */
static double objective_with(const Outcome *o, double value) {
    const Model *model = o->model;
    Outcome there = *o;
    there.answer.x = NEW_ARRAY(model->ctx, double, model->variables.count);
    og_copy(there.answer.x, o->answer.x, model->variables.count);
    there.answer.x[only_variable(o)] = value;
    there.value = values_at(model, there.answer.x);
    const double f = sense_of(model) * there.value[model->objective];
    const bool counts = !isnan(f) && largest_violation(&there, 0) <= largest_violation(o, 0);
    release(model->ctx, there.value);
    release(model->ctx, there.answer.x);
    return counts ? f : HUGE_VAL;
}

bool is_best_nearby(const Outcome *o) {
    if (!o->solver->classical || o->solver->classical->shape != ONE_VARIABLE ||
        o->status != OG_OPTIMAL)
        return false;
    const double x = o->answer.x[only_variable(o)], f = objective_with(o, x);
    const double least = f - (bounds_error(o->solver) ? 1e-13 : accuracy_of(o)) * fmax(fabs(f), 1);
    const double reach =
        bounds_error(o->solver) ? 2 * o->answer.error_bound : 1e-4 * fmax(fabs(x), 1);
    return isfinite(reach) && objective_with(o, x - reach) >= least &&
           objective_with(o, x + reach) >= least;
}

bool meets_proved_bound(const Outcome *o) {
    if (!o->solver->classical || !bounds_objective(o->solver) || o->status != OG_OPTIMAL)
        return false;
    const bool is_own_constant = o->solver->plan->described.problem.classical.constant[0] == 0;
    return is_own_constant && fabs(o->answer.objective - o->answer.bound) <=
                                  accuracy_of(o) * fmax(fabs(o->answer.objective), 1);
}

const char *explain_classical(const Outcome *o) {
    if (o->status == OG_OPTIMAL) return NULL;
    switch (o->answer.finding) {
    case OG_DIVERGES:
        return "the iterates diverge; try a nearer start, a line search or another method";
    case OG_SINGULAR_STEP:
        return "there is no next step, since the slope, the Jacobian or the Hessian is singular "
               "here; try another start or method";
    case OG_SADDLE:
        return "the method keeps returning to a stationary point that is no optimum; "
               "modified-newton and trust-region leave such points";
    case OG_NO_ROOT:
        return "the parabolas have passed the lower bound, so there is no root between the bounds";
    case OG_JUMP:
        return "the sign changes here, but the residual is not small: a pole, a jump, or an "
               "equation in huge units";
    case OG_FADES:
        return "the residual is tiny here only because the function fades; its slope shows no root "
               "nearby";
    case OG_NO_MINIMUM:
        return "the interval has closed on a point that is no optimum: at a pole or a jump, or "
               "where rounding hides the differences between values";
    case OG_NO_INTERIOR:
        return "no point was found strictly inside the inequalities; augmented-lagrangian and ipm "
               "need none";
    default: return NULL;
    }
}

void refuse_for_finding(const Outcome *o) {
    const og_finding finding = o->answer.finding;
    if (finding == OG_NO_INTERVAL) refuse_classical(o->solver, "a bound is missing", NEEDS_BOUNDS);
    if (finding == OG_NO_SIGN_CHANGE)
        refuse_classical(o->solver, "its sign is the same at both", NEEDS_SIGN_CHANGE);
    if (finding == OG_NO_CURVATURE_BOUND)
        refuse_classical(o->solver,
                         "interval arithmetic finds no bound on its second derivative there; "
                         "--option curvature gives one",
                         NEEDS_ENCLOSURE);
}
