/* What rounding excuses in the check of an answer, and where it would excuse too much. */
#include "report/rounding.h"

#include "algebra/evaluate.h"
#include "report/tolerances.h"

double *objective_slope(const Outcome *o) {
    const Model *model = o->model;
    double *slope = NEW_ARRAY(model->ctx, double, model->variables.count),
           *adjoint = NEW_ARRAY(model->ctx, double, model->graph.nodes.count);
    adjoint[model->objective] = 1;
    evaluate_gradient(&model->graph, o->value, adjoint, false, slope);
    release(model->ctx, adjoint);
    return slope;
}

/* How far each slope moves when x moves by a few roundings. No point can do better than that. */
double *rounding_noise(const Outcome *o, const double *slope) {
    const Model *model = o->model;
    const int n = model->variables.count;
    double *noise = NEW_ARRAY(model->ctx, double, 3 * (size_t)n), *x = noise + n, *moved = x + n;
    double *value = NEW_ARRAY(model->ctx, double, model->graph.nodes.count);
    for (int round = 0; round < 4; round++) {
        for (int j = 0; j < n; j++) x[j] = o->answer.x[j] * (1 + 2e-14 * og_scatter(j + round * n));
        evaluate_graph(&model->graph, x, model->inputs.items, value);
        lagrangian_slope(o, value, 1, false, moved);
        for (int j = 0; j < n; j++)
            if (isfinite(moved[j] - slope[j])) noise[j] = fmax(fabs(moved[j] - slope[j]), noise[j]);
    }
    release(model->ctx, value);
    return noise;
}

static double lagrangian_change(const Outcome *o, double stretch) {
    const Model *model = o->model;
    double *x = NEW_ARRAY(model->ctx, double, model->variables.count), sum = 0;
    for (int j = 0; j < model->variables.count; j++) {
        const bool moves = isfinite(o->answer.reduced_costs[j]) && !is_held_whole(o, j);
        x[j] = o->answer.x[j] * (moves ? 1 + stretch : 1);
        if (moves) sum -= o->answer.reduced_costs[j] * o->answer.x[j] * stretch;
    }
    double *value = values_at(model, x);
    for (int i = 0; i < model->constraints.count; i++) {
        const Expr body = model->constraints.items[i].body;
        if (o->answer.duals[i] != 0) sum -= o->answer.duals[i] * (value[body] - o->value[body]);
    }
    sum += value[model->objective] - o->value[model->objective];
    release(model->ctx, x);
    release(model->ctx, value);
    return sum;
}

/* Noise may excuse each residual at a point that is no optimum. Next to a pole, the last digit of x
 * then changes the objective itself. Far out on an endless slope, the residuals' sum along x is
 * real, which the values on both sides of the point bear out. */
bool hides_slope(const Outcome *o, double outward_slope, double steepness) {
    const double size = fmax(fabs(o->value[o->model->objective]), 1), step = 1e-3,
                 change = step * outward_slope;
    if (1e-15 * steepness > 1e-3 * size) return true;
    return !is_gentle(outward_slope, o->value[o->model->objective]) &&
           fabs(lagrangian_change(o, step) - change) < fabs(change) / 2 &&
           fabs(lagrangian_change(o, -step) + change) < fabs(change) / 2;
}

static double objective_magnitude(const Model *model, const double *value) {
    double *magnitude = NEW_ARRAY(model->ctx, double, model->graph.nodes.count);
    evaluate_magnitudes(&model->graph, value, magnitude);
    const double result = magnitude[model->objective];
    release(model->ctx, magnitude);
    return result;
}

/* Far out in a valley of optima, rounding may be all that is left of the objective. It is no fault
 * of the point if the terms cancel as badly near the origin, or the slopes are as large as they. */
bool has_lost_objective(const Outcome *o) {
    const Model *model = o->model;
    const int n = model->variables.count;
    if (node_of(&model->graph, model->objective)->degree <= 1) return false;
    const double size = objective_magnitude(model, o->value);
    if (!(DBL_EPSILON * size > 1e-3 * fmax(fabs(o->value[model->objective]), 1))) return false;
    const double *slope = objective_slope(o);
    double *nearest = NEW_ARRAY(model->ctx, double, n), unavoidable = 0;
    for (int j = 0; j < n; j++) {
        const Variable *v = &model->variables.items[j];
        nearest[j] = og_clamp(0, o->value[v->lower], o->value[v->upper]);
        unavoidable += fabs(slope[j] * o->answer.x[j]);
    }
    return size > 1e3 * (unavoidable + objective_magnitude(model, values_at(model, nearest)));
}
