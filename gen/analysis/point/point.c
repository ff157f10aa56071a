/* From the conditions to a verdict, with a reason for each step. */
#include "analysis/point/local.h"

#include "model/kinks.h"
#include "model/rebuild.h"

const char *word_for_kind(PointKind kind) {
    static const char *const words[] = {"inconclusive", "minimum", "maximum", "saddle",
                                        "not_stationary"};
    return words[kind];
}

#define SAY(l, p, rule, member, ...)                                                               \
    add_reason((l)->a->ctx, &(p)->reasons, rule, place_of((l)->a->model, member), __VA_ARGS__)
enum { OBJECTIVE = 1 << 30 };

/* As opposed to what stands for a kink. */
static bool is_own(const Model *model, int member) {
    return member < 0 ? -1 - member < model->variables.count : member < model->constraints.count;
}

static Place place_of(const Model *model, int member) {
    if (!is_own(model, member)) return place_in_row(model, -1, NO_EXPR);
    return member < 0 ? family_of(&model->variable_families, -1 - member)->place
                      : place_in_row(model, member, NO_EXPR);
}

static const char *member_text(const Local *l, int member) {
    return member < 0 ? format(l->a->ctx, "the bound of %s", variable_name(l->model, -1 - member))
                      : row_name(l->model, member);
}

static PointKind best_kind(const Model *model) { return model->maximizes ? MAXIMUM : MINIMUM; }
static PointKind worst_kind(const Model *model) { return model->maximizes ? MINIMUM : MAXIMUM; }

static void record_multipliers(const Local *l, Point *p, double weight) {
    p->weight = weight;
    p->complementarity = 0;
    p->duals = NEW_ARRAY(l->a->ctx, double, l->model->constraints.count);
    p->reduced_costs = NEW_ARRAY(l->a->ctx, double, l->n);
    EACH (Tight, t, l->tight) {
        const double multiplier = sense_of(l->model) * t->multiplier / t->length + 0.0;
        *(t->member < 0 ? &p->reduced_costs[-1 - t->member] : &p->duals[t->member]) = multiplier;
        if (t->side) p->complementarity = fmax(fabs(multiplier * t->slack), p->complementarity);
    }
}

/* Without some such condition, an optimum need not be a KKT point, nor curve the right way. */
static bool is_qualified(const Local *l, const Point *p) {
    bool is_linear = true;
    EACH (Tight, t, l->tight) is_linear &= t->is_linear;
    return is_linear || p->licq == YES;
}

static void judge_independence(const Local *l, Point *p) {
    int place;
    p->licq = are_independent(l, false, &place);
    if (place >= 0) {
        const Tight *t = &l->tight.items[place];
        SAY(l, p, "LICQ", t->member, "the gradient of %s is %s", member_text(l, t->member),
            t->count ? "a combination of the other active ones" : "zero");
    } else if (p->licq != YES) {
        SAY(l, p, "LICQ", OBJECTIVE,
            p->licq ? "the active gradients outnumber their variables"
                    : "the active gradients are too many to test for independence");
    }
}

static void name_wrong_signs(Local *l, Point *p) {
    double miss;
    Ints wrong = {0};
    bool is_opposite = true;
    const bool is_lifted = l->model != l->a->model;
    if (is_lifted || !finds_multipliers(l, true, &miss)) {
        SAY(l, p, "KKT", OBJECTIVE,
            is_lifted ? "no choice of slopes at the kinks balances the gradient of %s"
            : l->tight.count
                ? "the gradient of %s is no combination of the active constraints' gradients"
                : "the gradient of %s is not zero",
            row_name(l->model, -1));
        p->duals = p->reduced_costs = NULL;
        return;
    }
    record_multipliers(l, p, 1);
    EACH (Tight, t, l->tight) {
        if (t->side * t->multiplier < 0) PUSH(l->a->ctx, wrong, t->member);
        is_opposite &= t->side * t->multiplier <= 0;
    }
    SAY(l, p, "KKT", wrong.count ? wrong.items[0] : OBJECTIVE,
        "the gradients balance only with the wrong sign for %s%s", names_text(l->model, &wrong),
        is_opposite ? format(l->a->ctx, "; this is a KKT point for %s",
                             l->model->maximizes ? "minimize" : "maximize")
                    : "");
}

/* The limit is the one that the check of a solver's answer sets. */
static void tell_if_little_is_at_stake(const Local *l, Point *p) {
    const double gain = linear_gain(l);
    if (gain <= 1e-5 * fmax(fabs(l->value[l->model->objective]), 1))
        SAY(l, p, "first order", OBJECTIVE,
            "but %s gains at most %.2g to first order, so a solver may well stop here; a flat or "
            "degenerate optimum can be further off than --tol",
            row_name(l->model, -1), gain);
}

static void judge_without_multipliers(Local *l, Point *p) {
    p->is_fritz_john = p->licq != YES && finds_abnormal_multipliers(l);
    if (p->is_fritz_john) record_multipliers(l, p, 0);
    else name_wrong_signs(l, p);
    int place;
    bool has_curved_equation = false;
    EACH (Tight, t, l->tight) has_curved_equation |= !t->side && !t->is_linear;
    const bool is_smooth = !(l->flaws & (MAY_KINK | MAY_JUMP));
    if (is_smooth && (!has_curved_equation || are_independent(l, true, &place) == YES))
        p->direction = feasible_descent(l);
    const bool is_blocked = l->is_at_edge && !(p->direction && allows_step(l, p->direction));
    if (is_blocked) p->direction = NULL;
    p->kind = is_smooth && !is_blocked && (p->direction || is_qualified(l, p)) ? NOT_STATIONARY
                                                                               : INCONCLUSIVE;
    if (p->is_fritz_john)
        SAY(l, p, "Fritz John", OBJECTIVE, "the active gradients cancel without the objective's%s",
            p->kind == INCONCLUSIVE ? ", so the point may be optimal without KKT multipliers" : "");
    if (!is_smooth)
        SAY(l, p, "none", OBJECTIVE,
            "a function has a kink or a jump here, so its gradient decides nothing");
    else if (is_blocked)
        SAY(l, p, "none", OBJECTIVE,
            "a function jumps or ceases to be defined here, which may bar the way to better "
            "points");
    if (p->direction)
        SAY(l, p, "Zoutendijk", OBJECTIVE, "%s improves along the feasible direction (%s)%s",
            row_name(l->model, -1), point_text(l->a->model, NULL, p->direction),
            has_curved_equation ? ", on a curve with that tangent" : "");
    if (p->kind == NOT_STATIONARY) tell_if_little_is_at_stake(l, p);
}

static bool is_decided_by_convexity(const Local *l, Point *p, const Bending *b) {
    Analysis *a = l->a;
    bool holds_integers = false, has_multipliers = false;
    for (int j = 0; j < a->model->variables.count; j++) holds_integers |= is_held_integer(a, j);
    EACH (Tight, t, l->tight) has_multipliers |= !t->is_linear && t->multiplier != 0;
    const bool is_convex = a->has_convex_objective && a->has_convex_rows;
    if (is_convex || (a->quasiconvex.verdict == YES && l->model == a->model &&
                      is_kkt_point_global(a->model, l->x, p->stationarity))) {
        p->kind = best_kind(a->model);
        p->is_global = !holds_integers;
        SAY(l, p, "convexity", OBJECTIVE, "a KKT point of a %s is a global %s%s",
            is_convex ? "convex model" : "quasi-convex model, where the gradient is not zero,",
            word_for_kind(p->kind), holds_integers ? " for these values of the integers" : "");
    } else if (b->is_straight || (a->has_convex_objective && !has_multipliers)) {
        p->kind = best_kind(a->model);
        SAY(l, p, "convexity", OBJECTIVE, "only linear constraints have multipliers, and %s is %s",
            row_name(a->model, -1), a->model->maximizes ? "concave" : "convex");
    } else if (a->has_opposite_objective && !b->presses && !has_multipliers) {
        p->kind = worst_kind(a->model);
        SAY(l, p, "convexity", OBJECTIVE, "%s is %s, and no inequality has a multiplier",
            row_name(a->model, -1), a->model->maximizes ? "convex" : "concave");
    }
    return p->kind != INCONCLUSIVE;
}

/* Dependent constraints may leave no room to move off an inequality that has a multiplier. */
static bool has_ascent(const Local *l, const Point *p) {
    if (p->licq == YES) return true;
    Local turned = *l;
    turned.gradient = NEW_ARRAY(l->a->ctx, double, l->n);
    for (int j = 0; j < l->n; j++) turned.gradient[j] = -l->gradient[j];
    return feasible_descent(&turned) != NULL;
}

static void judge_valley(const Local *l, Point *p, double *direction) {
    p->is_kkt = p->is_fritz_john = false;
    SAY(l, p, "KKT", OBJECTIVE, "%s has a slope along (%s), which no error in the point explains",
        row_name(l->model, -1), point_text(l->a->model, NULL, direction));
    if (!is_qualified(l, p) || !allows_step(l, direction)) return;
    p->kind = NOT_STATIONARY;
    p->direction = direction;
    tell_if_little_is_at_stake(l, p);
}

static void judge_curvature(const Local *l, Point *p, Bending b) {
    const Model *model = l->model;
    const char *up = model->maximizes ? "downwards" : "upwards",
               *down = model->maximizes ? "upwards" : "downwards";
    p->has_inertia = b.is_known && model == l->a->model;
    p->inertia[0] = b.inertia[model->maximizes];
    p->inertia[1] = b.inertia[!model->maximizes];
    p->inertia[2] = b.inertia[2];
    const bool is_decided = is_decided_by_convexity(l, p, &b);
    if (b.falling && is_qualified(l, p) && !l->is_at_edge && p->kind != best_kind(model)) {
        p->direction = b.falling;
        const double size = og_largest(p->direction, l->n);
        for (int j = 0; j < l->n; j++) p->direction[j] = to_decimals(p->direction[j] / size, 12);
        SAY(l, p, "second order", OBJECTIVE,
            "the Lagrangian curves %s along the critical direction (%s), so there are better "
            "points nearby",
            down, point_text(l->a->model, NULL, p->direction));
    }
    if (is_decided) return;
    if (b.rises_always) {
        p->kind = best_kind(model);
        if (b.free)
            SAY(l, p, "second order", OBJECTIVE,
                "the Lagrangian curves %s along every critical direction", up);
        else
            SAY(l, p, "first order", OBJECTIVE,
                "the constraints with multipliers leave no critical direction");
    } else if (b.falls_always && !b.presses) {
        p->kind = worst_kind(model);
        SAY(l, p, "second order", OBJECTIVE, "it curves %s along every critical direction", down);
    } else if (p->direction && (b.rises_somewhere || (b.presses && has_ascent(l, p)))) {
        p->kind = SADDLE;
        SAY(l, p, "second order", OBJECTIVE, "there are worse points too, %s",
            b.rises_somewhere ? format(l->a->ctx, "where it curves %s", up)
                              : "away from the active inequalities");
    } else {
        SAY(l, p, "none", OBJECTIVE,
            l->flaws || l->is_at_edge ? "a function has no second derivative here"
            : p->direction ? "second order cannot tell whether there are worse points too"
            : !b.is_known
                ? "the Hessian is not shown to be definite, and is too large to examine further"
            : b.falling && !p->direction
                ? "the multipliers are not unique, so their Hessian decides nothing"
                : "the Lagrangian is flat along a critical direction, so second order cannot "
                  "decide");
    }
}

/* At a kink, the rewritten model has the multipliers. Its new variables come from a solve with the others fixed. */
static Local with_kinks_rewritten(Local l) {
    Model *smooth = lift_kinks(l.model);
    if (smooth == l.model) return l;
    Model *fixed = rebuild_model(smooth, NULL, NULL, NULL);
    for (int j = 0; j < l.n; j++)
        fixed->variables.items[j].lower = fixed->variables.items[j].upper =
            ex_number(&fixed->graph, l.x[j]);
    for (int i = 0; i < l.model->constraints.count; i++) {
        Constraint *c = &fixed->constraints.items[i];
        const double written = l.value[l.model->constraints.items[i].body];
        c->lower = ex_binary(&fixed->graph, OP_MIN, c->lower, ex_number(&fixed->graph, written));
        c->upper = ex_binary(&fixed->graph, OP_MAX, c->upper, ex_number(&fixed->graph, written));
    }
    const Trial heights = l.a->solve(l.a->user, fixed, true);
    const Local lifted = heights.status == OG_OPTIMAL ? local_model(l.a, smooth, heights.x) : l;
    return lifted.violated.count ? l : lifted;
}

static void refuse_point(const Local *l, Point *p) {
    const int first = l->violated.count ? l->violated.items[0] : OBJECTIVE;
    p->kind = NOT_STATIONARY;
    if (first == OBJECTIVE)
        SAY(l, p, "feasibility", first, "%s is undefined here", row_name(l->model, -1));
    else
        SAY(l, p, "feasibility", first, "the point violates %s%s",
            first < 0 ? "the declaration of " : "", names_text(l->model, &l->violated));
}

Point judge_point(Analysis *a, const double *x) {
    Local l = local_model(a, a->model, x);
    Point p = {x, l.value, !l.violated.count && isfinite(l.value[a->model->objective]),
               .violated = l.violated};
    EACH (Tight, t, l.tight) PUSH(a->ctx, p.active, t->member);
    if (p.active.count) sort_ints(p.active.items, p.active.count);
    judge_independence(&l, &p);
    if (!p.is_feasible) {
        refuse_point(&l, &p);
        return p;
    }
    if (has_disjunctions(a->model)) {
        SAY(&l, &p, "none", OBJECTIVE, "the conditions are not defined for a choice between cases");
        return p;
    }
    for (int j = 0; j < a->model->variables.count; j++) {
        if (!is_held_integer(a, j)) continue;
        SAY(&l, &p, "integer", -1 - j,
            "the integer variables are held fixed, as if by their bounds");
        break;
    }
    if (l.flaws & MAY_KINK) l = with_kinks_rewritten(l);
    if (l.flaws & MAY_HAVE_POLE) {
        SAY(&l, &p, "none", OBJECTIVE, "a gradient is not finite here");
        return p;
    }
    p.is_kkt = p.is_fritz_john = finds_multipliers(&l, false, &p.stationarity);
    if (!p.is_kkt) {
        judge_without_multipliers(&l, &p);
        return p;
    }
    const Bending bending = bending_at(&l);
    record_multipliers(&l, &p, 1);
    if (bending.sliding) judge_valley(&l, &p, bending.sliding);
    else judge_curvature(&l, &p, bending);
    return p;
}
