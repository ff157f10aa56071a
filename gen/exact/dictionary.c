/* Building a dictionary, moving its point, and the pivot. */
#include "exact/dictionary.h"

#include "support/limit.h"

#include <math.h>
#include <string.h>

void require_room(Context *ctx, double rows, double columns, Place place) {
    if (rows * columns > most_allowed(ctx, LIMIT_TABLEAU))
        fail_at_limit_with_advice(ctx, place, LIMIT_TABLEAU,
                                  format(ctx,
                                         "this model is too large for --exact: its tableau of %.0f "
                                         "rows and %.0f columns has %.0f entries",
                                         rows, columns, rows * columns),
                                  "without --exact, the methods use sparse matrices");
}

Dictionary *new_dictionary(Context *ctx) {
    Dictionary *d = NEW(ctx, Dictionary);
    *d = (Dictionary){ctx, .objective = NO_UNKNOWN};
    return d;
}

const char *unused_name(Dictionary *d, const char *name) {
    while (string_find(&d->names, name, strlen(name)) >= 0) name = format(d->ctx, "%s'", name);
    string_intern(d->ctx, &d->names, name, strlen(name));
    return name;
}

static int add_unknown(Dictionary *d, const char *name, Limits limits, int row, int column) {
    PUSH(d->ctx, d->unknowns,
         (Unknown){unused_name(d, name), limits, new_rationals(d->ctx, 1), row, column});
    return d->unknowns.count - 1;
}

int add_nonbasic(Dictionary *d, const char *name, Limits limits, Fraction value) {
    assert(!d->rows.count);
    const int unknown = add_unknown(d, name, limits, -1, d->nonbasic.count);
    mpq_set(LAST(d->unknowns).value, value);
    PUSH(d->ctx, d->nonbasic, unknown);
    return unknown;
}

void set_entry(Dictionary *d, int row, int column, Fraction value) {
    DictionaryRow *r = &d->rows.items[row];
    mpz_t factor;
    mpz_init(factor);
    mpz_gcd(factor, r->denominator, mpq_denref(value));
    mpz_divexact(factor, mpq_denref(value), factor);
    for (int j = 0; j < d->nonbasic.count && mpz_cmp_ui(factor, 1) != 0; j++)
        if (sign_at(d, row, j)) mpz_mul(r->numerators + j, r->numerators + j, factor);
    mpz_mul(r->denominator, r->denominator, factor);
    mpz_divexact(factor, r->denominator, mpq_denref(value));
    mpz_mul(r->numerators + column, mpq_numref(value), factor);
    mpz_clear(factor);
}

int add_basic(Dictionary *d, const char *name, Limits limits, const Affine *form) {
    const int row = d->rows.count, unknown = add_unknown(d, name, limits, row, -1);
    PUSH(d->ctx, d->rows,
         (DictionaryRow){unknown, allocate(d->ctx, (size_t)d->nonbasic.count, sizeof(mpz_t))});
    mpz_init_set_ui(LAST(d->rows).denominator, 1);
    for (int j = 0; j < d->nonbasic.count; j++) mpz_init(numerator_at(d, row, j));
    mpq_ptr value = LAST(d->unknowns).value;
    mpq_set(value, form->constant);
    EACH (ExactTerm, term, form->terms) {
        set_entry(d, row, term->variable, term->factor);
        add_product(value, term->factor, nonbasic_in(d, term->variable)->value);
    }
    return unknown;
}

void get_entry(const Dictionary *d, int row, int column, mpq_ptr entry) {
    mpq_set_num(entry, numerator_at(d, row, column));
    mpq_set_den(entry, d->rows.items[row].denominator);
    mpq_canonicalize(entry);
}

double rough_entry(const Dictionary *d, int row, int column) {
    if (!sign_at(d, row, column)) return 0;
    long above, below;
    const double top = mpz_get_d_2exp(&above, numerator_at(d, row, column)),
                 bottom = mpz_get_d_2exp(&below, d->rows.items[row].denominator);
    return scalbln(top / bottom, above - below);
}

void get_rate(const Dictionary *d, int unknown, int column, mpq_ptr rate) {
    const Unknown *u = &d->unknowns.items[unknown];
    if (u->row >= 0) get_entry(d, u->row, column, rate);
    else mpq_set_ui(rate, u->column == column, 1);
}

bool can_move(const Unknown *unknown, int sign) {
    return sign && !is_at(unknown->value, limit_towards(unknown->limits, sign));
}

uint64_t hash_of_basis(const Dictionary *d) {
    uint64_t hash = 0;
    EACH (DictionaryRow, row, d->rows) hash += hash_mix(1, (uint64_t)row->basic + 2);
    return hash;
}

void move_to(Dictionary *d, int row, int column, Fraction target) {
    mpq_ptr moved = nonbasic_in(d, column)->value;
    mpq_t change, entry;
    mpq_inits(change, entry, NULL);
    mpq_sub(change, target, row == NO_ROW ? moved : basic_in(d, row)->value);
    if (row != NO_ROW) {
        get_entry(d, row, column, entry);
        mpq_div(change, change, entry);
    }
    mpq_add(moved, moved, change);
    for (int i = 0; i < d->rows.count && mpq_sgn(change); i++) {
        if (!sign_at(d, i, column)) continue;
        get_entry(d, i, column, entry);
        add_product(basic_in(d, i)->value, entry, change);
    }
    mpq_clears(change, entry, NULL);
}

/* From  q b = p n + rest  to  p n = q b - rest. */
static void solve_for(DictionaryRow *r, int column, int width) {
    mpz_swap(r->denominator, r->numerators + column);
    const bool is_negative = mpz_sgn(r->denominator) < 0;
    mpz_abs(r->denominator, r->denominator);
    for (int j = 0; j < width; j++)
        if ((j == column) == is_negative) mpz_neg(r->numerators + j, r->numerators + j);
}

/* Divide a row by all that it has in common with `divisor`, which divides its denominator. */
static void cancel(DictionaryRow *r, mpz_ptr divisor, int width) {
    for (int j = 0; j < width && mpz_cmp_ui(divisor, 1) != 0; j++)
        if (!mpz_divisible_p(r->numerators + j, divisor))
            mpz_gcd(divisor, divisor, r->numerators + j);
    if (mpz_cmp_ui(divisor, 1) == 0) return;
    for (int j = 0; j < width; j++)
        if (mpz_sgn(r->numerators + j)) mpz_divexact(r->numerators + j, r->numerators + j, divisor);
    mpz_divexact(r->denominator, r->denominator, divisor);
}

/* Both rows are in lowest terms, so only a factor of the old denominator can cancel. */
static void substitute(DictionaryRow *r, const DictionaryRow *solved, int column, int width) {
    mpz_t weight, scale, divisor;
    mpz_inits(weight, scale, divisor, NULL);
    mpz_swap(weight, r->numerators + column);
    mpz_gcd(divisor, weight, solved->denominator);
    mpz_divexact(weight, weight, divisor);
    mpz_divexact(scale, solved->denominator, divisor);
    const bool scales = mpz_cmp_ui(scale, 1) != 0;
    for (int j = 0; j < width; j++) {
        mpz_ptr entry = r->numerators + j;
        if (scales && mpz_sgn(entry)) mpz_mul(entry, entry, scale);
        if (mpz_sgn(solved->numerators + j)) mpz_addmul(entry, weight, solved->numerators + j);
    }
    mpz_set(divisor, r->denominator);
    mpz_mul(r->denominator, r->denominator, scale);
    cancel(r, divisor, width);
    mpz_clears(weight, scale, divisor, NULL);
}

void pivot(Dictionary *d, int row, int column, void (*poll)(void *), void *user) {
    DictionaryRow *solved = &d->rows.items[row];
    solve_for(solved, column, d->nonbasic.count);
    for (int i = 0; i < d->rows.count; i++) {
        if (i == row || !sign_at(d, i, column)) continue;
        poll(user);
        substitute(&d->rows.items[i], solved, column, d->nonbasic.count);
    }
    Unknown *leaving = basic_in(d, row), *entering = nonbasic_in(d, column);
    leaving->row = entering->column = -1;
    leaving->column = column;
    entering->row = row;
    const int left = solved->basic;
    solved->basic = d->nonbasic.items[column];
    d->nonbasic.items[column] = left;
}
