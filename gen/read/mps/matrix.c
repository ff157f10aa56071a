/* ROWS and COLUMNS: the names, and the entries between them. */
#include "read/mps/sections.h"

#include "support/doubts.h"

#include <math.h>

int mps_find_name(const StringSet *names, CardField field) {
    return string_find(names, field.text, field.place.length);
}

int mps_listed(const Mps *mps, const StringSet *names, CardField field) {
    const int number = mps_find_name(names, field);
    const bool is_row = names == &mps->row_names;
    if (number < 0)
        fail(mps->ctx, field.place, "the %s '%s' is not listed under %s", is_row ? "row" : "column",
             field_string(&mps->deck, field), is_row ? "ROWS" : "COLUMNS");
    return number;
}

void mps_read_row(Mps *mps, const Card *card) {
    const Place free_line = card->count > 2 ? first_free_line(mps->deck.source) : NOWHERE;
    if (free_line.length)
        fail_with_note(mps->ctx, card->place, "only the fixed format allows blanks in a name",
                       free_line, "this line does not keep to that format's columns");
    expect_fields(mps, card, card->count == 2, "a row's type and its name");
    const char *kind = "NELG";
    while (*kind && !field_is(card->field[0], (char[]){*kind, '\0'})) kind++;
    if (!*kind) fail(mps->ctx, card->field[0].place, "a row's type is N, E, L or G");
    const CardField name = card->field[1];
    const int row = string_intern(mps->ctx, &mps->row_names, name.text, name.place.length);
    if (row < mps->rows.count)
        fail_with_note(mps->ctx, name.place, "a row has this name already",
                       mps->flat.rows.items[row].place, "it is listed here");
    doubt_name(mps->ctx, name.place);
    PUSH(mps->ctx, mps->rows, (RowFacts){*kind, NAN, NAN, -1});
    PUSH(mps->ctx, mps->flat.rows, (FlatLine){mps->row_names.strings.items[row], card->place});
    if (*kind == 'N' && mps->flat.objective < 0) mps->flat.objective = row;
}

static uint64_t entry_hash(int row, int column, int second) {
    return hash_mix(hash_mix(hash_mix(0, (uint64_t)row), (uint64_t)column), (uint64_t)second);
}

const FlatEntry *mps_find_entry(Mps *mps, int row, int column, int second) {
    if (second == NO_COLUMN && !mps->is_scattered) {
        const int last = mps->rows.items[row].last_entry;
        return last >= 0 && mps->flat.entries.items[last].column == column
                   ? &mps->flat.entries.items[last]
                   : NULL;
    }
    for (int e = (int)mps->entry_index.count; e < mps->flat.entries.count; e++) {
        const FlatEntry *entry = &mps->flat.entries.items[e];
        hash_add(mps->ctx, &mps->entry_index, entry_hash(entry->row, entry->column, entry->second),
                 e);
    }
    EACH_MATCH (match, &mps->entry_index, entry_hash(row, column, second)) {
        const FlatEntry *old = &mps->flat.entries.items[match.id];
        if (old->row == row && old->column == column && old->second == second) return old;
    }
    return NULL;
}

void mps_add_entry(Mps *mps, FlatEntry entry, const char *advice) {
    if (!isfinite(entry.value)) fail(mps->ctx, entry.place, "a coefficient must be finite");
    const FlatEntry *old = mps_find_entry(mps, entry.row, entry.column, entry.second);
    if (old)
        fail_with_note(mps->ctx, entry.place,
                       format(mps->ctx, "this coefficient is given twice%s", advice), old->place,
                       "it is first given here");
    if (entry.second == NO_COLUMN) mps->rows.items[entry.row].last_entry = mps->flat.entries.count;
    PUSH(mps->ctx, mps->flat.entries, entry);
}

static inline bool is_marker_word(CardField field, const char *quoted) {
    const size_t length = strlen(quoted) - 2;
    return field_is(field, quoted) ||
           (field.place.length == length && strncmp(field.text, quoted + 1, length) == 0);
}

static bool read_marker(Mps *mps, const Card *card) {
    const CardField last = card->field[card->count - 1];
    if (card->count < 2 || !is_marker_word(card->field[card->count - 2], "'MARKER'") ||
        field_is_number(last))
        return false;
    mps->in_integers = is_marker_word(last, "'INTORG'");
    if (!mps->in_integers && !is_marker_word(last, "'INTEND'"))
        fail(mps->ctx, last.place, "expected 'INTORG' or 'INTEND'");
    return true;
}

static int column_named(Mps *mps, CardField name) {
    const char *last = mps->column < 0 ? "" : mps->column_names.strings.items[mps->column];
    if (string_equals(last, name.text, name.place.length)) return mps->column;
    const int j = string_intern(mps->ctx, &mps->column_names, name.text, name.place.length);
    mps->is_scattered |= j < mps->columns.count;
    if (j < mps->columns.count) return j;
    doubt_name(mps->ctx, name.place);
    PUSH(mps->ctx, mps->columns, (ColumnFacts){0});
    PUSH(mps->ctx, mps->flat.columns,
         (FlatLine){mps->column_names.strings.items[j], name.place, 0, HUGE_VAL, mps->in_integers});
    return j;
}

/* A line without a column's name goes on with the last column. */
void mps_read_column(Mps *mps, const Card *card) {
    if (read_marker(mps, card)) return;
    const int named = card->count % 2;
    expect_fields(mps, card, card->count <= 5 && (named || (card->skips_name && mps->column >= 0)),
                  "a column, then one or two rows, each with a number");
    if (named) mps->column = column_named(mps, card->field[0]);
    for (int k = named; k < card->count; k += 2)
        mps_add_entry(mps,
                      (FlatEntry){mps_listed(mps, &mps->row_names, card->field[k]), mps->column,
                                  NO_COLUMN, field_number(&mps->deck, card->field[k + 1]),
                                  card->field[k + 1].place},
                      "");
}
