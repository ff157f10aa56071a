/* Y is the inverse of the Jacobian's centre. */
#include "analysis/krawczyk.h"

#include "analysis/narrowing.h"
#include "support/dense.h"

enum { MOST_NEWTON_STEPS = 60 };

void prepare_equations(Equations *s) {
    Graph *g = &s->sketch->graph;
    Output *outputs = NEW_ARRAY(g->ctx, Output, s->functions.count);
    Derivatives all = {0};
    for (int i = 0; i < s->functions.count; i++) {
        outputs[i] = (Output){s->functions.items[i], ONE, ONE};
        PUSH(g->ctx, all, (Derivative){.value = outputs[i].value});
    }
    s->jacobian = derive_jacobian(g, outputs, s->functions.count);
    EACH (Derivative, d, s->jacobian) PUSH(g->ctx, all, *d);
    s->order = order_for(s->sketch, ZERO, &all);
    s->target = NEW_ARRAY(g->ctx, double, s->functions.count);
}

/* The Jacobian on the box and its centre's inverse, in one block that the caller releases; or NULL. */
static Interval *linearise(Equations *s, const Interval *box, double **inverse) {
    Context *ctx = s->sketch->graph.ctx;
    const int n = s->unknowns.count, variables = s->sketch->box.count;
    s->work += 2.0 * s->order.count + (double)n * n * n;
    if (enclose_sketch(s->sketch, &s->order, box)) return NULL;
    int *column = filled_ints(ctx, variables + s->functions.count, -1), *row = column + variables;
    for (int k = 0; k < n; k++) column[s->unknowns.items[k]] = row[s->rows.items[k]] = k;
    Interval *jacobian = NEW_ARRAY(ctx, Interval, 2 * (size_t)n * n);
    bool is_finite = true;
    *inverse = &jacobian[n * n].low;
    EACH (Derivative, d, s->jacobian) {
        if (row[d->row] < 0 || column[d->column] < 0) continue;
        const int at = row[d->row] * n + column[d->column];
        jacobian[at] = s->sketch->range[d->value];
        (*inverse)[at] = centre_of(jacobian[at]);
        is_finite &= is_bounded(jacobian[at]);
    }
    release(ctx, column);
    if (is_finite && inverts(ctx, n, *inverse)) return jacobian;
    release(ctx, jacobian);
    return NULL;
}

/* Row i of Y F, after the sketch has been enclosed at a point. */
static Interval newton_step(const Equations *s, const double *inverse, int i) {
    Interval step = at_point(0);
    for (int k = 0; k < s->rows.count; k++) {
        const int row = s->rows.items[k];
        const Interval residual =
            interval_sub(s->sketch->range[s->functions.items[row]], at_point(s->target[row]));
        step = interval_add(step, interval_mul(at_point(inverse[i * s->rows.count + k]), residual));
    }
    return step;
}

Contraction krawczyk(Equations *s, const Interval *box, Interval *image) {
    Context *ctx = s->sketch->graph.ctx;
    const int n = s->unknowns.count, *unknown = s->unknowns.items;
    double *y;
    Interval *jacobian = linearise(s, box, &y);
    if (!jacobian) return NOT_APPLIED;
    Contraction result = ONE_ROOT;
    memcpy(image, box, (size_t)s->sketch->box.count * sizeof *box);
    for (int k = 0; k < n; k++) image[unknown[k]] = at_point(centre_of(box[unknown[k]]));
    enclose_sketch(s->sketch, &s->order, image);
    for (int i = 0; i < n; i++) {
        Interval sum = opposite(newton_step(s, y, i));
        for (int j = 0; j < n; j++) {
            Interval entry = at_point(i == j);
            for (int k = 0; k < n; k++)
                if (jacobian[k * n + j].low != 0 || jacobian[k * n + j].high != 0)
                    entry = interval_sub(entry,
                                         interval_mul(at_point(y[i * n + k]), jacobian[k * n + j]));
            sum = interval_add(
                sum, interval_mul(entry, interval_sub(box[unknown[j]],
                                                      at_point(centre_of(box[unknown[j]])))));
        }
        const Interval side = image[unknown[i]] = interval_add(image[unknown[i]], sum);
        if (!(side.low > box[unknown[i]].low && side.high < box[unknown[i]].high))
            result = ENCLOSED;
    }
    release(ctx, jacobian);
    return result;
}

bool finds_root(Equations *s, Interval *box) {
    EACH (int, j, s->unknowns) box[*j] = at_point(centre_of(box[*j]));
    for (int round = 0; round < MOST_NEWTON_STEPS; round++) {
        double *y, largest = 0;
        Interval *jacobian = linearise(s, box, &y);
        if (!jacobian) return false;
        for (int i = 0; i < s->unknowns.count; i++) {
            const Interval step = newton_step(s, y, i);
            Interval *x = &box[s->unknowns.items[i]];
            if (!holds_value(step, 0))
                largest = fmax(fabs(centre_of(step)) / (1 + fabs(x->low)), largest);
            *x = at_point(x->low - centre_of(step));
        }
        release(s->sketch->graph.ctx, jacobian);
        if (largest < 1e-14) return true;
    }
    return false;
}

static bool has_one_root_within(Equations *s, const Interval *point, double radius, Interval *box,
                                Interval *image) {
    EACH (int, j, s->unknowns) {
        const double reach = radius * (1 + fabs(point[*j].low));
        box[*j] = (Interval){point[*j].low - reach, point[*j].low + reach};
    }
    return krawczyk(s, box, image) == ONE_ROOT;
}

bool proves_root(Equations *s, Interval *point, Interval *alone_in) {
    Context *ctx = s->sketch->graph.ctx;
    const int count = s->sketch->box.count;
    Interval *box = copy_box(ctx, point, count), *image = copy_box(ctx, point, count),
             *centre = copy_box(ctx, point, count);
    double radius = 1e-13;
    while (radius < 1e-6 && !has_one_root_within(s, centre, radius, box, image)) radius *= 100;
    const bool is_proved = radius < 1e-6;
    if (is_proved) memcpy(point, image, (size_t)count * sizeof *point);
    for (bool holds = is_proved && alone_in; holds;
         holds = radius < 1 && has_one_root_within(s, centre, radius, box, image)) {
        memcpy(alone_in, box, (size_t)count * sizeof *box);
        radius *= radius < 1e-6 ? 100 : 3;
    }
    RELEASE_ALL(ctx, box, image, centre);
    return is_proved;
}
