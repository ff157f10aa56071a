/* What the ordering relies on AMD for. */
#include "plan/ordering.h"
#include "../expect.h"

static void orders_a_matrix_without_entries(Context *ctx) {
    for (int size = 0; size < 3; size++)
        EXPECT(elimination_tree(ctx, size, &(Entries){0}, NULL).count == size);
}

/* AMD's estimate of this factor is 2.1e8 entries, and it has a hundredth of that. */
static void counts_dense_rows_as_they_are(Context *ctx) {
    enum { COLUMNS = 700000, ROWS = 300, EACH_IN = 4 };
    Entries entries = {0};
    for (int j = 0; j < COLUMNS; j++)
        for (int k = 0; k < EACH_IN; k++) add_entry(ctx, &entries, COLUMNS + (j + k) % ROWS, j);
    const EliminationTree tree = elimination_tree(ctx, COLUMNS + ROWS, &entries, NULL);
    EXPECT(tree.border[0] == EACH_IN && tree.row[COLUMNS] >= COLUMNS);
}

static void run(Context *ctx, void *unused) {
    (void)unused;
    orders_a_matrix_without_entries(ctx);
    counts_dense_rows_as_they_are(ctx);
}

int main(void) {
    Context ctx = {0};
    EXPECT(context_run(&ctx, run, NULL));
    context_free(&ctx);
    return failures > 0;
}
