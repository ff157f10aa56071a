/* ## Gomory's cuts
 *
 * A row of the tableau says $x + \sum a_k t_k = \beta$, where each $t_k \ge 0$ is a resting variable's distance
 * from its bound. If $x$ is whole and $\beta$ has the fraction $f_0$, the sum is at least $f_0$ or at most $f_0 - 1$.
 * Either way (Gomory, 1960)
 *
 * $$ \sum \max \left( \frac{a_k}{f_0}, \frac{-a_k}{1 - f_0} \right) t_k \ge 1, $$
 *
 * and where $t_k$ is whole, any whole number may first be taken from $a_k$. */
#include "cuts.h"
#include "sort.h"

/* Each $t_k$ is a whole multiple of step[k], unless that is 0. A row has a step if its bound, its
 * entries and its variables are all whole in the model's units. */
static void find_steps(const cut_state *c, double *step) {
    const og_lp *lp = c->lp;
    for (int k = 0; k < LP_ORDER; k++) step[k] = k < lp->n ? c->is_integer[k] : 0;
    for (int i = 0; i < c->rows; i++) {
        const double unit = lp->unit[lp->n + i], value = lp->value[lp->n + i] * unit;
        int is_whole = lp->state[lp->n + i] != LP_BASIC && value == floor(value);
        for (int p = lp->row_start[i]; p < lp->row_start[i + 1] && is_whole; p++)
            is_whole = c->is_integer[lp->row_column[p]] &&
                       lp->row_entry[p] * unit == floor(lp->row_entry[p] * unit);
        if (is_whole) step[lp->n + i] = 1 / unit;
    }
}

static void cut_from_row(cut_state *c, int position, const double *step) {
    og_lp *lp = c->lp;
    const double beta = lp->value[lp->basic[position]], f0 = beta - floor(beta);
    double right = -1;
    lp_compute_row(lp, position);
    if (og_largest(lp->row_value, lp->count) > OG_TUNED(1e5, 1e2)) return;
    for (int t = 0; t < lp->count; t++) {
        const int k = lp->row_index[t];
        double a = lp->move[k] * lp->row_value[t];
        if (lp->state[k] == LP_AT_ZERO && fabs(lp->row_value[t]) > OG_TUNED(1e-11, 1e-7))
            right = HUGE_VAL;
        if (step[k] > 0) a -= ceil(a * step[k] - f0) / step[k];
        if (fabs(a) <= OG_TUNED(1e-11, 1e-7)) continue;
        const double factor = -lp->move[k] * og_max(a / f0, -a / (1 - f0));
        cut_add_term(c, k, factor);
        right += factor * lp->value[k];
    }
    cut_finish(c, right);
}

/* A short row of the inverse, and a fraction near a half, promise a deep cut. */
void cut_by_gomory(cut_state *c) {
    const og_lp *lp = c->lp;
    double *step = c->others.value;
    int count = 0;
    find_steps(c, step);
    for (int i = 0; i < lp->m; i++) {
        const int j = lp->basic[i];
        const double fraction = lp->value[j] - floor(lp->value[j]);
        if (j >= lp->n || !c->is_integer[j] || fraction < 0.01 || fraction > 0.99) continue;
        c->key[i] = lp->weight[i] / (fraction * (1 - fraction));
        c->sorted[count++] = i;
    }
    og_sort(c->sorted, count, c->key);
    for (int t = 0; t < count && t < 100; t++) cut_from_row(c, c->sorted[t], step);
}
