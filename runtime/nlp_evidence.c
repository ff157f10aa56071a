/* ### Evidence that there is no answer
 *
 * Let $b_i$ be the upper bound of row $i$ where $y_i > 0$ and the lower one where $y_i < 0$. Every
 * feasible point has $g(x) = \sum_i y_i (c_i(x) - b_i) \le 0$. In a convex region $g$ is convex and
 * lies above its tangent plane, so if that plane is positive all over the variables' box, no point
 * is feasible (Farkas). Elsewhere the same test shows that no step helps to first order. */
#include "nlp.h"

/* The multipliers above `negligible` go to `kept`, the gradient of g to `slope` and the sizes of its
 * terms to `terms`. Returns g, less what rounding may have put into it. */
static double weigh_rows(og_nlp_point at, const double *y_all, double negligible, double *kept,
                         double *slope, double *terms) {
    const og_pattern j = at.nlp->reduced->j;
    const double value_rounding = OG_TUNED(1e-11, 1e-5);
    double g = 0;
    og_fill(slope, 0, OG_SIZE(at.nlp->reduced, n));
    og_fill(terms, 0, OG_SIZE(at.nlp->reduced, n));
    for (int i = 0; i < OG_SIZE(at.nlp->reduced, m); i++) {
        double lower, upper;
        og_nlp_row_bounds(at.nlp, i, &lower, &upper);
        const double bound = y_all[i] > 0 ? upper : lower;
        const double y = kept[i] =
            fabs(y_all[i]) > negligible && fabs(bound) < OG_NO_BOUND ? y_all[i] : 0;
        if (y == 0) continue;
        g += y * (at.c[i] - at.nlp->row_scale[i] * bound) -
             fabs(y) * (value_rounding * fabs(at.c[i]) + OG_LAST_DIGIT * og_nlp_row_terms(at, i));
        for (int p = j.start[i]; p < j.start[i + 1]; p++) {
            slope[j.column[p]] += y * at.j[p];
            terms[j.column[p]] += fabs(y * at.j[p]);
        }
    }
    return g;
}

static double curvature_in(og_nlp_point at, int k) {
    return fabs(og_diagonal_entry(at.nlp->reduced->h, at.h, k));
}

/* How far the tangent plane can fall by variable k. Towards a missing bound its slope must cancel,
 * or g must curve upwards, which ends a gentle slope soon. What is left of a slope that cancels
 * still counts on the way back from a far point. */
static double greatest_fall(og_nlp_point at, int k, double slope, double terms) {
    const double cancelled = OG_TUNED(1e-10, 1e-5);
    const double reach = 1e6; /* of a slope that curves, in sizes of the variable */
    const int source = at.nlp->reduced->x_source[k];
    const double bound = slope > 0 ? at.nlp->lower[source] : at.nlp->upper[source];
    if (fabs(bound) < OG_NO_BOUND) return slope * (at.x[k] - bound);
    if (fabs(slope) <= cancelled * terms) return og_max(slope * at.x[k], 0);
    return curvature_in(at, k) != 0 ? reach * fabs(slope) * og_max(fabs(at.x[k]), 1) : HUGE_VAL;
}

/* Far out, a dip in g may be narrower than the last digit of x, and show no slope. */
static double unseen_dip(og_nlp_point at, int k) {
    const double digit = OG_LAST_DIGIT * at.x[k];
    return curvature_in(at, k) * digit * digit;
}

/* A method may leave small multipliers on rows that have no part in the conflict, so only
 * the largest are tried first. Those that pass the test replace y. */
int og_nlp_shows_infeasible(og_nlp_point at, double *y, double *kept, double *slope,
                            double *terms) {
    static const double share[] = {1e-3, 1e-6, 1e-9, 1e-12, 0};
    for (int round = 0; round < 5; round++) {
        double least = weigh_rows(at, y, share[round] * og_largest(y, OG_SIZE(at.nlp->reduced, m)),
                                  kept, slope, terms);
        for (int k = 0; k < OG_SIZE(at.nlp->reduced, n); k++)
            least -= greatest_fall(at, k, slope[k], terms[k]) + unseen_dip(at, k);
        if (!(least > 0)) continue;
        og_copy(y, kept, OG_SIZE(at.nlp->reduced, m));
        return 1;
    }
    return 0;
}

static int heads_for_bound(double change, double lower, double upper) {
    return change > 0 ? upper < OG_NO_BOUND : change < 0 && lower > -OG_NO_BOUND;
}

/* A point that is very far out is its own direction, once what has stayed small is left out; that
 * goes to `far`. The objective must have fallen with it, and no bound may lie ahead. Nor may the
 * fall be what a tolerated violation earns at the price of its multiplier, or what the last digits of
 * x earn at the objective's slope. */
int og_nlp_shows_unbounded(og_nlp_point at, const double *y, double *far) {
    const double fallen_far = -1e12, most_earned = 0.1; /* the latter as a share of the fall */
    const double stayed_small = OG_TUNED(1e-14, 1e-6), cancelled = OG_TUNED(1e-12, 1e-6);
    const og_pattern j = at.nlp->reduced->j;
    const double size = og_largest(at.x, OG_SIZE(at.nlp->reduced, n));
    if (!((OG_SIZE(at.nlp->model, maximizes) ? -at.nlp->f : at.nlp->f) < fallen_far)) return 0;
    double steepness = 0;
    for (int k = 0; k < OG_SIZE(at.nlp->reduced, n); k++) {
        const int source = at.nlp->reduced->x_source[k];
        const int is_blocked =
            heads_for_bound(at.x[k], at.nlp->lower[source], at.nlp->upper[source]);
        far[k] = is_blocked || fabs(at.x[k]) < stayed_small * size ? 0 : at.x[k];
        steepness += fabs(at.nlp->gradient[source] * at.x[k]);
    }
    if (OG_ROUNDING * steepness > most_earned * fabs(at.nlp->f)) return 0;
    for (int i = 0; i < OG_SIZE(at.nlp->reduced, m); i++) {
        double lower, upper, change = 0, terms = 0, reach = 0;
        og_nlp_row_bounds(at.nlp, i, &lower, &upper);
        for (int p = j.start[i]; p < j.start[i + 1]; p++) {
            change += at.j[p] * far[j.column[p]];
            terms += fabs(at.j[p] * far[j.column[p]]);
            reach += fabs(at.j[p]) * og_max(fabs(at.x[j.column[p]]), 1);
        }
        if (fabs(change) > cancelled * terms && heads_for_bound(change, lower, upper)) return 0;
        const double scale = at.nlp->row_scale[i],
                     violation = og_max(scale * lower - at.c[i], at.c[i] - scale * upper) -
                                 OG_ROUNDING * og_nlp_row_terms(at, i);
        if (violation > reach) return 0; /* the row has faded, as exp(x) does, short of its bound */
        if (y && fabs(y[i]) * violation > most_earned * at.nlp->objective_scale * fabs(at.nlp->f))
            return 0;
    }
    return og_largest(far, OG_SIZE(at.nlp->reduced, n)) == size;
}
