/* The sections of quadratic terms, which list one triangle of a matrix or all of it. */
#include "read/mps/sections.h"

#include "algebra/arithmetic.h"

#include <math.h>

static FlatEntry quadratic_entry(const Mps *mps, const Card *card, int k) {
    return (FlatEntry){mps->quadratic_row, mps_listed(mps, &mps->column_names, card->field[0]),
                       mps_listed(mps, &mps->column_names, card->field[k]),
                       field_number(&mps->deck, card->field[k + 1]), card->field[k + 1].place};
}

static void expect_products(const Mps *mps, const Card *card) {
    expect_fields(mps, card, card->count == 3 || card->count == 5, "two columns and a number");
    if (mps->quadratic_row < 0)
        fail(mps->ctx, card->place, "the objective needs a row of type N under ROWS");
}

static double halved(const Mps *mps, FlatEntry entry) {
    return calculate(mps->ctx, OP_MUL, entry.value, 0.5, entry.place);
}

/* One triangle of Q in x'Qx / 2, so an entry off the diagonal stands for two. */
void mps_read_triangle(Mps *mps, const Card *card) {
    expect_products(mps, card);
    for (int k = 1; k < card->count; k += 2) {
        const FlatEntry e = quadratic_entry(mps, card, k);
        mps_add_entry(mps,
                      (FlatEntry){e.row, min_int(e.column, e.second), max_int(e.column, e.second),
                                  e.column == e.second ? halved(mps, e) : e.value, e.place},
                      "; QUADOBJ takes one triangle of the matrix, and QMATRIX both");
    }
}

/* All of Q: in x'Qx / 2 for the objective, and in x'Qx for a constraint. */
void mps_read_square(Mps *mps, const Card *card) {
    expect_products(mps, card);
    for (int k = 1; k < card->count; k += 2) {
        FlatEntry entry = quadratic_entry(mps, card, k);
        if (entry.row == mps->flat.objective) entry.value = halved(mps, entry);
        mps_add_entry(mps, entry, "");
    }
}

void mps_require_symmetry(Mps *mps) {
    for (int e = mps->first_entry; e < mps->flat.entries.count; e++) {
        const FlatEntry *entry = &mps->flat.entries.items[e];
        const FlatEntry *mirror = mps_find_entry(mps, entry->row, entry->second, entry->column);
        if (fabs(entry->value - (mirror ? mirror->value : 0)) > 1e-6 * fabs(entry->value))
            fail_with_note(mps->ctx, entry->place, "the matrix is not symmetric at this entry",
                           NOWHERE, "this section takes both triangles, and QUADOBJ only one");
    }
}
