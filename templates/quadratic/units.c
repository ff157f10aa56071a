/* ## Equilibration
 *
 * Ruiz's iteration divides each row and column of the KKT matrix by the square root of its largest
 * entry, again and again, until all those entries are near 1. Elimination in a fixed order rounds
 * alike at any scale, so the data stays as it is. The scales serve as *units*: in them are measured
 * the start, the regularisation and all that is called small. */
#include "qp.h"

static void note_largest(og_pattern pattern, const double *value, int first, int rows,
                         double weight, const double *scale, double *largest) {
    for (int i = 0; i < rows; i++) {
        const double own = weight * scale[first + i];
        double most = largest[first + i];
        for (int p = pattern.start[i]; p < pattern.start[i + 1]; p++) {
            const int j = pattern.column[p];
            const double size = fabs(value[p]) * own * scale[j];
            most = og_max(size, most);
            largest[j] = og_max(size, largest[j]);
        }
        largest[first + i] = most;
    }
}

/* The typical cost of moving one variable by one unit, as the mean of the square roots. */
static double objective_size(const og_qp *qp, const double *scale) {
    const og_pattern h = qp->problem->kkt.h;
    double sum = 0;
    int count = 0;
    for (int j = 0; j < QP_N; j++) {
        const double curve = og_diagonal_entry(h, qp->factor.values, j);
        const double size = scale[j] * og_max(fabs(qp->cost[j]), scale[j] * fabs(curve));
        sum += sqrt(size);
        count += size > 0;
    }
    return count
               ? og_clamp(sum * sum / count / count, OG_TUNED(1e-100, 1e-12), OG_TUNED(1e100, 1e12))
               : 1;
}

/* The matrix gives no unit to a variable that it lacks. If that variable has far to go, its
 * cost must not pass for zero. */
static void size_loose_variables(og_qp *qp, const double *largest) {
    for (int j = 0; j < QP_N; j++) {
        if (largest[j] != 0 || qp->cost[j] == 0) continue;
        const double way = fabs((qp->cost[j] > 0 ? qp->lower : qp->upper)[j] -
                                og_clamp(0, qp->lower[j], qp->upper[j]));
        qp->scale[j] =
            og_clamp(og_min(qp->scale[QP_ORDER] / fabs(qp->cost[j]), way), 1, OG_TUNED(1e8, 1));
    }
}

void qp_equilibrate(og_qp *qp) {
    const og_kkt_plan *plan = &qp->problem->kkt;
    const double *h = qp->factor.values, *j = h + OG_SIZE(plan, h_entries);
    const double most = OG_TUNED(1e12, 1e5);
    double *scale = qp->scale, *largest = qp->scratch, spread = HUGE_VAL;
    og_fill(scale, 1, QP_ORDER);
    for (int pass = 0; pass < 10 && spread > 4; pass++) {
        og_fill(largest, 0, QP_ORDER);
        note_largest(plan->h, h, 0, QP_N, 1 / objective_size(qp, scale), scale, largest);
        note_largest(plan->j, j, QP_N, QP_M, 1, scale, largest);
        spread = 1;
        for (int k = 0; k < QP_ORDER; k++) {
            if (largest[k] == 0) continue;
            const double change = 1 / sqrt(largest[k]);
            scale[k] = og_clamp(scale[k] * change, 1 / most, most);
            spread = og_max(og_max(largest[k], change * change), spread);
        }
    }
    scale[QP_ORDER] = objective_size(qp, scale);
    size_loose_variables(qp, largest);
    for (int k = QP_N; k < QP_ORDER; k++) scale[k] = 1 / scale[k];
}
