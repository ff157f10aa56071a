/* ## Rounding cuts
 *
 * Divide a knapsack by some $\delta$, and let $f_0$ be the fraction of $b$ and $f_j$ that of $a_j$. Then
 *
 * $$ \sum \left( \lfloor a_j \rfloor + \frac{\max(f_j - f_0, 0)}{1 - f_0} \right) z_j + \sum \frac{\min(g_k, 0)}{1 - f_0} s_k \le \lfloor b \rfloor $$
 *
 * (Nemhauser and Wolsey, 1990). Good divisors are the factors of the variables that are between their
 * bounds, and halves of those; and some variables are better measured from their other bound
 * (Marchand and Wolsey, 2001). */
#include "cuts.h"

typedef struct {
    int inside;          /* so many terms in `sorted` are not at their bound */
    double sum, squares; /* of the continuous terms that stay */
    double divisor, depth;
} mir_trial;

static double rounded_factor(double a, double f0) {
    const double whole = floor(a + OG_TUNED(1e-11, 1e-6));
    return whole + og_max(a - whole - f0, 0) / (1 - f0);
}

static int improves_rounding(const cut_state *c, mir_trial *best, double divisor) {
    const cut_terms *z = &c->integers;
    const double b = c->capacity / divisor, f0 = b - floor(b), scale = 1 / (divisor * (1 - f0));
    if (f0 < 0.02 || f0 > 0.98 || fabs(b) > OG_TUNED(1e6, 1e2) || divisor < OG_TUNED(1e-6, 1e-3))
        return 0;
    double excess = best->sum * scale - floor(b), squares = best->squares * scale * scale;
    for (const int *t = c->sorted; t < c->sorted + best->inside; t++) {
        const double factor = rounded_factor(z->factor[*t] / divisor, f0);
        excess += factor * z->value[*t];
        squares += factor * factor;
    }
    if (!(excess > 1.001 * best->depth * sqrt(squares))) return 0;
    best->depth = excess / sqrt(squares + 1e-9);
    best->divisor = divisor;
    return 1;
}

static void choose_divisor(cut_state *c, mir_trial *best) {
    const cut_terms *z = &c->integers;
    double tried[8], largest = 0;
    int count = 0;
    for (const int *t = c->sorted; t < c->sorted + best->inside && count < 8; t++) {
        int k = 0;
        while (k < count && tried[k] != fabs(z->factor[*t])) k++;
        if (k == count) improves_rounding(c, best, tried[count++] = fabs(z->factor[*t]));
        largest = og_max(fabs(z->factor[*t]), largest);
    }
    improves_rounding(c, best, 1.5 * largest);
    const double divisor = best->divisor;
    for (int part = 2; part <= 8 && divisor > 0; part *= 2)
        improves_rounding(c, best, divisor / part);
    for (const int *t = c->sorted;
         t < c->sorted + best->inside && t < c->sorted + 20 && divisor > 0; t++) {
        if (z->range[*t] > OG_TUNED(1e4, 1e2)) continue;
        cut_complement(c, *t);
        if (!improves_rounding(c, best, best->divisor)) cut_complement(c, *t);
    }
}

void cut_by_rounding(cut_state *c) {
    const cut_terms *z = &c->integers, *s = &c->others;
    mir_trial best = {0, 0, 0, 0, 1e-4};
    for (int t = 0; t < z->count; t++)
        if (z->value[t] > 1e-6) c->sorted[best.inside++] = t;
    for (int t = 0; t < s->count; t++) {
        if (s->factor[t] >= 0) continue;
        best.sum += s->factor[t] * s->value[t];
        if (s->value[t] > 1e-6) best.squares += s->factor[t] * s->factor[t];
    }
    choose_divisor(c, &best);
    if (best.divisor == 0) return;
    const double b = c->capacity / best.divisor, f0 = b - floor(b);
    double right = floor(b);
    for (int t = 0; t < z->count; t++)
        right += cut_add_measured(c, z, t, rounded_factor(z->factor[t] / best.divisor, f0));
    for (int t = 0; t < s->count; t++)
        if (s->factor[t] < 0)
            right += cut_add_measured(c, s, t, s->factor[t] / best.divisor / (1 - f0));
    cut_finish(c, right);
}
