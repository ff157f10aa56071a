/* ## Next to a pole
 *
 * An answer may miss its bounds and rows by a trifle. Next to a pole that trifle can decide the
 * objective: $1 / x$ with $x \ge 0$ has another sign just beyond the bound, and $x / y$ takes any value
 * near the origin. Such a point is no answer. */
#include "state.h"

static double change_on_return_to_bounds(og_ipm *s) {
    for (int j = 0; j < IPM_N; j++) {
        double lower, upper;
        ipm_model_bounds(s, j, &lower, &upper);
        s->trial.v[j] = og_clamp(s->at.v[j], lower, upper);
    }
    og_nlp_values(&s->nlp, s->trial.v, &s->trial.f, s->trial.c);
    return fabs(s->trial.f - s->at.f);
}

/* To first order, along the row's own gradient. */
static double change_on_return_to_row(const og_ipm *s, int i) {
    const og_pattern j = s->nlp.reduced->j;
    double lower, upper, along = 0, square = 0;
    og_nlp_row_bounds(&s->nlp, i, &lower, &upper);
    const double scale = s->nlp.row_scale[i],
                 violation = og_max(scale * lower - s->at.c[i], s->at.c[i] - scale * upper);
    for (int p = j.start[i]; p < j.start[i + 1] && violation > 0; p++) {
        along += s->kkt.j[p] * s->gradient[j.column[p]];
        square += s->kkt.j[p] * s->kkt.j[p];
    }
    return square > 0 ? violation * fabs(along) / square : 0;
}

int ipm_owes_objective_to_violation(og_ipm *s) {
    const double much = 0.1 * og_max(fabs(s->at.f), s->nlp.objective_scale);
    for (int i = 0; i < IPM_M; i++)
        if (change_on_return_to_row(s, i) > much) return 1;
    return s->widens_bounds && !(change_on_return_to_bounds(s) <= much);
}
