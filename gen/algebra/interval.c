/* The error of a sum or a product is itself a double, and its sign says which way to round. */
#include "algebra/interval.h"

static const double tiny = 1e-290; /* below this, the error may underflow */

static double below(double x) {
    return x == HUGE_VAL ? DBL_MAX : x - (fabs(x) * DBL_EPSILON + DBL_MIN);
}

static double sum_down(double a, double b) {
    const double sum = a + b, part = sum - a;
    if (!isfinite(sum)) return sum > 0 ? DBL_MAX : -HUGE_VAL;
    return (a - (sum - part)) + (b - part) < 0 ? below(sum) : sum;
}

static double product_down(double a, double b) {
    if (a == 0 || b == 0) return 0;
    const double product = a * b;
    if (fabs(product) < tiny) return (a > 0) == (b > 0) ? 0 : -tiny;
    return isinf(product) || fma(a, b, -product) < 0 ? below(product) : product;
}

/* For b above 0, or its limit there. */
static double quotient_down(double a, double b) {
    if (a == 0 || (b == HUGE_VAL && a > 0)) return 0;
    const double quotient = a / b;
    if (fabs(quotient) < tiny || fabs(a) < tiny)
        return a > 0 ? 0 : b == HUGE_VAL ? 0 : fmin(2 * quotient, -tiny);
    return isinf(quotient) || fma(quotient, b, -a) > 0 ? below(quotient) : quotient;
}

Interval join(Interval u, Interval v) {
    return is_void(u)   ? v
           : is_void(v) ? u
                        : (Interval){og_min(u.low, v.low), og_max(u.high, v.high)};
}

double centre_of(Interval u) {
    if (is_bounded(u)) return og_clamp(u.low / 2 + u.high / 2, u.low, u.high);
    if (u.low < 0 && u.high > 0) return 0;
    return u.low >= 0 ? og_clamp(4 * u.low, 1, DBL_MAX) : og_clamp(4 * u.high, -DBL_MAX, -1);
}

Interval interval_add(Interval u, Interval v) {
    return (Interval){sum_down(u.low, v.low), -sum_down(-u.high, -v.high)};
}

static double least_product(Interval u, Interval v) {
    if (u.low >= 0) return product_down(v.low >= 0 ? u.low : u.high, v.low);
    if (u.high <= 0) return product_down(v.high > 0 ? u.low : u.high, v.high);
    return og_min(product_down(u.low, v.high), product_down(u.high, v.low));
}

Interval interval_mul(Interval u, Interval v) {
    return (Interval){least_product(u, v), -least_product(opposite(u), v)};
}

static double least_quotient(Interval u, Interval v) {
    return quotient_down(u.low, u.low >= 0 ? v.high : fabs(v.low));
}

Interval interval_div(Interval u, Interval v) {
    if (v.low == 0 && v.high == 0) return (Interval){1, 0};
    if (v.high <= 0) return interval_div(opposite(u), opposite(v));
    if (v.low < 0) return u.low == 0 && u.high == 0 ? u : WHOLE_LINE;
    return (Interval){least_quotient(u, v), -least_quotient(opposite(u), v)};
}

static Interval whole_power(double x, int exponent) {
    Interval result = at_point(1), square = at_point(x);
    for (; exponent; exponent /= 2, square = interval_mul(square, square))
        if (exponent % 2) result = interval_mul(result, square);
    return result;
}

/* The library's functions may underflow to zero, and are exact at a few points. */
static Interval by_library(Op op, Interval u, Interval v) {
    Interval result = iv_apply((iv_operation)op, u, v, v);
    const bool starts_at_one = op == OP_EXP || op == OP_COSH || op == OP_POW;
    const double origin = op == OP_POW;
    if (result.high == 0 && (op == OP_EXP || op == OP_ERFC || (op == OP_POW && u.high > 0)))
        result.high = tiny;
    if (result.low > 0 && result.low < tiny) result.low = 0;
    if (starts_at_one && u.low >= origin && v.low >= 0) result.low = og_max(result.low, 1);
    if (op == OP_EXP && u.high <= 0) result.high = og_min(result.high, 1);
    if ((op == OP_COS || op == OP_COSH) && u.low == 0 && u.high == 0) return at_point(1);
    if (op != OP_SQRT)
        return op == OP_SIN || op == OP_COS || op == OP_TANH || op == OP_ERF
                   ? meet(result, (Interval){-1, 1})
                   : result;
    const double low = sqrt(u.low), high = sqrt(u.high);
    return (Interval){fma(low, low, -u.low) == 0 ? low : result.low,
                      fma(high, high, -u.high) == 0 ? high : result.high};
}

Interval interval_power(Interval u, double exponent) {
    if (exponent != floor(exponent) || fabs(exponent) > 1024)
        return by_library(OP_POW, u, at_point(exponent));
    if (exponent < 0) return interval_div(at_point(1), interval_power(u, -exponent));
    if (fmod(exponent, 2) == 0) u = iv_apply(IV_ABS, u, u, u);
    return (Interval){whole_power(u.low, (int)exponent).low,
                      whole_power(u.high, (int)exponent).high};
}

Interval domain_of_operation(Op op, Interval second) {
    if (op == OP_POW) return floor(second.high) < second.low ? FROM_ZERO : WHOLE_LINE;
    const Domain domain = operators[op].outline.domain;
    return operators[op].function ? (Interval){domain.low, domain.high} : WHOLE_LINE;
}

static int taken_branch(Interval condition) {
    return !holds_value(condition, 0) ? 1 : is_point(condition) ? 2 : 0;
}

Interval interval_apply(Op op, const Interval *a) {
    if (op == OP_IF && !is_void(a[0]))
        return taken_branch(a[0]) ? a[taken_branch(a[0])] : join(a[1], a[2]);
    if (op_is_joint(op))
        return op == OP_JOINT ? opposite(FROM_ZERO) : op == OP_PART ? WHOLE_LINE : at_point(0);
    const Interval u = meet(a[0], domain_of_operation(op, a[1])), v = a[1];
    if ((op == OP_AND || op == OP_OR) && (is_void(a[0]) || is_void(v))) return (Interval){0, 1};
    const Domain *domain = &operators[op].outline.domain;
    const bool is_at_pole = domain->has_poles && u.high == domain->low;
    if (is_void(a[0]) || is_void(u) || is_void(v) || is_at_pole) return (Interval){1, 0};
    switch (op) {
    case OP_RANDOM: return u;
    case OP_ADD: return interval_add(u, v);
    case OP_SUB: return interval_sub(u, v);
    case OP_MUL: return interval_mul(u, v);
    case OP_DIV: return interval_div(u, v);
    case OP_POW: return is_point(v) ? interval_power(u, v.low) : by_library(op, u, v);
    default: return by_library(op, u, v);
    }
}

static int flaws_at_zero(Interval divisor) {
    return !holds_value(divisor, 0)              ? 0
           : divisor.low < 0 && divisor.high > 0 ? MAY_FAIL
                                                 : MAY_HAVE_POLE;
}

static int flaws_of_power(Interval u, Interval v) {
    if (is_point(v) && v.low == floor(v.low)) return v.low < 0 ? flaws_at_zero(u) : 0;
    if (u.low > 0) return 0;
    return (u.low < 0 ? MAY_LEAVE_DOMAIN : 0) | (v.low > 0 ? MAY_BE_STEEP : MAY_HAVE_POLE) |
           (u.low < 0 && !is_point(v) ? MAY_JUMP : 0);
}

int flaws_of(Op op, const Interval *a) {
    const Interval u = a[0], v = a[1], domain = domain_of_operation(op, v);
    if (op_is_joint(op)) return MAY_JUMP;
    if (op_is_flat(op)) return is_point(interval_apply(op, a)) ? 0 : MAY_JUMP;
    switch (op) {
    case OP_DIV: return flaws_at_zero(v);
    case OP_POW: return flaws_of_power(u, v);
    case OP_ABS: return holds_value(u, 0) ? MAY_KINK : 0;
    case OP_MIN:
    case OP_MAX: return is_void(meet(u, v)) ? 0 : MAY_KINK;
    case OP_TAN: return is_bounded(by_library(op, u, v)) ? 0 : MAY_FAIL;
    case OP_ATAN2: return holds_value(u, 0) && v.low <= 0 ? MAY_JUMP : 0;
    default:
        if ((u.low > domain.low || isinf(domain.low)) &&
            (u.high < domain.high || isinf(domain.high)))
            return 0;
        return (lies_within(u, domain) ? 0 : MAY_LEAVE_DOMAIN) |
               (operators[op].outline.domain.has_poles ? MAY_HAVE_POLE : MAY_BE_STEEP);
    }
}

void intervals_of(const Node *node, const Interval *range, Interval *arguments) {
    for (int a = 0; a < 3; a++)
        arguments[a] = a < arity_of(node) ? range[node->arg[a]] : at_point(0);
}

int flaws_of_node(const Node *node, const Interval *range) {
    if (node->op <= OP_MUL || !node->degree) return 0;
    Interval arguments[3];
    intervals_of(node, range, arguments);
    return flaws_of((Op)node->op, arguments);
}

static Interval range_of_node(const Node *node, Leaves leaves, const Interval *a) {
    if (node->op == OP_CONST) return at_point(node->value);
    if (node->op == OP_VAR) return leaves.box ? leaves.box[node->index] : WHOLE_LINE;
    if (node->op == OP_INPUT)
        return leaves.inputs ? at_point(leaves.inputs[node->index]) : WHOLE_LINE;
    if (node->depends & ON_VARIABLES || op_is_joint((Op)node->op) || !is_point(a[0]) ||
        !is_point(a[1]) || !is_point(a[2]))
        return interval_apply((Op)node->op, a);
    return at_point(op_apply((Op)node->op, (double[]){a[0].low, a[1].low, a[2].low}));
}

int enclose(const Graph *g, const Ints *order, Leaves leaves, Interval *range) {
    int flaws = 0;
    EACH (Expr, e, *order) {
        const Node *node = node_of(g, *e);
        Interval arguments[3];
        intervals_of(node, range, arguments);
        range[*e] = range_of_node(node, leaves, arguments);
        if (node->op > OP_MUL && node->depends & ON_VARIABLES)
            flaws |= flaws_of((Op)node->op, arguments);
        if (is_void(range[*e])) flaws |= MAY_LEAVE_DOMAIN;
    }
    return flaws;
}

Interval *enclose_graph(const Graph *g, Leaves leaves) {
    Interval *range = NEW_ARRAY(g->ctx, Interval, g->nodes.count), arguments[3];
    for (Expr e = 0; e < g->nodes.count; e++) {
        intervals_of(node_of(g, e), range, arguments);
        range[e] = range_of_node(node_of(g, e), leaves, arguments);
    }
    return range;
}

/* An unbounded side counts as less wide the further out it begins, so that the others get their turn. */
static double width_of(Interval u) {
    const double nearest = holds_value(u, 0) ? 0 : og_min(fabs(u.low), fabs(u.high));
    return is_bounded(u) ? (u.high - u.low) / (1 + nearest) : 100 / (1 + log1p(nearest));
}

bool halve_box(Interval *box, Interval *other_half, int count) {
    int widest = 0;
    for (int j = 0; j < count; j++) {
        other_half[j] = box[j];
        if (width_of(box[j]) > width_of(box[widest])) widest = j;
    }
    const double cut = count ? centre_of(box[widest]) : 0;
    if (!count || cut <= box[widest].low || cut >= box[widest].high) return false;
    const bool keeps_lower = cut > 0; /* the half nearer to 0 */
    *(keeps_lower ? &box[widest].high : &box[widest].low) = cut;
    *(keeps_lower ? &other_half[widest].low : &other_half[widest].high) = cut;
    return true;
}
