/* The main rule says: f(u) is convex if f is convex and u is affine, or f rises and u is convex, or f
 * falls and u is concave; and the mirror of that. Logarithms and roots of a node extend it to products. */
#include "algebra/curvature.h"

#include "algebra/joint.h"

enum {
    SIGNS = POSITIVE | NEGATIVE,
    LOGS = LOG_CONVEX | LOG_CONCAVE,
    SHAPES = AFFINE | QUASILINEAR
};

typedef struct {
    const Graph *g;
    const Interval *range;
    Facts *facts;
} Knowledge;

static Facts facts_with(int flags, Rule rule) {
    return (Facts){(uint16_t)flags, (uint8_t)rule, 0, HUGE_VAL};
}
static bool has(Facts u, int flags) { return (u.flags & flags) == flags; }
static Rule later_rule(Facts u, Facts v) { return (Rule)max_int(u.rule, v.rule); }

static int swapped(int flags) {
    const int firsts = CONVEX | QUASICONVEX | POSITIVE | LOG_CONVEX;
    return (flags & firsts) << 1 | (flags & firsts << 1) >> 1 | (flags & (STRICT | SLOPED));
}

/* The flags of each kind lie a fixed number of bits from CONVEX and CONCAVE. */
static int as_quasi(int flags) { return (flags & AFFINE) * QUASICONVEX; }
static int of_exponential(int flags) { return (flags & AFFINE) * LOG_CONVEX; }
static int of_logarithm(int flags) { return (flags & LOGS) / LOG_CONVEX; }

static Facts negated(Facts u) { return facts_with(swapped(u.flags) & ~LOGS, (Rule)u.rule); }

/* Cite a rule only if it adds something. A rule about level sets gives way to one about curvature. */
static void conclude(Facts *f, int flags, Rule rule) {
    const bool gives_way = flags & AFFINE && f->rule >= BY_MONOTONY;
    if (flags & ~f->flags & SHAPES && !(f->flags & AFFINE))
        f->rule = (uint8_t)max_int(gives_way ? 0 : f->rule, (int)rule);
    f->flags |= (uint16_t)flags;
}

/* u times a constant. */
static Facts scaled(Facts u, Interval factor) {
    Facts f = factor.low >= 0 ? u : factor.high <= 0 ? negated(u) : facts_with(0, BY_COMPOSITION);
    if (holds_value(factor, 0)) f.flags &= (uint16_t) ~(SIGNS | STRICT | SLOPED);
    return f;
}

static Facts sum_of(const Knowledge *k, const Node *node) {
    const bool subtracts = node->op == OP_SUB;
    const Facts u = k->facts[node->u],
                v = subtracts ? negated(k->facts[node->v]) : k->facts[node->v];
    const Interval a = k->range[node->u],
                   b = subtracts ? opposite(k->range[node->v]) : k->range[node->v];
    Facts f = facts_with(u.flags & v.flags & (AFFINE | LOG_CONVEX | STRICT), later_rule(u, v));
    if (!has_variables(k->g, node->u)) f.flags |= v.flags & (QUASILINEAR | STRICT | SLOPED);
    if (!has_variables(k->g, node->v)) f.flags |= u.flags & (QUASILINEAR | STRICT | SLOPED);
    f.flags |= (u.flags | v.flags) & (a.low >= 0 && b.low >= 0     ? POSITIVE
                                      : a.high <= 0 && b.high <= 0 ? NEGATIVE
                                                                   : 0);
    f.convex_root = fmin(u.convex_root, v.convex_root);
    return f;
}

/* Of the argument's quasi-convexity, what passes through a monotone function whose domain may leave out
 * the argument's low values. */
static int passing(Facts u, int flaws, bool needs_high) {
    if (!(flaws & MAY_FAIL) || has(u, QUASILINEAR) || (needs_high && has(u, POSITIVE)))
        return u.flags & QUASILINEAR;
    return needs_high ? u.flags & QUASICONCAVE : 0;
}

static Facts composed(Profile p, Facts u, int quasi) {
    const int inner = (p.rises ? u.flags : 0) | (p.falls ? swapped(u.flags) : 0);
    Facts f = facts_with(has(u, AFFINE) ? p.curvature : p.curvature & inner & AFFINE, (Rule)u.rule);
    if (f.flags && p.curvature != AFFINE &&
        (has(u, SLOPED) || (has(u, STRICT) && p.rises != p.falls)))
        f.flags |= STRICT;
    f.flags |= as_quasi(f.flags);
    conclude(&f,
             (p.rises ? quasi : 0) | (p.falls ? swapped(quasi) : 0) |
                 (quasi == QUASILINEAR ? as_quasi(p.curvature) : 0),
             BY_MONOTONY);
    return f;
}

static Facts power_of(const Knowledge *k, Expr base, double p) {
    Facts u = k->facts[base];
    const Interval range = k->range[base];
    const bool is_even = fmod(p, 2) == 0, is_whole = p == rint(p);
    const int flaws = flaws_of(OP_POW, (Interval[3]){range, at_point(p)});
    Facts f =
        composed(profile_of_power(range, p), u, passing(u, flaws, range.low >= 0 || !is_whole));
    if (!is_whole && has(u, CONCAVE)) { /* the domain keeps it positive */
        u.flags |= LOG_CONCAVE;
        u.concave_root = fmin(u.concave_root, 1);
    }
    if (p < 0 || u.flags & SIGNS)
        f.flags |= is_even || !is_whole || range.low >= 0 ? POSITIVE
                   : range.high <= 0                      ? NEGATIVE
                                                          : 0;
    f.flags |= (p > 0 ? u.flags : swapped(u.flags)) & LOGS;
    if (p <= 0) return f;
    const bool has_convex_size =
        is_even && (has(u, AFFINE) || (has(u, CONCAVE) && range.high <= 0));
    f.convex_root = p * fmax(u.convex_root, has_convex_size);
    f.concave_root = p * u.concave_root;
    return f;
}

/* The node without its constant factors, whose signs multiply `*sign`; with `shifts`, and its constant terms. */
static Expr core_of(const Knowledge *k, Expr e, bool shifts, int *sign) {
    for (;;) {
        const Node *node = node_of(k->g, e);
        const bool is_first_fixed = arity_of(node) == 2 && !has_variables(k->g, node->u);
        const bool has_fixed =
            is_first_fixed || (arity_of(node) == 2 && !has_variables(k->g, node->v));
        const Interval fixed = k->range[is_first_fixed ? node->u : node->v];
        if (has_fixed && (node->op == OP_MUL || (node->op == OP_DIV && !is_first_fixed)))
            *sign *= (fixed.low > 0) - (fixed.high < 0);
        else if (node->op == OP_NEG || (shifts && node->op == OP_SUB && is_first_fixed))
            *sign = -*sign;
        else if (node->op != OP_NAMED &&
                 !(shifts && has_fixed && (node->op == OP_ADD || node->op == OP_SUB)))
            return e;
        e = is_first_fixed ? node->v : node->u;
    }
}

/* u log(u) is convex, and so is u log(u / v) for a concave v. */
static int entropy_of(const Knowledge *k, Expr factor, Expr other) {
    int sign = 1, inner_sign = 1;
    const Expr u = core_of(k, factor, false, &sign);
    const Node *logarithm = node_of(k->g, core_of(k, other, true, &sign));
    if (!has(k->facts[u], AFFINE) || (logarithm->op != OP_LOG && logarithm->op != OP_LOG10))
        return 0;
    Expr inner = core_of(k, logarithm->u, false, &inner_sign);
    int flags = has(k->facts[u], SLOPED) ? STRICT : 0;
    if (op_of(k->g, inner) == OP_DIV) {
        const Expr v = node_of(k->g, inner)->v;
        if (!has(k->facts[v], CONCAVE) || k->range[v].low < 0) return 0;
        inner = core_of(k, node_of(k->g, inner)->u, false, &inner_sign);
        flags = 0;
    }
    return inner != u || inner_sign != 1 || !sign ? 0 : flags | (sign > 0 ? CONVEX : CONCAVE);
}

static int sign_of_product(int u, int v) {
    return (v & POSITIVE ? u & SIGNS : 0) | (v & NEGATIVE ? swapped(u) & SIGNS : 0);
}

static Facts product_of(const Knowledge *k, const Node *node) {
    const Facts u = k->facts[node->u], v = k->facts[node->v];
    if (!has_variables(k->g, node->u)) return scaled(v, k->range[node->u]);
    if (!has_variables(k->g, node->v)) return scaled(u, k->range[node->v]);
    Facts f = facts_with((u.flags & v.flags & LOGS) | sign_of_product(u.flags, v.flags),
                         later_rule(u, v));
    f.concave_root = u.concave_root + v.concave_root;
    conclude(&f, entropy_of(k, node->u, node->v) | entropy_of(k, node->v, node->u), BY_ENTROPY);
    return f;
}

/* For a positive v, u / v <= t is u - t v <= 0. */
static bool is_quasiconvex_ratio(Facts u, Interval range, Facts v) {
    return has(u, CONVEX) && (has(v, AFFINE) || (range.low >= 0 && has(v, CONCAVE)) ||
                              (range.high <= 0 && has(v, CONVEX | POSITIVE)));
}

static Facts quotient_of(const Knowledge *k, const Node *node) {
    Facts u = k->facts[node->u], v = k->facts[node->v];
    Interval a = k->range[node->u];
    const Interval b = k->range[node->v];
    if (!has_variables(k->g, node->v)) return scaled(u, b);
    if (!has_variables(k->g, node->u)) return scaled(power_of(k, node->v, -1), a);
    const int divisor_sign = b.low >= 0 ? POSITIVE : b.high <= 0 ? NEGATIVE : 0;
    Facts f =
        facts_with((u.flags & swapped(v.flags) & LOGS) | sign_of_product(u.flags, divisor_sign),
                   later_rule(u, v));
    if (u.convex_root >= 1 + v.concave_root && isfinite(v.concave_root)) {
        f.convex_root = u.convex_root - v.concave_root;
        conclude(&f, CONVEX | QUASICONVEX, BY_QUOTIENT);
    }
    if (divisor_sign == NEGATIVE) {
        u = negated(u);
        v = negated(v);
        a = opposite(a);
    }
    if (divisor_sign)
        conclude(&f,
                 (is_quasiconvex_ratio(u, a, v) ? QUASICONVEX : 0) |
                     (is_quasiconvex_ratio(negated(u), opposite(a), v) ? QUASICONCAVE : 0),
                 BY_RATIO);
    return f;
}

static Facts exponential_of(Facts u) {
    Facts f = composed((Profile){CONVEX, true}, u, u.flags & QUASILINEAR);
    f.flags |= POSITIVE | of_exponential(u.flags);
    return f;
}

static Facts function_of(const Knowledge *k, const Node *node) {
    const Op op = (Op)node->op;
    const Facts u = k->facts[node->u];
    const int flaws = flaws_of(op, (Interval[3]){k->range[node->u]});
    const bool is_logarithm = op == OP_LOG || op == OP_LOG10;
    Facts f = composed(profile_of(op, k->range[node->u]), u, passing(u, flaws, is_logarithm));
    if (op == OP_ABS) f.flags &= (uint16_t)~STRICT;
    if (is_logarithm) conclude(&f, of_logarithm(u.flags), BY_LOG_CURVATURE);
    if (op == OP_COSH || op == OP_ERFC)
        f.flags |= POSITIVE | (!has(u, AFFINE) ? 0 : op == OP_COSH ? LOG_CONVEX : LOG_CONCAVE);
    return f;
}

/* The logarithm of a normal probability is concave in its limits, and rises as they part (Prékopa). */
static Facts joint_of(const Knowledge *k, Expr chain) {
    int curvature = CONCAVE;
    for (int i = 0; i < events_of(k->g, chain); i++)
        curvature &= swapped(k->facts[limit_of(k->g, chain, i, 0)].flags) &
                     k->facts[limit_of(k->g, chain, i, 1)].flags;
    return facts_with(curvature, BY_PREKOPA);
}

static Facts choice_of(const Knowledge *k, const Node *node) {
    const Interval condition = k->range[node->u];
    const Facts then = k->facts[node->v], otherwise = k->facts[node->arg[2]];
    if (has_variables(k->g, node->u))
        return facts_with(then.flags & otherwise.flags & SIGNS, BY_COMPOSITION);
    Facts f = !is_point(condition)
                  ? facts_with(then.flags & otherwise.flags, later_rule(then, otherwise))
              : condition.low != 0 ? then
                                   : otherwise;
    f.flags &= (uint16_t) ~(STRICT | SLOPED); /* the other branch has variables too */
    return f;
}

static Facts rule_for(const Knowledge *k, const Node *node) {
    const Facts u = k->facts[node->u], v = k->facts[node->v];
    const Interval base = k->range[node->u], exponent = k->range[node->v];
    switch (node->op) {
    case OP_VAR: return facts_with(SLOPED, BY_COMPOSITION);
    case OP_NAMED: return u;
    case OP_NEG: return negated(u);
    case OP_ADD:
    case OP_SUB: return sum_of(k, node);
    case OP_MUL: return product_of(k, node);
    case OP_DIV: return quotient_of(k, node);
    case OP_SQRT: return power_of(k, node->u, 0.5);
    case OP_POW:
        if (!has_variables(k->g, node->v) && is_point(exponent))
            return power_of(k, node->u, exponent.low);
        if (has_variables(k->g, node->u) || base.low <= 0) return facts_with(0, BY_COMPOSITION);
        return exponential_of(scaled(v, interval_sub(base, at_point(1))));
    case OP_EXP: return exponential_of(u);
    case OP_IF: return choice_of(k, node);
    case OP_MAX:
        return facts_with((u.flags & v.flags & (CONVEX | QUASICONVEX | LOG_CONVEX)) |
                              ((u.flags | v.flags) & POSITIVE),
                          later_rule(u, v));
    case OP_MIN:
        return facts_with((u.flags & v.flags & (CONCAVE | QUASICONCAVE | LOG_CONCAVE)) |
                              ((u.flags | v.flags) & NEGATIVE),
                          later_rule(u, v));
    case OP_JOINT: return joint_of(k, node->v);
    default:
        return arity_of(node) == 1 && op_is_function((Op)node->op) ? function_of(k, node)
                                                                   : facts_with(0, BY_COMPOSITION);
    }
}

/* Exponents such as 0.3 and 0.7, or 3 and 1/3, are meant to give 1. */
static Facts with_consequences(Facts f, const Node *node, Interval range) {
    const double rounding = 4 * DBL_EPSILON;
    if (node->degree <= 1) f = facts_with(AFFINE | (f.flags & (SLOPED | SIGNS)), BY_COMPOSITION);
    if (!node->degree && range.low >= 0) f = (Facts){f.flags | LOGS, BY_COMPOSITION, HUGE_VAL, 0};
    f.flags |= range.low > 0 ? POSITIVE : range.high < 0 ? NEGATIVE : 0;
    if (f.convex_root < 1 - rounding) f.convex_root = 0;
    if (f.convex_root > 0) conclude(&f, CONVEX, BY_NORM);
    if (f.concave_root <= 1 + rounding) conclude(&f, CONCAVE, BY_GEOMETRIC_MEAN);
    if (has(f, LOG_CONVEX)) conclude(&f, CONVEX, BY_LOG_CURVATURE);
    if (!(f.flags & AFFINE) || has(f, AFFINE)) f.flags &= (uint16_t)~STRICT;
    if (range.low >= 0 && has(f, CONVEX))
        f.convex_root = has(f, LOG_CONVEX) ? HUGE_VAL : fmax(f.convex_root, 1);
    if (range.low >= 0 && has(f, CONCAVE))
        f = (Facts){f.flags | LOG_CONCAVE, f.rule, f.convex_root, fmin(f.concave_root, 1)};
    f.flags |= as_quasi(f.flags);
    if (has(f, LOG_CONCAVE)) conclude(&f, QUASICONCAVE, BY_LOG_CURVATURE);
    return f;
}

Facts *prove_curvature(const Graph *g, const Interval *range, QuadraticOracle *oracle, void *user) {
    const Knowledge k = {g, range, NEW_ARRAY(g->ctx, Facts, g->nodes.count)};
    for (Expr e = 0; e < g->nodes.count; e++) {
        const Node *node = node_of(g, e);
        for (int a = 0; oracle && node->degree > 2 && node->op > OP_MUL && a < arity_of(node);
             a++) {
            Facts *inner = &k.facts[node->arg[a]];
            if (node_of(g, node->arg[a])->degree != 2 || inner->convex_root >= 2 ||
                has(*inner, CONCAVE))
                continue;
            const Facts more = oracle(user, node->arg[a]);
            conclude(inner, more.flags, BY_QUADRATIC_FORM);
            inner->convex_root = fmax(more.convex_root, inner->convex_root);
            *inner = with_consequences(*inner, node_of(g, node->arg[a]), range[node->arg[a]]);
        }
        k.facts[e] = with_consequences(
            node->degree ? rule_for(&k, node) : facts_with(0, BY_COMPOSITION), node, range[e]);
    }
    return k.facts;
}
