/* The findings of `check` as JSON. */
#include "report/analysis.h"

#include "report/json.h"

static void add_reason_json(Json *json, const char *about, const Reason *reason) {
    const Position at = source_position(json->out.ctx, reason->place);
    json_open(json, NULL, '{');
    if (about) json_text(json, "about", about);
    json_text(json, "rule", reason->rule);
    json_text(json, "text", reason->text);
    if (at.source) json_text(json, "file", at.source->name);
    if (at.source) json_number(json, "line", at.line);
    json_close(json, '}');
}

static void add_reasons(Json *json, const char *key, const Reasons *reasons) {
    json_open(json, key, '[');
    EACH (Reason, reason, *reasons) add_reason_json(json, NULL, reason);
    json_close(json, ']');
}

static void add_names(Json *json, const char *key, const Model *model, const Ints *members,
                      bool of_variables) {
    json_open(json, key, '[');
    for (int k = 0; k < members->count; k++) {
        const int member = members->items[of_variables ? members->count - 1 - k : k];
        if ((member < 0) == of_variables) json_text(json, NULL, listed_name(model, member));
    }
    json_close(json, ']');
}

static void add_variables(Json *json, const char *key, const Model *model, const double *x) {
    if (x) json_by_member(json, key, model, &model->variable_families, x);
}

static void add_multipliers(Json *json, const Model *model, const Point *p) {
    if (!p->duals) return;
    json_number(json, "objective_weight", p->weight);
    json_by_member(json, "duals", model, &model->constraint_families, p->duals);
    add_variables(json, "reduced_costs", model, p->reduced_costs);
    json_number(json, "complementarity", p->complementarity);
}

static void add_point(Json *json, const Model *model, const Point *p) {
    add_variables(json, "variables", model, p->x);
    if (model->has_objective) json_number(json, "objective", p->value[model->objective]);
    json_bool(json, "feasible", p->is_feasible);
    if (p->licq == UNKNOWN) json_number(json, "licq", NAN);
    else json_bool(json, "licq", p->licq == YES);
    json_bool(json, "kkt", p->is_kkt);
    json_bool(json, "fritz_john", p->is_fritz_john);
    add_names(json, "active", model, &p->active, false);
    add_names(json, "active_bounds", model, &p->active, true);
    add_names(json, "violated", model, &p->violated, false);
    add_names(json, "violated_bounds", model, &p->violated, true);
    add_multipliers(json, model, p);
    if (p->has_inertia) {
        static const char *const signs[] = {"positive", "negative", "zero"};
        json_open(json, "inertia", '{');
        for (int k = 0; k < COUNT_OF(signs); k++) json_number(json, signs[k], p->inertia[k]);
        json_close(json, '}');
    }
    json_text(json, "verdict", word_for_kind(p->kind));
    json_bool(json, "global", p->is_global);
    add_variables(json, "direction", model, p->direction);
    add_reasons(json, "reasons", &p->reasons);
}

static void add_census(Json *json, const Model *model, const Census *census) {
    json_open(json, "stationary", '{');
    json_bool(json, "complete", census->is_complete);
    json_text(json, "reason", census->reason.text);
    json_open(json, "points", '[');
    EACH (Stationary, each, census->points) {
        json_open(json, NULL, '{');
        json_bool(json, "proved", each->is_proved);
        add_point(json, model, &each->point);
        json_close(json, '}');
    }
    json_close(json, ']');
    json_close(json, '}');
}

void print_findings_json(const Findings *f) {
    const Analysis *a = &f->analysis;
    Json json = json_begin(a->ctx);
    json_text(&json, "class", a->class);
    for (int k = 0; k < QUESTIONS; k++)
        json_text(&json, question_at(a, k).key,
                  word_for_verdict(question_at(a, k).finding->verdict));
    json_open(&json, "reasons", '[');
    for (int k = 0; k < QUESTIONS; k++) {
        const Question q = question_at(a, k);
        EACH (Reason, reason, q.finding->reasons) add_reason_json(&json, q.key, reason);
    }
    json_close(&json, ']');
    if (a->witness.verdict == NO) {
        json_open(&json, "witness", '{');
        for (int end = 0; end < (a->witness.to ? 2 : 1); end++) {
            json_open(&json, end ? "to" : a->witness.to ? "from" : "direction", '{');
            for (int k = 0; k < a->witness.variables.count; k++)
                json_number(&json, variable_name(a->model, a->witness.variables.items[k]),
                            (end ? a->witness.to : a->witness.from)[k]);
            json_close(&json, '}');
        }
        json_close(&json, '}');
    }
    add_variables(&json, "slater_point", a->model, a->slater_point);
    if (a->feasible.verdict == NO) add_names(&json, "conflict", a->model, &a->conflict, false);
    add_reasons(&json, "mistakes", &a->mistakes);
    if (f->point) {
        json_open(&json, "point", '{');
        add_point(&json, a->model, f->point);
        json_close(&json, '}');
    }
    if (f->census) add_census(&json, a->model, f->census);
    json_end(&json);
}
