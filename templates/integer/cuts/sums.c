/* ## Sums of rows
 *
 * A continuous variable far from its bounds spoils a knapsack's cuts. Another row that has it, and is
 * tight, can cancel it. So the sum follows a flow through its network (Marchand and Wolsey, 2001). */
#include "cuts.h"

enum { CUT_LONGEST_SUM = 6 };

static void add_row_to_sum(cut_state *c, int i, double factor) {
    const og_lp *lp = c->lp;
    for (int p = lp->row_start[i]; p < lp->row_start[i + 1]; p++)
        og_sparse_add(&c->sum, lp->row_column[p], factor * lp->row_entry[p]);
    og_sparse_add(&c->sum, lp->n + i, -factor);
}

static double slack_of(const cut_state *c, int k) {
    return og_min(cut_distance_to_bound(c, k, 0), cut_distance_to_bound(c, k, 1));
}

static int is_switch_row(const cut_state *c, int i) {
    const int *column = c->lp->row_column + c->lp->row_start[i];
    return c->lp->row_start[i + 1] - c->lp->row_start[i] == 2 &&
           c->is_integer[column[0]] != c->is_integer[column[1]];
}

/* The entry of column j in the row that is best for it, or -1. Ties fall differently in each round. */
static int cancelling_entry(const cut_state *c, int j) {
    const og_lp *lp = c->lp;
    double least = HUGE_VAL;
    int best = -1;
    for (int p = lp->column_start[j]; p < lp->column_start[j + 1] && lp->column_row[p] < c->rows;
         p++) {
        const int i = lp->column_row[p];
        const double factor = fabs(c->sum.value[j] / lp->column_entry[p]);
        if (c->sum.value[lp->n + i] != 0 || is_switch_row(c, i) || factor > 1e3 || factor < 1e-3)
            continue;
        const double price = slack_of(c, lp->n + i) + 1e-3 * (1 + og_scatter(p + 7919 * c->round));
        if (price >= least || price > 0.1) continue;
        least = price;
        best = p;
    }
    return best;
}

static int cancel_furthest(cut_state *c) {
    const og_lp *lp = c->lp;
    double furthest = 1e-6;
    int best = -1, cancelled = -1;
    for (const int *j = c->sum.index; j < c->sum.index + c->sum.count; j++) {
        if (*j >= lp->n || c->is_integer[*j]) continue;
        const double distance = fabs(c->sum.value[*j]) * og_min(slack_of(c, *j), 1e6);
        const int p = distance > furthest ? cancelling_entry(c, *j) : -1;
        if (p < 0) continue;
        furthest = distance;
        best = p;
        cancelled = *j;
    }
    if (best >= 0)
        add_row_to_sum(c, lp->column_row[best], -c->sum.value[cancelled] / lp->column_entry[best]);
    return best >= 0;
}

static void cut_from_sum(cut_state *c) {
    for (int sign = 1; sign >= -1; sign -= 2) {
        if (!cut_make_knapsack(c, sign)) continue;
        cut_by_rounding(c);
        cut_by_cover(c);
    }
}

void cut_by_sums(cut_state *c) {
    const og_lp *lp = c->lp;
    double budget = 1e5 + 20.0 * lp->row_start[c->rows];
    for (int t = 0; t < c->rows && budget > 0 && c->found < c->most_found - c->most_found / 4;
         t++) {
        const int i = (t + c->round * (c->rows / 7 + 1)) % c->rows;
        if (is_switch_row(c, i) || slack_of(c, lp->n + i) > 1) continue;
        add_row_to_sum(c, i, 1);
        for (int length = 1; length <= CUT_LONGEST_SUM; length++) {
            budget -= c->sum.count;
            cut_from_sum(c);
            if (!cancel_furthest(c)) break;
        }
        og_sparse_clear(&c->sum);
    }
}
