/* ### Factorising, solving and refining */
#include "kkt.h"

void og_kkt_layout(og_kkt *kkt, const og_problem *problem, og_pool *pool) {
    const og_reduction *r = kkt->shape = &problem->reduced;
    const int order = OG_SIZE(r, n) + OG_SIZE(r, m);
    og_ldl_layout(&kkt->ldl, &problem->kkt, pool);
    kkt->h = og_take_reals(pool, OG_SIZE(r, h_entries));
    kkt->j = og_take_reals(pool, OG_SIZE(r, j_entries));
    kkt->diagonal = og_take_reals(pool, order);
    kkt->residual = og_take_reals(pool, order);
    kkt->previous = og_take_reals(pool, order);
    kkt->growth = 1e8;
    kkt->is_cramped = 0;
}

int og_kkt_factor(og_kkt *kkt) {
    og_ldl_result result = og_ldl_factor(&kkt->ldl, kkt->diagonal, kkt->h, kkt->growth);
    while (result == OG_LDL_NO_ROOM && kkt->growth < DBL_MAX) {
        kkt->is_cramped = 1;
        kkt->growth = kkt->growth < 1e12 ? kkt->growth * 1e2 : DBL_MAX;
        result = og_ldl_factor(&kkt->ldl, kkt->diagonal, kkt->h, kkt->growth);
    }
    return result == OG_LDL_DONE ? kkt->ldl.negative : -1;
}

int og_kkt_be_careful(og_kkt *kkt) {
    if (kkt->is_cramped || kkt->growth <= 1e2) return 0;
    kkt->growth /= 1e2;
    return 1;
}

void og_kkt_multiply(const og_kkt *kkt, const double *x, double *product) {
    const og_reduction *r = kkt->shape;
    const int n = OG_SIZE(r, n);
    for (int i = 0; i < n; i++) {
        double sum = kkt->diagonal[i] * x[i];
        product[i] = 0;
        for (int p = r->h.start[i]; p < r->h.start[i + 1]; p++) {
            sum += kkt->h[p] * x[r->h.column[p]];
            product[r->h.column[p]] += kkt->h[p] * x[i];
        }
        product[i] = sum; /* which also undoes counting the diagonal twice */
    }
    for (int i = 0; i < OG_SIZE(r, m); i++) {
        double sum = kkt->diagonal[n + i] * x[n + i];
        for (int p = r->j.start[i]; p < r->j.start[i + 1]; p++) {
            sum += kkt->j[p] * x[r->j.column[p]];
            product[r->j.column[p]] += kkt->j[p] * x[n + i];
        }
        product[n + i] = sum;
    }
}

/* A barrier puts huge numbers on the diagonal. Each row is measured against its own, or such rows
 * would hide all the others. */
static double weighted_size(const og_kkt *kkt, const double *v, int order) {
    double largest = 0;
    for (int i = 0; i < order; i++) {
        const double weight = og_max(fabs(kkt->diagonal[i]), 1);
        if (fabs(v[i]) > largest * weight) largest = fabs(v[i]) / weight;
    }
    return largest;
}

double og_kkt_solve(og_kkt *kkt, const double *b, double *x) {
    const int order = OG_SIZE(kkt->shape, n) + OG_SIZE(kkt->shape, m);
    const double b_size = weighted_size(kkt, b, order);
    double best = HUGE_VAL;
    og_copy(x, b, order);
    og_ldl_solve(&kkt->ldl, x);
    if (!og_all_finite(x, order)) return HUGE_VAL;
    for (int round = 0;; round++) {
        og_kkt_multiply(kkt, x, kkt->residual);
        for (int i = 0; i < order; i++) kkt->residual[i] = b[i] - kkt->residual[i];
        const double scale = og_min(og_largest(x, order), 1e6 * b_size) + b_size + DBL_MIN;
        const double error = weighted_size(kkt, kkt->residual, order) / scale;
        if (round > 0 && !(error < best)) {
            og_copy(x, kkt->previous, order);
            return best;
        }
        if (error <= 1e-12 || error > 0.5 * best || round == 10) return error;
        best = error;
        og_copy(kkt->previous, x, order);
        og_ldl_solve(&kkt->ldl, kkt->residual);
        if (!og_all_finite(kkt->residual, order)) return best;
        for (int i = 0; i < order; i++) x[i] += kkt->residual[i];
    }
}
