/* A continuous function has an optimum on a region that is closed, bounded and not empty (Weierstrass). It is
 * enough that the points no worse than some feasible one are such a region. */
#include "analysis/growth.h"

#include "analysis/kkt_system.h"
#include "plan/classify.h"

/* A variable that occurs nowhere need not be bounded. */
static bool is_compact(const Conditions *c, const Interval *box) {
    EACH (Expr, e, c->order)
        if (op_of(c->g, *e) == OP_VAR && !is_bounded(box[node_of(c->g, *e)->index])) return false;
    return !(flaws_under(c) & (MAY_JUMP | MAY_HAVE_POLE));
}

static bool applies_weierstrass(Analysis *a) {
    Model *model = a->model;
    const Place place = place_in_row(model, -1, NO_EXPR);
    const char *name = row_name(model, -1);
    if (a->feasible.verdict != YES || has_disjunctions(model)) return false;
    Interval *box = copy_box(a->ctx, a->box, model->variables.count);
    Conditions c = conditions_of(model, ALL_ROWS);
    add_objective(&c, model);
    confine(a, &c, box);
    if (is_compact(&c, box)) {
        CONCLUDE(a, attained, YES, "compact region", place,
                 "the region is closed, bounded and not empty, and %s is continuous on it", name);
        return true;
    }
    const double value = values_at(model, a->feasible_point)[model->objective],
                 level = value + sense_of(model) * 1e-3 * (1 + fabs(value));
    LAST(c.list).allowed =
        model->maximizes ? (Interval){level, HUGE_VAL} : (Interval){-HUGE_VAL, level};
    const bool is_coercive = isfinite(level) && confine(a, &c, box);
    if (!isfinite(level) || !is_compact(&c, box)) return false;
    if (is_coercive)
        CONCLUDE(a, attained, YES, "coercive", place,
                 "%s is continuous, and grows worse without bound as the variables do", name);
    else
        CONCLUDE(
            a, attained, YES, "bounded level set", place,
            "the feasible points with %s %s %.7g are a closed and bounded set that is not empty",
            name, model->maximizes ? ">=" : "<=", level);
    return true;
}

static bool follows_from_solve(Analysis *a) {
    const Trial *trial = optimum_of(a);
    const Place place = place_in_row(a->model, -1, NO_EXPR);
    const char *name = row_name(a->model, -1);
    if (trial->is_settled)
        CONCLUDE(a, attained, YES, "bounded objective", place,
                 "a solve's multipliers bound %s, to 1e-8, and a linear or quadratic function "
                 "attains its bound on a polyhedron (Frank and Wolfe)",
                 name);
    else if (trial->status == OG_UNBOUNDED && trial->ray && has_linear_region(a->model) &&
             (node_of(&a->model->graph, a->model->objective)->degree <= 1 ||
              (a->has_convex_objective &&
               node_of(&a->model->graph, a->model->objective)->degree == 2)))
        CONCLUDE(a, attained, NO, "ray", place,
                 "%s improves without bound along the feasible direction (%s)", name,
                 point_text(a->model, NULL, trial->ray));
    else if (trial->status == OG_NOT_ATTAINED)
        CONCLUDE(a, attained, NO, "ratio", place, "%s only tends to its bound", name);
    return a->attained.verdict != UNKNOWN;
}

static void judge_uniqueness(Analysis *a, bool is_isolated) {
    const Place place = place_in_row(a->model, -1, NO_EXPR);
    if (a->convex.verdict == YES && a->strictly_convex.verdict == YES)
        CONCLUDE(a, unique, YES, "strict convexity", place,
                 "halfway between two optima would be a better point");
    else if (is_isolated)
        CONCLUDE(a, unique, YES, "isolated KKT point", place,
                 "the optima of a convex model are a convex set, and interval Newton finds no "
                 "second one next to the first");
    else CONCLUDE(a, unique, UNKNOWN, "none", place, "no rule excludes a second optimum");
}

/* Intervals come before a solve, whose tolerance can hide a slight slope. */
static void judge_attainment(Analysis *a, bool has_kkt_point) {
    const Place place = place_in_row(a->model, -1, NO_EXPR);
    if (a->feasible.verdict == NO)
        CONCLUDE(a, attained, NO, "infeasible", NOWHERE, "no point is feasible");
    else if (!node_of(&a->model->graph, a->model->objective)->degree)
        CONCLUDE(a, attained, a->feasible.verdict, "feasible", NOWHERE,
                 "any feasible point will do");
    else if (applies_weierstrass(a) || proves_no_optimum(a)) return;
    else if (has_kkt_point)
        CONCLUDE(a, attained, YES, "KKT point", place,
                 "interval Newton proves that there is a KKT point, and the model is convex");
    else if (!follows_from_solve(a))
        CONCLUDE(a, attained, UNKNOWN, "none", place, "%s",
                 a->feasible.verdict == YES
                     ? "neither the region nor a level set is proved closed and bounded"
                     : "no feasible point is proved");
}

void judge_existence(Analysis *a) {
    bool is_alone = false;
    const bool is_small = a->model->variables.count <= 300;
    const bool has_kkt_point = a->convex.verdict == YES && a->feasible.verdict != NO && is_small &&
                               optimum_of(a)->status == OG_OPTIMAL &&
                               proves_kkt_point(a, optimum_of(a), &is_alone);
    judge_attainment(a, has_kkt_point);
    judge_uniqueness(a, has_kkt_point && is_alone && a->attained.verdict == YES);
}
