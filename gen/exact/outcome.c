/* An answer becomes the outcome only as far as the checks bear it out. The problem may have more
 * variables and constraints than the model, for its kinks and partners; the model's come first. */
#include "exact/check.h"

static void list_point(ExactOutcome *o, const ExactProblem *problem) {
    const Model *model = o->model;
    const ExactProgram *linear = &problem->linear;
    o->variables = NEW_ARRAY(model->ctx, ExactLine, model->variables.count);
    o->constraints = NEW_ARRAY(model->ctx, ExactLine, model->constraints.count);
    for (int j = 0; j < model->variables.count; j++)
        o->variables[j] = (ExactLine){linear->columns.items[j].limits, o->x + j};
    for (int i = 0; i < model->constraints.count; i++)
        o->constraints[i] = (ExactLine){linear->rows.items[i].limits,
                                        kept_value(o->in, model->constraints.items[i].body, o->x)};
    Ints named = {0};
    EACH (Named, each, model->named) PUSH(model->ctx, named, each->value);
    o->named = kept_values(o->in, &named, o->x);
    if (model->has_objective) o->objective = kept_value(o->in, model->objective, o->x);
    o->violation = exact_violation(problem, o->x);
}

/* The conditions need the smooth problem. The model as it was written must then agree with it. */
static bool take_optimum(ExactOutcome *o, const ExactProblem *problem, const ExactAnswer *answer) {
    const Model *smooth = problem->model;
    mpq_srcptr reduced =
        reduced_costs_if_optimal(problem, smooth->objective, smooth->maximizes, answer);
    if (!reduced || !are_complementary(problem, o->x) ||
        (smooth->has_objective &&
         !is_at(exact_value(problem->in, smooth->objective, o->x), o->objective)))
        return false;
    for (int j = 0; j < o->model->variables.count; j++) o->variables[j].multiplier = reduced + j;
    for (int i = 0; i < o->model->constraints.count; i++) {
        ExactLine *line = &o->constraints[i];
        if (!line->value || side_outside(line->limits, line->value)) return false;
        line->multiplier = answer->duals + i;
    }
    return true;
}

static bool take_farkas(ExactOutcome *o, const ExactProblem *problem, mpq_ptr weights) {
    const Model *model = o->model;
    const int rows = problem->linear.rows.count;
    if (!weights) return o->conflict.count;
    scale_to_one(weights, rows);
    if (!is_farkas_proof(problem, weights)) return false;
    for (int i = 0; i < model->constraints.count; i++) o->constraints[i].certificate = weights + i;
    for (int k = 0; k < model->pairs.count; k++) {
        ExactLine *line = &o->constraints[model->pairs.items[k].constraint];
        line->side_weight = line->certificate;
        line->certificate = weights + rows - model->pairs.count + k;
    }
    for (int i = 0; i < model->constraints.count; i++) {
        if (mpq_sgn(weights + i) || mpq_sgn(o->constraints[i].certificate))
            PUSH(model->ctx, o->conflict, i);
    }
    return o->has_farkas = true;
}

static bool take_ray(ExactOutcome *o, const ExactProblem *problem, const ExactAnswer *answer) {
    if (!answer->ray) return false;
    scale_to_one(answer->ray, o->model->variables.count);
    if (!is_improving_ray(problem, o->x, answer->ray, answer->limit)) return false;
    if (answer->limit) o->objective = answer->limit;
    for (int j = 0; j < o->model->variables.count; j++)
        o->variables[j].certificate = answer->ray + j;
    return o->has_ray = true;
}

static bool take_pole(ExactOutcome *o, const ExactProblem *problem, mpq_srcptr pole) {
    if (!is_pole(problem, o->x, pole)) return false;
    for (int j = 0; j < o->model->variables.count; j++) o->variables[j].certificate = pole + j;
    return o->has_pole = true;
}

static bool is_borne_out(ExactOutcome *o, const ExactProblem *problem, const ExactAnswer *answer) {
    switch (answer->status) {
    case OG_OPTIMAL: return take_optimum(o, problem, answer);
    case OG_INFEASIBLE: return take_farkas(o, problem, answer->farkas);
    case OG_NOT_ATTAINED:
    case OG_UNBOUNDED:
        return answer->pole ? take_pole(o, problem, answer->pole) : take_ray(o, problem, answer);
    default: return answer->status != OG_NUMERICAL_ERROR;
    }
}

void check_answer(ExactOutcome *o, const ExactProblem *problem, const ExactAnswer *answer) {
    o->status = answer->status;
    o->message = answer->message;
    o->x = answer->x;
    list_point(o, problem);
    if (is_borne_out(o, problem, answer)) return;
    o->status = OG_NUMERICAL_ERROR;
    o->message = "the method's answer fails the check against the model: a fault in optgen";
}
