/* The answer: its verdict, its pictures, its evidence and its tables. */
#include "explain/pictures/pictures.h"
#include "report/answer_tables.h"
#include "report/chances.h"
#include "report/classical.h"
#include "report/network/evidence.h"

enum { MOST_TABLES = 12 };

const char *verdict_markup(const Story *s) {
    const Outcome *o = s->outcome;
    const Model *model = s->model;
    if (o->status == OG_INFEASIBLE)
        return phrase(s->d, "The model is %b: no point meets all of it.", "infeasible");
    if (o->status == OG_UNBOUNDED)
        return phrase(s->d, "The model is %b: %c can %s without end.", "unbounded",
                      row_name(model, -1), model->maximizes ? "rise" : "fall");
    if (o->status != OG_OPTIMAL)
        return phrase(s->d, "The model was not solved: the status is %b.", status_word(o));
    if (!model->has_objective) return phrase(s->d, "The model has %b.", "a solution");
    const char *value = format(s->ctx, "%s = %.7g", row_name(model, -1), o->answer.objective + 0.0);
    if (is_search(o->solver) && isfinite(o->answer.bound) &&
        relative_gap(o->answer.objective, o->answer.bound) > accuracy_of(o))
        return phrase(s->d, "The model has a point with %b, and the search's bound is %g.", value,
                      o->answer.bound);
    const char *optimum = model->maximizes ? "maximum" : "minimum";
    const PointKind kind = s->point ? s->point->kind : INCONCLUSIVE;
    if (o->is_global || kind == (model->maximizes ? MAXIMUM : MINIMUM))
        return phrase(s->d, "The model has a %s %s, with %b.",
                      o->is_global || s->point->is_global ? "global" : "local", optimum, value);
    if (kind == INCONCLUSIVE || kind == NOT_STATIONARY)
        return phrase(s->d, "The model has a %spoint, with %b, that is not proved to be a %s.",
                      s->point && !s->point->is_kkt ? "nearly stationary " : "stationary ", value,
                      optimum);
    return phrase(s->d, "The model has %s, with %b; the method stopped there and found no %s.",
                  verdict_phrase(s->point), value, optimum);
}

static void tell_evidence(const Story *s) {
    NetworkView *view = s->outcome->graph;
    const Evidence evidence = find_evidence(view);
    EACH (Exhibit, exhibit, evidence) {
        Text line = {.ctx = s->ctx};
        if (!exhibit->namer) continue;
        write_exhibit(&line, view, exhibit, MOST_ROWS);
        add_item(s->d, phrase(s->d, "%s", line.bytes));
    }
}

static void tell_certificate(const Story *s) {
    const Outcome *o = s->outcome;
    if (o->ray)
        SAY(s->d, "From a feasible point, any step along this ray stays feasible and improves the "
                  "objective.");
    else if (o->farkas)
        SAY(s->d,
            "These constraints, added up with these weights, contradict each other or the bounds.");
    else if (o->conflict.count) SAY(s->d, "These cannot all hold.");
}

void tell_solution(const Story *s) {
    const Outcome *o = s->outcome;
    add_section(s->d, "solution", "The solution");
    if (has_shown_point(s))
        SAY(s->d,
            "%s was checked against the model as written. The largest violation of a limit is "
            "%m%r.",
            o->status == OG_OPTIMAL ? "The answer" : "The last point",
            box_number(s->ctx, o->primal, 2),
            s->model->has_objective ? phrase(s->d, ", and the largest error in stationarity %m",
                                             box_number(s->ctx, o->dual, 2))
                                    : "");
    else add_paragraph(s->d, verdict_markup(s));
    if (o->message) SAY(s->d, "%b %s.", "Note:", o->message);
    draw_line(s);
    draw_plane(s);
    draw_network(s);
    if (o->graph) tell_evidence(s);
    if (has_shown_point(s)) draw_families(s);
    if (has_multipliers(o) && has_point(o) && !s->model->pairs.count) tell_prices(s);
    const Tables tables = tables_of(
        o, false, s->model->variables.count + s->model->constraints.count > 60 ? 5 : MOST_ROWS);
    if (exit_code_of(o) == EXIT_NO_ANSWER) tell_certificate(s);
    else if (tables.grids.count) add_heading(s->d, "Values");
    for (int k = 0; k < tables.grids.count; k = next_shown(k, tables.grids.count, MOST_TABLES))
        add_table(s->d, &tables.grids.items[k]);
    Text details = {.ctx = s->ctx};
    if (o->farkas) write_conflict_details(&details, o, MOST_ROWS);
    if (has_shown_point(s)) write_probabilities(&details, o, MOST_ROWS);
    write_classical_bounds(&details, o);
    add_code(s->d, "", text_string(&details));
    if (tables.is_shortened) SAY(s->d, "%c lists every value.", "optgen solve --all");
}
