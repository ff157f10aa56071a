/* ### Where a method starts, and at what scale */
#include "nlp.h"

/* A start such as 0 for log(x) or 1 / (x - y) is usually an accident, so points near it are tried:
 * all variables up, all down, and scattered, at several distances. */
void og_nlp_point_near(const og_nlp *nlp, const double *start, int attempt, double *x) {
    const int kind = attempt % 8;
    const double distance = attempt < 8 ? 0.1 : attempt < 16 ? 0.9 : 1e-3;
    for (int j = 0; j < OG_SIZE(nlp->reduced, n); j++) {
        const double random = og_scatter(j + attempt * 7919);
        const double shift = kind < 2 ? (kind ? -1 : 1) * (0.9 + 0.1 * random) : random;
        x[j] = start[j] + distance * shift * og_max(fabs(start[j]), 1);
    }
}

/* Variable j of the whole model is in small units if its value, its start and its bounds are all
 * small. Zeros say nothing about the units. */
double og_nlp_variable_unit(const og_nlp *nlp, int j) {
    const og_model *model = nlp->model;
    double size = fabs(model->reals[model->limits_at + 2 * OG_SIZE(model, variables) + j]);
    if (nlp->lower[j] > -OG_NO_BOUND) size = og_max(fabs(nlp->lower[j]), size);
    if (nlp->upper[j] < OG_NO_BOUND) size = og_max(fabs(nlp->upper[j]), size);
    return size > 0 ? og_min(og_max(fabs(nlp->x[j]), size), 1) : 1;
}

/* A row in which everything is tiny is in small units, and would pass any test as it stands. A slope
 * counts with what it adds over one unit of its variable. */
static double enlargement(const og_nlp *nlp, int i, const double *j) {
    const og_reduction *r = nlp->reduced;
    const double tiny = 1e-4;
    double lower, upper, size = fabs(nlp->c[r->row_source[i]]);
    og_nlp_row_bounds(nlp, i, &lower, &upper);
    if (lower > -OG_NO_BOUND) size = og_max(fabs(lower), size);
    if (upper < OG_NO_BOUND) size = og_max(fabs(upper), size);
    for (int p = r->j.start[i]; p < r->j.start[i + 1] && size < tiny; p++)
        size = og_max(fabs(j[p]) * og_nlp_variable_unit(nlp, r->x_source[r->j.column[p]]), size);
    return size < tiny ? og_min(0.1 / size, 1e12) : 1;
}

/* No gradient stays larger than 100. An objective whose slope and curvature are both tiny is
 * scaled up, or the tolerance would call every point optimal. */
void og_nlp_choose_scales(og_nlp *nlp, const double *gradient, const double *j, double *h,
                          const double *y) {
    const og_reduction *r = nlp->reduced;
    double size = og_largest(gradient, OG_SIZE(r, n)), scale = og_clamp(100 / size, 1e-8, 1);
    if (size < 1e-3 && OG_SIZE(r, has_objective)) {
        og_nlp_second(nlp, 1, y, h);
        size = og_max(og_largest(h, OG_SIZE(r, h_entries)), size);
        if (size < 1e-3 && size > 0) scale = og_min(0.1 / size, 1e12);
    }
    nlp->objective_scale = scale;
    for (int i = 0; i < OG_SIZE(r, m); i++) {
        size = og_largest(j + r->j.start[i], r->j.start[i + 1] - r->j.start[i]);
        nlp->row_scale[i] = size > 0 ? og_clamp(100 / size, 1e-8, enlargement(nlp, i, j)) : 1;
    }
}

/* ### Moving on by one stage
 *
 * A controller's next problem begins where the second stage of its last one did. So the last answer
 * is also tried with every stage moved forward, and the final state continued in a straight line.
 * That start is taken if it violates the constraints much less. */

static double total_violation(og_nlp *nlp) {
    double total = 0;
    og_nlp_evaluate(nlp);
    for (int i = 0; i < OG_SIZE(nlp->reduced, m); i++) {
        double lower, upper;
        og_nlp_row_bounds(nlp, i, &lower, &upper);
        const double c = nlp->c[nlp->reduced->row_source[i]];
        total += fabs(c - og_clamp(c, lower, upper));
    }
    return total;
}

void og_nlp_move_on(og_nlp *nlp, og_answer *last) {
    const og_reduction *r = nlp->reduced;
    const int n = OG_SIZE(r, n), m = OG_SIZE(r, m), *source = r->x_source;
    if (!OG_SIZE(r, has_successors)) return;
    for (int k = 0; k < n; k++) nlp->x[source[k]] = last->x[source[k]];
    const double staying = total_violation(nlp);
    for (int k = 0; k < n; k++) {
        const int j = source[k], next = r->successor[k];
        const double x =
            next >= 0 ? last->x[source[next]] : 2 * last->x[j] - last->x[source[-1 - next]];
        nlp->x[j] = og_clamp(x, nlp->lower[j], nlp->upper[j]);
    }
    if (!(total_violation(nlp) < 0.5 * staying)) return;
    for (int k = 0; k < n; k++) last->x[source[k]] = nlp->x[source[k]];
    for (int i = 0; i < m; i++)
        nlp->weight[r->row_source[i]] = last->duals[r->row_source[r->successor[n + i]]];
    for (int i = 0; i < m; i++) last->duals[r->row_source[i]] = nlp->weight[r->row_source[i]];
}
