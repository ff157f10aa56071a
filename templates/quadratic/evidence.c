/* ## Evidence that there is no answer
 *
 * A method only proposes a certificate, and it counts once it passes the tests here. Its entries
 * that should be zero are merely small, so it is tried with more and more of those left out. */
#include "qp.h"

#define QP_CANCELLED OG_TUNED(1e-10, 1e-4)
enum { QP_CUTS = 4 };

/* Entries of `from` that are small beside the largest, in their units, become zero. */
static void keep_large(const og_qp *qp, const double *from, int first, int end, int cut,
                       double *to) {
    static const double share[QP_CUTS] = {OG_TUNED(1e-13, 1e-7), OG_TUNED(1e-9, 1e-5),
                                          OG_TUNED(1e-6, 1e-4), OG_TUNED(1e-3, 1e-2)};
    double largest = 0;
    og_fill(to, 0, QP_ORDER);
    for (int k = first; k < end; k++) {
        to[k] = fabs(from[k]) * (k < QP_N ? 1 / qp->unit[k] : qp->unit[k]);
        largest = og_max(to[k], largest);
    }
    for (int k = first; k < end; k++) to[k] = to[k] > share[cut] * largest ? from[k] / largest : 0;
}

/* The bound that a step of this sign meets, or an infinite one. */
static double hard_bound(const og_qp *qp, int k, int is_upper) {
    if (qp_price(qp, k, is_upper) < HUGE_VAL) return is_upper ? HUGE_VAL : -HUGE_VAL;
    return is_upper ? qp->upper[k] : qp->lower[k];
}

/* Fixed variables' terms have gone into the rows' bounds, and may have left only their rounding. */
static double rounding_of_bounds(const og_qp *qp, const double *y) {
    const og_pattern column = qp->problem->qp.fixed_column;
    const double *value = qp->data + og_data_at(qp->problem, OG_FIXED_VALUE);
    const double *entry = qp->data + og_data_at(qp->problem, OG_FIXED_ENTRY);
    double size = 0;
    for (int k = 0; k < QP_FIXED; k++)
        for (int p = column.start[k]; p < column.start[k + 1]; p++)
            if (column.column[p] >= QP_N && column.column[p] < QP_ORDER)
                size += fabs(y[column.column[p]] * entry[p] * value[k]);
    return 8 * DBL_EPSILON * size;
}

/* Farkas: if $\lambda_x + J^T \lambda_J = 0$, every x has $\lambda^T v = 0$, while a feasible one has
 * $\lambda^T v \le \lambda^T b$ for the bounds $b$ that the signs pick. So $\lambda^T b < 0$ proves that
 * there is none. Given the rows' entries in y, this finds those of the variables. */
int qp_shows_infeasible(og_qp *qp, const double *y) {
    double *trial = qp->scratch, *product = qp->slope;
    for (int cut = 0; cut < QP_CUTS; cut++) {
        double most = 0, size = 0, left = 0;
        keep_large(qp, y, QP_N, QP_ORDER, cut, trial);
        for (int k = QP_N; k < QP_ORDER; k++)
            if (!og_finite(hard_bound(qp, k, trial[k] > 0))) trial[k] = 0;
        og_factor_multiply(&qp->factor, trial, 0, product);
        og_factor_multiply(&qp->factor, trial, 1, qp->terms);
        for (int k = 0; k < QP_ORDER; k++) {
            if (k < QP_N) trial[k] = -product[k];
            const double bound = hard_bound(qp, k, trial[k] > 0);
            if (trial[k] == 0) continue;
            if (og_finite(bound)) {
                most += trial[k] * bound;
                size += (k < QP_N ? qp->terms[k] : fabs(trial[k])) * fabs(bound);
            } else {
                left = og_max(fabs(trial[k]) / qp->terms[k], left);
                trial[k] = 0;
            }
        }
        if (!(most < -OG_TUNED(1e-11, 1e-5) * size - OG_TUNED(1e-2, 1) * qp->options->tolerance))
            return 0;
        if (!(left <= QP_CANCELLED && most < -OG_TUNED(100, 10) * left * size)) continue;
        if (!(most < -rounding_of_bounds(qp, trial))) return 0;
        og_copy(qp->multiplier, trial, QP_ORDER);
        return 1;
    }
    return 0;
}

/* A ray $d$ has $H d = 0$, meets no hard bound, and lowers the objective. It goes to `ray`, with
 * $J d$ after it. Nothing is unbounded without a feasible point, which the caller must have. */
int qp_shows_unbounded(og_qp *qp, const double *direction, double *ray) {
    double *trial = qp->scratch, *product = qp->slope;
    for (int cut = 0; cut < QP_CUTS; cut++) {
        double gain = 0, size = 0;
        int is_open = 1;
        keep_large(qp, direction, 0, QP_N, cut, trial);
        for (int j = 0; j < QP_N; j++) {
            if (og_finite(hard_bound(qp, j, trial[j] > 0))) trial[j] = 0;
            gain -= qp->cost[j] * trial[j];
            size += fabs(qp->cost[j] * trial[j]);
        }
        if (!(gain > 10 * QP_CANCELLED * size)) return 0;
        og_factor_multiply(&qp->factor, trial, 0, product);
        og_factor_multiply(&qp->factor, trial, 1, qp->terms);
        for (int k = 0; k < QP_ORDER && is_open; k++) {
            const int rises = product[k] > 0;
            if (fabs(product[k]) <= OG_TUNED(5e-12, 1e-4) * qp->terms[k]) continue;
            if (k < QP_N || og_finite(hard_bound(qp, k, rises))) is_open = 0;
            else if (og_finite(rises ? qp->upper[k] : qp->lower[k]))
                gain -= qp_price(qp, k, rises) * fabs(product[k]);
        }
        if (!is_open || !(gain > 10 * QP_CANCELLED * size)) continue;
        og_copy(ray, trial, QP_N);
        og_copy(ray + QP_N, product + QP_N, QP_M);
        return 1;
    }
    return 0;
}

/* A method that fails far out may have been following a ray that rounding blurred. Proximal steps
 * on $d^T H d$, with springs against the bounds that $d$ heads for, lead from its point to the
 * nearest true one. This spoils the factor; `diagonal` and `step` are scratch. */
int qp_finds_ray(og_qp *qp, double *diagonal, double *step, double *ray) {
    const double slight = OG_TUNED(1e-6, 1e-3);
    const og_care care = {0, -OG_ROW_OFF};
    double *d = qp->multiplier;
    for (int k = 0; k < QP_ORDER; k++) {
        d[k] = k < QP_N ? qp->point[k] : 0;
        diagonal[k] = k < QP_N ? slight * qp_stiffness(qp, k) : OG_ROW_OFF;
    }
    for (int round = 0; round < 20; round++) {
        og_factor_multiply(&qp->factor, d, 0, step);
        for (int k = 0; k < QP_ORDER; k++) {
            const double rate = k < QP_N ? d[k] : step[k], stiffness = qp_stiffness(qp, k);
            if (og_finite(hard_bound(qp, k, rate > 0)))
                diagonal[k] = k < QP_N ? stiffness / slight
                              : qp->problem->row_kind[k - QP_N] == OG_DEFINING
                                  ? 0
                                  : -slight / stiffness;
            if (k < QP_N && diagonal[k] > stiffness) step[k] += diagonal[k] * d[k];
        }
        if (og_factor_compute(&qp->factor, diagonal, care) != QP_M) return 0;
        og_factor_solve(&qp->factor, step);
        for (int j = 0; j < QP_N; j++) d[j] -= step[j];
        if (qp_shows_unbounded(qp, d, ray)) return 1;
    }
    return 0;
}
