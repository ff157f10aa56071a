/* ## Cover cuts
 *
 * Binary items that together exceed a knapsack's capacity are a *cover* $C$, and at most $|C| - 1$ of them
 * fit. Other items are *lifted* into that row. Cap the cover's weights at the $\bar a$ that makes them add
 * up to the capacity exactly: then an item that outweighs the $r$ heaviest of them counts for $r$
 * (Letchford and Souli, 2019). */
#include "cuts.h"
#include "sort.h"

/* All weights become positive, and whatever is not binary takes its least. */
static double capacity_for_binaries(cut_state *c) {
    const cut_terms *z = &c->integers, *s = &c->others;
    double freed = 0;
    for (int t = 0; t < s->count; t++)
        if (s->factor[t] < 0) freed -= s->factor[t] * s->range[t];
    for (int t = 0; t < z->count && freed < HUGE_VAL; t++) {
        if (z->factor[t] >= 0) continue;
        if (z->range[t] == 1) cut_complement(c, t);
        else freed -= z->factor[t] * z->range[t];
    }
    return c->capacity + freed + OG_TUNED(1e-9, 1e-5) * (1 + fabs(c->capacity));
}

/* The fullest items first; then those that it can do without go. They end up in `sorted`, by weight. */
static int find_cover(cut_state *c, double capacity) {
    const cut_terms *z = &c->integers;
    double weight = 0;
    int count = 0, size = 0, kept = 0;
    for (int t = 0; t < z->count; t++) {
        if (z->range[t] != 1 || z->value[t] < 1e-6 || z->factor[t] < OG_TUNED(1e-6, 1e-3)) continue;
        c->key[t] =
            c->round % 2 ? (1 - z->value[t]) / z->factor[t] : -z->value[t] - 1e-6 * z->factor[t];
        c->sorted[count++] = t;
    }
    og_sort(c->sorted, count, c->key);
    capacity += OG_TUNED(1e-6, 1e-3);
    while (size < count && weight <= capacity) weight += z->factor[c->sorted[size++]];
    if (weight <= capacity) return 0;
    for (int k = size - 1; k >= 0; k--) {
        if (weight - z->factor[c->sorted[k]] <= capacity || z->value[c->sorted[k]] > 1 - 1e-6)
            continue;
        weight -= z->factor[c->sorted[k]];
        c->sorted[k] = -1;
    }
    for (int k = 0; k < size; k++)
        if (c->sorted[k] >= 0) c->sorted[kept++] = c->sorted[k];
    og_sort(c->sorted, kept, z->factor);
    return kept;
}

void cut_by_cover(cut_state *c) {
    const cut_terms *z = &c->integers;
    const double capacity = capacity_for_binaries(c);
    const int size = capacity > 0 && capacity < HUGE_VAL ? find_cover(c, capacity) : 0;
    double left = capacity, right = size - 1, *heaviest = c->key;
    int light = 0;
    if (size < 2) return;
    while (z->factor[c->sorted[light]] * (size - light) < left)
        left -= z->factor[c->sorted[light++]];
    const double cap = left / (size - light);
    for (int r = 0; r < size; r++)
        heaviest[r] = (r ? heaviest[r - 1] : 0) + og_min(z->factor[c->sorted[size - 1 - r]], cap);
    for (int k = 0; k < size; k++)
        if (z->factor[c->sorted[k]] <= cap + OG_TUNED(1e-12, 1e-6))
            right += cut_add_measured(c, z, c->sorted[k], 1);
    for (int t = 0; t < z->count; t++) {
        int r = 0;
        while (r < size && z->range[t] == 1 && z->factor[t] > heaviest[r] + OG_TUNED(1e-12, 1e-6))
            r++;
        if (r) right += cut_add_measured(c, z, t, r);
    }
    cut_finish(c, right);
}
