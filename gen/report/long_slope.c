/* Only a point that is found refutes the answer, so curvature and constraints need no estimate. */
#include "report/long_slope.h"

#include "algebra/evaluate.h"
#include "report/tolerances.h"

enum { MOST_TRIALS = 12, SHORTENING = 16 };

/* The gain must be what the slope foretold: a jump to another valley refutes no local optimum. */
static bool gains_as_foretold(const Outcome *o, int j, double step, double foretold) {
    const Model *model = o->model;
    Outcome moved = *o;
    moved.answer.x = NEW_ARRAY(model->ctx, double, model->variables.count);
    og_copy(moved.answer.x, o->answer.x, model->variables.count);
    moved.answer.x[j] += step;
    moved.value = values_at(model, moved.answer.x);
    const double gain =
        sense_of(model) * (o->value[model->objective] - moved.value[model->objective]);
    const bool gains =
        fabs(gain - foretold) < foretold / 4 && largest_violation(&moved, 0) <= o->primal;
    RELEASE_ALL(model->ctx, moved.answer.x, moved.value);
    return gains;
}

bool has_long_slope(const Outcome *o, const double *residual) {
    const Model *model = o->model;
    const double objective = o->value[model->objective];
    for (int j = 0, trials = 0; j < model->variables.count; j++) {
        if (is_held_whole(o, j)) continue;
        const Variable *v = &model->variables.items[j];
        double step = way_downhill(sense_of(model) * residual[j], o->answer.x[j],
                                   o->value[v->lower], o->value[v->upper]);
        while (is_large_gain(residual[j] * step, objective) && trials++ < MOST_TRIALS) {
            if (gains_as_foretold(o, j, step, fabs(residual[j] * step))) return true;
            step /= SHORTENING;
        }
    }
    return false;
}
