/* Nothing here looks at a dictionary or at the coefficients that a method was given. */
#include "exact/check.h"

static Fraction body_at(const ExactProblem *p, int i, mpq_srcptr x) {
    return kept_value(p->in, p->model->constraints.items[i].body, x);
}

static Limits row_limits(const ExactProblem *p, int i) {
    const Constraint *c = &p->model->constraints.items[i];
    return limits_of(p->model, c->lower, c->upper, NOWHERE);
}

static Limits column_limits(const ExactProblem *p, int j) {
    const Variable *v = &p->model->variables.items[j];
    return limits_of(p->model, v->lower, v->upper, NOWHERE);
}

static Fraction worse_of(Context *ctx, Fraction worst, Limits limits, Fraction value) {
    if (!worst || !value) return NULL;
    const int side = side_outside(limits, value);
    if (!side) return worst;
    Fraction violation = q_signed(ctx, side, q_sub(ctx, value, limit_towards(limits, side)));
    return mpq_cmp(violation, worst) > 0 ? violation : worst;
}

Fraction exact_violation(const ExactProblem *p, mpq_srcptr x) {
    Context *ctx = p->model->ctx;
    Fraction worst = q_whole(ctx, 0);
    for (int j = 0; j < p->model->variables.count; j++)
        worst = worse_of(ctx, worst, column_limits(p, j), x + j);
    for (int i = 0; i < p->model->constraints.count; i++)
        worst = worse_of(ctx, worst, row_limits(p, i), body_at(p, i, x));
    return worst;
}

static bool is_feasible(const ExactProblem *p, mpq_srcptr x) {
    Fraction violation = exact_violation(p, x);
    return violation && !mpq_sgn(violation);
}

/* A positive multiplier needs its value on the lower limit, and a negative one on the upper. */
static bool is_held(Limits limits, Fraction value, int multiplier_sign) {
    return !multiplier_sign || is_at(value, limit_towards(limits, -multiplier_sign));
}

/* The objective's gradient in `reduced` becomes the reduced costs. */
static bool is_stationary(const ExactProblem *p, mpq_ptr reduced, bool maximizes,
                          const ExactAnswer *answer) {
    const Model *model = p->model;
    Context *ctx = model->ctx;
    const int sense = maximizes ? -1 : 1;
    if (!answer->duals || !is_feasible(p, answer->x)) return false;
    for (int i = 0; i < model->constraints.count; i++) {
        Fraction dual = answer->duals + i;
        if (!mpq_sgn(dual)) continue;
        Fraction body = add_exact_gradient(p->in, model->constraints.items[i].body, answer->x,
                                           q_signed(ctx, -1, dual), reduced);
        if (!is_held(row_limits(p, i), body, sense * mpq_sgn(dual))) return false;
    }
    for (int j = 0; j < model->variables.count; j++)
        if (!is_held(column_limits(p, j), answer->x + j, sense * mpq_sgn(reduced + j)))
            return false;
    return true;
}

mpq_ptr reduced_costs_if_optimal(const ExactProblem *p, Expr objective, bool maximizes,
                                 const ExactAnswer *answer) {
    Context *ctx = p->model->ctx;
    mpq_ptr reduced = new_rationals(ctx, p->model->variables.count);
    if (!add_exact_gradient(p->in, objective, answer->x, q_whole(ctx, 1), reduced)) return NULL;
    return is_stationary(p, reduced, maximizes, answer) ? reduced : NULL;
}

bool is_out_of_reach(const ExactProblem *p, Fraction level, int sign, const ExactAnswer *nearest) {
    Context *ctx = p->model->ctx;
    const int n = p->model->variables.count;
    const Expr parts[] = {p->ratio.numerator, p->ratio.denominator};
    const Fraction weights[] = {q_whole(ctx, sign), q_signed(ctx, -sign, level)};
    mpq_ptr slope = new_rationals(ctx, n + 1), excess = slope + n;
    for (int k = 0; k < COUNT_OF(parts); k++)
        add_product(excess, weights[k],
                    add_exact_gradient(p->in, parts[k], nearest->x, weights[k], slope));
    return mpq_sgn(excess) == sense_of(p->model) &&
           is_stationary(p, slope, p->model->maximizes, nearest);
}

bool is_pole(const ExactProblem *p, mpq_srcptr x, mpq_srcptr pole) {
    if (!is_feasible(p, x) || !is_feasible(p, pole) ||
        mpq_sgn(kept_value(p->in, p->ratio.denominator, pole)))
        return false;
    Fraction above = kept_value(p->in, p->ratio.numerator, pole),
             below = kept_value(p->in, p->ratio.denominator, x);
    return mpq_sgn(above) * mpq_sgn(below) == -sense_of(p->model);
}

bool are_complementary(const ExactProblem *p, mpq_srcptr x) {
    EACH (Pair, pair, p->model->pairs) {
        Fraction partner = kept_value(p->in, pair->partner, x),
                 body = body_at(p, pair->constraint, x);
        if (!partner || !body || !is_held(row_limits(p, pair->constraint), body, mpq_sgn(partner)))
            return false;
    }
    return true;
}

/* A feasible x has sum y (body(x) - limit) >= 0, so that sum must be negative all over the box. */
bool is_farkas_proof(const ExactProblem *p, mpq_srcptr y) {
    const Model *model = p->model;
    Context *ctx = model->ctx;
    const int n = model->variables.count;
    mpq_ptr origin = new_rationals(ctx, 2 * n + 1), slope = origin + n, highest = slope + n;
    for (int i = 0; i < model->constraints.count; i++) {
        if (!mpq_sgn(y + i)) continue;
        Fraction limit = limit_towards(row_limits(p, i), -mpq_sgn(y + i));
        Fraction constant =
            add_exact_gradient(p->in, model->constraints.items[i].body, origin, y + i, slope);
        if (!limit || !constant) return false;
        add_product(highest, y + i, q_sub(ctx, constant, limit));
    }
    for (int j = 0; j < n; j++) {
        if (!mpq_sgn(slope + j)) continue;
        Fraction limit = limit_towards(column_limits(p, j), mpq_sgn(slope + j));
        if (!limit) return false;
        add_product(highest, slope + j, limit);
    }
    return mpq_sgn(highest) < 0;
}

static mpq_ptr step_from(const ExactProblem *p, mpq_srcptr x, mpq_srcptr ray) {
    mpq_ptr next = new_rationals(p->model->ctx, p->model->variables.count);
    for (int j = 0; j < p->model->variables.count; j++) mpq_add(next + j, x + j, ray + j);
    return next;
}

static bool is_open_towards(Limits limits, int sign) {
    return !sign || !limit_towards(limits, sign);
}

/* A quadratic, or a ratio of affine functions, that gains the same in two steps is linear. A ratio
 * tends to a limit if the reciprocal of its distance from that is linear. */
bool is_improving_ray(const ExactProblem *p, mpq_srcptr x, mpq_srcptr ray, Fraction limit) {
    const Model *model = p->model;
    Context *ctx = model->ctx;
    mpq_srcptr next = step_from(p, x, ray);
    if (!is_feasible(p, x)) return false;
    for (int j = 0; j < model->variables.count; j++)
        if (!is_open_towards(column_limits(p, j), mpq_sgn(ray + j))) return false;
    for (int i = 0; i < model->constraints.count; i++)
        if (!is_open_towards(row_limits(p, i), mpq_cmp(body_at(p, i, next), body_at(p, i, x))))
            return false;
    Fraction first = kept_value(p->in, model->objective, x),
             second = kept_value(p->in, model->objective, next),
             third = kept_value(p->in, model->objective, step_from(p, next, ray));
    if (!first || !second || !third) return false;
    Fraction gain = q_sub(ctx, second, first);
    if (mpq_sgn(gain) != -sense_of(model)) return false;
    if (!limit) return mpq_equal(gain, q_sub(ctx, third, second));
    return mpq_equal(q_mul(ctx, gain, q_sub(ctx, limit, third)),
                     q_mul(ctx, q_sub(ctx, third, second), q_sub(ctx, limit, first)));
}
