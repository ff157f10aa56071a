/* Exact numbers in a generator that computes with doubles. In exact mode a double is a handle: it
 * stands for a rational, and is the double nearest to it that was still free. Equal rationals have
 * one handle, and a handle's negative stands for the negative. Small multiples of 1/1024, whole
 * numbers among them, stand for themselves. An irrational number has a handle too, with its origin. */
#ifndef OPTGEN_RATIONAL_H
#define OPTGEN_RATIONAL_H

#include "support/limit.h"

#include <gmp.h>

/* Turn exact mode on. GMP's memory then belongs to the context, so nothing needs mpq_clear(). */
void begin_exact_mode(Context *ctx);
static inline bool is_exact_mode(const Context *ctx) { return ctx->rationals != NULL; }

/* A number that is only known to within `error`. */
typedef struct {
    const char *origin; /* the first operation that was not rational, such as `sqrt(2)` */
    Place place;
    double error;
} Inexact;

/* The handle of a decimal such as `-1.5e-3`; its exponent may be written with D. */
double handle_of_text(Context *ctx, const char *digits, Place place);
/* The value of these digits; in exact mode, and if it is finite, their handle. */
double as_read(Context *ctx, double value, const char *digits, size_t length, Place place);
/* Infinite beyond the range of doubles. Fails at `place` if the number has too many digits. */
double handle_of_rational(Context *ctx, mpq_srcptr value, Place place);
double handle_of_inexact(Context *ctx, double value, Inexact inexact);

bool stands_for_itself(double handle);
/* False if the handle stands for no rational. */
bool rational_of(const Context *ctx, double handle, mpq_ptr value);
/* NULL unless the handle came from handle_of_inexact(). */
const Inexact *inexact_of(const Context *ctx, double handle);

/* Of a numerator or a denominator in the model. */
static inline size_t most_bits(Context *ctx) {
    return (size_t)(most_allowed(ctx, LIMIT_DIGITS) * 10 / 3);
}
/* Whether they take more than their limit. */
bool rationals_fill_memory(Context *ctx);

/* An array of zeros. */
mpq_ptr new_rationals(Context *ctx, int count);
double nearest_double(mpq_srcptr value);
/* `-3/22`, or `3`. */
const char *rational_string(Context *ctx, mpq_srcptr value);

#endif
