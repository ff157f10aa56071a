/* Each claim about a ratio comes down to claims about linear programs over the same region, and
 * those have their check already. */
#include "report/fractional.h"

#include "algebra/evaluate.h"
#include "model/rebuild.h"
#include "plan/ratio.h"

typedef struct {
    Outcome *o;
    Model *model; /* a copy, whose objective is replaced */
    Ratio ratio;
    const double *x, *direction;
} Evidence;

static double *copy_of(Context *ctx, const double *values, int count) {
    double *copy = NEW_ARRAY(ctx, double, count);
    og_copy(copy, values, count);
    return copy;
}

/* An affine function's value at a point, or its slope along a direction; zero within rounding. */
static double measure(const Evidence *e, Expr form, const double *x, bool is_point) {
    const Model *model = e->model;
    const int n = model->variables.count;
    double *gradient = NEW_ARRAY(model->ctx, double, n),
           *adjoint = NEW_ARRAY(model->ctx, double, model->graph.nodes.count);
    const double *at_zero = values_at(model, gradient);
    adjoint[form] = 1;
    evaluate_gradient(&model->graph, at_zero, adjoint, false, gradient);
    double sum = is_point ? at_zero[form] : 0, terms = fabs(sum);
    for (int j = 0; j < n; j++) {
        sum += gradient[j] * x[j];
        terms += fabs(gradient[j] * x[j]);
    }
    return fabs(sum) <= 1e-11 * terms ? 0 : sum;
}

/* The claim that x, with the ray or with the answer's duals, settles the program with this objective. */
static Outcome linear_outcome(const Evidence *e, Expr objective, og_status claim) {
    Model *model = e->model;
    const int n = model->variables.count, m = model->constraints.count;
    Solver *solver = NEW(model->ctx, Solver);
    model->objective = objective;
    *solver = (Solver){model, model, &methods[SIMPLEX]};
    Outcome linear = {solver, model, claim, .tolerance = e->o->tolerance};
    linear.answer = (og_answer){copy_of(model->ctx, e->x, n), NEW_ARRAY(model->ctx, double, m),
                                copy_of(model->ctx, e->direction, n), .culprit = -1,
                                .has_ray = claim == OG_UNBOUNDED};
    if (claim == OG_OPTIMAL) {
        og_copy(linear.answer.duals, e->o->answer.duals, m);
        lagrangian_slope(&linear, values_at(model, e->x), 1, false, linear.answer.reduced_costs);
    }
    verify_outcome(&linear);
    return linear;
}

/* Along the ray the ratio tends to lambda, while N - lambda D is on the worse side of 0 everywhere. */
static const char *explain_limit(const Evidence *e) {
    Graph *g = &e->model->graph;
    const Ratio r = e->ratio;
    const double growth = measure(e, r.denominator, e->direction, false),
                 sign = copysign(1, growth), sense = sense_of(e->model);
    if (growth == 0) return NULL;
    const double lambda = measure(e, r.numerator, e->direction, false) / growth;
    const Expr gap = ex_scale(g, sign, ex_sub(g, r.numerator, ex_scale(g, lambda, r.denominator)));
    e->o->ray = linear_outcome(e, ex_scale(g, -sense * sign, r.denominator), OG_UNBOUNDED).ray;
    const Outcome least = linear_outcome(e, gap, OG_OPTIMAL);
    if (!e->o->ray || least.status != OG_OPTIMAL || !(sense * least.answer.objective > 0))
        return NULL;
    e->o->answer.objective = lambda + measure(e, r.offset, e->x, true);
    return format(g->ctx,
                  "the %s is %.9g, but it is not attained: the ratio only tends to it along a ray, "
                  "on which the denominator grows without end",
                  sense > 0 ? "infimum" : "supremum", e->o->answer.objective + 0.0);
}

static const char *explain_ray(const Evidence *e) {
    const double denominator = measure(e, e->ratio.denominator, e->x, true);
    if (denominator == 0) return NULL;
    const Expr objective = ex_scale(&e->model->graph, copysign(1, denominator), e->ratio.numerator);
    e->o->ray = linear_outcome(e, objective, OG_UNBOUNDED).ray;
    return e->o->ray ? "the ratio improves without end along a ray on which its denominator is "
                       "constant"
                     : NULL;
}

static bool is_feasible_point(const Evidence *e, double *x) {
    const Outcome at = {e->o->solver, e->model, .answer.x = x, .value = values_at(e->model, x)};
    return largest_violation(&at, 2e-4) <= accuracy_of(e->o);
}

/* The denominator is zero on a feasible segment, where the numerator is not. */
static const char *explain_pole(const Evidence *e) {
    Context *ctx = e->model->ctx;
    const int n = e->model->variables.count;
    double *end = copy_of(ctx, e->x, n);
    for (int j = 0; j < n; j++) end[j] += e->direction[j];
    const double from = measure(e, e->ratio.denominator, e->x, true),
                 to = measure(e, e->ratio.denominator, end, true);
    if (to == 0 || from / to > 0 || !is_feasible_point(e, e->o->answer.x) ||
        !is_feasible_point(e, end))
        return NULL;
    const double numerator =
        measure(e, e->ratio.numerator, e->x, true) +
        from / (from - to) * measure(e, e->ratio.numerator, e->direction, false);
    if (from == 0 ? !(sense_of(e->model) * numerator / to < 0) : numerator == 0) return NULL;
    if (from == 0)
        return "the denominator vanishes on the edge of the feasible region, and the ratio is "
               "unbounded next to that; a constraint can keep it away from zero";
    return format(ctx,
                  "the denominator changes sign over the feasible region: it is %.6g at one point "
                  "and %.6g at another, and the ratio is unbounded between them; a constraint can "
                  "keep it to one side of zero",
                  from, to);
}

static const char *explain_status(const Evidence *e) {
    const Expr denominator = e->ratio.denominator;
    if (e->o->status == OG_NOT_ATTAINED) return explain_limit(e);
    if (e->o->status == OG_UNBOUNDED)
        return measure(e, denominator, e->direction, false) == 0 ? explain_ray(e) : explain_pole(e);
    return measure(e, denominator, e->x, true) == 0
               ? "the denominator is zero all over the feasible region"
               : NULL;
}

void verify_fractional(Outcome *o) {
    if (o->status != OG_UNBOUNDED && o->status != OG_NOT_ATTAINED &&
        o->status != OG_EVALUATION_ERROR)
        return;
    const int n = o->model->variables.count;
    Evidence e = {o, rebuild_model(o->model, NULL, NULL, NULL), .x = o->answer.x,
                  copy_of(o->model->ctx, o->answer.reduced_costs, n)};
    e.ratio = split_ratio(e.model);
    o->message = explain_status(&e);
    o->message_place = o->message ? o->model->objective_family.place : NOWHERE;
    og_fill(o->answer.duals, 0, o->model->constraints.count);
    og_fill(o->answer.reduced_costs, 0, n);
    if (o->message) return;
    o->status = OG_NUMERICAL_ERROR;
    o->ray = NULL;
}
