/* The sparse factorisation on seeded KKT matrices whose inertia is known by construction. */
#include "../expect.h"
#include "plan/fronts.h"

static int draws;
static double draw(void) { return og_scatter(draws++); }
static int draw_below(int count) { return (int)((draw() + 1) / 2 * count); }

typedef struct {
    int n, m;
    Entries entries;
    Reals values;
    double *diagonal;
} Matrix;

static void put(Context *ctx, Matrix *k, int row, int column, double value) {
    add_entry(ctx, &k->entries, row, column);
    PUSH(ctx, k->values, value);
}

/* [H J'; J 0] with H diagonally dominant and J of full rank has m negative eigenvalues. */
static Matrix random_matrix(Context *ctx, int n, int m, int per_row) {
    Matrix k = {n, m, .diagonal = NEW_ARRAY(ctx, double, n + m)};
    for (int i = 0; i < n; i++) k.diagonal[i] = pow(10, 3 * draw());
    for (int e = 0; e < n * per_row; e++) {
        const int i = draw_below(n), j = draw_below(n);
        if (i == j) continue;
        put(ctx, &k, i, j, draw());
        k.diagonal[i] += fabs(LAST(k.values));
        k.diagonal[j] += fabs(LAST(k.values));
    }
    for (int i = 0; i < m; i++) {
        put(ctx, &k, n + i, i, 2 + draw());
        for (int e = 0; e < per_row && i + 1 < n; e++)
            put(ctx, &k, n + i, i + 1 + draw_below(n - i - 1), draw() / per_row);
    }
    return k;
}

static double *times(Context *ctx, const Matrix *k, const double *x) {
    double *product = NEW_ARRAY(ctx, double, k->n + k->m);
    for (int i = 0; i < k->n + k->m; i++) product[i] = k->diagonal[i] * x[i];
    for (int e = 0; e < k->values.count; e++) {
        const int i = k->entries.row.items[e], j = k->entries.column.items[e];
        product[i] += k->values.items[e] * x[j];
        product[j] += k->values.items[e] * x[i];
    }
    return product;
}

/* Without pairs, the zero diagonals force 2 x 2 pivots and delays at run time. */
static void test_matrix(Context *ctx, int n, int m, int per_row, bool has_pairs) {
    Matrix k = random_matrix(ctx, n, m, per_row);
    double *x = NEW_ARRAY(ctx, double, n + m);
    for (int i = 0; i < n + m; i++) x[i] = draw();
    double *b = times(ctx, &k, x);
    int *partner = filled_ints(ctx, n + m, -1);
    for (int i = 0; i < m && has_pairs; i++) partner[partner[i] = n + i] = i;
    const Factorisation f = plan_factorisation(ctx, n + m, &k.entries, partner);
    og_ldl ldl;
    og_pool need = {0};
    og_ldl_layout(&ldl, &f.plan, &need);
    og_pool pool = {NEW_ARRAY(ctx, double, need.real_count), NEW_ARRAY(ctx, int, need.int_count), 0,
                    0};
    og_fill(pool.reals, NAN, (int)need.real_count);
    og_ldl_layout(&ldl, &f.plan, &pool);
    const og_ldl_result result = og_ldl_factor(&ldl, k.diagonal, k.values.items, 1e4);
    EXPECT(result == OG_LDL_DONE && ldl.negative == m);
    if (result != OG_LDL_DONE) return;
    og_ldl_solve(&ldl, b);
    for (int i = 0; i < n + m; i++) b[i] -= x[i];
    EXPECT(og_all_finite(b, n + m) && og_largest(b, n + m) < 1e-6);

    og_fill(k.diagonal, 0, n + m);
    og_fill(k.values.items, 0, k.values.count);
    EXPECT(og_ldl_factor(&ldl, k.diagonal, k.values.items, 1e6) != OG_LDL_DONE);
}

static void run(Context *ctx, void *unused) {
    (void)unused;
    for (int n = 1; n < 700; n += 1 + n / 8)
        for (int kind = 0; kind < 8; kind++)
            test_matrix(ctx, n, draw_below(n + 1), 1 + kind / 2 * 2, kind % 2);
}

int main(void) {
    Context ctx = {0};
    EXPECT(context_run(&ctx, run, NULL));
    context_free(&ctx);
    return failures > 0;
}
