/* The interpreter would take longer over a small QP's answer than its solve. A QP's method works from tables of
 * coefficients, so the model's compiled functions are as good a witness. What they cannot confirm goes to the interpreter. */
#include "batch/batch.h"

#include "report/tolerances.h"

QuickCheck *new_quick_check(const Solver *solver, bool uses_cc) {
    Model *model = solver->model;
    Context *ctx = model->ctx;
    if (solver->plan->has_derivatives || solver->smooth != model || is_search(solver) ||
        solver->network || model->pairs.count || solver->method == &methods[CHARNES_COOPER])
        return NULL;
    const Plan *plan = plan_derivatives(model);
    QuickCheck *check = NEW(ctx, QuickCheck);
    const int n = model->variables.count;
    *check =
        (QuickCheck){uses_cc ? load_compiled_functions(plan) : load_in_process(plan),
                     NEW_ARRAY(ctx, double, model->constraints.count), NEW_ARRAY(ctx, double, n),
                     NEW_ARRAY(ctx, double, plan->described.problem.model.jacobian_entries),
                     NEW_ARRAY(ctx, double, n)};
    return check;
}

enum {
    FAR_OUT = 10000
}; /* beyond it, only the interpreter can tell what rounding has left of the objective */

typedef struct {
    double accuracy, most_gap, sense;
} Demands;

/* A value lies between its limits, and has a multiplier only at one that it reaches. */
static inline bool fits(const Demands *d, double value, double lower, double upper,
                        double multiplier, double unit) {
    if (!(og_max(lower - value, value - upper) <= d->accuracy * unit)) return false;
    if (multiplier == 0 || lower == upper) return true;
    const double slack = d->sense * multiplier > 0 ? value - lower : upper - value;
    return slack < OG_NO_BOUND / 2 && fabs(multiplier) * slack <= d->most_gap;
}

bool passes_quickly(QuickCheck *check, Outcome *o) {
    const og_model *model = &check->functions.problem.model;
    const og_answer *answer = &o->answer;
    const int n = model->variables, m = model->constraints;
    const double *lower = model->reals + model->limits_at, *upper = lower + n,
                 *row_lower = upper + 2 * (size_t)n, *row_upper = row_lower + m;
    double objective, *slope = check->gradient, *terms = check->terms;
    og_copy(model->reals, o->model->inputs.items, model->inputs);
    if (og_model_prepare(model) != OG_RUNNING) return false;
    model->values(model->ints, model->reals, answer->x, &objective, check->rows);
    og_model_first(model, answer->x, slope, check->jacobian);
    const double accuracy = accuracy_of(o);
    const Demands demands = {accuracy, optimality_limit(accuracy, fabs(objective)),
                             model->maximizes ? -1 : 1};
    bool holds = og_finite(objective);
    const int *start = model->jacobian.start, *column = model->jacobian.column;
    const double *jacobian = check->jacobian;
    og_copy(terms, slope, n); /* the largest terms would allow more, but take longer to find */
    for (int i = 0; i < m; i++) {
        const double dual = answer->duals[i], unit = unit_of_row(row_lower[i], row_upper[i], 0);
        holds &= fits(&demands, check->rows[i], row_lower[i], row_upper[i], dual, unit);
        for (int p = start[i], end = dual == 0 ? p : start[i + 1]; p < end; p++)
            slope[column[p]] -= dual * jacobian[p];
    }
    double steepness = 0;
    for (int j = 0; j < n; j++) {
        const double left = slope[j] - answer->reduced_costs[j], residual = fabs(left),
                     size = fabs(answer->x[j]);
        holds &= !is_large_gain(
            left * way_downhill(demands.sense * left, answer->x[j], lower[j], upper[j]), objective);
        holds &= fits(&demands, answer->x[j], lower[j], upper[j], answer->reduced_costs[j], 1) &&
                 residual <= optimality_limit(accuracy, fabs(terms[j])) && size <= FAR_OUT;
        steepness += residual * size;
    }
    holds &= is_gentle(steepness, objective);
    o->answer.objective = o->model->has_objective ? objective : NAN;
    return holds;
}
