/* ## Measuring a point */
#include "state.h"

/* One logarithm serves many gaps: they are multiplied until the product nears the end of its range.
 * A bound with nothing on the other side also adds a little of its gap, or the barrier alone would
 * push a variable that nothing else holds to infinity. */
static double barrier_term(const og_ipm *s, ipm_point *point) {
    double logs = 0, product = 1, damped = 0;
    for (int b = 0; b < s->bounds; b++) {
        const double distance = s->side[b] * (point->v[s->bounded[b]] - s->bound[b]);
        /* Rounding may put v on its bound. */
        const double least = OG_TUNED(1e-100, 1e-16) + OG_TUNED(1e-17, 1e-8) * fabs(s->bound[b]);
        const double gap = point->gap[b] = og_max(distance, least);
        damped += s->damping[b] * gap;
        product *= gap;
        if (product > OG_TUNED(1e-150, 1e-12) && product < OG_TUNED(1e150, 1e12)) continue;
        logs += log(product);
        product = 1;
    }
    return damped - (s->bounds ? logs + log(product) : 0);
}

/* All that follows from v, f and c. */
void ipm_complete(const og_ipm *s, ipm_point *point) {
    const double *slack = point->v + IPM_N, *p = slack + IPM_SLACKS, *q = p + IPM_M;
    double theta = 0;
    point->elastic = point->anchored = 0;
    for (int i = 0; i < IPM_M; i++) {
        double r = point->c[i] - (i < IPM_SLACKS ? slack[i] : s->target[i]);
        if (s->restoring) {
            r += q[i] - p[i];
            point->elastic += p[i] + q[i];
        }
        point->r[i] = r;
        theta += fabs(r);
    }
    for (int j = 0; s->restoring && j < IPM_N; j++) {
        const double moved = point->v[j] - s->anchor[j];
        point->anchored += ipm_anchor_weight(s, j) * moved * moved / 2;
    }
    point->theta = theta;
    point->barrier = barrier_term(s, point);
}

/* Returns 0 where the model is undefined. */
int ipm_evaluate(og_ipm *s, ipm_point *point) {
    if (!og_nlp_values(&s->nlp, point->v, &point->f, point->c)) return 0;
    ipm_complete(s, point);
    return 1;
}

int ipm_differentiate(og_ipm *s) { return og_nlp_first(&s->nlp, s->gradient, s->kkt.j); }

double ipm_phi(const og_ipm *s, const ipm_point *point) {
    const double cost =
        s->restoring ? IPM_PENALTY * point->elastic + sqrt(s->mu) * point->anchored : point->f;
    return cost + s->mu * point->barrier;
}

static void lagrangian_gradient(og_ipm *s) {
    const og_pattern j = s->nlp.reduced->j;
    const int elastic = IPM_N + IPM_SLACKS;
    if (s->restoring) {
        const double pull = sqrt(s->mu);
        for (int k = 0; k < IPM_N; k++)
            s->gradient[k] = pull * ipm_anchor_weight(s, k) * (s->at.v[k] - s->anchor[k]);
        for (int i = 0; i < IPM_M; i++) {
            s->dual[elastic + i] = IPM_PENALTY - s->y[i];
            s->dual[elastic + IPM_M + i] = IPM_PENALTY + s->y[i];
        }
    }
    og_copy(s->dual, s->gradient, IPM_N);
    for (int i = 0; i < IPM_SLACKS; i++) s->dual[IPM_N + i] = -s->y[i];
    for (int i = 0; i < IPM_M; i++) {
        const double y = s->y[i];
        for (int p = j.start[i]; p < j.start[i + 1]; p++) s->dual[j.column[p]] += s->kkt.j[p] * y;
    }
}

/* The last digit of a float near 100 is the whole tolerance, so floats leave it out of r. */
static double largest_residual(const og_ipm *s) {
    if (!IPM_IN_FLOATS) return og_largest(s->at.r, IPM_M);
    double largest = 0;
    for (int i = 0; i < IPM_M; i++)
        if (fabs(s->at.r[i]) > largest)
            largest = og_max(fabs(s->at.r[i]) - OG_LAST_DIGIT * og_nlp_row_terms(ipm_view(s), i),
                             largest);
    return largest;
}

/* The three optimality conditions' errors. Large multipliers bring large rounding errors, so the
 * errors are scaled down when the multipliers average more than 100. Leaves the first condition's
 * residual in `scratch`. */
void ipm_measure(og_ipm *s) {
    double y_sum = 0, z_sum = 0, least = HUGE_VAL, most = 0;
    lagrangian_gradient(s);
    og_copy(s->scratch, s->dual, s->count);
    for (int b = 0; b < s->bounds; b++) {
        const double product = s->at.gap[b] * s->z[b];
        s->scratch[s->bounded[b]] -= s->side[b] * s->z[b];
        z_sum += s->z[b];
        least = og_min(product, least);
        most = og_max(product - OG_LAST_DIGIT * fabs(s->bound[b]) * s->z[b], most);
    }
    for (int i = 0; i < IPM_M; i++) y_sum += fabs(s->y[i]);
    s->least_product = least;
    s->most_product = most;
    s->dual_error = og_largest(s->scratch, s->count);
    if (IPM_IN_FLOATS && s->restoring) /* its terms are as large as the penalty */
        s->dual_error = og_max(s->dual_error - 4 * OG_ROUNDING * IPM_PENALTY, 0);
    s->primal_error = largest_residual(s);
    s->dual_scale = og_max((y_sum + z_sum) / (100.0 * (IPM_M + s->bounds) + DBL_MIN), 1);
    s->gap_scale = og_max(z_sum / (100.0 * s->bounds + DBL_MIN), 1);
}

/* What the objective owes to the trifle by which the bounds are widened. */
double ipm_gain_beyond_bounds(const og_ipm *s) {
    double gain = 0;
    for (int b = 0; b < s->bounds; b++) {
        const int j = s->bounded[b];
        double lower, upper;
        const double scale = ipm_model_bounds(s, j, &lower, &upper);
        const double bound = (s->side[b] > 0 ? lower : upper) * scale;
        if (lower < upper) gain += s->z[b] * og_max(s->side[b] * (bound - s->at.v[j]), 0);
    }
    return gain;
}

double ipm_error(const og_ipm *s, double mu) {
    const double off_centre = s->bounds ? og_max(s->most_product - mu, mu - s->least_product) : 0;
    return og_max(og_max(s->dual_error / s->dual_scale, off_centre / s->gap_scale),
                  s->primal_error);
}

/* In floats the noise from rounding x can hide a long way down a flat valley. Then only Newton's step can tell
 * that little is left to gain, and only if the Hessian has for a while needed no correction. */
static int may_hide_descent(const og_ipm *s, const double *noise) {
    const double allowed = ipm_allowed_error(s);
    double hidden = 0;
    for (int j = 0; j < IPM_N; j++) hidden += OG_LAST_DIGIT * noise[j] * fabs(s->at.v[j]);
    return hidden > 10 * allowed &&
           !(s->promised <= 0.1 * allowed && s->iterations > s->corrected_at + 5);
}

/* Scaling must not decide what counts as an answer: a start with a huge gradient would make any
 * point look stationary. So the conditions are tested once more in the model's own units, each
 * against the size of its own terms. The residual must also be small beside the objective's
 * gradient, whatever the multipliers, and stay small over the variable's own size, which tells a
 * minimum from a slow slide to infinity. Needs `scratch` as ipm_measure() left it. */
ipm_grade ipm_grade_point(og_ipm *s) {
    const double unit = og_min(s->nlp.objective_scale, 1), f_size = og_max(fabs(s->at.f), unit);
    if (ipm_violation(s, OG_FORGIVEN) > s->accuracy || s->most_product > s->accuracy * f_size)
        return IPM_INACCURATE;
    ipm_grade grade = IPM_ACCURATE;
    double *terms = s->slope, *noise = s->sigma;
    og_fill(noise, 0, s->count);
    for (int k = 0; k < IPM_N; k++) terms[k] = fabs(s->gradient[k]);
    for (int i = 0; i < IPM_SLACKS; i++) terms[IPM_N + i] = fabs(s->y[i]);
    og_nlp_size_conditions(ipm_view(s), s->y, terms, s->iterations > 0 ? noise : NULL);
    if (IPM_IN_FLOATS && may_hide_descent(s, noise)) return IPM_INACCURATE;
    const double loose = og_max(1e-3, s->accuracy);
    const double most = loose * og_max(og_largest(s->gradient, IPM_N), unit);
    for (int k = 0; k < s->count; k++) {
        const double residual =
            fabs(s->scratch[k]) - OG_LAST_DIGIT * noise[k] - OG_ROUNDING * terms[k];
        const double own_unit = k < IPM_N ? unit : unit / s->nlp.row_scale[k - IPM_N];
        const double limit = s->accuracy * og_max(terms[k], own_unit);
        if (residual > 8 * limit) return IPM_INACCURATE;
        if (residual > limit) grade = IPM_NEARLY;
        if ((k < IPM_N && residual > most) || residual * fabs(s->at.v[k]) > loose * f_size)
            return IPM_INACCURATE;
    }
    return og_nlp_hides_slope(ipm_view(s), s->scratch, terms, f_size, noise) ? IPM_INACCURATE
                                                                             : grade;
}
