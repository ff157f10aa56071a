/* The graph of a function of one variable, with what the method has made of it. */
#include "explain/pictures/pictures.h"

#include "algebra/evaluate.h"
#include "explain/pictures/sampler.h"
#include "report/answer_tables.h"

enum { SAMPLES = 300, MOST_MARKED = 6, MOST_SPLITS = 10, HEIGHT = 240 };

typedef struct {
    const Story *s;
    Sampler sampler;
    Expr function, offset;
    Spots curve;
    Chart chart;
} Plot;

static Spot on_curve(Plot *p, double x) {
    sample_at(&p->sampler, (Spot){x, 0});
    return (Spot){x, p->sampler.value[p->function] - p->sampler.value[p->offset]};
}

static double slope_at(Plot *p, double x) {
    Gradient gradient = {0};
    on_curve(p, x);
    evaluate_sparse_gradient(&p->s->model->graph, p->sampler.value, p->function, &gradient);
    return gradient.slopes.count ? gradient.slopes.items[0] : 0;
}

static Span window_of(const Plot *p) {
    const Span bounds = bounds_of(&p->sampler, 0);
    Span span = visited_span(&p->sampler, 0);
    const double size = fmax(length_of(span), fmax(fabs(span.low), fabs(span.high)));
    if (length_of(bounds) <= 100 * fmax(size, 1)) return padded(bounds, 0.02);
    const double pad = size > 0 ? 0.35 * size : 2;
    return padded((Span){fmax(span.low - pad, bounds.low), fmin(span.high + pad, bounds.high)},
                  0.02);
}

/* A pole must not flatten the rest. */
static Span heights_of(Plot *p) {
    Reals heights = {0};
    Span all = NO_SPAN;
    EACH (Spot, at, p->curve) {
        PUSH(p->s->ctx, heights, at->y);
        span_include(&all, at->y);
    }
    const Span most = {quantile(&heights, 0.1), quantile(&heights, 0.9)};
    if (length_of(most) > 0)
        all = (Span){fmax(all.low, most.low - 2 * length_of(most)),
                     fmin(all.high, most.high + 2 * length_of(most))};
    if (!p->s->model->has_objective) span_include(&all, 0);
    if (p->s->outcome->status == OG_OPTIMAL)
        span_include(&all, on_curve(p, p->s->outcome->answer.x[0]).y);
    return padded(all, 0.1);
}

static void draw_brackets(Plot *p, double top) {
    const double gap = (top - p->chart.y.span.low) / (MOST_MARKED + 3);
    for (int k = 0; k < min_int(p->s->outcome->trace.count, MOST_MARKED + 2); k++) {
        const double *ends = p->s->outcome->trace.items[k].progress.interval, y = top - k * gap;
        draw_segment(&p->chart, "thick c2", (Spot){ends[0], y}, (Spot){ends[1], y});
    }
    add_legend(&p->chart, "thick c2", "the first brackets, from the top");
}

static void draw_through(Plot *p, Spot at, double slope, bool ends_at_zero) {
    const double reach = length_of(p->chart.x.span) / 3;
    const Spot from = ends_at_zero ? at : (Spot){at.x - reach, at.y - reach * slope};
    draw_segment(&p->chart, "thin c1", from,
                 ends_at_zero ? (Spot){at.x - at.y / slope, 0}
                              : (Spot){at.x + reach, at.y + reach * slope});
}

static void draw_tangents(Plot *p) {
    for (int k = 0; k < min_int(p->sampler.path.count, MOST_MARKED); k++) {
        const double x = p->sampler.path.items[k].x;
        draw_through(p, on_curve(p, x), slope_at(p, x), !p->s->model->has_objective);
    }
    add_legend(&p->chart, "thin c1", "tangents");
}

static void draw_chords(Plot *p, bool spans_brackets) {
    const Outcome *o = p->s->outcome;
    for (int k = !spans_brackets; k < min_int(o->trace.count, MOST_MARKED); k++) {
        const Iterate *iterate = &o->trace.items[k];
        const Spot a =
            on_curve(p, spans_brackets ? iterate->progress.interval[0] : iterate[-1].x[0]);
        const Spot b = on_curve(p, spans_brackets ? iterate->progress.interval[1] : iterate->x[0]);
        draw_segment(&p->chart, "thin c1", a, b);
        draw_through(p, b, (b.y - a.y) / (b.x - a.x), true);
    }
    add_legend(&p->chart, "thin c1", "chords");
}

/* Between the ends of the first pieces that the method has split, with the steepest slope that the curve shows there. */
static void draw_broken_line(Plot *p) {
    const Outcome *o = p->s->outcome;
    const double given = o->solver->plan->described.problem.classical.constant[0],
                 sense = sense_of(p->s->model);
    Reals ends = {0};
    for (int k = 0; k < 2 * min_int(o->trace.count, MOST_SPLITS); k++)
        PUSH(p->s->ctx, ends, o->trace.items[k / 2].progress.interval[k % 2]);
    quantile(&ends, 0);
    for (int k = 1; k < ends.count; k++) {
        const Spot a = on_curve(p, ends.items[k - 1]), b = on_curve(p, ends.items[k]);
        double steepest = given;
        for (int i = 0; i <= 20 && given == 0; i++)
            steepest = fmax(steepest, fabs(slope_at(p, a.x + (b.x - a.x) * i / 20)));
        const Spot tip = {(a.x + b.x) / 2 + sense * (a.y - b.y) / (2 * steepest),
                          (a.y + b.y) / 2 - sense * steepest * (b.x - a.x) / 2};
        if (b.x > a.x) draw_polyline(&p->chart, "line c1", (Spot[]){a, tip, b}, 3);
    }
    add_legend(&p->chart, "line c1", "an early broken line");
}

static void draw_infeasible_parts(Plot *p) {
    const Model *model = p->s->model;
    const Span y = p->chart.y.span;
    bool has_any = false;
    for (int k = 0, from = -1; k < p->curve.count; k++) {
        bool breaks = false;
        const double *value = p->sampler.value;
        on_curve(p, p->curve.items[k].x);
        EACH (Constraint, c, model->constraints)
            breaks |= !is_equality(c) &&
                      (value[c->body] < value[c->lower] || value[c->body] > value[c->upper]);
        if (breaks && from < 0) from = k;
        if (from < 0 || (breaks && k + 1 < p->curve.count)) continue;
        const double a = p->curve.items[from].x, b = p->curve.items[k].x;
        draw_polyline(&p->chart, "wash faint",
                      (Spot[]){{a, y.low}, {b, y.low}, {b, y.high}, {a, y.high}}, 4);
        has_any = true;
        from = -1;
    }
    if (has_any) add_legend(&p->chart, "wash faint", "infeasible");
}

static void draw_points(Plot *p) {
    const Story *s = p->s;
    for (int k = 0; k < min_int(p->sampler.path.count, 40); k++) {
        const Spot at = on_curve(p, p->sampler.path.items[k].x), place = on_screen(&p->chart, at);
        draw_dot(&p->chart, "solid c1", at, 2.6);
        const double next = k + 1 < p->sampler.path.count ? p->sampler.path.items[k + 1].x : at.x;
        if (k < 4 && fabs(next - at.x) > length_of(p->chart.x.span) / 30)
            add_label(&p->chart.svg, "halo c1", "middle", (Spot){place.x, place.y - 7},
                      format(s->ctx, "%d", k), 4);
    }
    if (p->sampler.path.count) add_legend(&p->chart, "solid c1", "iterates");
    if (s->findings->census) {
        EACH (Stationary, found, s->findings->census->points)
            draw_dot(&p->chart, "line hollow c3", on_curve(p, found->point.x[0]), 3.5);
        add_legend(&p->chart, "line hollow c3", s->model->has_objective ? "stationary" : "roots");
    }
    if (s->outcome->status != OG_OPTIMAL) return;
    draw_dot(&p->chart, "solid", on_curve(p, s->outcome->answer.x[0]), 4);
    add_legend(&p->chart, "solid", "the answer");
}

static bool is_range(const Plot *p, const Constraint *c) {
    return !is_equality(c) && isfinite(p->sampler.value[c->upper] - p->sampler.value[c->lower]);
}

static const char *caption_of(const Plot *p, const Constraint *equation, const char *name) {
    const Story *s = p->s;
    bool hides_limits = is_held_integer(&s->findings->analysis, 0);
    EACH (Constraint, c, s->model->constraints) hides_limits |= !equation && is_equality(c);
    const char *curve = !equation               ? "The graph of %c%r.%s"
                        : is_range(p, equation) ? "The middle of %c%r.%s"
                                                : "The left side of %c minus its right%r.%s";
    return phrase(
        s->d, curve, name,
        p->sampler.path.count
            ? phrase(s->d, ", and the steps of %c", s->outcome->solver->method->name)
            : "",
        hides_limits
            ? " Not all of the curve is feasible: equations and whole values are not marked."
            : "");
}

static bool is_method(const Plot *p, const char *name) {
    return strcmp(p->s->outcome->solver->method->name, name) == 0;
}

static bool has_brackets(const Plot *p) {
    return p->s->outcome->solver->method->traces & TRACES_INTERVAL && !is_method(p, "broken-line");
}

/* Brackets stand below the curve, and a broken line on its better side. */
static Span with_room_for_steps(const Plot *p, Span y) {
    const double length = length_of(y);
    if (has_brackets(p)) y.low -= 0.35 * length;
    else if (is_method(p, "broken-line") && p->s->model->maximizes) y.high += 0.6 * length;
    else if (is_method(p, "broken-line")) y.low -= 0.6 * length;
    return y;
}

static void draw_steps(Plot *p, bool seeks_root, double foot_of_curve) {
    if (has_brackets(p)) draw_brackets(p, foot_of_curve);
    if (is_method(p, "broken-line")) draw_broken_line(p);
    else if (is_method(p, "secant") || is_method(p, "regula-falsi"))
        draw_chords(p, has_brackets(p));
    else if (is_method(p, "tangent") ||
             (seeks_root && !has_brackets(p) && !is_method(p, "fixed-point")))
        draw_tangents(p);
}

void draw_line(const Story *s) {
    const Model *model = s->model;
    if (model->variables.count != 1 || (!model->has_objective && model->constraints.count != 1))
        return;
    const Constraint *equation = model->has_objective ? NULL : model->constraints.items;
    if (equation && (equation->is_logical || equation->is_dropped)) return;
    Plot p = {s, begin_sampler(s), equation ? equation->body : model->objective,
              equation ? right_side(model, equation) : ZERO};
    if (p.sampler.most < 4 * SAMPLES) return;
    const Span x = window_of(&p), bounds = bounds_of(&p.sampler, 0);
    for (int k = 0; k <= SAMPLES; k++)
        PUSH(s->ctx, p.curve,
             on_curve(&p, og_clamp(x.low + length_of(x) * k / SAMPLES, bounds.low, bounds.high)));
    const char *name = row_name(model, equation ? 0 : -1);
    const Span heights = heights_of(&p), y = with_room_for_steps(&p, heights);
    p.chart = begin_chart(s->d, (Axis){x, variable_name(model, 0)}, (Axis){y, name}, HEIGHT);
    draw_infeasible_parts(&p);
    if (equation && !is_range(&p, equation))
        draw_segment(&p.chart, "thin", (Spot){x.low, 0}, (Spot){x.high, 0});
    draw_polyline(&p.chart, "line c0", p.curve.items, p.curve.count);
    draw_steps(&p, equation && is_equality(equation), heights.low);
    draw_points(&p);
    end_chart(&p.chart, "graph", caption_of(&p, equation, name));
}
