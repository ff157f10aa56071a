/* A result is a rational wherever it can be. Any other carries a bound on its error, so that
 * round(sqrt(2)) is exactly 1, and only a coefficient that stays irrational is refused. */
#include "algebra/arithmetic.h"

#include "algebra/evaluate.h"

#include <float.h>
#include <math.h>

static bool take_root(mpq_ptr result, mpq_srcptr u, unsigned long degree) {
    return (degree == 1 || mpq_sgn(u) >= 0) &&
           mpz_root(mpq_numref(result), mpq_numref(u), degree) &&
           mpz_root(mpq_denref(result), mpq_denref(u), degree);
}

static bool set_whole(mpq_ptr result, long value) {
    mpq_set_si(result, value, 1);
    return true;
}

static bool is_one(mpq_srcptr u) { return mpq_cmp_si(u, 1, 1) == 0; }

static bool take_power(mpq_ptr result, mpq_srcptr u, mpq_srcptr v, size_t bits) {
    if (!mpq_sgn(v) || is_one(u)) return set_whole(result, 1);
    if (!mpq_sgn(u)) return mpq_sgn(v) > 0 && set_whole(result, 0);
    if (mpq_cmp_si(u, -1, 1) == 0 && mpz_cmp_ui(mpq_denref(v), 1) == 0)
        return set_whole(result, mpz_odd_p(mpq_numref(v)) ? -1 : 1);
    if (mpz_cmpabs_ui(mpq_numref(v), bits) > 0 || mpz_cmp_ui(mpq_denref(v), bits) > 0 ||
        !take_root(result, u, mpz_get_ui(mpq_denref(v))))
        return false;
    const unsigned long power = mpz_get_ui(mpq_numref(v));
    mpz_ptr parts[] = {mpq_numref(result), mpq_denref(result)};
    for (int k = 0; k < COUNT_OF(parts); k++) {
        if (power > 2 && (double)power * (double)mpz_sizeinbase(parts[k], 2) > (double)bits)
            return false;
        mpz_pow_ui(parts[k], parts[k], power);
    }
    if (mpq_sgn(v) < 0) mpq_inv(result, result);
    return true;
}

static bool take_log10(mpq_ptr result, mpq_srcptr u) {
    const bool is_small = mpz_cmp_ui(mpq_numref(u), 1) == 0;
    if (mpq_sgn(u) <= 0 || !(is_small || mpz_cmp_ui(mpq_denref(u), 1) == 0)) return false;
    mpz_ptr rest = mpq_numref(result), ten = mpq_denref(result);
    mpz_set_ui(ten, 10);
    const long tens = (long)mpz_remove(rest, is_small ? mpq_denref(u) : mpq_numref(u), ten);
    return mpz_cmp_ui(rest, 1) == 0 && set_whole(result, is_small ? -tens : tens);
}

static bool take_whole(Op op, mpq_ptr result, mpq_srcptr u) {
    mpz_set_ui(mpq_denref(result), 1);
    if (op == OP_FLOOR) mpz_fdiv_q(mpq_numref(result), mpq_numref(u), mpq_denref(u));
    else if (op == OP_CEIL) mpz_cdiv_q(mpq_numref(result), mpq_numref(u), mpq_denref(u));
    else mpz_tdiv_q(mpq_numref(result), mpq_numref(u), mpq_denref(u));
    return true;
}

/* Each of these is rational at one rational argument at most (Lindemann): 0 or 1, where it is 0 or 1. */
static bool take_transcendental(Op op, mpq_ptr result, mpq_srcptr u) {
    if (mpq_sgn(u) && !is_one(u)) return false;
    const double value = operators[op].function(mpq_sgn(u));
    return (value == 0 || value == 1) && set_whole(result, value == 1);
}

bool apply_to_rationals(Context *ctx, Op op, mpq_ptr result, mpq_srcptr u, mpq_srcptr v) {
    switch (op) {
    case OP_NAMED: mpq_set(result, u); return true;
    case OP_NEG: mpq_neg(result, u); return true;
    case OP_ABS: mpq_abs(result, u); return true;
    case OP_ADD: mpq_add(result, u, v); return true;
    case OP_SUB: mpq_sub(result, u, v); return true;
    case OP_MUL: mpq_mul(result, u, v); return true;
    case OP_DIV:
        if (mpq_sgn(v)) mpq_div(result, u, v);
        return mpq_sgn(v) != 0;
    case OP_MIN: mpq_set(result, mpq_cmp(u, v) <= 0 ? u : v); return true;
    case OP_MAX: mpq_set(result, mpq_cmp(u, v) >= 0 ? u : v); return true;
    case OP_LT:
    case OP_LE:
    case OP_EQ:
    case OP_NE: return set_whole(result, lrint(op_apply(op, (double[]){mpq_cmp(u, v), 0, 0})));
    case OP_AND: return set_whole(result, mpq_sgn(u) && mpq_sgn(v));
    case OP_OR: return set_whole(result, mpq_sgn(u) || mpq_sgn(v));
    case OP_NOT: return set_whole(result, !mpq_sgn(u));
    case OP_FLOOR:
    case OP_CEIL:
    case OP_TRUNC: return take_whole(op, result, u);
    case OP_POW: return take_power(result, u, v, most_bits(ctx));
    case OP_SQRT: return take_root(result, u, 2);
    case OP_LOG10: return take_log10(result, u);
    case OP_ATAN2: return !mpq_sgn(u) && mpq_sgn(v) >= 0 && set_whole(result, 0);
    default: return take_transcendental(op, result, u);
    }
}

static double rounding_error(double value) { return 4 * DBL_EPSILON * fabs(value) + DBL_MIN; }

double irrational_number(Context *ctx, double value, const char *origin, Place place) {
    if (!is_exact_mode(ctx)) return value;
    return handle_of_inexact(ctx, value, (Inexact){origin, place, rounding_error(value)});
}

/* How far a handle may be from the number that it stands for. */
static double error_of(Context *ctx, double handle) {
    if (stands_for_itself(handle) || !isfinite(handle)) return 0;
    const Inexact *inexact = inexact_of(ctx, handle);
    if (inexact) return inexact->error + rounding_error(handle);
    mpq_t value;
    mpq_init(value);
    const double nearest = rational_of(ctx, handle, value) ? nearest_double(value) : handle;
    mpq_clear(value);
    return fabs(handle - nearest) + rounding_error(handle);
}

/* The most that the result moves as the arguments go to the ends of their ranges. */
static double spread_of(Op op, const double *a, const double *error, double result) {
    const bool is_function = op >= OP_SQRT || op == OP_ATAN2 || op == OP_POW;
    if ((op == OP_DIV && fabs(a[1]) <= error[1]) || (is_function && error[0] > 1e-3 * fabs(a[0])) ||
        (op >= OP_SIN && op <= OP_TAN && error[0] > 1e-3) ||
        ((op == OP_EQ || op == OP_NE) && fabs(a[0] - a[1]) <= error[0] + error[1]))
        return HUGE_VAL;
    double spread = 0;
    for (int corner = 0; corner < 4; corner++) {
        const double moved =
            op_apply(op, (double[]){a[0] + (corner & 1 ? error[0] : -error[0]),
                                    a[1] + (corner & 2 ? error[1] : -error[1]), 0});
        spread = isnan(moved) ? HUGE_VAL : fmax(spread, fabs(moved - result));
    }
    return spread;
}

static double apply_inexactly(Context *ctx, Op op, double u, double v, Place place) {
    const double a[3] = {u, v, 0}, error[] = {error_of(ctx, u), error_of(ctx, v)};
    const double result = op_apply(op, a);
    if (!isfinite(result) || (op == OP_MUL && (u == 0 || v == 0)) || (op == OP_DIV && u == 0))
        return result;
    if ((op == OP_MIN || op == OP_MAX) && fabs(u - v) > error[0] + error[1]) return result;
    if ((isinf(u) || isinf(v)) && stands_for_itself(result)) return result;
    if (u == v && (op == OP_SUB || op == OP_DIV || op_is_condition(op))) return result;
    const Inexact *cause = inexact_of(ctx, u) ? inexact_of(ctx, u) : inexact_of(ctx, v);
    Inexact inexact = cause ? *cause : (Inexact){describe_operation(ctx, op, a), place};
    const double spread = spread_of(op, a, error, result);
    if (op_is_flat(op) && spread == 0 && stands_for_itself(result)) return result;
    if (op_is_flat(op))
        fail_with_note(ctx, place, "--exact cannot decide this, since it hangs on a rounding error",
                       inexact.place, format(ctx, "%s is not a fraction", inexact.origin));
    inexact.error = spread + rounding_error(result);
    return handle_of_inexact(ctx, result, inexact);
}

double apply_to_handles(Context *ctx, Op op, double u, double v, Place place) {
    if (op == OP_NAMED || op == OP_NEG) return op == OP_NEG ? -u : u;
    if (operators[op].arity < 2) v = 0;
    if ((op == OP_ADD || op == OP_SUB || op_is_condition(op)) && stands_for_itself(u) &&
        stands_for_itself(v)) { /* most arithmetic is on indices */
        const double result = op_apply(op, (double[]){u, v, 0});
        if (stands_for_itself(result)) return result;
    }
    mpq_t a, b, result;
    mpq_inits(a, b, result, NULL);
    const bool is_rational = rational_of(ctx, u, a) && rational_of(ctx, v, b) &&
                             apply_to_rationals(ctx, op, result, a, b);
    const double handle = is_rational ? handle_of_rational(ctx, result, place)
                                      : apply_inexactly(ctx, op, u, v, place);
    mpq_clears(a, b, result, NULL);
    return handle;
}
