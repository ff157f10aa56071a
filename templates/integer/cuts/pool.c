/* ## Choosing among cuts
 *
 * A cut's *depth* is its distance from the point. One whose entries differ too much in size would
 * spoil the factor, so tiny entries are moved to the right side by their bounds. */
#include "cuts.h"
#include "sort.h"

static void take_terms(cut_terms *terms, int size, og_pool *pool) {
    terms->variable = og_take_ints(pool, size);
    terms->sign = og_take_ints(pool, size);
    terms->factor = og_take_reals(pool, size);
    terms->value = og_take_reals(pool, size);
    terms->range = og_take_reals(pool, size);
}

void cut_layout(cut_state *c, int n, int most_rows, int most_cuts, int most_entries,
                og_pool *pool) {
    const int order = n + most_rows;
    c->most_found = 2 * most_cuts;
    c->most_entries = 2 * most_entries;
    c->age = og_take_ints(pool, most_rows);
    c->start = og_take_ints(pool, c->most_found + 1);
    c->order = og_take_ints(pool, c->most_found);
    c->right = og_take_reals(pool, c->most_found);
    c->depth = og_take_reals(pool, c->most_found);
    c->length = og_take_reals(pool, c->most_found);
    c->column = og_take_ints(pool, c->most_entries);
    c->entry = og_take_reals(pool, c->most_entries);
    c->switch_of = og_take_ints(pool, 2 * n);
    c->slope = og_take_reals(pool, 2 * n);
    c->offset = og_take_reals(pool, 2 * n);
    c->sorted = og_take_ints(pool, order);
    c->key = og_take_reals(pool, order);
    og_take_sparse(&c->cut, n, pool);
    og_take_sparse(&c->wholes, n, pool);
    og_take_sparse(&c->sum, order, pool);
    take_terms(&c->integers, n, pool);
    take_terms(&c->others, order, pool);
}

void cut_begin(cut_state *c, og_lp *lp, const int *is_integer) {
    c->lp = lp;
    c->is_integer = is_integer;
    c->rows = lp->m;
    c->round = 0;
}

void cut_add_term(cut_state *c, int k, double factor) {
    const og_lp *lp = c->lp;
    if (factor == 0) return;
    if (k < lp->n) og_sparse_add(&c->cut, k, factor);
    else
        for (int p = lp->row_start[k - lp->n]; p < lp->row_start[k - lp->n + 1]; p++)
            og_sparse_add(&c->cut, lp->row_column[p], factor * lp->row_entry[p]);
}

/* Returns where the entries end, or -1. */
static int store_cut(cut_state *c, double *right) {
    const og_lp *lp = c->lp;
    const og_sparse *cut = &c->cut;
    double largest = 0;
    int end = c->start[c->found];
    for (const int *j = cut->index; j < cut->index + cut->count; j++)
        if (lp->lower[*j] < lp->upper[*j]) largest = og_max(fabs(cut->value[*j]), largest);
    if (!(largest > OG_TUNED(1e-9, 1e-4)) || cut->count > c->most_entries - end) return -1;
    *right /= largest;
    for (const int *j = cut->index; j < cut->index + cut->count; j++) {
        const double a = cut->value[*j] / largest, bound = a > 0 ? lp->lower[*j] : lp->upper[*j];
        if (fabs(a) >= OG_TUNED(1e-6, 1e-3) && lp->lower[*j] < lp->upper[*j]) {
            c->column[end] = *j;
            c->entry[end++] = a;
        } else if (og_finite(bound) || fabs(a) > OG_TUNED(1e-13, 1e-9)) {
            *right -= a * bound;
        }
    }
    return og_finite(*right) ? end : -1;
}

void cut_finish(cut_state *c, double right) {
    const int first = c->start[c->found],
              end = c->found < c->most_found ? store_cut(c, &right) : -1;
    double sum = 0, terms = fabs(right), squares = 0;
    og_sparse_clear(&c->cut);
    if (end <= first) return;
    for (int p = first; p < end; p++) {
        sum += c->entry[p] * c->lp->value[c->column[p]];
        terms += fabs(c->entry[p] * c->lp->value[c->column[p]]);
        squares += c->entry[p] * c->entry[p];
    }
    right += OG_TUNED(1e-11, 1e-5) * terms;
    if (!(sum - right > OG_TUNED(1e-4, 1e-2) * sqrt(squares))) return;
    c->right[c->found] = right;
    c->length[c->found] = sqrt(squares);
    c->depth[c->found] = (sum - right) / sqrt(squares) / (1 + (end - first) / 200.0);
    c->start[++c->found] = end;
}

static void append_row(cut_state *c, int t) {
    og_lp *lp = c->lp;
    const int k = LP_ORDER, at = lp->row_start[lp->m], count = c->start[t + 1] - c->start[t];
    og_copy_ints(lp->row_column + at, c->column + c->start[t], count);
    og_copy(lp->row_entry + at, c->entry + c->start[t], count);
    lp->lower[k] = lp->true_lower[k] = -HUGE_VAL;
    lp->upper[k] = lp->true_upper[k] = c->right[t];
    lp->cost[k] = lp->true_cost[k] = lp->move[k] = 0;
    lp->unit[k] = lp->weight[lp->m] = 1;
    lp->state[k] = LP_BASIC;
    lp->basic[lp->m] = k;
    c->age[lp->m] = 0;
    lp->row_start[++lp->m] = at + count;
}

/* Take the cuts that point nearly the same way as cut t out of the first `count`. */
static int drop_similar(cut_state *c, int t, int count) {
    double *spread = c->cut.value;
    int kept = 0;
    for (int p = c->start[t]; p < c->start[t + 1]; p++) spread[c->column[p]] = c->entry[p];
    for (const int *other = c->order; other < c->order + count; other++) {
        double product = 0;
        for (int p = c->start[*other]; p < c->start[*other + 1]; p++)
            product += c->entry[p] * spread[c->column[p]];
        if (product < 0.9 * c->length[t] * c->length[*other]) c->order[kept++] = *other;
    }
    for (int p = c->start[t]; p < c->start[t + 1]; p++) spread[c->column[p]] = 0;
    return kept;
}

static int add_deepest(cut_state *c) {
    og_lp *lp = c->lp;
    const int before = lp->m, most = 50 + c->rows / 2;
    int count = c->found;
    for (int t = 0; t < count; t++) c->order[t] = t;
    og_sort(c->order, count, c->depth);
    while (count > 0 && lp->m < lp->most_rows && lp->m - before < most) {
        const int t = c->order[--count];
        if (c->start[t + 1] - c->start[t] > lp->most_entries - lp->row_start[lp->m]) continue;
        append_row(c, t);
        count = drop_similar(c, t, count);
    }
    return lp->m - before;
}

/* A slack row's own variable is basic, so the two go together and a basis is left. */
void cut_drop_slack(cut_state *c, int oldest) {
    og_lp *lp = c->lp;
    double *weight = c->key;
    int m = c->rows, count = 0;
    for (int i = 0; i < lp->m; i++) weight[lp->basic[i]] = lp->weight[i];
    for (int i = c->rows, at = lp->row_start[m]; i < lp->m; i++) {
        const int from = lp->n + i, to = lp->n + m, end = lp->row_start[i + 1], first = at;
        const int age = lp->state[from] == LP_BASIC ? c->age[i] + 1 : 0;
        at = end;
        if (age > oldest) continue;
        memmove(lp->row_column + lp->row_start[m], lp->row_column + first,
                sizeof(int) * (size_t)(end - first));
        memmove(lp->row_entry + lp->row_start[m], lp->row_entry + first,
                sizeof(double) * (size_t)(end - first));
        lp->upper[to] = lp->true_upper[to] = lp->true_upper[from];
        lp->state[to] = lp->state[from];
        weight[to] = weight[from];
        c->age[m] = age;
        lp->row_start[m + 1] = lp->row_start[m] + end - first;
        m++;
    }
    lp->m = m;
    lp_take_states(lp);
    for (; count < m; count++) lp->weight[count] = weight[lp->basic[count]];
    lp_build_columns(lp);
}

int cut_round(cut_state *c) {
    og_lp *lp = c->lp;
    c->found = c->start[0] = 0;
    if (!lp->has_factor && lp_factorise(lp) == LP_FULL) return 0;
    lp_compute_values(lp);
    cut_find_switches(c);
    cut_by_sums(c);
    cut_by_gomory(c);
    c->round++;
    if (!c->found) return 0;
    cut_drop_slack(c, 2);
    const int added = add_deepest(c);
    lp_build_columns(lp);
    return added;
}
