/* The part of the plane that is worth showing: the method's path, and the feasible region as far as it is near. */
#include "explain/pictures/sampler.h"

enum { MOST_PROBES = 40 }; /* along each side */

/* An equation counts as the inequality whose side is small, such as the inside of a circle. */
static bool seems_inside(const Sampler *p, Spot at) {
    for (int j = 0; j < 2; j++)
        if (coordinate(at, j) < bounds_of(p, j).low || coordinate(at, j) > bounds_of(p, j).high)
            return false;
    EACH (Constraint, c, p->s->model->constraints) {
        const double body = p->value[c->body];
        const bool is_line = is_equality(c) && node_of(&p->s->model->graph, c->body)->degree < 2;
        if (!is_line &&
            (!(body <= p->value[c->upper]) || (!is_equality(c) && body < p->value[c->lower])))
            return false;
    }
    return true;
}

/* Take in each side of the region that ends within so many times the window. */
static void take_in_region(Sampler *p, const Span *near, double scale, Span *window) {
    const int probes = min_int(MOST_PROBES, (int)sqrt(p->most));
    Span probe[2], found[2] = {NO_SPAN, NO_SPAN};
    for (int j = 0; j < 2; j++) probe[j] = padded(near[j], scale);
    for (int row = 0; row <= probes; row++)
        for (int column = 0; column <= probes; column++) {
            const Spot at = {probe[0].low + length_of(probe[0]) * column / probes,
                             probe[1].low + length_of(probe[1]) * row / probes};
            sample_at(p, at);
            for (int j = 0; j < 2 && seems_inside(p, at); j++)
                span_include(&found[j], coordinate(at, j));
        }
    bool is_enclosed = found[0].low <= found[0].high;
    for (int j = 0; j < 2; j++) {
        const double step = length_of(probe[j]) / probes;
        is_enclosed &=
            found[j].low > probe[j].low + step / 2 && found[j].high < probe[j].high - step / 2;
    }
    for (int j = 0; j < 2 && is_enclosed; j++) {
        const double step = length_of(probe[j]) / probes / 2;
        window[j] = (Span){fmin(window[j].low, fmax(found[j].low - step, bounds_of(p, j).low)),
                           fmax(window[j].high, fmin(found[j].high + step, bounds_of(p, j).high))};
    }
}

void choose_window(Sampler *p, double aspect, Span *window) {
    static const double scales[] = {0.5, 2, 8};
    Span near[2], visited[2];
    double size[2];
    for (int j = 0; j < 2; j++) {
        window[j] = visited[j] = visited_span(p, j);
        size[j] = fmax(length_of(window[j]), fmax(fabs(window[j].low), fabs(window[j].high)));
    }
    for (int j = 0; j < 2; j++) {
        if (size[j] <= 1e-3 * size[1 - j] || size[j] < 1e-6)
            size[j] = size[1 - j] < 1e-6 ? 2 : size[1 - j];
        near[j] = (Span){window[j].low - size[j] / 2, window[j].high + size[j] / 2};
    }
    bool has_grown = false;
    for (int k = 0; k < COUNT_OF(scales) && !has_grown; k++) {
        take_in_region(p, near, scales[k], window);
        has_grown = length_of(window[0]) + length_of(window[1]) >
                    length_of(visited[0]) + length_of(visited[1]);
    }
    for (int j = 0; j < 2; j++) {
        const Span bounds = bounds_of(p, j);
        if (!has_grown) {
            span_include(&window[j],
                         fmax(near[j].low + size[j] / 8, fmin(bounds.low, window[j].low)));
            span_include(&window[j],
                         fmin(near[j].high - size[j] / 8, fmax(bounds.high, window[j].high)));
            span_include(&window[j], fmin(window[j].low + size[j], bounds.high));
        }
        window[j] = padded(window[j], 0.14);
    }
    /* Angles are true unless that would waste most of the picture. */
    const double excess = aspect * length_of(window[0]) / length_of(window[1]);
    if (excess > 1 && excess < 3) window[1] = padded(window[1], (excess - 1) / 2);
    if (excess < 1 && excess > 1.0 / 3) window[0] = padded(window[0], (1 / excess - 1) / 2);
}
