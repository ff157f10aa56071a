/* Says where a model has no value: in its inputs, or at the point where a solve gave up. */
#include "report/outcome.h"

#include "algebra/evaluate.h"
#include "analysis/words.h"

static void require_defined(Model *model, const double *value, Expr e, bool may_be_infinite,
                            const Families *families, int index) {
    if (isfinite(value[e]) || (may_be_infinite && isinf(value[e]))) return;
    const Expr cause = find_undefined(&model->graph, value, e, false);
    const bool is_operation = arity_of(node_of(&model->graph, cause));
    fail(model->ctx, family_of(families, index)->place,
         "with these inputs, %s of %s is undefined%s%s",
         may_be_infinite ? "a bound" : "the start value", member_name(model, families, index),
         is_operation ? ": it needs " : "",
         is_operation ? operation_text(model, value, cause) : "");
}

void require_valid_inputs(Model *model) {
    Context *ctx = model->ctx;
    if (!model->inputs.count) return;
    for (int i = 0; i < model->inputs.count; i++) {
        if (!isnan(model->inputs.items[i])) continue;
        const char *name = member_name(model, &model->input_families, i);
        fail_with_note(
            ctx, family_of(&model->input_families, i)->place,
            format(ctx, "the input %s has no value", name), NOWHERE,
            format(ctx, "give it one with --set '%s=1', or a default in the model", name));
    }
    double *value = values_at(model, NULL);
    EACH (Check, check, model->checks)
        if (value[check->condition] == 0 || isnan(value[check->condition]))
            fail(ctx, check->place, "%s this condition",
                 check->subject ? format(ctx, "the value of %s breaks", check->subject)
                                : "the inputs break");
    for (int j = 0; j < model->variables.count; j++) {
        const Variable *v = &model->variables.items[j];
        require_defined(model, value, v->lower, true, &model->variable_families, j);
        require_defined(model, value, v->upper, true, &model->variable_families, j);
        require_defined(model, value, v->start, false, &model->variable_families, j);
    }
    for (int i = 0; i < model->constraints.count; i++) {
        require_defined(model, value, model->constraints.items[i].lower, true,
                        &model->constraint_families, i);
        require_defined(model, value, model->constraints.items[i].upper, true,
                        &model->constraint_families, i);
    }
    release(ctx, value);
}

static bool explain_row(Outcome *o, int row, bool slopes) {
    Model *model = o->model;
    const Expr root = root_of_row(model, row);
    const Expr cause = find_undefined(&model->graph, o->value, root, slopes);
    if (cause == NO_EXPR) return false;
    o->message_place = place_in_row(model, row, cause);
    o->message = format(
        model->ctx, "the %s %s %s: it needs %s%s", row < 0 ? "objective" : "constraint",
        row_name(model, row),
        isfinite(o->value[root]) ? "has no derivative at this point" : "is undefined at this point",
        isfinite(o->value[root]) ? "the slope of " : "", operation_text(model, o->value, cause));
    return true;
}

bool explain_undefined(Outcome *o) {
    const int culprit = o->answer.culprit;
    if (culprit >= 0 && explain_row(o, culprit, true)) return true;
    for (int row = -1; row < o->model->constraints.count; row++)
        if (explain_row(o, row, false)) return true;
    return o->status == OG_EVALUATION_ERROR && explain_row(o, -1, true);
}
