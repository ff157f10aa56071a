/* ## The first iterate
 *
 * A barrier needs a start strictly inside the bounds, and works best if the start is not too close
 * to them. The problem is also scaled here, by the gradients at the start. */
#include "state.h"

void ipm_add_bound(og_ipm *s, int j, double side, double bound, int is_one_sided) {
    const double damping = 1e-5; /* see barrier_term() */
    const int b = s->bounds++;
    s->bounded[b] = j;
    s->side[b] = side;
    s->bound[b] = bound;
    s->damping[b] = is_one_sided ? damping : 0;
}

/* A row that has become a variable's bound magnifies a step beyond it. */
static double steepest_bound_row(const og_nlp *nlp, int k) {
    const int j = nlp->reduced->x_source[k], *start = nlp->model->jacobian.start;
    const int lower = nlp->lower_row[j], upper = nlp->upper_row[j];
    return og_max(lower < 0 ? 0 : fabs(nlp->jacobian[start[lower]]),
                  upper < 0 ? 0 : fabs(nlp->jacobian[start[upper]]));
}

/* The bounds of v_j, widened by a trifle where the region might otherwise have no interior. A
 * variable's are kept exact if they leave room, since the model may be undefined beyond them. */
static void bounds_of(const og_ipm *s, int j, double *lower, double *upper) {
    const double scale = ipm_model_bounds(s, j, lower, upper);
    const double steepness = j < IPM_N ? 1e-2 * steepest_bound_row(&s->nlp, j) : scale;
    const double trifle = s->trifle * (j < IPM_N ? 0.1 : 1) *
                          og_min(1 / og_max(steepness, 1), og_row_unit(*lower, *upper, 0));
    const double least_room = OG_TUNED(1e-13, 2e-6) * fabs(*lower) + OG_TUNED(1e-30, 1e-14);
    const int widens = j >= IPM_N || s->widens_bounds || *upper - *lower < least_room;
    *lower = *lower <= -OG_NO_BOUND
                 ? -HUGE_VAL
                 : scale * (*lower - widens * (trifle + OG_LAST_DIGIT * fabs(*lower)));
    *upper = *upper >= OG_NO_BOUND
                 ? HUGE_VAL
                 : scale * (*upper + widens * (trifle + OG_LAST_DIGIT * fabs(*upper)));
}

/* Move v_first .. v_last-1 inside their bounds, by `push` times the bound's size or the range. */
static void push_inside(og_ipm *s, int first, int last, double push) {
    for (int j = first; j < last; j++) {
        double lower, upper, *v = &s->at.v[j];
        bounds_of(s, j, &lower, &upper);
        const double range = upper - lower;
        if (lower > -HUGE_VAL)
            *v = og_max(*v, lower + push * og_min(og_max(fabs(lower), 1), range));
        if (upper < HUGE_VAL) *v = og_min(*v, upper - push * og_min(og_max(fabs(upper), 1), range));
    }
}

static int is_defined(og_ipm *s) {
    return og_nlp_values(&s->nlp, s->at.v, &s->at.f, s->at.c) && ipm_differentiate(s);
}

/* For a variable in small units the usual push is a long way, and may end where the model is
 * undefined or huge. If a shorter one does no better, the usual one stands. */
static int finds_tame_push(og_ipm *s, double push) {
    const double shortening = 1e-3, most_value = 1e15;
    og_copy(s->saved.v, s->at.v, IPM_N);
    for (int round = 0; round < OG_TUNED(3, 2); round++, push *= shortening) {
        push_inside(s, 0, IPM_N, push);
        if (is_defined(s) && og_max(fabs(s->at.f), og_largest(s->at.c, IPM_M)) < most_value)
            return 1;
        og_copy(s->at.v, s->saved.v, IPM_N);
    }
    return 0;
}

static int find_defined_point(og_ipm *s, double push) {
    const double usual_push = 1e-2;
    if (push >= usual_push && finds_tame_push(s, push)) return 1;
    push_inside(s, 0, IPM_N, push);
    if (is_defined(s)) return 1;
    og_copy(s->saved.v, s->at.v, IPM_N);
    for (int attempt = 0; attempt < OG_NEARBY_POINTS; attempt++) {
        og_nlp_point_near(&s->nlp, s->saved.v, attempt, s->at.v);
        push_inside(s, 0, IPM_N, push);
        if (is_defined(s)) return 1;
    }
    og_copy(s->at.v, s->saved.v, IPM_N);
    og_nlp_values(&s->nlp, s->at.v, &s->at.f, s->at.c);
    ipm_differentiate(s); /* so that the caller can see what is undefined at the start itself */
    return 0;
}

static void list_bounds(og_ipm *s) {
    s->bounds = s->first_slack_bound = 0;
    for (int j = 0; j < s->count; j++) {
        double lower, upper;
        bounds_of(s, j, &lower, &upper);
        if (lower > -HUGE_VAL) ipm_add_bound(s, j, 1, lower, upper == HUGE_VAL);
        if (upper < HUGE_VAL) ipm_add_bound(s, j, -1, upper, lower == -HUGE_VAL);
        if (j < IPM_N) s->first_slack_bound = s->bounds;
    }
    for (int i = IPM_SLACKS; i < IPM_M; i++) {
        double same;
        og_nlp_row_bounds(&s->nlp, i, &s->target[i], &same);
        s->target[i] *= s->nlp.row_scale[i];
    }
}

/* The y that best satisfies the first optimality condition, by least squares: the Newton system
 * with the identity for a Hessian. A huge estimate is worse than none. */
static void ipm_estimate_multipliers(og_ipm *s) {
    const double most_estimate = 1e3;
    if (!IPM_M) return;
    ipm_measure(s);
    og_copy(s->slope, s->scratch, s->count);
    og_fill(s->sigma, 1, s->count);
    og_fill(s->kkt.h, 0, OG_SIZE(s->nlp.reduced, h_entries));
    og_fill(s->scratch, 0, IPM_M);
    if (ipm_factor(s, 0) == IPM_M && ipm_solve_step(s, s->scratch, &s->step) <= IPM_STEP_ERROR &&
        og_largest(s->step.y, IPM_M) <= most_estimate)
        og_copy(s->y, s->step.y, IPM_M);
}

/* ### A warm start
 *
 * The last answer lies on its bounds, where a barrier cannot move. The further it now is from
 * optimal, the larger the $\mu$ that is chosen, and each pair $(g, z)$ is lifted until $g z \ge \mu$.
 * But if each bound is clearly met or clearly far, none should change sides, and $\mu$ starts at its
 * least: the steps are then Newton's. */
static int start_warm(og_ipm *s, const og_answer *last) {
    const double nearly_met = 1e3; /* the slope is so many times the gap */
    const og_reduction *r = s->nlp.reduced;
    const og_model *model = s->nlp.model;
    const double scale =
        OG_SIZE(model, maximizes) ? -s->nlp.objective_scale : s->nlp.objective_scale;
    for (int i = 0; i < IPM_M; i++)
        s->y[i] = -last->duals[r->row_source[i]] * scale / s->nlp.row_scale[i];
    og_fill(s->z, 0, s->bounds);
    ipm_measure(s);
    /* A bound that is nearly met takes up what is left of the Lagrangian's slope. */
    for (int b = 0; b < s->bounds; b++) {
        const double slope = s->side[b] * s->dual[s->bounded[b]];
        s->z[b] = slope > nearly_met * s->at.gap[b] ? slope : 0;
    }
    ipm_measure(s);
    const double error = og_max(s->primal_error, s->dual_error);
    double margin = HUGE_VAL;
    for (int b = 0; b < s->bounds; b++) margin = og_min(og_max(s->at.gap[b], s->z[b]), margin);
    const int sides_are_clear = margin > 0.1 * error;
    const double least_mu = s->options->tolerance / 11, cold_mu = 0.1;
    s->mu = og_clamp(sides_are_clear ? 0 : 1e-2 * error, least_mu, cold_mu);
    int has_moved = 0;
    for (int b = 0; b < s->bounds; b++) {
        const int j = s->bounded[b];
        double lower, upper;
        bounds_of(s, j, &lower, &upper);
        const double wanted = og_min(s->mu / og_max(s->z[b], sqrt(s->mu)), (upper - lower) / 4);
        if (!(s->at.gap[b] < wanted)) continue;
        s->at.v[j] = s->bound[b] + s->side[b] * wanted;
        has_moved |= j < IPM_N;
    }
    if (!has_moved) ipm_complete(s, &s->at);
    else if (!ipm_evaluate(s, &s->at) || !ipm_differentiate(s)) return 0;
    for (int b = 0; b < s->bounds; b++) s->z[b] = og_max(s->z[b], s->mu / s->at.gap[b]);
    return 1;
}

/* Start from the x in s->at.v, or from `warm`. Returns 0 if the model is undefined all around. */
int ipm_start(og_ipm *s, const og_answer *warm, double push, int ignores_objective) {
    s->count = IPM_N + IPM_SLACKS;
    s->restoring = s->singular_count = s->shortened = s->filter_blocks = s->filter_resets = 0;
    s->watchdog = s->accurate_count = s->near_count = s->stalls = s->failures = s->restorations =
        s->standstills = 0;
    s->delta = s->last_delta = s->delta_c = s->least_delta = s->last_step = 0;
    s->mu = 0.1;
    s->longest_step = 1;
    s->promised = s->idle_f = HUGE_VAL;
    s->raises = s->jammed = s->steps_at_mu = s->idle_steps = 0;
    s->nlp.objective_scale = s->objective_unit = 1;
    og_fill(s->nlp.row_scale, 1, IPM_M);
    og_fill(s->y, 0, IPM_M);
    /* The last run's Hessian would excuse errors here. */
    og_fill(s->kkt.h, 0, OG_SIZE(s->nlp.reduced, h_entries));
    for (int j = 0; warm && j < IPM_N; j++) s->at.v[j] = warm->x[s->nlp.reduced->x_source[j]];
    if (!find_defined_point(s, push)) return 0;
    og_nlp_choose_scales(&s->nlp, s->gradient, s->kkt.j, s->kkt.h, s->y);
    if (ignores_objective) s->nlp.objective_scale = 0;
    og_nlp_gather_values(&s->nlp, &s->at.f, s->at.c);
    og_nlp_gather_first(&s->nlp, s->gradient, s->kkt.j);
    og_copy(s->at.v + IPM_N, s->at.c, IPM_SLACKS);
    push_inside(s, IPM_N, s->count, push);
    list_bounds(s);
    ipm_complete(s, &s->at);
    if (warm && !start_warm(s, warm)) return 0;
    if (!warm) {
        og_fill(s->z, 1, s->bounds);
        ipm_estimate_multipliers(s);
    }
    ipm_reset_filter(&s->filter, s->at.theta);
    return 1;
}
