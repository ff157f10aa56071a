/* Where each function of one argument rises, and how it curves. */
#include "algebra/curvature.h"

static int by_sign(Interval u, int if_positive) {
    return (u.low >= 0 ? if_positive : 0) | (u.high <= 0 ? AFFINE - if_positive : 0);
}

static Profile with_slope(int curvature, Interval slope) {
    return (Profile){curvature, slope.low >= 0, slope.high <= 0};
}

static int curvature_on(Concavity concavity, Interval u) {
    switch (concavity) {
    case BENDS_UP: return CONVEX;
    case BENDS_DOWN: return CONCAVE;
    case BENDS_UP_FROM_ZERO: return by_sign(u, CONVEX);
    case BENDS_DOWN_FROM_ZERO: return by_sign(u, CONCAVE);
    default: return 0;
    }
}

static Profile from_outline(const Outline *f, Interval u) {
    const int curvature = curvature_on(f->concavity, u);
    if (f->trend == LEAST_AT_ZERO) return with_slope(curvature, u);
    return (Profile){curvature, f->trend == RISING, f->trend == FALLING};
}

Profile profile_of(Op op, Interval u) {
    switch (op) {
    case OP_ABS: /* its slope at 0 counts as 1, which must not pass for that of the falling side */
        return (Profile){u.low >= 0 || u.high < 0 ? AFFINE : CONVEX, u.low >= 0, u.high < 0};
    case OP_SIN:
        return with_slope(by_sign(interval_unary(op, u), CONCAVE), interval_unary(OP_COS, u));
    case OP_COS:
        return with_slope(by_sign(interval_unary(op, u), CONCAVE),
                          opposite(interval_unary(OP_SIN, u)));
    case OP_TAN:
        return (Profile){by_sign(interval_unary(op, u), CONVEX), is_bounded(interval_unary(op, u))};
    default: return from_outline(&operators[op].outline, u);
    }
}

/* A fractional power has no other domain than the positive numbers, and must stay inside. */
Profile profile_of_power(Interval u, double p) {
    const bool is_even = fmod(p, 2) == 0;
    if (p == 0 || p == 1) return (Profile){AFFINE, true, p == 0};
    if (p > 0 && is_even) return with_slope(CONVEX, u);
    if (p > 1)
        return p == rint(p) ? (Profile){by_sign(u, CONVEX), true} : (Profile){CONVEX, u.low >= 0};
    if (p > 0) return (Profile){CONCAVE, true};
    if (u.low >= 0 || p != rint(p)) return (Profile){CONVEX, false, true};
    return u.high > 0 ? (Profile){0} : (Profile){is_even ? CONVEX : CONCAVE, is_even, !is_even};
}
