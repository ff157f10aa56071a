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
#include "lanes.h"
#include "model.h"

/* sums += factor times the gradient of shared value k, up to column `last`. */
static inline void add_slope(const og_model *model, int k, double factor, int last, double *sums) {
    const og_pattern pattern = model->chain.slope;
    const int *column = pattern.column + pattern.start[k],
              count = pattern.start[k + 1] - pattern.start[k];
    const double *slope = model->reals + model->chain.slope_at + pattern.start[k];
    int p = 0;
    if (count >= 4 && column[count - 1] - column[0] == count - 1) { /* no gaps */
        double *target = sums + column[0];
        const int end = (last < column[count - 1] ? last : column[count - 1]) - column[0] + 1;
        for (; p + OG_LANES <= end; p += OG_LANES) OG_PUT(target + p) += OG_GET(slope + p) * factor;
    }
    for (; p < count && column[p] <= last; p++) sums[column[p]] += factor * slope[p];
}

/* sums += the shared values' gradients, each times its link to `row`. A link of zero comes from
 * a branch that is not taken, whose gradient may be undefined. */
static void add_linked(const og_model *model, int row, double *sums) {
    const og_chain *chain = &model->chain;
    const double *link = model->reals + chain->link_at;
    for (int e = chain->link.start[row]; e < chain->link.start[row + 1]; e++)
        if (link[e] != 0)
            add_slope(model, chain->link.column[e], link[e], OG_SIZE(model, variables), sums);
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
    for (int p = chain->curve.start[k]; p < chain->curve.start[k + 1]; p++) {
        const int b = chain->curve.column[p];
        const double factor = u[b];
        u[b] = 0;
        if (b <= i) sums[b] += factor;
        if (b >= n && factor != 0) add_slope(model, b - n, factor, i, sums);
    }
}

/* Row i of the Hessian is (column i of G)' W G. A shared value that curves only with itself, like
 * a residual in a sum of squares, goes straight to the sums. */
static void add_hessian_row(const og_model *model, int i, double *u, double *sums) {
    const og_chain *chain = &model->chain;
    const int n = OG_SIZE(model, variables), first = chain->user.start[i],
              end = chain->user.start[i + 1];
    const double *slope = model->reals + chain->slope_at, *curve = model->reals + chain->curve_at;
    int is_coupled = 0;
    add_curvature(model, i, 1, u);
    for (int p = first; p < end; p++) {
        const int k = chain->user.column[p], e = chain->curve.start[n + k];
        if (chain->curve.start[n + k + 1] != e + 1 || chain->curve.column[e] != n + k) {
            add_curvature(model, n + k, slope[chain->user_entry[p]], u);
            is_coupled = 1;
        } else if (curve[chain->curve_entry[e]] != 0 && slope[chain->user_entry[p]] != 0) {
            add_slope(model, k, slope[chain->user_entry[p]] * curve[chain->curve_entry[e]], i,
                      sums);
        }
    }
    spread_curvature(model, i, i, u, sums);
    for (int p = first; is_coupled && p < end; p++)
        spread_curvature(model, n + chain->user.column[p], i, u, sums);
}

void og_model_second(const og_model *model, const double *x, double f_weight,
                     const double *c_weight, double *hessian) {
    const int shared = OG_SIZE(&model->chain, shared), n = OG_SIZE(model, variables);
    if (shared) weigh_shared(model, f_weight, c_weight);
    model->second(model->ints, model->reals, x, f_weight, c_weight, hessian);
    if (!shared) return;
    double *sums = model->reals + model->chain.sums_at;
    og_fill(sums, 0, 2 * n + shared);
    for (int i = 0; i < n; i++) {
        add_hessian_row(model, i, sums + n, sums);
        collect_sums(model->hessian, i, sums, hessian);
    }
}
