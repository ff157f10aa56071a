/* The findings of `check` for people. */
#include "report/analysis.h"

#include "report/grid.h"
#include "report/summary.h"
#include "support/output.h"
#include "support/plural.h"

#include <limits.h>

Question question_at(const Analysis *a, int k) {
    const Question all[QUESTIONS] = {
        {"convex", "convex", &a->convex},
        {"strictly_convex",
         a->model->maximizes ? "strictly concave objective" : "strictly convex objective",
         &a->strictly_convex},
        {"quasiconvex", "quasi-convex", &a->quasiconvex},
        {"feasible", "feasible", &a->feasible},
        {"slater", "Slater's condition", &a->slater},
        {"attained", "an optimum exists", &a->attained},
        {"unique", "at most one optimum", &a->unique}};
    return all[k];
}

bool is_worth_asking(const Analysis *a, Question q) {
    const bool has_objective = a->model->has_objective, has_rows = a->model->constraints.count;
    if (q.finding == &a->quasiconvex) return a->convex.verdict != YES && has_objective;
    if (q.finding == &a->strictly_convex) return has_objective && a->has_convex_objective;
    if (q.finding == &a->unique)
        return has_objective && a->convex.verdict == YES && a->attained.verdict != NO;
    if (q.finding == &a->feasible) return has_rows || a->feasible.verdict != YES;
    if (q.finding == &a->slater) return has_objective && has_rows;
    return has_objective || q.finding == &a->convex;
}

const char *word_for_verdict(Verdict verdict) {
    return verdict == YES ? "yes" : verdict == NO ? "no" : "unknown";
}

const char *verdict_phrase(const Point *p) {
    static const char *const phrases[][2] = {{"inconclusive"},
                                             {"a local minimum", "a global minimum"},
                                             {"a local maximum", "a global maximum"},
                                             {"a saddle"},
                                             {"not stationary"}};
    return p->is_feasible ? phrases[p->kind][p->is_global] : "not feasible";
}

const char *size_text(const Model *model) {
    Context *ctx = model->ctx;
    int integers = 0;
    EACH (Variable, v, model->variables) integers += v->is_integer;
    return format(ctx, "%s%s and %s", counted(ctx, model->variables.count, "variable"),
                  integers ? format(ctx, " (%d integer)", integers) : "",
                  counted(ctx, model->constraints.count, "constraint"));
}

static const char *yes_or_no(bool holds) { return holds ? "yes" : "no"; }

static void write_reasons(Text *out, const Reasons *reasons) {
    EACH (Reason, r, *reasons) {
        const bool has_place = source_position(out->ctx, r->place).source;
        text_printf(out, "  %s%s%s", has_place ? source_label(out->ctx, r->place) : "",
                    has_place ? ": " : "", r->text);
        text_printf(out, strcmp(r->rule, "none") ? " [%s]\n" : "\n", r->rule);
    }
}

static bool write_active_set(Text *out, const Model *model, const Point *p, int most_rows) {
    Grid grid = GRID(out->ctx, "active", "value",
                     p->is_kkt          ? "multiplier"
                     : p->is_fritz_john ? "Fritz John multiplier"
                                        : "balancing multiplier");
    bool is_shortened = false;
    for (int k = 0; k < p->active.count;
         k = grid_advance(&grid, k, p->active.count, most_rows, &is_shortened)) {
        const int i = p->active.items[k], j = -1 - i;
        grid_add(&grid, i < 0 ? format(out->ctx, "the bound of %s", variable_name(model, j))
                              : row_name(model, i));
        grid_add(&grid,
                 format(out->ctx, "%.7g",
                        (i < 0 ? p->x[j] : p->value[model->constraints.items[i].body]) + 0.0));
        grid_add(&grid, p->duals
                            ? format(out->ctx, "%.7g", i < 0 ? p->reduced_costs[j] : p->duals[i])
                            : "");
    }
    if (p->active.count) grid_write(&grid, out);
    return is_shortened;
}

static bool write_point(Text *out, const Model *model, const Point *p, int most_rows) {
    text_printf(out, "\nAt %s: %s", point_text(model, NULL, p->x),
                model->has_objective || !p->is_feasible ? verdict_phrase(p) : "a solution");
    if (model->has_objective && isfinite(p->value[model->objective]))
        text_printf(out, ", with %s = %.9g", row_name(model, -1), p->value[model->objective] + 0.0);
    text_printf(out, "\n  feasible: %s; LICQ: %s; KKT: %s; Fritz John: %s\n",
                yes_or_no(p->is_feasible), word_for_verdict(p->licq), yes_or_no(p->is_kkt),
                yes_or_no(p->is_fritz_john));
    if (p->is_kkt)
        text_printf(out, "  stationarity holds to %.1e, and complementary slackness to %.1e\n",
                    p->stationarity, p->complementarity);
    if (p->has_inertia && model->has_objective)
        text_printf(out, "  the %sHessian has %d positive, %d negative and %d zero eigenvalues\n",
                    p->inertia[0] + p->inertia[1] + p->inertia[2] > model->variables.count
                        ? "bordered "
                        : "",
                    p->inertia[0], p->inertia[1], p->inertia[2]);
    if (model->has_objective || !p->is_feasible) write_reasons(out, &p->reasons);
    return write_active_set(out, model, p, most_rows);
}

static bool write_census(Text *out, const Model *model, const Census *census, int most_rows) {
    const int n = model->variables.count, count = census->points.count;
    Grid grid = {out->ctx, n + 4};
    bool is_shortened = false;
    text_printf(out, "\n%s; the list is %s\n  %s\n",
                counted(out->ctx, count, census->are_roots ? "root" : "stationary point"),
                census->is_complete ? "proved complete" : "not proved complete",
                census->reason.text);
    if (!count) return false;
    grid_add(&grid, census->are_roots ? "" : "verdict");
    for (int j = 0; j < n; j++) grid_add(&grid, variable_name(model, j));
    grid_add(&grid, row_name(model, -1));
    grid_add(&grid, "active");
    grid_add(&grid, "root");
    for (int k = 0; k < count; k = grid_advance(&grid, k, count, most_rows, &is_shortened)) {
        const Point *p = &census->points.items[k].point;
        grid_add(&grid, census->are_roots                ? format(out->ctx, "%d", k + 1)
                        : p->is_kkt || !p->is_fritz_john ? verdict_phrase(p)
                                                         : "only Fritz John");
        for (int j = 0; j < n; j++) grid_add(&grid, format(out->ctx, "%.10g", p->x[j] + 0.0));
        grid_add(&grid, census->are_roots
                            ? ""
                            : format(out->ctx, "%.10g", p->value[model->objective] + 0.0));
        grid_add(&grid, census->are_roots ? "" : names_text(model, &p->active));
        grid_add(&grid, census->points.items[k].is_proved ? "proved" : "numerical");
    }
    grid_write(&grid, out);
    return is_shortened;
}

bool write_points(Text *out, const Findings *f, int most_rows) {
    const bool is_shortened = f->point && write_point(out, f->analysis.model, f->point, most_rows);
    if (f->point && f->point->kind == NOT_STATIONARY)
        text_printf(out,
                    "The point counts as accurate to %g; for a rounded one, give a larger --tol.\n",
                    f->analysis.accuracy);
    return (f->census && write_census(out, f->analysis.model, f->census, most_rows)) ||
           is_shortened;
}

void print_findings_text(const Findings *f, bool shows_all) {
    const Analysis *a = &f->analysis;
    const int most_rows = shows_all ? INT_MAX : 2 * MOST_ROWS;
    Text out = {.ctx = a->ctx};
    text_printf(&out, "%s, with %s\n\n", a->class, size_text(a->model));
    for (int k = 0; k < QUESTIONS; k++) {
        const Question q = question_at(a, k);
        if (!is_worth_asking(a, q)) continue;
        text_printf(&out, "%s: %s\n", q.title, word_for_verdict(q.finding->verdict));
        write_reasons(&out, &q.finding->reasons);
    }
    if (a->mistakes.count) text_add(&out, "\nPossible mistakes\n");
    write_reasons(&out, &a->mistakes);
    if (write_points(&out, f, most_rows)) write_shortening(&out);
    flush_text(&out);
}
