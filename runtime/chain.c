/* ## The chain rule through shared values
 *
 * A row $r(x, v)$ that uses shared values $v_k(x)$ has the gradient
 *
 * $$ \nabla r = \partial_x r + \sum_k \partial_{v_k} r \; \nabla v_k, $$
 *
 * and $v_k$ may itself use earlier shared values. Give each $v_k$ the weight with which it enters
 * the Lagrangian, and let $W$ be the weighted second partials of all rows by $(x, v)$. With
 * $G = \partial (x, v) / \partial x$, the Hessian is then $G^T W G$. The generated code has
 * already written the parts that involve no shared value. */
#include "model.h"

/* sums += the shared values' gradients, each times its link to `row`. A link of zero comes from
 * a branch that is not taken, whose gradient may be undefined. */
static void add_linked(const og_model *model, int row, double *sums) {
    const og_chain *chain = &model->chain;
    const double *link = model->reals + chain->link_at, *slope = model->reals + chain->slope_at;
    for (int e = chain->link.start[row]; e < chain->link.start[row + 1]; e++) {
        const int k = chain->link.column[e], end = chain->slope.start[k + 1];
        const double factor = link[e];
        if (factor == 0) continue;
        for (int p = chain->slope.start[k]; p < end; p++)
            sums[chain->slope.column[p]] += factor * slope[p];
    }
}

/* Add the dense sums to a sparse row, and leave them zero. */
static void collect_sums(og_pattern pattern, int row, double *sums, double *values) {
    for (int p = pattern.start[row]; p < pattern.start[row + 1]; p++) {
        values[p] += sums[pattern.column[p]];
        sums[pattern.column[p]] = 0;
    }
}

void og_model_first(const og_model *model, const double *x, double *gradient, double *jacobian) {
    const og_chain *chain = &model->chain;
    const int shared = OG_SIZE(chain, shared), m = OG_SIZE(model, constraints);
    model->first(model->ints, model->reals, x, gradient, jacobian);
    if (!shared) return;
    double *sums = model->reals + chain->sums_at;
    og_fill(sums, 0, OG_SIZE(model, variables));
    for (int row = 0; row < shared + m; row++) {
        if (chain->link.start[row] == chain->link.start[row + 1]) continue;
        add_linked(model, row, sums);
        if (row < shared) collect_sums(chain->slope, row, sums, model->reals + chain->slope_at);
        else collect_sums(model->jacobian, row - shared, sums, jacobian);
    }
    add_linked(model, shared + m, gradient);
}

/* Weights flow backwards, from the rows to the shared values that they use. */
static void weigh_shared(const og_model *model, double f_weight, const double *c_weight) {
    const og_chain *chain = &model->chain;
    const int shared = OG_SIZE(chain, shared), last = shared + OG_SIZE(model, constraints);
    const double *link = model->reals + chain->link_at;
    double *weight = model->reals + chain->shared_weight_at;
    og_fill(weight, 0, shared);
    for (int row = last; row >= 0; row--) {
        const double w = row == last    ? f_weight
                         : row < shared ? weight[row]
                                        : c_weight[row - shared];
        if (w == 0) continue;
        for (int e = chain->link.start[row]; e < chain->link.start[row + 1]; e++)
            weight[chain->link.column[e]] += w * link[e];
    }
}

/* u += factor times row k of W. */
static void add_curvature(const og_model *model, int k, double factor, double *u) {
    const og_chain *chain = &model->chain;
    const double *curve = model->reals + chain->curve_at;
    for (int p = chain->curve.start[k]; p < chain->curve.start[k + 1]; p++)
        if (curve[chain->curve_entry[p]] != 0)
            u[chain->curve.column[p]] += factor * curve[chain->curve_entry[p]];
}

/* sums += u' G up to column i, for the entries of u that row k of W reaches; these become zero. */
static void spread_curvature(const og_model *model, int k, int i, double *u, double *sums) {
    const og_chain *chain = &model->chain;
    const int n = OG_SIZE(model, variables);
    const double *slope = model->reals + chain->slope_at;
    for (int p = chain->curve.start[k]; p < chain->curve.start[k + 1]; p++) {
        const int b = chain->curve.column[p];
        const double factor = u[b];
        u[b] = 0;
        if (b <= i) sums[b] += factor;
        if (b < n || factor == 0) continue;
        const int end = chain->slope.start[b - n + 1];
        for (int q = chain->slope.start[b - n]; q < end && chain->slope.column[q] <= i; q++)
            sums[chain->slope.column[q]] += factor * slope[q];
    }
}

void og_model_second(const og_model *model, const double *x, double f_weight,
                     const double *c_weight, double *hessian) {
    const og_chain *chain = &model->chain;
    const int shared = OG_SIZE(chain, shared), n = OG_SIZE(model, variables);
    if (shared) weigh_shared(model, f_weight, c_weight);
    model->second(model->ints, model->reals, x, f_weight, c_weight, hessian);
    if (!shared) return;
    const double *slope = model->reals + chain->slope_at;
    double *sums = model->reals + chain->sums_at, *u = sums + n;
    og_fill(sums, 0, 2 * n + shared);
    for (int i = 0; i < n; i++) { /* row i of the Hessian is (column i of G)' W G */
        const int first = chain->user.start[i], end = chain->user.start[i + 1];
        add_curvature(model, i, 1, u);
        for (int p = first; p < end; p++)
            add_curvature(model, n + chain->user.column[p], slope[chain->user_entry[p]], u);
        spread_curvature(model, i, i, u, sums);
        for (int p = first; p < end; p++)
            spread_curvature(model, n + chain->user.column[p], i, u, sums);
        collect_sums(model->hessian, i, sums, hessian);
    }
}
