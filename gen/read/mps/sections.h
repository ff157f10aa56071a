/* An MPS file that is being read, and a function for a line of each of its sections. */
#ifndef OPTGEN_MPS_SECTIONS_H
#define OPTGEN_MPS_SECTIONS_H

#include "model/flat.h"
#include "read/mps/cards.h"

typedef struct {
    char kind;          /* N, E, L or G */
    double side, range; /* NaN until they are given */
    int last_entry;
} RowFacts;

typedef struct {
    bool has_lower, has_bound;
    Place negative_upper;
} ColumnFacts;

typedef struct {
    Deck deck;
    Context *ctx;
    Flat flat;
    StringSet row_names, column_names;
    LIST(RowFacts) rows;
    LIST(ColumnFacts) columns;
    HashIndex entry_index; /* filled in when it is needed */
    CardField objective_name;
    bool has_sense, in_integers;
    bool is_scattered; /* the entries of some column are not all together */

    /* Of the section at hand. */
    CardField set; /* the name of its first set of values */
    bool is_at_heading, has_other_set, in_other_set;
    int column, quadratic_row, first_entry;
} Mps;

static inline void expect_fields(const Mps *mps, const Card *card, bool fits, const char *wanted) {
    if (!fits) fail(mps->ctx, card->place, "expected %s on this line", wanted);
}

/* matrix.c */
void mps_read_row(Mps *mps, const Card *card);
void mps_read_column(Mps *mps, const Card *card);
/* The number of a row or a column. For one that is not listed, the first gives -1 and the second fails. */
int mps_find_name(const StringSet *names, CardField field);
int mps_listed(const Mps *mps, const StringSet *names, CardField field);
const FlatEntry *mps_find_entry(Mps *mps, int row, int column, int second);
/* `advice` ends the message about an entry that is given twice. */
void mps_add_entry(Mps *mps, FlatEntry entry, const char *advice);

/* limits.c */
void mps_read_side(Mps *mps, const Card *card);
void mps_read_range(Mps *mps, const Card *card);
void mps_read_bound(Mps *mps, const Card *card);
/* Once all sections are read. */
void mps_finish_limits(Mps *mps);

/* quadratic.c */
void mps_read_triangle(Mps *mps, const Card *card);
void mps_read_square(Mps *mps, const Card *card);
void mps_require_symmetry(Mps *mps);

#endif
