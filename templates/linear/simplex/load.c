/* ## Scaling
 *
 * Tolerances mean something only where entries are near 1. Unless the rows are even already, rows and
 * columns are divided in turn by the geometric mean of their least and largest entry. The factors are
 * powers of two, so they round nothing, and an integer variable keeps its unit. */
#include "lp.h"

void lp_layout(og_lp *lp, int n, int most_rows, int most_entries, int room, og_pool *pool) {
    double **const by_variable[] = {&lp->unit, &lp->true_cost, &lp->true_lower, &lp->true_upper,
                                    &lp->cost, &lp->lower,     &lp->upper,      &lp->value,
                                    &lp->move, &lp->reduced,   &lp->edge,       &lp->size,
                                    &lp->ray,  &lp->row_value};
    int **const numbers[] = {&lp->state, &lp->is_measured, &lp->row_index, &lp->candidate,
                             &lp->column_start};
    const int order = n + most_rows;
    memset(lp, 0, sizeof *lp);
    lp->most_rows = most_rows;
    lp->most_entries = most_entries;
    lp->cutoff = HUGE_VAL;
    lp->entering = lp->leaving = -1;
    for (size_t k = 0; k < sizeof by_variable / sizeof *by_variable; k++)
        *by_variable[k] = og_take_reals(pool, order);
    for (size_t k = 0; k < sizeof numbers / sizeof *numbers; k++)
        *numbers[k] = og_take_ints(pool, order + 1);
    lp->basic = og_take_ints(pool, most_rows);
    lp->excess = og_take_reals(pool, most_rows);
    lp->weight = og_take_reals(pool, most_rows);
    og_take_sparse(&lp->column, most_rows, pool);
    og_take_sparse(&lp->inverse_row, most_rows, pool);
    og_take_sparse(&lp->extra, most_rows, pool);
    og_take_sparse(&lp->sums, n, pool);
    lp->row_start = og_take_ints(pool, most_rows + 1);
    lp->row_column = og_take_ints(pool, most_entries);
    lp->row_entry = og_take_reals(pool, most_entries);
    lp->column_row = og_take_ints(pool, most_entries + most_rows);
    lp->column_entry = og_take_reals(pool, most_entries + most_rows);
    lu_layout(&lp->lu, most_rows, room, pool);
}

void lp_clear_scratch(og_lp *lp) {
    og_fill(lp->column.value, 0, lp->most_rows);
    og_fill(lp->inverse_row.value, 0, lp->most_rows);
    og_fill(lp->extra.value, 0, lp->most_rows);
}

static double lp_power_of_two(double size) {
    double power = 1;
    size = og_clamp(size, OG_TUNED(1e-30, 1e-9), OG_TUNED(1e30, 1e9));
    while (1.4142 * power < size) power *= 2;
    while (power > 1.4143 * size) power /= 2;
    return power;
}

/* A row of fixed variables is one number. Small entries make its unit small, unless large values make
 * its terms, and so their rounding, large again. Below the floor an entry may itself be rounding, as
 * cos(pi / 2) is. */
static double unit_of_constant_row(const og_lp *lp, const lp_program *program, int i) {
    double terms = 0;
    for (int p = lp->row_start[i]; p < lp->row_start[i + 1]; p++)
        terms += fabs(lp->row_entry[p]) * og_max(fabs(program->lower[lp->row_column[p]]), 1);
    return terms > 0 ? og_clamp(terms, 1e-6, 1) : 1;
}

/* One round over the rows and then the columns. The last one makes each row's largest entry 1. A fixed
 * variable's term is only a constant: if its entry counted, a big-M would widen the row's tolerance.
 * Returns the largest ratio that was left within a column. */
static double scale_once(og_lp *lp, const lp_program *program, int is_last) {
    double *least = lp->size, *most = lp->ray, spread = 1;
    og_fill(least, HUGE_VAL, lp->n);
    og_fill(most, 0, lp->n);
    for (int i = 0; i < lp->m; i++) {
        double low = HUGE_VAL, high = 0;
        for (int p = lp->row_start[i]; p < lp->row_start[i + 1]; p++) {
            const int j = lp->row_column[p];
            const double size = fabs(lp->row_entry[p]) * lp->unit[j];
            if (program->lower[j] == program->upper[j]) continue;
            low = og_min(size, low);
            high = og_max(size, high);
        }
        if (high == 0) {
            lp->unit[lp->n + i] = unit_of_constant_row(lp, program, i);
            continue;
        }
        lp->unit[lp->n + i] = is_last ? high : high * sqrt(og_max(low / high, 1e-8));
        const double inverse = 1 / lp->unit[lp->n + i];
        for (int p = lp->row_start[i]; p < lp->row_start[i + 1] && !is_last; p++) {
            const int j = lp->row_column[p];
            least[j] = og_min(fabs(lp->row_entry[p]) * inverse, least[j]);
            most[j] = og_max(fabs(lp->row_entry[p]) * inverse, most[j]);
        }
    }
    for (int j = 0; j < lp->n; j++) {
        if (most[j] == 0 || (program->is_integer && program->is_integer[j])) continue;
        lp->unit[j] = 1 / (most[j] * sqrt(og_max(least[j] / most[j], 1e-8)));
        spread = og_max(most[j] / least[j], spread);
    }
    return spread;
}

/* Whether no row's entries are far apart. The model's own units are then the better guide to an edge's
 * length, and save pivots. */
static int has_even_rows(const og_lp *lp) {
    for (int i = 0; i < lp->m; i++) {
        double low = HUGE_VAL, high = 0;
        for (int p = lp->row_start[i]; p < lp->row_start[i + 1]; p++) {
            low = og_min(fabs(lp->row_entry[p]), low);
            high = og_max(fabs(lp->row_entry[p]), high);
        }
        if (high > OG_TUNED(1e4, 1e2) * low) return 0;
    }
    return 1;
}

static void scale_matrix(og_lp *lp, const lp_program *program) {
    const int rounds = has_even_rows(lp) ? 0 : 6;
    double spread = HUGE_VAL;
    for (int round = 0; round < rounds; round++) {
        const double before = spread;
        spread = scale_once(lp, program, 0);
        if (spread > 0.8 * before || spread < 4) break;
    }
    /* A big-M would give its variable a unit in which its bounds and the other costs seem nil. */
    const double largest = program->is_integer ? OG_TUNED(1e5, 1e2) : HUGE_VAL;
    for (int j = 0; j < lp->n; j++) lp->unit[j] = lp_power_of_two(og_min(lp->unit[j], largest));
    scale_once(lp, program, 1);
    for (int i = 0; i < lp->m; i++) {
        const double inverse = 1 / (lp->unit[lp->n + i] = lp_power_of_two(lp->unit[lp->n + i]));
        for (int p = lp->row_start[i]; p < lp->row_start[i + 1]; p++)
            lp->row_entry[p] *= inverse * lp->unit[lp->row_column[p]];
    }
}

void lp_build_columns(og_lp *lp) {
    int *start = lp->column_start, *next = lp->candidate;
    const int entries = lp->row_start[lp->m];
    og_fill_ints(start, 0, lp->n + 1);
    for (int p = 0; p < entries; p++) start[lp->row_column[p] + 1]++;
    for (int j = 0; j < lp->n; j++) start[j + 1] += next[j] = start[j];
    for (int i = 0; i < lp->m; i++) {
        for (int p = lp->row_start[i]; p < lp->row_start[i + 1]; p++) {
            const int q = next[lp->row_column[p]]++;
            lp->column_row[q] = i;
            lp->column_entry[q] = lp->row_entry[p];
        }
        lp->column_row[entries + i] = i;
        lp->column_entry[entries + i] = -1;
        start[lp->n + i + 1] = entries + i + 1;
    }
    lp->has_factor = 0;
}

/* The objective's unit is the typical cost, from the mean of their fourth roots. */
static double typical_cost(const og_lp *lp, const double *cost) {
    double sum = 0, count = 0;
    for (int j = 0; j < lp->n; j++) {
        if (cost[j] == 0) continue;
        sum += sqrt(sqrt(fabs(cost[j]) * lp->unit[j]));
        count++;
    }
    return count > 0 ? lp_power_of_two(pow(sum / count, 4)) : 1;
}

void lp_load_vectors(og_lp *lp, const lp_program *program) {
    lp->cost_unit = lp->is_plain ? 1 : typical_cost(lp, program->cost);
    for (int k = 0; k < LP_ORDER; k++) {
        lp->true_cost[k] = k < lp->n ? program->cost[k] * lp->unit[k] / lp->cost_unit : 0;
        lp->lower[k] = lp->true_lower[k] = program->lower[k] / lp->unit[k];
        lp->upper[k] = lp->true_upper[k] = program->upper[k] / lp->unit[k];
    }
    og_copy(lp->cost, lp->true_cost, LP_ORDER);
    lp->has_shifted_costs = lp->has_shifted_bounds = 0;
}

void lp_load(og_lp *lp, const lp_program *program) {
    int entries = lp->row_start[0] = 0;
    lp->n = program->n;
    lp->m = program->m;
    for (int i = 0; i < lp->m; lp->row_start[++i] = entries)
        for (int p = program->start[i]; p < program->start[i + 1]; p++) {
            if (program->entry[p] == 0) continue;
            lp->row_column[entries] = program->column[p];
            lp->row_entry[entries++] = program->entry[p];
        }
    og_fill(lp->unit, 1, LP_ORDER);
    if (!lp->is_plain) scale_matrix(lp, program);
    lp_build_columns(lp);
    lp_load_vectors(lp, program);
    for (int k = 0; k < LP_ORDER; k++)
        lp->state[k] = k >= lp->n                                ? LP_BASIC
                       : fabs(lp->upper[k]) < fabs(lp->lower[k]) ? LP_AT_UPPER
                                                                 : LP_AT_LOWER;
    lp_take_states(lp);
}
