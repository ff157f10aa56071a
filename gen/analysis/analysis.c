/* The order of the steps, and what they share. */
#include "analysis/analysis.h"

#include "model/logic/logic.h"
#include "plan/classify.h"

void add_reason(Context *ctx, Reasons *reasons, const char *rule, Place place, const char *pattern,
                ...) {
    Text text = {.ctx = ctx};
    va_list arguments;
    va_start(arguments, pattern);
    text_vprintf(&text, pattern, arguments);
    va_end(arguments);
    PUSH(ctx, *reasons, (Reason){rule, text_string(&text), place});
}

const Trial *optimum_of(Analysis *a) {
    if (!a->has_optimum) a->optimum = a->solve(a->user, a->model, a->relaxes);
    a->has_optimum = true;
    return &a->optimum;
}

double *start_of(const Model *model) {
    double *value = values_at(model, NULL),
           *x = NEW_ARRAY(model->ctx, double, model->variables.count);
    for (int j = 0; j < model->variables.count; j++) x[j] = value[model->variables.items[j].start];
    release(model->ctx, value);
    return x;
}

bool has_disjunctions(const Model *model) {
    return model->pairs.count || first_logical(model) >= 0;
}

bool is_held_integer(const Analysis *a, int j) {
    return !a->relaxes && a->model->variables.items[j].is_integer;
}

void analyse(Analysis *a) {
    a->class = model_class(a->model, !a->relaxes);
    a->box = box_of_bounds(a->model, a->model->inputs.items, true);
    judge_convexity(a);
    judge_quasiconvexity(a);
    judge_feasibility(a);
    judge_existence(a);
    find_mistakes(a);
}
