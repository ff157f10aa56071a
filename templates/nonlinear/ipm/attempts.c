/* ## Starting again
 *
 * A warm start that fails is followed by a cold one. A run that breaks down gets a second from
 * where it stopped, scaled for that place and with its bounds a trifle wider. One that ends at a
 * local minimum of infeasibility gets a few more, from further and further away. */
#include "state.h"

void ipm_take_model_start(og_ipm *s) {
    const og_model *model = s->nlp.model;
    const double *start =
        model->reals + model->limits_at + (ptrdiff_t)2 * OG_SIZE(model, variables);
    for (int j = 0; j < IPM_N; j++) s->at.v[j] = start[s->nlp.reduced->x_source[j]];
}

static og_status run_from(og_ipm *s, const og_answer *warm, double push, int ignores_objective) {
    if (!ipm_start(s, warm, push, ignores_objective)) return OG_EVALUATION_ERROR;
    return ipm_iterate(s);
}

static og_status run_again(og_ipm *s, double push, int ignores_objective) {
    s->iterations++;
    return run_from(s, NULL, push, ignores_objective);
}

/* Rounding the inputs to floats can close a narrow region, as when a controller's state has just
 * reached a limit. Returns 0 if the trifle may grow no more. */
static int widen_further(og_ipm *s) {
    if (!IPM_IN_FLOATS || 50 * s->trifle > s->accuracy) return 0;
    s->trifle *= 15;
    return 1;
}

static int is_final(og_status status) {
    return status == OG_OPTIMAL || status == OG_INFEASIBLE || status == OG_STOPPED ||
           status == OG_ITERATION_LIMIT;
}

/* Near the model's start, then with all variables up, all down, and far apart. */
static og_status run_from_elsewhere(og_ipm *s, og_status status) {
    static const double shift[] = {0, 2, -2, 0}, spread[] = {0.1, 0.2, 0.2, 5};
    for (int k = 0; k == 0 || (k < 4 && s->iterations < 500 && !is_final(status)); k++) {
        ipm_take_model_start(s);
        for (int j = 0; j < IPM_N; j++)
            s->at.v[j] += (shift[k] + spread[k] * og_scatter(j)) * og_max(fabs(s->at.v[j]), 1);
        const og_status next = run_again(s, 0.2, 0);
        if (next == OG_UNBOUNDED) return next;
        if (next != OG_EVALUATION_ERROR) status = next;
    }
    return status;
}

/* At 1e20 rounding makes any point look feasible, so the direction is added to one that is. */
static og_status confirm_unbounded(og_ipm *s) {
    if (s->was_feasible && ipm_violation(s, HUGE_VAL) <= s->accuracy) return OG_UNBOUNDED;
    ipm_take_model_start(s);
    const og_status status = run_again(s, 0.2, 1);
    if (status != OG_OPTIMAL) return status;
    for (int j = 0; j < IPM_N; j++) s->at.v[j] += s->far[j];
    const int holds = ipm_evaluate(s, &s->at) && ipm_differentiate(s) &&
                      ipm_violation(s, HUGE_VAL) <= s->accuracy &&
                      og_nlp_shows_unbounded(ipm_view(s), NULL, s->far);
    return holds ? OG_UNBOUNDED : OG_NUMERICAL_ERROR;
}

/* Large multipliers turn a trifle beyond the bounds into a real gain. Then the run is repeated with
 * a smaller trifle; if that leaves no room to work in, the first answer stands. */
static og_status repeat_if_trifle_pays(og_ipm *s) {
    const double allowed = ipm_allowed_error(s), trifle = s->trifle;
    const int widened = s->widens_bounds;
    const double gain = ipm_gain_beyond_bounds(s);
    if (!(gain > 3 * allowed)) return OG_OPTIMAL;
    s->trifle *= og_max(0.1 * allowed / gain, 1e-6);
    s->widens_bounds = 1;
    const og_status status = run_again(s, 1e-2, 0);
    if (is_final(status) && status != OG_INFEASIBLE) return status;
    s->trifle = trifle;
    s->widens_bounds = widened;
    ipm_take_model_start(s);
    return run_again(s, 1e-2, 0);
}

static og_status run_cold(og_ipm *s) {
    ipm_take_model_start(s);
    og_status status = run_from(s, NULL, 1e-2, 0);
    if (status == OG_NUMERICAL_ERROR && og_largest(s->at.v, IPM_N) < 1e15) {
        s->widens_bounds = 1;
        widen_further(s);
        status = run_again(s, 1e-4, 0);
    }
    if (is_final(status) || status == OG_EVALUATION_ERROR) return status;
    if (status != OG_UNBOUNDED) status = run_from_elsewhere(s, status);
    return status == OG_UNBOUNDED ? confirm_unbounded(s) : status;
}

og_status ipm_run(og_ipm *s, const og_answer *answer) {
    const double push = OG_TUNED(1e-10, 1e-6);
    og_status status = answer->start == OG_WARM ? run_from(s, answer, push, 0) : OG_RUNNING;
    while (status == OG_NUMERICAL_ERROR && widen_further(s)) status = run_again(s, 1e-2, 0);
    if (!is_final(status)) status = run_cold(s);
    if (status != OG_OPTIMAL || ipm_seeks_feasibility(s)) return status;
    status = repeat_if_trifle_pays(s);
    return status == OG_OPTIMAL && ipm_owes_objective_to_violation(s) ? OG_NUMERICAL_ERROR : status;
}
