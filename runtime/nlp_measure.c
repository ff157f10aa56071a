/* ### What rounding leaves of the conditions */
#include "nlp.h"

/* The sizes of what row i adds up, which decide how much rounding it has. */
double og_nlp_row_terms(og_nlp_point at, int i) {
    const og_pattern j = at.nlp->reduced->j;
    double terms = fabs(at.c[i]);
    for (int p = j.start[i]; p < j.start[i + 1]; p++) terms += fabs(at.j[p] * at.x[j.column[p]]);
    return terms;
}

/* The largest violation of a constraint in the model's units, beyond what rounding of the row's
 * terms can cause. That excuse has a limit, or any model would be feasible far enough out. With a
 * limit of zero the violation is given as it is; otherwise that of a row in small units counts more. */
double og_nlp_violation(og_nlp_point at, double most_forgiven, double accuracy) {
    double worst = 0;
    for (int i = 0; i < OG_SIZE(at.nlp->reduced, m); i++) {
        double lower, upper;
        og_nlp_row_bounds(at.nlp, i, &lower, &upper);
        const double scale = at.nlp->row_scale[i], c = at.c[i];
        const double violation = og_max(scale * lower - c, c - scale * upper);
        if (!(violation > 0)) continue;
        if (most_forgiven == 0) {
            worst = og_max(violation / scale, worst);
            continue;
        }
        if (violation <= worst * og_min(scale * og_row_unit(lower, upper, 0), 1)) continue;
        const double terms = og_nlp_row_terms(at, i);
        const double excuse =
            og_min(OG_ROUNDING * terms, most_forgiven * scale + OG_ROUNDING * fabs(c));
        const double unit = og_min(scale * og_row_unit(lower, upper, terms / scale), 1);
        worst = og_max((violation - excuse) / unit, worst);
        if (worst > accuracy) break; /* nobody asks by how much */
    }
    return worst;
}

/* Adds the sizes of what each variable's optimality condition sums to `terms`, and to `noise` how
 * much that sum moves when x is rounded. */
void og_nlp_size_conditions(og_nlp_point at, const double *y, double *terms, double *noise) {
    const og_pattern j = at.nlp->reduced->j, h = at.nlp->reduced->h;
    for (int i = 0; i < OG_SIZE(at.nlp->reduced, m); i++)
        for (int p = j.start[i]; p < j.start[i + 1]; p++)
            terms[j.column[p]] += fabs(at.j[p] * y[i]);
    for (int i = 0; i < OG_SIZE(at.nlp->reduced, n) && noise; i++)
        for (int p = h.start[i]; p < h.start[i + 1]; p++) {
            noise[i] += fabs(at.h[p] * at.x[h.column[p]]);
            noise[h.column[p]] += fabs(at.h[p] * at.x[i]);
        }
}

/* Rounding may excuse the residual of each variable at a point that is no optimum:
 *
 * - Next to a pole, the last digit of x changes the objective itself.
 * - Far along a valley, an error e in x changes the slope along x only by e'Hx, which is small.
 *   What is left of that slope is real, and so is what huge multipliers could be hiding of it.
 * - Further out still, the terms of Hx cancel so badly that they can swallow the whole slope. */
int og_nlp_hides_slope(og_nlp_point at, const double *residual, const double *terms, double f_size,
                       double *scratch) {
    const og_pattern h = at.nlp->reduced->h;
    const double far_out = 1e12, severe_cancellation = 1e6, terms_rounding = OG_TUNED(1e-14, 0);
    const double pole_share = 1e-3, valley_share = 0.1; /* of f, that each may hide */
    const int n = OG_SIZE(at.nlp->reduced, n), is_far = og_largest(at.x, n) > far_out;
    double outwards = 0, steepness = 0, hidden = 0, curving = 0, uncancelled = 0;
    for (int j = 0; j < n; j++) {
        outwards += residual[j] * at.x[j];
        steepness += fabs(residual[j] * at.x[j]);
        hidden += fabs(terms[j] * at.x[j]);
    }
    if (OG_LAST_DIGIT * steepness > pole_share * f_size) return 1;
    const double excess = fabs(outwards) + terms_rounding * hidden - valley_share * f_size;
    if (!(excess > 0) && !is_far) return 0;
    og_fill(scratch, 0, n);
    for (int i = 0; i < n; i++)
        for (int p = h.start[i]; p < h.start[i + 1]; p++) {
            const int j = h.column[p];
            scratch[i] += at.h[p] * at.x[j];
            if (j != i) scratch[j] += at.h[p] * at.x[i];
            if (is_far) uncancelled += 2 * fabs(at.h[p] * at.x[i] * at.x[j]);
        }
    for (int j = 0; j < n; j++) curving += fabs(at.x[j] * scratch[j]);
    const int is_swallowed = uncancelled > severe_cancellation * curving;
    return excess + OG_LAST_DIGIT * (is_swallowed ? uncancelled : -curving) > 0;
}
