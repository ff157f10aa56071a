/* RHS, RANGES and BOUNDS. Where other readers disagree, this one says what it did. */
#include "read/mps/sections.h"

#include "algebra/arithmetic.h"

#include <math.h>

/* A file may hold several sets of right sides, ranges or bounds, of which the first counts. A line
 * without a set's name goes on with the last. */
static bool is_in_first_set(Mps *mps, const CardField *name) {
    if (!name) return !mps->in_other_set;
    if (!mps->set.text) mps->set = *name;
    mps->in_other_set = name->place.length != mps->set.place.length ||
                        memcmp(name->text, mps->set.text, name->place.length) != 0;
    if (mps->in_other_set && !mps->has_other_set)
        warn(mps->ctx, name->place, "only the first set in this section, '%s', is used",
             field_string(&mps->deck, mps->set));
    mps->has_other_set |= mps->in_other_set;
    return !mps->in_other_set;
}

static void read_row_values(Mps *mps, const Card *card, bool are_ranges) {
    const int named = card->count % 2;
    expect_fields(mps, card, card->count >= 2 && card->count <= 5,
                  "a set's name, then one or two rows, each with a number");
    if (!is_in_first_set(mps, named ? &card->field[0] : NULL)) return;
    for (int k = named; k < card->count; k += 2) {
        RowFacts *row = &mps->rows.items[mps_listed(mps, &mps->row_names, card->field[k])];
        double *value = are_ranges ? &row->range : &row->side;
        if (!isnan(*value))
            fail(mps->ctx, card->field[k].place, "this row has a %s already",
                 are_ranges ? "range" : "right side");
        *value = field_number(&mps->deck, card->field[k + 1]);
        if (row->kind == 'N' && are_ranges)
            warn(mps->ctx, card->field[k].place, "a row of type N has no range; it is ignored");
        if (isinf(row->side) && (row->kind != (row->side > 0 ? 'L' : 'G') || isfinite(row->range)))
            fail(mps->ctx, card->field[k + 1].place,
                 "a row of type %c%s cannot have the right side %cinfinity", row->kind,
                 isfinite(row->range) ? " with a range" : "", row->side > 0 ? '+' : '-');
    }
}

void mps_read_side(Mps *mps, const Card *card) { read_row_values(mps, card, false); }
void mps_read_range(Mps *mps, const Card *card) { read_row_values(mps, card, true); }

/* What a type of bound sets: NaN leaves a side alone, and GIVEN takes the line's number. */
#define GIVEN 2
static const struct BoundType {
    const char *word;
    double lower, upper;
    bool is_integer, is_semicontinuous;
} bound_types[] = {{"UP", NAN, GIVEN},
                   {"LO", GIVEN, NAN},
                   {"FX", GIVEN, GIVEN},
                   {"FR", -HUGE_VAL, HUGE_VAL},
                   {"MI", -HUGE_VAL, NAN},
                   {"PL", NAN, HUGE_VAL},
                   {"BV", 0, 1, true},
                   {"LI", GIVEN, NAN, true},
                   {"UI", NAN, GIVEN, true},
                   {"SC", NAN, GIVEN, false, true},
                   {"SI", NAN, GIVEN, true, true}};

void mps_read_bound(Mps *mps, const Card *card) {
    const struct BoundType *type = bound_types;
    while (!field_is(card->field[0], type->word))
        if (++type == bound_types + COUNT_OF(bound_types))
            fail(mps->ctx, card->field[0].place,
                 "a bound's type is UP, LO, FX, FR, MI, PL, BV, LI, UI, SC or SI");
    const bool needs_number = type->lower == GIVEN || type->upper == GIVEN;
    expect_fields(mps, card, card->count >= 2 + needs_number && card->count <= 4,
                  needs_number ? "a type, a set's name, a column and a number"
                               : "a type, a set's name and a column");
    const bool has_number =
        needs_number || card->count == 4 ||
        (card->count == 3 && mps_find_name(&mps->column_names, card->field[2]) < 0 &&
         field_is_number(card->field[2]));
    const int at = card->count - 1 - has_number;
    if (!is_in_first_set(mps, at == 2 ? &card->field[1] : NULL)) return;
    const double number = has_number ? field_number(&mps->deck, card->field[at + 1]) : 0;
    const int j = mps_listed(mps, &mps->column_names, card->field[at]);
    FlatLine *column = &mps->flat.columns.items[j];
    ColumnFacts *facts = &mps->columns.items[j];
    if (!isnan(type->lower)) column->lower = type->lower == GIVEN ? number : type->lower;
    if (!isnan(type->upper)) column->upper = type->upper == GIVEN ? number : type->upper;
    if (column->lower == HUGE_VAL || column->upper == -HUGE_VAL)
        fail(mps->ctx, card->field[at + 1].place,
             "this bound is infinite, and leaves the column no value");
    if (!isnan(type->upper)) facts->negative_upper = column->upper < 0 ? card->place : NOWHERE;
    column->is_integer |= type->is_integer;
    column->is_semicontinuous |= type->is_semicontinuous;
    facts->has_lower |= !isnan(type->lower);
    facts->has_bound = true;
}

static void finish_rows(Mps *mps) {
    for (int i = 0; i < mps->rows.count; i++) {
        const RowFacts row = mps->rows.items[i];
        FlatLine *line = &mps->flat.rows.items[i];
        const double side = isnan(row.side) ? 0 : row.side;
        const double width = !isnan(row.range) ? fabs(row.range) : row.kind == 'E' ? 0 : HUGE_VAL;
        const bool ends_at_side = row.kind == 'L' || (row.kind == 'E' && row.range < 0);
        const double reach = ends_at_side ? -width : width;
        const double end =
            isinf(width) ? reach : calculate(mps->ctx, OP_ADD, side, reach, line->place);
        line->lower = ends_at_side ? end : side;
        line->upper = ends_at_side ? side : end;
        if (row.kind == 'N') *line = (FlatLine){line->name, line->place, -HUGE_VAL, HUGE_VAL};
        if (i == mps->flat.objective) mps->flat.constant = -side;
    }
}

static void finish_columns(Mps *mps) {
    int freed = 0, binary = 0;
    for (int j = 0; j < mps->columns.count; j++) {
        const ColumnFacts facts = mps->columns.items[j];
        FlatLine *column = &mps->flat.columns.items[j];
        if (facts.negative_upper.length && !facts.has_lower) {
            column->lower = -HUGE_VAL;
            if (!freed++)
                warn(mps->ctx, facts.negative_upper,
                     "a column with a negative upper bound and no lower one is taken to have none");
        }
        if (column->is_integer && !facts.has_bound) {
            column->upper = 1;
            if (!binary++)
                warn(mps->ctx, column->place,
                     "an integer column without bounds is taken to be binary; a bound of type PL "
                     "lifts that");
        }
    }
}

void mps_finish_limits(Mps *mps) {
    finish_rows(mps);
    finish_columns(mps);
}
