/* ## The iteration */
#include "state.h"

static int is_defined_here(og_sqp *s) { return sqp_evaluate(s, &s->at) && sqp_differentiate(s); }

/* Returns 0, back at the point, if the model is undefined all around it. The last Hessian is
 * forgotten, since it says nothing about the rounding where a jump has led. */
int sqp_find_defined_point(og_sqp *s) {
    og_fill(s->kkt.h, 0, OG_SIZE(s->nlp.reduced, h_entries));
    if (is_defined_here(s)) return 1;
    og_copy(s->trial.v, s->at.v, SQP_N);
    for (int attempt = 0; attempt < OG_NEARBY_POINTS; attempt++) {
        og_nlp_point_near(&s->nlp, s->trial.v, attempt, s->at.v);
        if (is_defined_here(s)) return 1;
    }
    og_copy(s->at.v, s->trial.v, SQP_N);
    sqp_evaluate(s, &s->at);
    sqp_differentiate(s);
    return 0;
}

/* Hold the equalities, and whatever has a multiplier. */
void sqp_take_sides(og_sqp *s) {
    for (int k = 0; k < SQP_ORDER; k++)
        s->side[k] = s->y[k] < 0 ? -1 : s->y[k] > 0 || s->lower[k] == s->upper[k];
}

/* ### When the price is paid
 *
 * If a step would rather pay than mend a violation, the objective is scaled down, which is the same
 * as raising the price. When it no longer matters and still no step helps, the violation is at a
 * local minimum, and the multipliers may prove that it is the least anywhere. */

void sqp_discount_objective(og_sqp *s) {
    s->discounts++;
    s->nlp.objective_scale *= 0.1;
    s->at.f *= 0.1;
    for (int j = 0; j < SQP_N; j++) s->gradient[j] *= 0.1;
}

static og_status judge_infeasibility(og_sqp *s) {
    og_copy(s->y + SQP_N, s->step.force + SQP_N, SQP_M);
    og_nlp_second(&s->nlp, 0, s->y + SQP_N, s->kkt.h);
    if (OG_SIZE(s->nlp.reduced, has_convex_region) &&
        og_nlp_shows_infeasible(sqp_view(s), s->y + SQP_N, s->product, s->rhs, s->solution))
        return OG_INFEASIBLE;
    return s->escapes < 4 ? sqp_nudge(s) : OG_LOCALLY_INFEASIBLE;
}

static og_status take_one_step(og_sqp *s) {
    const int has_step = sqp_find_step(s);
    s->steps++;
    if (has_step && s->is_elastic) {
        const double now = sqp_violation(s, s->at.v, NULL, NULL);
        const double mended = now - sqp_violation(s, s->at.v, s->step.change, NULL);
        if (s->discounts == SQP_MOST_DISCOUNTS && now > s->accuracy &&
            (mended <= s->options->tolerance * now || s->failures > 2))
            return judge_infeasibility(s);
        const int has_moved = sqp_line_search(s);
        if (!has_moved) s->last_step = 0;
        if (mended < 0.1 * now && s->discounts < SQP_MOST_DISCOUNTS) sqp_discount_objective(s);
        else if (!has_moved) s->failures++;
        return s->failures > 8 ? OG_NUMERICAL_ERROR : OG_RUNNING;
    }
    if (has_step && !s->was_feasible && s->escapes < 4 && og_largest(s->step.change, SQP_N) == 0)
        return sqp_nudge(s);
    if (has_step && sqp_line_search(s)) return OG_RUNNING;
    s->last_step = 0;
    s->least_delta = og_max(100 * s->delta, 1e-4);
    return ++s->failures > 8 ? OG_NUMERICAL_ERROR : OG_RUNNING;
}

/* The tolerance is met, or the point has long been accurate and gets no better. */
static int has_converged(og_sqp *s) {
    const double error = sqp_error(s);
    s->accurate_count += error <= s->accuracy;
    return error <= s->options->tolerance ||
           (error <= s->accuracy && (s->accurate_count > 15 || s->failures > 1));
}

static og_status judge_distance(og_sqp *s) {
    const double size = og_largest(s->at.v, SQP_N);
    if (size <= 1e20 && s->at.f >= -1e35) return OG_RUNNING;
    if (og_nlp_violation(sqp_view(s), HUGE_VAL, s->accuracy) <= s->accuracy && s->was_feasible &&
        og_nlp_shows_unbounded(sqp_view(s), s->y + SQP_N, s->direction))
        return OG_UNBOUNDED;
    return size > 1e30 ? OG_NUMERICAL_ERROR : OG_RUNNING;
}

static int is_told_to_stop(const og_sqp *s) {
    if (!s->options->monitor) return 0;
    const og_progress progress = {.iteration = s->iterations,
                                  .restoring = s->is_elastic,
                                  .x = s->nlp.x,
                                  .objective = s->nlp.f,
                                  .primal_error = og_nlp_violation(sqp_view(s), 0, 0),
                                  .dual_error = s->dual_error / s->nlp.objective_scale,
                                  .regularisation = s->delta,
                                  .step = s->last_step};
    return s->options->monitor(s->options->user, &progress);
}

og_status sqp_iterate(og_sqp *s) {
    for (;; s->iterations++) {
        const int converged = has_converged(s), stops = is_told_to_stop(s);
        og_status status = converged ? sqp_leave_saddle(s) : judge_distance(s);
        if (status != OG_RUNNING) return status;
        if (!s->was_feasible && og_largest(s->at.v, SQP_N) < OG_TUNED(1e9, 1e4))
            s->was_feasible =
                og_nlp_violation(sqp_view(s), OG_FORGIVEN, s->accuracy) <= s->accuracy;
        if (stops) return OG_STOPPED;
        if (s->iterations >= s->options->max_iterations) return OG_ITERATION_LIMIT;
        if (!s->steps) sqp_take_sides(s);
        if (!converged) status = take_one_step(s);
        if (status != OG_RUNNING) return status;
        if (s->last_step == 0) sqp_evaluate(s, &s->at); /* the model's memory is at a trial point */
    }
}
