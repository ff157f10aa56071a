/* A function is quasi-convex if its level sets are convex. That is enough for a convex region; and where the
 * objective's gradient does not vanish, for a KKT point to be a global optimum (Arrow and Enthoven, 1961). */
#include "analysis/analysis.h"

#include "algebra/evaluate.h"
#include "analysis/narrowing.h"
#include "plan/convexity/hessian_bounds.h"
#include "plan/convexity/rules.h"

/* A denominator often has its sign from the linear constraints, and not from the bounds. */
static Prover *prover_on_linear_region(Model *model, const Interval *bounds, double effort) {
    Interval *box = copy_box(model->ctx, bounds, model->variables.count);
    Conditions linear = conditions_of(model, LINEAR_ROWS);
    const bool has_points = narrows(&linear, box, model->variables.count, IN_PASSING);
    end_conditions(&linear);
    return new_prover(model, model->inputs.items, has_points ? box : bounds, effort);
}

/* The rule by which sign * e is quasi-convex, or -1. */
static int rule_of_levels(Prover *p, Expr e, int sign) {
    if (p->facts[e].flags & (sign > 0 ? QUASICONVEX : QUASICONCAVE)) return p->facts[e].rule;
    const Curving c = examine_function(p, e, sign);
    return c.verdict == YES ? c.rule : -1;
}

/* The first row that has none, or -1. Those that need more than convexity go to `reasons`, unless it is NULL. */
static int first_doubtful_row(Prover *p, Reasons *reasons) {
    const Model *model = p->model;
    const Family *cited = NULL;
    for (int i = 0; i < model->constraints.count; i++) {
        const Constraint *c = &model->constraints.items[i];
        const Interval limits = between_bounds(p->range, c->lower, c->upper);
        for (int sign = 1; sign >= -1 && degree_of_row(model, i) > 1; sign -= 2) {
            if (isinf(sign > 0 ? limits.high : limits.low)) continue;
            const int rule = rule_of_levels(p, c->body, sign);
            if (rule < 0) return i;
            if (!reasons || reasons->count > 10 ||
                cited == family_of(&model->constraint_families, i))
                continue;
            cited = family_of(&model->constraint_families, i);
            add_reason(model->ctx, reasons, rule_texts[rule].name, cited->place,
                       "%s leaves a convex region: %s", cited->name, rule_texts[rule].meaning);
        }
    }
    return -1;
}

static bool refutes_levels(Analysis *a, int row, int sign) {
    Model *model = a->model;
    Sketch sketch;
    begin_sketch(&sketch, &model->graph,
                 enclose_graph(&model->graph, (Leaves){a->box, model->inputs.items}));
    const Expr function =
        ex_scale(&sketch.graph, sign, copy_to_sketch(&sketch, root_of_row(model, row)));
    const int n = sketch.box.count;
    double *ends = NEW_ARRAY(a->ctx, double, 2 * (size_t)n);
    if (sketch.has_open_inputs || !finds_hump(&sketch, function, true, NULL, ends, ends + n))
        return false;
    Ints variables = {0};
    for (int j = 0; j < n; j++) PUSH(a->ctx, variables, source_variable(&sketch, j));
    CONCLUDE(a, quasiconvex, NO, "witness", place_in_row(model, row, NO_EXPR),
             "halfway between (%s) and (%s), %s is %s than at both",
             point_text(model, &variables, ends), point_text(model, &variables, ends + n),
             row_name(model, row), sign > 0 ? "higher" : "lower");
    return true;
}

static bool refutes_row(Analysis *a, const Prover *p, int row) {
    const Constraint *c = &a->model->constraints.items[row];
    const Interval limits = between_bounds(p->range, c->lower, c->upper);
    return (isfinite(limits.high) && refutes_levels(a, row, 1)) ||
           (isfinite(limits.low) && refutes_levels(a, row, -1));
}

void judge_quasiconvexity(Analysis *a) {
    Model *model = a->model;
    const Place place = place_in_row(model, -1, NO_EXPR);
    if (a->convex.verdict == YES) {
        CONCLUDE(a, quasiconvex, YES, "convex", place, "the model is convex");
        return;
    }
    bool has_integers = false;
    for (int j = 0; j < model->variables.count; j++)
        has_integers |= is_held_integer(a, j) && ceil(a->box[j].low) < floor(a->box[j].high);
    if (has_integers || has_disjunctions(model)) {
        CONCLUDE(a, quasiconvex, has_integers ? NO : UNKNOWN, has_integers ? "integer" : "none",
                 place, "the model has %s",
                 has_integers ? "integer variables" : "a choice between cases");
        return;
    }
    Prover *p = prover_on_linear_region(model, a->box, THOROUGHLY / 4.0);
    Reasons reasons = {0};
    const int rule = rule_of_levels(p, model->objective, sense_of(model));
    if (rule >= 0 && model->has_objective)
        add_reason(a->ctx, &reasons, rule_texts[rule].name, place, "%s is quasi-%s: %s",
                   row_name(model, -1), model->maximizes ? "concave" : "convex",
                   rule_texts[rule].meaning);
    const int row = a->has_convex_rows ? -1 : first_doubtful_row(p, &reasons);
    if (rule >= 0 && row < 0) a->quasiconvex = (Finding){YES, reasons};
    else if (!(rule < 0 && refutes_levels(a, -1, sense_of(model))) &&
             !(row >= 0 && refutes_row(a, p, row)))
        CONCLUDE(a, quasiconvex, UNKNOWN, "none", place_in_row(model, rule < 0 ? -1 : row, NO_EXPR),
                 "no rule proves that the level sets of %s are convex",
                 row_name(model, rule < 0 ? -1 : row));
    end_prover(p);
}

static bool can_worsen(const Prover *p, const double *x, double miss) {
    const Graph *g = &p->model->graph;
    double *adjoint = NEW_ARRAY(g->ctx, double, g->nodes.count + p->model->variables.count),
           *slope = adjoint + g->nodes.count;
    adjoint[p->model->objective] = 1;
    evaluate_gradient(g, values_at(p->model, x), adjoint, false, slope);
    for (int j = 0; j < p->model->variables.count; j++) {
        const double rise = sense_of(p->model) * slope[j],
                     room = rise > 0 ? p->box[j].high - x[j] : x[j] - p->box[j].low;
        if (fabs(rise) * fmin(room, 1) > fmax(1e3 * miss, 1e-3)) return true;
    }
    return false;
}

bool is_kkt_point_global(Model *model, const double *x, double miss) {
    const Graph *g = &model->graph;
    bool is_linear = node_of(g, model->objective)->degree <= 1;
    EACH (Constraint, c, model->constraints) {
        if (is_equality(c) && node_of(g, c->body)->degree > 1) return false;
        is_linear &= node_of(g, c->body)->degree <= 1;
    }
    if (is_linear) return true;
    Prover *p =
        prover_on_linear_region(model, box_of_bounds(model, model->inputs.items, true), IN_PASSING);
    const int sense = sense_of(model);
    const bool is_global =
        (examine_function(p, model->objective, sense).verdict == YES ||
         (p->facts[model->objective].flags & (sense > 0 ? QUASICONVEX : QUASICONCAVE) &&
          can_worsen(p, x, miss))) &&
        first_doubtful_row(p, NULL) < 0;
    end_prover(p);
    return is_global;
}
