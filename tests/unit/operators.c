/* All that is said of a function of one argument agrees with its values. */
#include "algebra/arithmetic.h"
#include "algebra/curvature.h"
#include "algebra/evaluate.h"
#include "algebra/rules.h"

#include "../expect.h"

static const double samples[] = {-2.7, -1.2, -0.8, -0.3, 0.2, 0.7, 1.3, 2.1}, step = 1e-4;

static bool is_near(double got, double wanted) {
    return fabs(got - wanted) <= 1e-5 * (1 + fabs(wanted));
}

static void check_derivatives(Context *ctx, Op op, double u, double slope, double bend) {
    Graph g;
    graph_init(&g, ctx, false);
    const Partials rule = partials_of(&g, ex_unary(&g, op, ex_variable(&g, 0)));
    double *value = NEW_ARRAY(ctx, double, g.nodes.count), slopes[3];
    evaluate_graph(&g, &u, NULL, value);
    op_slopes(op, (double[3]){u}, operators[op].function(u), slopes);
    EXPECT(is_near(slopes[0], slope));
    EXPECT(is_near(value[rule.first[0]], slope));
    EXPECT(is_near(value[rule.uu], bend));
}

static void check_shape(Op op, double u, double slope, double bend) {
    const Operator *f = &operators[op];
    const Interval around = {u - step, u + step};
    const Profile p = profile_of(op, around);
    EXPECT(!p.rises || slope > 0);
    EXPECT(!p.falls || slope < 0);
    EXPECT(!(p.curvature & CONVEX) || bend > -1e-6);
    EXPECT(!(p.curvature & CONCAVE) || bend < 1e-6);
    EXPECT(holds_value(interval_unary(op, around), f->function(u)));
    EXPECT(!f->outline.inverse || is_near(operators[f->outline.inverse].function(f->function(u)),
                                          f->outline.trend == LEAST_AT_ZERO ? fabs(u) : u));
}

static void check_end(const Operator *f, double end, int outwards) {
    if (isinf(end)) return;
    EXPECT(f->outline.domain.has_poles ? isinf(f->function(end)) : isfinite(f->function(end)));
    EXPECT(isnan(f->function(end + outwards * step)));
}

/* --exact may not know a value, but must not know a wrong one. */
static void check_fractions(Op op) {
    mpq_t u, result;
    mpq_inits(u, result, NULL);
    for (int whole = -1; whole <= 1; whole++) {
        mpq_set_si(u, whole, 1);
        EXPECT(!apply_to_rationals(&(Context){0}, op, result, u, u) ||
               mpq_get_d(result) == operators[op].function(whole));
    }
    mpq_clears(u, result, NULL);
}

static void check_function(Context *ctx, Op op) {
    const Operator *f = &operators[op];
    check_end(f, f->outline.domain.low, -1);
    check_end(f, f->outline.domain.high, 1);
    check_fractions(op);
    for (int k = 0; k < COUNT_OF(samples); k++) {
        const double u = samples[k], before = f->function(u - step), after = f->function(u + step),
                     slope = (after - before) / (2 * step),
                     bend = (after - 2 * f->function(u) + before) / (step * step);
        EXPECT(!isnan(f->function(u)) == holds_value(domain_of_operation(op, WHOLE_LINE), u));
        if (isnan(slope)) continue;
        check_derivatives(ctx, op, u, slope, bend);
        check_shape(op, u, slope, bend);
    }
}

int main(void) {
    Context ctx = {0};
    for (Op op = 0; op < OP_COUNT; op++) {
        const int before = failures;
        if (operators[op].function) check_function(&ctx, op);
        if (failures > before) printf("those were for %s\n", operators[op].name);
    }
    context_free(&ctx);
    return failures > 0;
}
