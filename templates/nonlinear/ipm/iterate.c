/* ## The iteration */
#include "state.h"

static int monitor_stops(og_ipm *s) {
    if (!s->options->monitor) return 0;
    const double unit = ipm_seeks_feasibility(s) ? 1 : s->nlp.objective_scale;
    const og_progress progress = {.iteration = s->iterations,
                                  .restoring = s->restoring,
                                  .x = s->nlp.x,
                                  .objective = s->nlp.f,
                                  .primal_error = ipm_violation(s, 0),
                                  .dual_error = s->dual_error / unit,
                                  .barrier = s->mu,
                                  .regularisation = s->delta,
                                  .step = s->last_step};
    return s->options->monitor(s->options->user, &progress);
}

/* No step was acceptable. Away from feasibility that calls for restoration. At a feasible point
 * the barrier problem is as solved as rounding allows, or the step was too bold. */
static og_status recover(og_ipm *s) {
    s->last_step = 0;
    const int is_feasible = s->primal_error <= 1e-2 * s->options->tolerance ||
                            (!s->restoring && ipm_violation(s, OG_FORGIVEN) <= 0.1 * s->accuracy &&
                             s->primal_error <= s->accuracy);
    if (!is_feasible && s->restorations < 200 && (!s->restoring || ++s->failures <= 8)) {
        ipm_begin_restoration(s);
        return OG_RUNNING;
    }
    s->stalls += 3;
    if (s->accurate_count && !s->restoring) return OG_RUNNING;
    if (++s->failures > 20) return OG_NUMERICAL_ERROR;
    s->least_delta = og_max(100 * s->delta, 1e-4);
    ipm_reset_filter(&s->filter, -1);
    return OG_RUNNING;
}

/* Feasible steps that gain nothing can go on for ever, as when a multiplier is too large to feel
 * its row's residual. A new start makes new multipliers. */
static int is_idling(og_ipm *s) {
    if (s->restoring || s->primal_error > s->accuracy ||
        fabs(s->at.f - s->idle_f) > 1e-2 * ipm_allowed_error(s)) {
        s->idle_f = s->at.f;
        s->idle_steps = 0;
    }
    return ++s->idle_steps > 50;
}

static og_status advance(og_ipm *s) {
    if ((IPM_IN_FLOATS && is_idling(s)) || !ipm_update_barrier(s)) return OG_NUMERICAL_ERROR;
    /* Multipliers grow without bound where the constraints contradict each other. */
    if (!s->restoring && s->dual_scale > 1e12 && s->primal_error > s->accuracy) return recover(s);
    og_nlp_second(&s->nlp, !s->restoring, s->y, s->kkt.h);
    if (!ipm_newton_step(s) || !ipm_line_search(s)) return recover(s);
    s->least_delta = 0;
    return OG_RUNNING;
}

og_status ipm_iterate(og_ipm *s) {
    for (;; s->iterations++) {
        ipm_measure(s);
        const int stops = monitor_stops(s);
        og_status status = ipm_judge(s);
        if (status == OG_RUNNING && stops) status = OG_STOPPED;
        if (status == OG_RUNNING && s->iterations >= s->options->max_iterations)
            status = OG_ITERATION_LIMIT;
        if (status == OG_RUNNING) status = advance(s);
        if (status != OG_RUNNING) return status;
    }
}
