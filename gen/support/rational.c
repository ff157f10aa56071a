/* The table of handles. It holds positive numbers only. */
#include "support/rational.h"

#include "support/hash.h"

#include <ctype.h>
#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    double handle;
    double last_neighbour; /* the latest that had to go further because this one was taken */
    mpq_t value;
    const Inexact *inexact;
} Entry;

typedef struct Rationals {
    LIST(Entry) entries;
    HashIndex by_handle, by_value;
    size_t held; /* bytes, by GMP */
} Rationals;

enum { BLOCK_OVERHEAD = 40 };

/* GMP's allocation functions take no argument for their user. */
static Context *memory_owner;

static void *take_memory(size_t bytes) {
    memory_owner->rationals->held += bytes + BLOCK_OVERHEAD;
    return reallocate(memory_owner, NULL, bytes);
}

static void *resize_memory(void *memory, size_t old_bytes, size_t bytes) {
    memory_owner->rationals->held += bytes - old_bytes;
    return reallocate(memory_owner, memory, bytes);
}

static void return_memory(void *memory, size_t bytes) {
    memory_owner->rationals->held -= bytes + BLOCK_OVERHEAD;
    release(memory_owner, memory);
}

static void end_exact_mode(void *unused) {
    (void)unused;
    mp_set_memory_functions(NULL, NULL, NULL);
    memory_owner = NULL;
}

void begin_exact_mode(Context *ctx) {
    assert(!memory_owner);
    ctx->rationals = NEW(ctx, Rationals);
    context_defer(ctx, end_exact_mode, NULL);
    memory_owner = ctx;
    mp_set_memory_functions(take_memory, resize_memory, return_memory);
}

bool rationals_fill_memory(Context *ctx) {
    return (double)ctx->rationals->held > most_allowed(ctx, LIMIT_FRACTIONS);
}

bool stands_for_itself(double handle) {
    return fabs(handle) < 0x1p40 && 1024 * handle == rint(1024 * handle);
}

static uint64_t hash_of_handle(double handle) { return hash_bytes(&handle, sizeof handle); }

static uint64_t hash_of_whole(mpz_srcptr whole) {
    return hash_bytes(mpz_limbs_read(whole), mpz_size(whole) * sizeof(mp_limb_t));
}

static Entry *entry_at(const Rationals *table, double handle) {
    EACH_MATCH (match, &table->by_handle, hash_of_handle(handle))
        if (table->entries.items[match.id].handle == handle) return &table->entries.items[match.id];
    return NULL;
}

/* The search goes towards the middle of the doubles, where it cannot run out. */
static double free_handle(const Rationals *table, double wanted) {
    wanted = fmax(wanted, DBL_TRUE_MIN);
    const double towards = wanted > 1e300 ? 0 : HUGE_VAL;
    Entry *rival = entry_at(table, stands_for_itself(wanted) ? nextafter(wanted, towards) : wanted);
    double handle = rival ? rival->last_neighbour : wanted;
    while (stands_for_itself(handle) || entry_at(table, handle))
        handle = nextafter(handle, towards);
    if (rival) rival->last_neighbour = handle;
    return handle;
}

static Entry *add_entry(Context *ctx, double wanted, uint64_t hash) {
    Rationals *table = ctx->rationals;
    const double handle = free_handle(table, wanted);
    hash_add(ctx, &table->by_handle, hash_of_handle(handle), table->entries.count);
    hash_add(ctx, &table->by_value, hash, table->entries.count);
    PUSH(ctx, table->entries, (Entry){.handle = handle, .last_neighbour = handle});
    return &LAST(table->entries);
}

static _Noreturn void fail_too_many_digits(Context *ctx, Place place) {
    fail_with_note(ctx, place,
                   format(ctx, "as a fraction this has more than %.0f digits, too many for --exact",
                          most_allowed(ctx, LIMIT_DIGITS)),
                   NOWHERE, way_past_limit(ctx, LIMIT_DIGITS));
}

static bool is_small_dyadic(mpq_srcptr value) {
    mpz_srcptr denominator = mpq_denref(value);
    return mpz_cmp_ui(denominator, 1024) <= 0 && mpz_popcount(denominator) == 1 &&
           mpz_sizeinbase(mpq_numref(value), 2) <= 50 && stands_for_itself(mpq_get_d(value));
}

double handle_of_rational(Context *ctx, mpq_srcptr value, Place place) {
    if (is_small_dyadic(value)) return mpq_get_d(value);
    Rationals *table = ctx->rationals;
    mpz_srcptr top = mpq_numref(value), bottom = mpq_denref(value);
    if (mpz_sizeinbase(top, 2) > most_bits(ctx) || mpz_sizeinbase(bottom, 2) > most_bits(ctx))
        fail_too_many_digits(ctx, place);
    const uint64_t hash = hash_mix(3 * hash_of_whole(top), hash_of_whole(bottom));
    EACH_MATCH (match, &table->by_value, hash) {
        const Entry *entry = &table->entries.items[match.id];
        if (!entry->inexact && mpz_cmpabs(mpq_numref(entry->value), top) == 0 &&
            mpz_cmp(mpq_denref(entry->value), bottom) == 0)
            return mpq_sgn(value) * entry->handle;
    }
    const double nearest = nearest_double(value);
    if (isinf(nearest)) return nearest;
    if (rationals_fill_memory(ctx))
        fail_at_limit(ctx, place, LIMIT_FRACTIONS,
                      "the fractions computed up to here take too many bytes");
    Entry *entry = add_entry(ctx, fabs(nearest), hash);
    mpq_init(entry->value);
    mpq_abs(entry->value, value);
    return mpq_sgn(value) * entry->handle;
}

double handle_of_inexact(Context *ctx, double value, Inexact inexact) {
    Entry *entry = add_entry(ctx, fabs(value), hash_of_handle(ctx->rationals->entries.count));
    inexact.error += fabs(entry->handle - fabs(value));
    Inexact *kept = NEW(ctx, Inexact);
    *kept = inexact;
    entry->inexact = kept;
    return copysign(entry->handle, value);
}

double handle_of_text(Context *ctx, const char *digits, Place place) {
    const size_t length = strcspn(digits, "eEdD");
    char *whole = allocate(ctx, length + 2, 1), *end = whole;
    double exponent = digits[length] ? strtod(digits + length + 1, NULL) : 0;
    bool is_fraction = false;
    for (const char *c = digits; c < digits + length; c++) {
        is_fraction |= *c == '.';
        if (!isdigit((unsigned char)*c)) continue;
        if (end > whole || *c != '0') *end++ = *c;
        exponent -= is_fraction;
    }
    for (; end > whole && end[-1] == '0'; exponent++) *--end = '\0';
    if (end > whole &&
        fmax((double)(end - whole), fabs(exponent)) > most_allowed(ctx, LIMIT_DIGITS))
        fail_too_many_digits(ctx, place);
    mpq_t value;
    mpq_init(value);
    if (end > whole) {
        mpz_set_str(mpq_numref(value), whole, 10);
        mpz_ui_pow_ui(mpq_denref(value), 10, (unsigned long)fabs(exponent));
        if (exponent > 0) {
            mpz_mul(mpq_numref(value), mpq_numref(value), mpq_denref(value));
            mpz_set_ui(mpq_denref(value), 1);
        }
        mpq_canonicalize(value);
    }
    const double handle = handle_of_rational(ctx, value, place);
    mpq_clear(value);
    release(ctx, whole);
    return *digits == '-' ? -handle : handle;
}

bool rational_of(const Context *ctx, double handle, mpq_ptr value) {
    if (stands_for_itself(handle)) {
        mpq_set_d(value, handle);
        return true;
    }
    const Entry *entry = entry_at(ctx->rationals, fabs(handle));
    if (!entry || entry->inexact) return false;
    if (handle < 0) mpq_neg(value, entry->value);
    else mpq_set(value, entry->value);
    return true;
}

const Inexact *inexact_of(const Context *ctx, double handle) {
    const Entry *entry = entry_at(ctx->rationals, fabs(handle));
    return entry ? entry->inexact : NULL;
}

mpq_ptr new_rationals(Context *ctx, int count) {
    mpq_ptr values = allocate(ctx, (size_t)count, sizeof(mpq_t));
    for (int i = 0; i < count; i++) mpq_init(values + i);
    return values;
}

/* GMP rounds towards zero. What that drops, added back, rounds to the nearest. */
double nearest_double(mpq_srcptr value) {
    const double size =
        (double)mpz_sizeinbase(mpq_numref(value), 2) - (double)mpz_sizeinbase(mpq_denref(value), 2);
    if (size > DBL_MAX_EXP) return mpq_sgn(value) * HUGE_VAL;
    const double truncated = mpq_get_d(value);
    if (isinf(truncated)) return truncated;
    mpq_t dropped;
    mpq_init(dropped);
    mpq_set_d(dropped, truncated);
    mpq_sub(dropped, value, dropped);
    const double nearest = truncated + mpq_get_d(dropped);
    mpq_clear(dropped);
    return nearest;
}

const char *rational_string(Context *ctx, mpq_srcptr value) {
    const size_t digits =
        mpz_sizeinbase(mpq_numref(value), 10) + mpz_sizeinbase(mpq_denref(value), 10);
    return mpq_get_str(arena_take(ctx, digits + 3), 10, value);
}

double as_read(Context *ctx, double value, const char *digits, size_t length, Place place) {
    if (!is_exact_mode(ctx) || isinf(value)) return value;
    return handle_of_text(ctx, copy_string(ctx, digits, length), place);
}
