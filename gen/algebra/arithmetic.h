/* Operators on a model's numbers, which are doubles or, in exact mode, handles of rationals. */
#ifndef OPTGEN_ARITHMETIC_H
#define OPTGEN_ARITHMETIC_H

#include "algebra/operator.h"
#include "support/rational.h"

/* Set `result`, which is neither argument; v is unused by an operator that takes one. False if the
 * result is undefined, irrational, or a power with too many digits. Not for leaves or `if`. */
bool apply_to_rationals(Context *ctx, Op op, mpq_ptr result, mpq_srcptr u, mpq_srcptr v);
/* Fails at `place` if a comparison or a rounding hangs on digits that are not known. */
double apply_to_handles(Context *ctx, Op op, double u, double v, Place place);

static inline double calculate(Context *ctx, Op op, double u, double v, Place place) {
    if (is_exact_mode(ctx)) return apply_to_handles(ctx, op, u, v, place);
    return op == OP_MUL ? u * v : op == OP_ADD ? u + v : op_apply(op, (double[]){u, v, 0});
}

/* A computed number that is right to within a few roundings, and no fraction. */
double irrational_number(Context *ctx, double value, const char *origin, Place place);

#endif
