/* A dictionary writes each basic unknown as a linear function of the nonbasic ones. All exact
 * methods pivot on one. It holds a point too, which satisfies its equations but perhaps not its
 * unknowns' limits; so the equations need no constants. */
#ifndef OPTGEN_DICTIONARY_H
#define OPTGEN_DICTIONARY_H

#include "exact/fraction.h"
#include "support/hash.h"

enum { NO_ROW = -1, NO_UNKNOWN = -1 };

typedef struct {
    const char *name;
    Limits limits;
    mpq_ptr value;
    int row, column; /* -1 unless it is basic, or nonbasic */
    bool is_hidden;  /* in a trace */
} Unknown;

/* Whole numbers over one denominator, which spares most of a pivot's common divisors. */
typedef struct {
    int basic;
    mpz_ptr numerators;
    mpz_t denominator; /* positive */
} DictionaryRow;

typedef struct {
    Context *ctx;
    LIST(Unknown) unknowns;
    LIST(DictionaryRow) rows;
    Ints nonbasic; /* by column */
    StringSet names;
    int objective; /* an unknown that stays basic, or NO_UNKNOWN */
    bool maximizes;
} Dictionary;

/* Fail at `place` if a dictionary of this size would be too large. */
void require_room(Context *ctx, double rows, double columns, Place place);
Dictionary *new_dictionary(Context *ctx);
/* Reserve the name, with primes added while it is taken. */
const char *unused_name(Dictionary *d, const char *name);
/* Each returns the new unknown's number. All columns come before the first row, and `form` is in
 * the columns. */
int add_nonbasic(Dictionary *d, const char *name, Limits limits, Fraction value);
int add_basic(Dictionary *d, const char *name, Limits limits, const Affine *form);
/* The entry must have been zero, and so must the column's value be. */
void set_entry(Dictionary *d, int row, int column, Fraction value);

static inline Unknown *basic_in(const Dictionary *d, int row) {
    return &d->unknowns.items[d->rows.items[row].basic];
}
static inline Unknown *nonbasic_in(const Dictionary *d, int column) {
    return &d->unknowns.items[d->nonbasic.items[column]];
}
static inline mpz_ptr numerator_at(const Dictionary *d, int row, int column) {
    return d->rows.items[row].numerators + column;
}
static inline int sign_at(const Dictionary *d, int row, int column) {
    return mpz_sgn(numerator_at(d, row, column));
}
static inline int objective_row(const Dictionary *d) { return d->unknowns.items[d->objective].row; }
/* The rate at which the row's basic unknown grows with the column's nonbasic one. */
void get_entry(const Dictionary *d, int row, int column, mpq_ptr entry);
double rough_entry(const Dictionary *d, int row, int column);
/* The same rate for any unknown. */
void get_rate(const Dictionary *d, int unknown, int column, mpq_ptr rate);
/* Whether the unknown may move from its value in the direction of `sign`. */
bool can_move(const Unknown *unknown, int sign);
/* Equal for equal bases. */
uint64_t hash_of_basis(const Dictionary *d);

/* Change one nonbasic unknown until it, or with a row that row's basic unknown, is at `target`. */
void move_to(Dictionary *d, int row, int column, Fraction target);
/* Exchange the two unknowns; the point stays. `poll` is called for each row that changes. */
void pivot(Dictionary *d, int row, int column, void (*poll)(void *), void *user);

#endif
