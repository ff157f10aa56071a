/* First and second derivatives of each operator. Throughout, e is the node, u and v its arguments
 * and d its first derivative; writing a rule in terms of e and d reuses their values. */
#include "algebra/rules.h"

#include <math.h>

static Expr square(Graph *g, Expr u) { return ex_mul(g, u, u); }
static Expr inverse(Graph *g, Expr u) { return ex_div(g, ONE, u); }
static Expr inverse_root(Graph *g, Expr u) { return inverse(g, ex_unary(g, OP_SQRT, u)); }

/* A function that has been left without a rule must not pass for a constant. */
static Expr without_rule(Op op) {
    assert(!operators[op].function || op_is_flat(op));
    return ZERO;
}

static Expr first_derivative(Graph *g, Op op, Expr e, Expr u) {
    switch (op) {
    case OP_NAMED: return ONE;
    case OP_NEG: return MINUS_ONE;
    case OP_ABS: return ex_if(g, ex_binary(g, OP_LT, u, ZERO), MINUS_ONE, ONE);
    case OP_SQRT: return ex_div(g, ex_number(g, 0.5), e);
    case OP_EXP: return e;
    case OP_LOG: return inverse(g, u);
    case OP_LOG10: return ex_scale(g, M_LOG10E, inverse(g, u));
    case OP_SIN: return ex_unary(g, OP_COS, u);
    case OP_COS: return ex_neg(g, ex_unary(g, OP_SIN, u));
    case OP_TAN: return ex_add(g, ONE, square(g, e));
    case OP_ASIN: return inverse_root(g, ex_sub(g, ONE, square(g, u)));
    case OP_ACOS: return ex_neg(g, inverse_root(g, ex_sub(g, ONE, square(g, u))));
    case OP_ATAN: return inverse(g, ex_add(g, ONE, square(g, u)));
    case OP_SINH: return ex_unary(g, OP_COSH, u);
    case OP_COSH: return ex_unary(g, OP_SINH, u);
    case OP_TANH: return ex_sub(g, ONE, square(g, e));
    case OP_ASINH: return inverse_root(g, ex_add(g, square(g, u), ONE));
    case OP_ACOSH: return inverse_root(g, ex_sub(g, square(g, u), ONE));
    case OP_ATANH: return inverse(g, ex_sub(g, ONE, square(g, u)));
    case OP_ERF: return ex_scale(g, M_2_SQRTPI, ex_unary(g, OP_EXP, ex_neg(g, square(g, u))));
    case OP_ERFC: return ex_neg(g, first_derivative(g, OP_ERF, e, u));
    default: return without_rule(op);
    }
}

static Expr second_derivative(Graph *g, Op op, Expr e, Expr u, Expr d) {
    switch (op) {
    case OP_ABS: return ZERO;
    case OP_SQRT: return ex_scale(g, -2, ex_mul(g, d, square(g, d)));
    case OP_EXP:
    case OP_SINH:
    case OP_COSH: return e;
    case OP_LOG: return ex_neg(g, square(g, d));
    case OP_LOG10: return ex_scale(g, -M_LOG10E, square(g, inverse(g, u)));
    case OP_SIN:
    case OP_COS: return ex_neg(g, e);
    case OP_TAN: return ex_scale(g, 2, ex_mul(g, e, d));
    case OP_TANH: return ex_scale(g, -2, ex_mul(g, e, d));
    case OP_ASIN:
    case OP_ACOS: return ex_mul(g, u, ex_mul(g, d, square(g, d)));
    case OP_ASINH:
    case OP_ACOSH: return ex_neg(g, ex_mul(g, u, ex_mul(g, d, square(g, d))));
    case OP_ATAN: return ex_scale(g, -2, ex_mul(g, u, square(g, d)));
    case OP_ATANH: return ex_scale(g, 2, ex_mul(g, u, square(g, d)));
    case OP_ERF:
    case OP_ERFC: return ex_scale(g, -2, ex_mul(g, u, d));
    default: return without_rule(op);
    }
}

/* c u^p, which is zero when c is: the derivative of u^0 is 0 at u = 0, not 0 times infinity. */
static Expr monomial(Graph *g, Expr c, Expr u, Expr p) {
    return ex_if(g, ex_binary(g, OP_EQ, c, ZERO), ZERO, ex_mul(g, c, ex_pow(g, u, p)));
}

/* The logarithm of the base appears only if the exponent varies, so a base may be negative. */
static Partials power_rule(Graph *g, Expr e, Expr u, Expr v) {
    Partials p = {0};
    const Expr lowered = ex_sub(g, v, ONE);
    if (has_variables(g, u)) {
        p.first[0] = monomial(g, v, u, lowered);
        p.uu = monomial(g, ex_mul(g, v, lowered), u, ex_sub(g, v, TWO));
    }
    if (has_variables(g, v)) {
        const Expr at_zero = ex_binary(g, OP_EQ, u, ZERO); /* where u^v log(u) tends to 0 */
        const Expr log_u = ex_if(g, at_zero, ZERO, ex_unary(g, OP_LOG, u));
        p.first[1] = ex_mul(g, e, log_u);
        p.vv = ex_mul(g, p.first[1], log_u);
        const Expr growth = ex_add(g, ONE, ex_mul(g, v, log_u));
        p.uv = ex_mul(g, ex_pow(g, u, lowered), growth);
    }
    return p;
}

static Partials quotient_rule(Graph *g, Expr e, Expr v) {
    const Expr r = inverse(g, v), dv = ex_neg(g, ex_mul(g, e, r));
    const Expr uv = ex_neg(g, square(g, r));
    return (Partials){{r, dv}, .uv = uv, .vv = ex_scale(g, -2, ex_mul(g, dv, r))};
}

static Partials angle_rule(Graph *g, Expr u, Expr v) {
    const Expr u2 = square(g, u), r = inverse(g, ex_add(g, u2, square(g, v)));
    const Expr du = ex_mul(g, v, r), dv = ex_neg(g, ex_mul(g, u, r));
    const Expr uu = ex_scale(g, 2, ex_mul(g, du, dv)), dv2 = square(g, dv);
    const Expr uv = ex_sub(g, dv2, square(g, du));
    return (Partials){{du, dv}, uu, uv, ex_neg(g, uu)};
}

/* The result is argument `taken` if the condition holds, else the one after it. */
static Partials choice_rule(Graph *g, Expr condition, int taken) {
    Partials p = {0};
    p.first[taken] = ex_if(g, condition, ONE, ZERO);
    p.first[taken + 1] = ex_if(g, condition, ZERO, ONE);
    return p;
}

static Expr joint_result(Graph *g, Expr e) {
    return graph_intern(g, OP_PART, node_of(g, e)->v, node_of(g, e)->arg[2], ZERO);
}

Partials partials_of(Graph *g, Expr e) {
    const Op op = op_of(g, e);
    const Expr u = node_of(g, e)->u, v = node_of(g, e)->v;
    switch (op) {
    case OP_ADD: return (Partials){.first = {ONE, ONE}};
    case OP_SUB: return (Partials){.first = {ONE, MINUS_ONE}};
    case OP_MUL: return (Partials){.first = {v, u}, .uv = ONE};
    case OP_DIV: return quotient_rule(g, e, v);
    case OP_POW: return power_rule(g, e, u, v);
    case OP_ATAN2: return angle_rule(g, u, v);
    case OP_JOINT: return (Partials){.first = {ONE}};
    case OP_TILT: return (Partials){.first = {joint_result(g, e)}};
    case OP_BEND: return (Partials){.uu = joint_result(g, e)};
    case OP_IF: return choice_rule(g, u, 1);
    case OP_MIN: return choice_rule(g, ex_binary(g, OP_LE, u, v), 0);
    case OP_MAX: return choice_rule(g, ex_binary(g, OP_LE, v, u), 0);
    default: {
        const Expr d = first_derivative(g, op, e, u);
        return (Partials){.first = {d}, .uu = second_derivative(g, op, e, u, d)};
    }
    }
}
