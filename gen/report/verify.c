/* The optimality conditions, computed again from the model as it was written. */
#include "report/outcome.h"

#include "algebra/evaluate.h"
#include "analysis/analysis.h"
#include "plan/classify.h"
#include "report/chances.h"
#include "report/classical.h"
#include "report/fractional.h"
#include "report/logic.h"
#include "report/long_slope.h"
#include "report/pairs.h"
#include "report/rounding.h"
#include "report/tolerances.h"

const char *status_word(const Outcome *o) {
    return o->status == OG_OPTIMAL && !o->model->has_objective
               ? "solved"
               : word_for_status(o->status, o->is_out_of_time);
}

const char *active_member_name(const Outcome *o, int code) {
    return code ? pivot_name(o->solver->smooth, code) : "";
}

double accuracy_of(const Outcome *o) { return accuracy_for(o->tolerance); }

/* Unlike fmax, this keeps a NaN. */
static double worse(double a, double b) { return isnan(a) || a > b ? a : b; }

static double outside(double value, double lower, double upper) {
    return isfinite(value) ? worse(lower - value, value - upper) : NAN;
}

/* What rounding can cause is forgiven, up to a limit: far enough out, it would excuse anything. A
 * constraint whose bound and terms are all small is then measured against those. */
double largest_violation(const Outcome *o, double most_forgiven) {
    const Model *model = o->model;
    const double *value = o->value, rounding = most_forgiven > 0 ? 1e-13 : 0;
    double *magnitude = NEW_ARRAY(model->ctx, double, model->graph.nodes.count), worst = 0;
    if (rounding > 0) evaluate_magnitudes(&model->graph, value, magnitude);
    EACH (Constraint, c, model->constraints) {
        if (c->is_logical || (value[c->lower] == -HUGE_VAL && value[c->upper] == HUGE_VAL))
            continue;
        const double excuse =
            fmin(rounding * magnitude[c->body], most_forgiven + rounding * fabs(value[c->body]));
        const double unit =
            rounding > 0 ? unit_of_row(value[c->lower], value[c->upper], magnitude[c->body]) : 1;
        worst = worse((outside(value[c->body], value[c->lower], value[c->upper]) - excuse) / unit,
                      worst);
    }
    for (int j = 0; j < model->variables.count; j++) {
        const Variable *v = &model->variables.items[j];
        worst = worse(outside(o->answer.x[j], value[v->lower], value[v->upper]) -
                          rounding * fabs(o->answer.x[j]),
                      worst);
    }
    release(model->ctx, magnitude);
    return worst;
}

void lagrangian_slope(const Outcome *o, const double *value, double f_weight, bool absolute,
                      double *slope) {
    const Model *model = o->model;
    double *adjoint = NEW_ARRAY(model->ctx, double, model->graph.nodes.count);
    adjoint[model->objective] = f_weight;
    for (int i = 0; i < model->constraints.count; i++)
        adjoint[model->constraints.items[i].body] +=
            absolute ? fabs(o->answer.duals[i]) : -o->answer.duals[i];
    og_fill(slope, 0, model->variables.count);
    evaluate_gradient(&model->graph, value, adjoint, absolute, slope);
    release(model->ctx, adjoint);
}

/* A multiplier's sign says which bound holds the point. */
static bool holds_from_below(const Outcome *o, double multiplier) {
    return (multiplier > 0) != o->model->maximizes;
}

/* That bound must exist, and be met. */
static void weigh_multiplier(Outcome *o, double multiplier, double value, Expr lower, Expr upper,
                             double *stray) {
    if (multiplier == 0 || !isfinite(multiplier)) return;
    const bool is_at_lower = holds_from_below(o, multiplier);
    const double bound = o->value[is_at_lower ? lower : upper],
                 slack = is_at_lower ? value - bound : bound - value;
    if (fabs(bound) >= OG_NO_BOUND) *stray = fmax(fabs(multiplier), *stray);
    else if (lower != upper)
        o->gap = fmax(fabs(multiplier) * (slack - 1e-14 * fabs(bound)), o->gap);
}

static bool is_complementary(Outcome *o, double largest_term) {
    const Model *model = o->model;
    double stray = 0;
    for (int i = 0; i < model->constraints.count; i++) {
        const Constraint *c = &model->constraints.items[i];
        weigh_multiplier(o, o->answer.duals[i], o->value[c->body], c->lower, c->upper, &stray);
    }
    for (int j = 0; j < model->variables.count; j++)
        if (!is_held_whole(o, j))
            weigh_multiplier(o, o->answer.reduced_costs[j], o->answer.x[j],
                             model->variables.items[j].lower, model->variables.items[j].upper,
                             &stray);
    o->dual = worse(o->dual, stray);
    return stray <= optimality_limit(accuracy_of(o), largest_term) &&
           o->gap <= optimality_limit(accuracy_of(o), fabs(o->value[model->objective]));
}

/* A tiny dual whose bound does not exist may still cancel a gradient, if its constraint is steep. */
static void drop_stray_duals(Outcome *o) {
    for (int i = 0; i < o->model->constraints.count; i++) {
        const Constraint *c = &o->model->constraints.items[i];
        const Expr bound = holds_from_below(o, o->answer.duals[i]) ? c->lower : c->upper;
        if (fabs(o->value[bound]) >= OG_NO_BOUND) o->answer.duals[i] = 0;
    }
}

/* Huge multipliers that cancel swell a condition's terms, until the whole gradient would pass. */
static double slope_limit(const Outcome *o, double terms, double steepest) {
    return optimality_limit(accuracy_of(o),
                            fmin(terms, fmax(1e3 * fmax(steepest, 1), 1e-4 * terms)));
}

static bool is_stationary(Outcome *o) {
    const Model *model = o->model;
    const int n = model->variables.count;
    const bool *can_move = NULL;
    double *slope = NEW_ARRAY(model->ctx, double, 2 * (size_t)n), *terms = slope + n, *noise = NULL,
           largest_term = 0, outward_slope = 0, steepness = 0;
    if (o->status == OG_OPTIMAL) drop_stray_duals(o);
    lagrangian_slope(o, o->value, 1, false, slope);
    lagrangian_slope(o, o->value, 1, true, terms);
    double *gradient = objective_slope(o);
    const double steepest = og_largest(gradient, n);
    bool holds = true;
    for (int j = 0; j < n; j++) {
        /* Its multiplier is free, and a big-M would magnify any dual that has been dropped. */
        if (is_held_whole(o, j) && o->status == OG_OPTIMAL) o->answer.reduced_costs[j] = slope[j];
        const double residual = fabs(slope[j] - o->answer.reduced_costs[j]),
                     limit = slope_limit(o, terms[j], steepest);
        /* A variable that cannot move needs no slope: sqrt(x) with x fixed at 0 has none. */
        if (!isfinite(residual)) {
            if (!can_move) can_move = movable_variables(o);
            if (!can_move[j] || is_held_whole(o, j)) continue;
        }
        o->dual = worse(residual, o->dual);
        largest_term = fmax(terms[j], largest_term);
        outward_slope += (slope[j] - o->answer.reduced_costs[j]) * o->answer.x[j];
        steepness += residual * fabs(o->answer.x[j]);
        if (residual <= limit || o->status != OG_OPTIMAL) continue;
        if (!noise) noise = rounding_noise(o, slope);
        holds &= isfinite(residual) && residual <= limit + noise[j];
    }
    for (int j = 0; j < n; j++) slope[j] -= o->answer.reduced_costs[j];
    holds = holds && !(o->status == OG_OPTIMAL && has_long_slope(o, slope));
    RELEASE_ALL(model->ctx, slope, gradient, noise);
    return is_complementary(o, largest_term) && holds && !hides_slope(o, outward_slope, steepness);
}

/* Quasi-convexity is enough for a KKT point, but not for a search's bounds. */
static bool is_convex_enough(const Outcome *o, bool is_ratio) {
    if (!is_search(o->solver) && !is_ratio)
        return is_kkt_point_global(o->model, o->answer.x, o->dual);
    return has_convex_region(o->model, o->model->inputs.items) &&
           (is_ratio || has_convex_objective(o->model, o->model->inputs.items));
}

static void verify_smooth(Outcome *o) {
    Model *model = o->model;
    o->value = values_at(model, o->answer.x);
    /* Near zero, rounding alone would open a gap that the search has closed. */
    if (o->answer.bound == o->answer.objective) o->answer.bound = o->value[model->objective];
    o->answer.objective = model->has_objective ? o->value[model->objective] : NAN;
    o->primal = largest_violation(o, 0);
    const bool is_feasible = largest_violation(o, 2e-4) <= accuracy_of(o) && is_whole_point(o);
    const bool is_optimal = (is_stationary(o) || is_best_nearby(o)) && pairs_hold(o) &&
                            is_feasible && isfinite(o->value[model->objective]) &&
                            !has_lost_objective(o);

    if (o->status == OG_EVALUATION_ERROR) explain_undefined(o);
    if (o->status == OG_OPTIMAL && !is_optimal) {
        o->status = explain_undefined(o) ? OG_EVALUATION_ERROR : OG_NUMERICAL_ERROR;
        if (!o->message)
            o->message = "the method's answer fails the check against the model; see the residuals";
    }
    if (o->status == OG_INFEASIBLE && !proves_infeasible(o) && !is_search(o->solver))
        o->status = OG_LOCALLY_INFEASIBLE;
    const bool is_ratio = o->solver->method == &methods[CHARNES_COOPER];
    if (is_ratio) verify_fractional(o);
    else if (o->status == OG_UNBOUNDED && !proves_unbounded(o)) o->status = OG_NUMERICAL_ERROR;
    if (!o->message) o->message = explain_classical(o);
    if (!o->message) o->message = explain_finding(o);
    if (!o->message) o->message = explain_search(o);
    if (!o->message) o->message = advice_for(o);
    /* Last, since it may add nodes to the graph. */
    o->is_global = meets_proved_bound(o);
    o->is_global |= o->status == OG_OPTIMAL && !o->skips_globality && model->has_objective &&
                    (!is_search(o->solver) ||
                     relative_gap(o->answer.objective, o->answer.bound) <= accuracy_of(o)) &&
                    is_convex_enough(o, is_ratio);
}

/* The conditions of optimality need a smooth model. The one as written must then agree with it. */
static void return_to_kinks(Outcome *o, Model *model) {
    if (o->solver->has_log_objective && o->status != OG_INFEASIBLE)
        og_undo_logarithm(&o->answer, o->model->variables.count, o->model->constraints.count);
    const double smooth = o->answer.objective;
    int kept = 0;
    o->model = model;
    o->value = values_at(model, o->answer.x);
    if (o->status != OG_NOT_ATTAINED)
        o->answer.objective = model->has_objective ? o->value[model->objective] : NAN;
    o->primal = largest_violation(o, 0);
    blame_chances(o);
    verify_logic(o);
    EACH (int, i, o->conflict)
        if (*i < model->constraints.count && -1 - *i < model->variables.count)
            o->conflict.items[kept++] = *i;
    o->conflict.count = kept;
    o->is_irreducible = false; /* the filter saw other rows */
    const bool differs =
        fabs(o->answer.objective - smooth) > 10 * accuracy_of(o) * fmax(fabs(smooth), 1);
    if (o->status != OG_OPTIMAL || (!differs && largest_violation(o, 2e-4) <= 10 * accuracy_of(o)))
        return;
    o->status = OG_NUMERICAL_ERROR;
    o->is_global = false;
    o->message = "the answer for the rewritten kinks fails the check against the model";
}

void verify_outcome(Outcome *o) {
    Model *model = o->model;
    o->dual = o->gap = o->conflict.count = 0;
    o->farkas = o->ray = NULL;
    o->is_irreducible = false;
    o->message = NULL;
    o->message_place = NOWHERE;
    o->model = o->solver->smooth;
    verify_smooth(o);
    if (model->pairs.count) return_to_pairs(o, model);
    if (o->model != model) return_to_kinks(o, model);
}
