/* A model is convex as it is written if its objective and each inequality curve the right way on the box
 * of its bounds, and its equations are linear. */
#include "analysis/analysis.h"

#include "algebra/joint.h"
#include "model/logic/logic.h"
#include "plan/convexity/rules.h"

enum { MOST_REASONS = 12 };

static const char *shape_word(int sign) { return sign > 0 ? "convex" : "concave"; }

static const char *without_zeros(const Model *model, const Curving *c) {
    Ints variables = {0};
    Reals values = {0};
    for (int k = 0; k < c->variables.count; k++) {
        if (c->from[k] == 0) continue;
        PUSH(model->ctx, variables, c->variables.items[k]);
        PUSH(model->ctx, values, c->from[k]);
    }
    return point_text(model, &variables, values.items);
}

static Reason reason_for(const Model *model, int row, const char *name, int sign,
                         const Curving *c) {
    Context *ctx = model->ctx;
    const Place place = place_in_row(model, row, c->term);
    if (c->verdict == UNKNOWN)
        return (Reason){"none",
                        format(ctx, "no rule proves that %s is %s, and no sample refutes it", name,
                               shape_word(sign)),
                        place};
    if (c->verdict == YES && c->term == NO_EXPR)
        return (Reason){"linear", format(ctx, "%s is linear", name), place};
    const char *why = c->verdict == YES ? rule_texts[c->rule].meaning
                      : c->to
                          ? format(ctx, "halfway between %s and %s, it lies %s its chord",
                                   format(ctx, "(%s)", point_text(model, &c->variables, c->from)),
                                   format(ctx, "(%s)", point_text(model, &c->variables, c->to)),
                                   sign > 0 ? "above" : "below")
                          : format(ctx, "in the direction (%s), its second derivative is %.7g",
                                   without_zeros(model, c), sign * c->curvature);
    return (Reason){
        rule_texts[c->rule].name,
        format(ctx, "%s is %s%s: %s", name, c->verdict == NO ? "not " : "", shape_word(sign), why),
        place};
}

/* What is refuted outweighs what is unknown, and that what is proved. */
static int weight_of(Verdict verdict) { return verdict == NO ? 2 : verdict == UNKNOWN; }

static void take_verdict(Finding *finding, Context *ctx, Verdict verdict, Reason reason) {
    if (weight_of(verdict) > weight_of(finding->verdict)) *finding = (Finding){verdict};
    if (verdict == finding->verdict && finding->reasons.count < MOST_REASONS)
        PUSH(ctx, finding->reasons, reason);
}

/* A lower limit on a probability is solved as one on its logarithm. */
static Curving examine_row(Prover *p, int i, int sign) {
    const Constraint *c = &p->model->constraints.items[i];
    const Interval limits = between_bounds(p->range, c->lower, c->upper);
    if (isinf(sign > 0 ? limits.high : limits.low)) return (Curving){YES, .term = NO_EXPR};
    if (sign < 0 && is_probability(&p->model->graph, c->body, NULL) &&
        p->facts[c->body].flags & LOG_CONCAVE)
        return (Curving){YES, BY_PREKOPA, c->body};
    return examine_function(p, c->body, sign);
}

static void judge_family(Analysis *a, Prover *p, const Family *family, Finding *rows) {
    Curving shown = {YES, .term = NO_EXPR};
    int shown_row = family->first, shown_sign = 1;
    for (int i = family->first; i < family->first + family->count && shown.verdict != NO; i++)
        for (int sign = 1; sign >= -1 && degree_of_row(a->model, i) > 1 &&
                           !a->model->constraints.items[i].is_logical;
             sign -= 2) {
            const Curving c = examine_row(p, i, sign);
            const bool tells_more = c.verdict == shown.verdict && c.term != NO_EXPR &&
                                    (shown.term == NO_EXPR || c.rule > shown.rule);
            if (weight_of(c.verdict) <= weight_of(shown.verdict) && !tells_more) continue;
            shown = c;
            shown_row = i;
            shown_sign = sign;
        }
    if (shown.term == NO_EXPR) return;
    const char *name = shown.verdict == YES && family->count > 1
                           ? format(a->ctx, "each of %s", family->name)
                           : row_name(a->model, shown_row);
    Reason reason = reason_for(a->model, shown_row, name, shown_sign, &shown);
    if (shown.verdict == YES && is_probability(&a->model->graph, shown.term, NULL))
        reason.text = format(a->ctx, "the logarithm of %s", reason.text);
    if (shown.verdict == NO && is_equality(&a->model->constraints.items[shown_row]))
        reason.text = format(a->ctx, "an equation must be linear, but %s", reason.text);
    if (shown.verdict == NO && a->witness.verdict != NO) a->witness = shown;
    take_verdict(rows, a->ctx, shown.verdict, reason);
}

static bool *nonlinear_variables(Prover *p) {
    Graph *g = &p->model->graph;
    const Summands terms = summands_of(&p->expansion, p->model->objective);
    Ints roots = {0}, order = {0};
    bool *is_nonlinear = NEW_ARRAY(g->ctx, bool, p->model->variables.count);
    EACH (Summand, term, terms)
        if (node_of(g, term->node)->degree > 1) PUSH(g->ctx, roots, term->node);
    graph_walk(g, roots.items, roots.count, NULL, NULL, &order);
    EACH (Expr, e, order)
        if (op_of(g, *e) == OP_VAR) is_nonlinear[node_of(g, *e)->index] = true;
    return is_nonlinear;
}

static void judge_strictness(Analysis *a, Prover *p, const Curving *objective) {
    const Model *model = a->model;
    const Place place = place_in_row(model, -1, NO_EXPR);
    const char *name = row_name(model, -1), *shape = shape_word(sense_of(model));
    const bool *is_nonlinear = nonlinear_variables(p);
    int straight = -1, doubtful = -1;
    for (int j = model->variables.count - 1; j >= 0; j--) {
        if (is_point(a->box[j]) || p->is_curved[j]) continue;
        doubtful = j;
        if (!is_nonlinear[j]) straight = j;
    }
    if (objective->verdict == NO)
        CONCLUDE(a, strictly_convex, NO, "definition", place, "%s is not even %s", name, shape);
    else if (straight >= 0)
        CONCLUDE(a, strictly_convex, NO, "linear", place, "%s is linear in %s", name,
                 variable_name(model, straight));
    else if (objective->is_flat_somewhere)
        CONCLUDE(a, strictly_convex, NO, "quadratic form", place, "the Hessian of %s is singular",
                 name);
    else if (objective->verdict == YES && doubtful < 0)
        CONCLUDE(a, strictly_convex, YES,
                 objective->term == NO_EXPR ? "bounds" : rule_texts[objective->rule].name, place,
                 "each variable that can move is in a strictly %s part of %s", shape, name);
    else
        CONCLUDE(a, strictly_convex, UNKNOWN, "none", place,
                 "no rule proves that %s is strictly %s", name, shape);
}

static void judge_discrete_parts(Analysis *a) {
    const Model *model = a->model;
    if (has_disjunctions(model)) {
        const int row =
            model->pairs.count ? model->pairs.items[0].constraint : first_logical(model);
        take_verdict(&a->convex, a->ctx, UNKNOWN,
                     (Reason){"none",
                              format(a->ctx, "%s is a choice between cases", row_name(model, row)),
                              place_in_row(model, row, NO_EXPR)});
    }
    for (int j = 0; j < model->variables.count; j++) {
        if (!is_held_integer(a, j) || ceil(a->box[j].low) >= floor(a->box[j].high)) continue;
        const char *text =
            format(a->ctx, "%s is an integer%s", variable_name(model, j),
                   a->convex.verdict == YES ? "; with --relax, the model is convex" : "");
        take_verdict(&a->convex, a->ctx, NO,
                     (Reason){"integer", text, family_of(&model->variable_families, j)->place});
        return;
    }
}

void judge_convexity(Analysis *a) {
    Model *model = a->model;
    const int sense = sense_of(model);
    Prover *p = new_prover(model, model->inputs.items, a->box, THOROUGHLY);
    p->seeks_witnesses = true;
    p->is_curved = NEW_ARRAY(a->ctx, bool, model->variables.count);
    const Curving objective = a->witness = examine_function(p, model->objective, sense);
    judge_strictness(a, p, &objective);
    p->is_curved = NULL;
    Finding rows = {YES};
    EACH (Family, family, model->constraint_families)
        if (rows.verdict != NO || rows.reasons.count < MOST_REASONS)
            judge_family(a, p, family, &rows);
    if (!rows.reasons.count && model->constraints.count)
        add_reason(a->ctx, &rows.reasons, "linear", place_in_row(model, 0, NO_EXPR),
                   "the constraints are linear");
    a->convex.verdict = YES;
    if (model->has_objective || !model->constraints.count)
        take_verdict(&a->convex, a->ctx, objective.verdict,
                     reason_for(model, -1, row_name(model, -1), sense, &objective));
    EACH (Reason, reason, rows.reasons) take_verdict(&a->convex, a->ctx, rows.verdict, *reason);
    a->has_convex_objective = objective.verdict == YES;
    a->has_convex_rows = rows.verdict == YES && !has_disjunctions(model);
    p->seeks_witnesses = false;
    p->effort = IN_PASSING;
    a->has_opposite_objective = examine_function(p, model->objective, -sense).verdict == YES;
    judge_discrete_parts(a);
    end_prover(p);
}
