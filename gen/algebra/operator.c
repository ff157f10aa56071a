/* Each operator's spelling, value, shape and numeric derivative. */
#include "algebra/operator.h"

#include <assert.h>
#include <math.h>

// clang-format off
#define EVERYWHERE {-HUGE_VAL, HUGE_VAL}
#define FROM(low) {low, HUGE_VAL}
#define ABOVE(low) {low, HUGE_VAL, true}
// clang-format on

const Operator operators[OP_COUNT] = {
    [OP_CONST] = {"number", "", 0},
    [OP_VAR] = {"variable", "", 0},
    [OP_INPUT] = {"input", "", 0},
    [OP_NAMED] = {"name", "", 1},
    [OP_NEG] = {"-", "-", 1},
    [OP_ADD] = {"+", "+", 2},
    [OP_SUB] = {"-", "-", 2},
    [OP_MUL] = {"*", "*", 2},
    [OP_DIV] = {"/", "/", 2},
    [OP_POW] = {"^", "pow", 2},
    [OP_IF] = {"if", "?", 3},
    [OP_LT] = {"<", "<", 2},
    [OP_LE] = {"<=", "<=", 2},
    [OP_EQ] = {"=", "==", 2},
    [OP_NE] = {"!=", "!=", 2},
    [OP_AND] = {"and", "&&", 2},
    [OP_OR] = {"or", "||", 2},
    [OP_NOT] = {"not ", "!", 1},
    [OP_MIN] = {"min", "og_lesser", 2},
    [OP_MAX] = {"max", "og_greater", 2},
    [OP_ATAN2] = {"atan2", "atan2", 2},
    [OP_ABS] = {"abs", "fabs", 1, fabs, {EVERYWHERE, LEAST_AT_ZERO, BENDS_UP}},
    [OP_FLOOR] = {"floor", "floor", 1, floor, {EVERYWHERE}},
    [OP_CEIL] = {"ceil", "ceil", 1, ceil, {EVERYWHERE}},
    [OP_TRUNC] = {"trunc", "trunc", 1, trunc, {EVERYWHERE}},
    [OP_SQRT] = {"sqrt", "sqrt", 1, sqrt, {FROM(0), RISING, BENDS_DOWN}},
    [OP_EXP] = {"exp", "exp", 1, exp, {EVERYWHERE, RISING, BENDS_UP, OP_LOG}},
    [OP_LOG] = {"log", "log", 1, log, {ABOVE(0), RISING, BENDS_DOWN, OP_EXP}},
    [OP_LOG10] = {"log10", "log10", 1, log10, {ABOVE(0), RISING, BENDS_DOWN}},
    [OP_SIN] = {"sin", "sin", 1, sin, {EVERYWHERE}},
    [OP_COS] = {"cos", "cos", 1, cos, {EVERYWHERE}},
    [OP_TAN] = {"tan", "tan", 1, tan, {EVERYWHERE}},
    [OP_ASIN] = {"asin", "asin", 1, asin, {{-1, 1}, RISING, BENDS_UP_FROM_ZERO, OP_SIN}},
    [OP_ACOS] = {"acos", "acos", 1, acos, {{-1, 1}, FALLING, BENDS_DOWN_FROM_ZERO, OP_COS}},
    [OP_ATAN] = {"atan", "atan", 1, atan, {EVERYWHERE, RISING, BENDS_DOWN_FROM_ZERO, OP_TAN}},
    [OP_SINH] = {"sinh", "sinh", 1, sinh, {EVERYWHERE, RISING, BENDS_UP_FROM_ZERO, OP_ASINH}},
    [OP_COSH] = {"cosh", "cosh", 1, cosh, {EVERYWHERE, LEAST_AT_ZERO, BENDS_UP, OP_ACOSH}},
    [OP_TANH] = {"tanh", "tanh", 1, tanh, {EVERYWHERE, RISING, BENDS_DOWN_FROM_ZERO}},
    [OP_ASINH] = {"asinh", "asinh", 1, asinh, {EVERYWHERE, RISING, BENDS_DOWN_FROM_ZERO, OP_SINH}},
    [OP_ACOSH] = {"acosh", "acosh", 1, acosh, {FROM(1), RISING, BENDS_DOWN}},
    [OP_ATANH] = {"atanh", "atanh", 1, atanh, {{-1, 1, true}, RISING, BENDS_UP_FROM_ZERO, OP_TANH}},
    [OP_ERF] = {"erf", "erf", 1, erf, {EVERYWHERE, RISING, BENDS_DOWN_FROM_ZERO}},
    [OP_ERFC] = {"erfc", "erfc", 1, erfc, {EVERYWHERE, FALLING, BENDS_UP_FROM_ZERO}},
    [OP_RANDOM] = {"random", "", 2},
    [OP_PUT] = {"prob", "og_normal_put", 3},
    [OP_PART] = {"prob", "og_normal_part", 2},
    [OP_TILT] = {"prob", "og_normal_tilt", 3},
    [OP_BEND] = {"prob", "og_normal_bend", 3},
    [OP_JOINT] = {"prob", "og_normal_log", 2},
};

double op_apply(Op op, const double *a) {
    switch (op) {
    case OP_RANDOM:
    case OP_NAMED: return a[0];
    case OP_NEG: return -a[0];
    case OP_ADD: return a[0] + a[1];
    case OP_SUB: return a[0] - a[1];
    case OP_MUL: return a[0] * a[1];
    case OP_DIV: return a[0] / a[1];
    case OP_POW: return a[1] == 2 ? a[0] * a[0] : pow(a[0], a[1]);
    case OP_IF: return a[0] != 0 ? a[1] : a[2];
    case OP_LT: return a[0] < a[1];
    case OP_LE: return a[0] <= a[1];
    case OP_EQ: return a[0] == a[1];
    case OP_NE: return a[0] != a[1];
    case OP_AND: return a[0] != 0 && a[1] != 0;
    case OP_OR: return a[0] != 0 || a[1] != 0;
    case OP_NOT: return a[0] == 0;
    /* Unlike fmin and fmax, these do not hide an undefined argument. */
    case OP_MIN: return a[0] <= a[1] || isnan(a[0]) ? a[0] : a[1];
    case OP_MAX: return a[1] <= a[0] || isnan(a[0]) ? a[0] : a[1];
    case OP_ATAN2: return atan2(a[0], a[1]);
    default: return operators[op].function(a[0]);
    }
}

static double unary_slope(Op op, double u, double result) {
    switch (op) {
    case OP_RANDOM:
    case OP_JOINT:
    case OP_NAMED: return 1;
    case OP_NEG: return -1;
    case OP_ABS: return u < 0 ? -1 : 1;
    case OP_SQRT: return 1 / (2 * result);
    case OP_EXP: return result;
    case OP_LOG: return 1 / u;
    case OP_LOG10: return 1 / (u * M_LN10);
    case OP_SIN: return cos(u);
    case OP_COS: return -sin(u);
    case OP_TAN: return 1 / (cos(u) * cos(u));
    case OP_ASIN: return 1 / sqrt((1 - u) * (1 + u));
    case OP_ACOS: return -1 / sqrt((1 - u) * (1 + u));
    case OP_ATAN: return 1 / (1 + u * u);
    case OP_SINH: return cosh(u);
    case OP_COSH: return sinh(u);
    case OP_TANH: return 1 / (cosh(u) * cosh(u));
    case OP_ASINH: return 1 / hypot(1, u);
    case OP_ACOSH: return 1 / sqrt((u - 1) * (u + 1));
    case OP_ATANH: return 1 / ((1 - u) * (1 + u));
    case OP_ERF: return M_2_SQRTPI * exp(-u * u);
    case OP_ERFC: return -M_2_SQRTPI * exp(-u * u);
    default: assert(!operators[op].function || op_is_flat(op)); return 0;
    }
}

static void set_pair(double *slope, double by_first, double by_second) {
    slope[0] = by_first;
    slope[1] = by_second;
}

void op_slopes(Op op, const double *a, double result, double *slope) {
    const double u = a[0], v = a[1];
    slope[1] = slope[2] = 0;
    switch (op) {
    case OP_ADD: set_pair(slope, 1, 1); break;
    case OP_SUB: set_pair(slope, 1, -1); break;
    case OP_MUL: set_pair(slope, v, u); break;
    case OP_DIV: set_pair(slope, 1 / v, -result / v); break;
    case OP_POW:
        set_pair(slope, v == 0 ? 0 : v * pow(u, v - 1), u == 0 ? 0 : result * log(u));
        break;
    case OP_MIN: set_pair(slope, u <= v, u > v); break;
    case OP_MAX: set_pair(slope, v <= u, v > u); break;
    case OP_ATAN2: set_pair(slope, v / (u * u + v * v), -u / (u * u + v * v)); break;
    case OP_IF:
        slope[0] = 0;
        set_pair(slope + 1, u != 0, u == 0);
        break;
    default: slope[0] = unary_slope(op, u, result);
    }
}
