/* ## From an equation to a knapsack
 *
 * Measure each variable from its nearest bound, and an equation in $v$ becomes
 *
 * $$ \sum a_j z_j + \sum g_k s_k = b, \qquad z, s \ge 0, \quad z \text{ whole}. $$
 *
 * A row such as $x \le 50 y$ is a bound too, which a *switch* $y$ moves. Measuring $x$ from it brings $y$ into the
 * knapsack, and that is what makes the cuts strong for flows with fixed charges. */
#include "cuts.h"

static int is_switched(const cut_state *c, int k, int is_lower) {
    return k < c->lp->n && c->switch_of[2 * k + is_lower] >= 0;
}

static double switched_bound(const cut_state *c, int at) {
    return c->offset[at] + c->slope[at] * c->lp->value[c->switch_of[at]];
}

double cut_distance_to_bound(const cut_state *c, int k, int is_lower) {
    const og_lp *lp = c->lp;
    const double bound = is_switched(c, k, is_lower) ? switched_bound(c, 2 * k + is_lower)
                         : is_lower                  ? lp->lower[k]
                                                     : lp->upper[k];
    return og_max(is_lower ? lp->value[k] - bound : bound - lp->value[k], 0);
}

static void offer_switch(cut_state *c, int own, int other, double limit, int is_lower) {
    const og_lp *lp = c->lp;
    const int j = lp->row_column[own], y = lp->row_column[other], at = 2 * j + is_lower;
    const double offset = limit / lp->row_entry[own],
                 slope = -lp->row_entry[other] / lp->row_entry[own];
    if (!og_finite(limit) || fabs(slope) > OG_TUNED(1e6, 1e3) ||
        fabs(offset + slope * lp->value[y] - lp->value[j]) >
            cut_distance_to_bound(c, j, is_lower) + 1e-9)
        return;
    c->switch_of[at] = y;
    c->offset[at] = offset;
    c->slope[at] = slope;
}

/* The tightest at the present point. */
void cut_find_switches(cut_state *c) {
    const og_lp *lp = c->lp;
    og_fill_ints(c->switch_of, -1, 2 * lp->n);
    for (int i = 0; i < c->rows; i++) {
        const int p = lp->row_start[i];
        if (lp->row_start[i + 1] - p != 2) continue;
        const int own = p + c->is_integer[lp->row_column[p]], other = 2 * p + 1 - own;
        if (c->is_integer[lp->row_column[own]] || !c->is_integer[lp->row_column[other]]) continue;
        offer_switch(c, own, other, lp->lower[lp->n + i], lp->row_entry[own] > 0);
        offer_switch(c, own, other, lp->upper[lp->n + i], lp->row_entry[own] < 0);
    }
}

static void append_term(cut_terms *terms, int k, int sign, double factor, double value,
                        double range) {
    const int t = terms->count++;
    terms->variable[t] = k;
    terms->sign[t] = sign;
    terms->factor[t] = sign * factor;
    terms->value[t] = value;
    terms->range[t] = range;
}

/* At both bounds at once, as with a switch that is off, it is the term's sign that decides. */
static int measure_continuous(cut_state *c, int k, double factor) {
    const og_lp *lp = c->lp;
    const double above = cut_distance_to_bound(c, k, 1), below = cut_distance_to_bound(c, k, 0);
    const int is_lower = fabs(above - below) < 1e-9 ? factor > 0 : above < below,
              at = 2 * k + is_lower;
    if (!og_finite(og_min(above, below))) return 0;
    if (is_switched(c, k, is_lower)) {
        c->capacity -= factor * c->offset[at];
        og_sparse_add(&c->wholes, c->switch_of[at], factor * c->slope[at]);
    } else {
        c->capacity -= factor * (is_lower ? lp->lower[k] : lp->upper[k]);
    }
    append_term(&c->others, k, is_lower ? 1 : -1, factor, is_lower ? above : below,
                is_switched(c, k, is_lower) ? HUGE_VAL : lp->upper[k] - lp->lower[k]);
    return 1;
}

/* Returns whether it is between its bounds. */
static int measure_integer(cut_state *c, int j, double factor) {
    const og_lp *lp = c->lp;
    const double above = lp->value[j] - lp->lower[j], below = lp->upper[j] - lp->value[j];
    c->capacity -= factor * (above <= below ? lp->lower[j] : lp->upper[j]);
    if (lp->lower[j] == lp->upper[j]) return 0;
    append_term(&c->integers, j, above <= below ? 1 : -1, factor, og_min(above, below),
                lp->upper[j] - lp->lower[j]);
    return og_min(above, below) > 1e-6;
}

int cut_make_knapsack(cut_state *c, double sign) {
    const og_lp *lp = c->lp;
    int is_bounded = 1, is_inside = 0;
    c->capacity = c->integers.count = c->others.count = 0;
    for (const int *k = c->sum.index; k < c->sum.index + c->sum.count && is_bounded; k++) {
        const double factor = sign * c->sum.value[*k];
        if (fabs(factor) < OG_TUNED(1e-13, 1e-9)) continue;
        if (lp->lower[*k] == lp->upper[*k]) c->capacity -= factor * lp->lower[*k];
        else if (*k < lp->n && c->is_integer[*k]) og_sparse_add(&c->wholes, *k, factor);
        else is_bounded = measure_continuous(c, *k, factor);
    }
    for (const int *j = c->wholes.index; j < c->wholes.index + c->wholes.count && is_bounded; j++)
        is_inside |= measure_integer(c, *j, c->wholes.value[*j]);
    og_sparse_clear(&c->wholes);
    return is_bounded && is_inside && fabs(c->capacity) < OG_TUNED(1e9, 1e4);
}

/* Measure an integer variable from its other bound. */
void cut_complement(cut_state *c, int t) {
    cut_terms *z = &c->integers;
    c->capacity -= z->factor[t] * z->range[t];
    z->factor[t] = -z->factor[t];
    z->sign[t] = -z->sign[t];
    z->value[t] = z->range[t] - z->value[t];
}

double cut_add_measured(cut_state *c, const cut_terms *terms, int t, double factor) {
    const int k = terms->variable[t], is_lower = terms->sign[t] > 0, at = 2 * k + is_lower;
    factor *= terms->sign[t];
    cut_add_term(c, k, factor);
    if (!is_switched(c, k, is_lower))
        return factor * (is_lower ? c->lp->lower[k] : c->lp->upper[k]);
    cut_add_term(c, c->switch_of[at], -factor * c->slope[at]);
    return factor * c->offset[at];
}
