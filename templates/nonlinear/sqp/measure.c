/* ## Measuring a point */
#include "state.h"

/* Completes v from x, which is first put within its bounds. Returns 0 where the model is undefined. */
int sqp_evaluate(og_sqp *s, sqp_point *point) {
    for (int j = 0; j < SQP_N; j++) point->v[j] = og_clamp(point->v[j], s->lower[j], s->upper[j]);
    return og_nlp_values(&s->nlp, point->v, &point->f, point->v + SQP_N);
}

int sqp_differentiate(og_sqp *s) { return og_nlp_first(&s->nlp, s->gradient, s->kkt.j); }

/* The sum of the rows' violations at v + change. `change` and `weight` may be NULL. */
double sqp_violation(const og_sqp *s, const double *v, const double *change, const double *weight) {
    double sum = 0;
    for (int k = SQP_N; k < SQP_ORDER; k++) {
        const double moved = change ? change[k] : 0;
        const double excess = og_max(s->lower[k] - v[k] - moved, v[k] - s->upper[k] + moved);
        sum += (weight ? weight[k] : 1) * og_max(excess, 0);
    }
    return sum;
}

/* A variable on a bound that holds it back gets the multiplier that cancels its slope. */
static void find_slopes(og_sqp *s, double *slope) {
    const og_pattern j = s->nlp.reduced->j;
    og_copy(slope, s->gradient, SQP_N);
    for (int i = 0; i < SQP_M; i++) {
        const double y = s->y[SQP_N + i];
        for (int p = j.start[i]; p < j.start[i + 1] && y != 0; p++)
            slope[j.column[p]] += s->kkt.j[p] * y;
    }
    for (int k = 0; k < SQP_N; k++) {
        s->y[k] = s->at.v[k] == (slope[k] < 0 ? s->upper[k] : s->lower[k]) ? -slope[k] : 0;
        slope[k] += s->y[k];
    }
}

/* What the rows' multipliers pay for being away from their bounds, on either side. */
static double complementarity(const og_sqp *s) {
    double sum = 0;
    for (int k = SQP_N; k < SQP_ORDER; k++) {
        if (s->y[k] == 0) continue;
        const double distance = fabs(s->at.v[k] - (s->y[k] > 0 ? s->upper[k] : s->lower[k]));
        const double rounding =
            distance > 0 ? OG_ROUNDING * og_nlp_row_terms(sqp_view(s), k - SQP_N) : 0;
        sum += fabs(s->y[k]) * og_max(distance - rounding, 0);
    }
    return sum;
}

/* The largest error in the optimality conditions, in the model's units; beyond the accuracy, only a
 * bound on it. A slope is measured against its own terms, unless huge multipliers have swollen them.
 * It must also stay small over the variable's own size, which tells a minimum from a slow slide. */
double sqp_error(og_sqp *s) {
    double *slope = s->product, *terms = s->rhs, *noise = s->solution;
    find_slopes(s, slope);
    s->dual_error = og_largest(slope, SQP_N);
    double error = og_nlp_violation(sqp_view(s), OG_FORGIVEN, s->accuracy);
    if (error > s->accuracy || !OG_SIZE(s->nlp.reduced, has_objective)) return error;

    const double unit = og_min(s->nlp.objective_scale, 1), f_size = og_max(fabs(s->at.f), unit);
    const double most_terms = 1e3 * og_max(og_largest(s->gradient, SQP_N), unit);
    for (int j = 0; j < SQP_N; j++) terms[j] = fabs(s->gradient[j]);
    og_fill(noise, 0, SQP_N);
    og_nlp_size_conditions(sqp_view(s), s->y + SQP_N, terms, s->steps ? noise : NULL);
    for (int j = 0; j < SQP_N; j++) {
        const double residual = fabs(slope[j]) - OG_LAST_DIGIT * noise[j] - OG_ROUNDING * terms[j];
        error = og_max(error, residual / og_clamp(terms[j], unit, most_terms));
        error = og_max(error, 0.1 * residual * fabs(s->at.v[j]) / f_size);
    }
    if (error <= s->accuracy && og_nlp_hides_slope(sqp_view(s), slope, terms, f_size, noise))
        return 1;
    return og_max(error, 0.1 * complementarity(s) / f_size);
}
