/* The keys of a floating answer, with the nearest doubles; and under `exact` again, as fractions. */
#include "report/exact_answer.h"

#include "analysis/words.h"

typedef struct {
    Json json;
    const ExactOutcome *o;
    bool as_strings;
} Writer;

const char *exact_status_word(const ExactOutcome *o) {
    return o->status == OG_OPTIMAL && !o->model->has_objective
               ? "solved"
               : word_for_status(o->status, o->course->stop == OUT_OF_TIME);
}

double *rough_node_values(const ExactOutcome *o) {
    double *x = NEW_ARRAY(o->model->ctx, double, o->model->variables.count);
    for (int j = 0; j < o->model->variables.count; j++) x[j] = nearest_double(o->x + j);
    return values_at(o->model, x);
}

static void add_fraction(Writer *w, const char *key, Fraction value) {
    if (!value || !w->as_strings) json_number(&w->json, key, value ? nearest_double(value) : NAN);
    else json_text(&w->json, key, rational_string(w->o->model->ctx, value));
}

static Fraction value_of(const ExactLine *line) { return line->value; }
static Fraction multiplier_of(const ExactLine *line) { return line->multiplier; }
static Fraction certificate_of(const ExactLine *line) { return line->certificate; }
static Fraction side_weight_of(const ExactLine *line) { return line->side_weight; }

static void add_lines(Writer *w, const char *key, const ExactLine *lines,
                      Fraction (*part)(const ExactLine *)) {
    const Model *model = w->o->model;
    const bool are_variables = lines == w->o->variables;
    const Families *families =
        are_variables ? &model->variable_families : &model->constraint_families;
    json_open(&w->json, key, '{');
    for (int k = 0; k < (are_variables ? model->variables.count : model->constraints.count); k++)
        if (part != side_weight_of || part(&lines[k]))
            add_fraction(w, json_member(&w->json, model, families, k), part(&lines[k]));
    json_close(&w->json, '}');
}

static void add_named_expressions(Writer *w) {
    const ExactOutcome *o = w->o;
    if (!o->model->named.count) return;
    const double *rough = rough_node_values(o);
    json_open(&w->json, "expressions", '{');
    for (int k = 0; k < o->model->named.count; k++) {
        const Named *named = &o->model->named.items[k];
        Fraction value = o->named[k];
        if (value || w->as_strings) add_fraction(w, named_name(o->model, named), value);
        else json_number(&w->json, named_name(o->model, named), rough[named->value]);
    }
    json_close(&w->json, '}');
}

static void add_conflict(Writer *w) {
    const Model *model = w->o->model;
    json_open(&w->json, "conflict", '[');
    EACH (int, member, w->o->conflict) json_text(&w->json, NULL, listed_name(model, *member));
    json_close(&w->json, ']');
}

static void add_certificate(Writer *w) {
    const ExactOutcome *o = w->o;
    if (!o->has_ray && !o->has_pole && !o->conflict.count) return;
    json_open(&w->json, "certificate", '{');
    if (o->has_farkas) add_lines(w, "farkas", o->constraints, certificate_of);
    if (o->has_farkas && o->model->pairs.count)
        add_lines(w, "sides", o->constraints, side_weight_of);
    if (o->has_ray || o->has_pole)
        add_lines(w, o->has_ray ? "ray" : "pole", o->variables, certificate_of);
    if (o->conflict.count) add_conflict(w);
    json_close(&w->json, '}');
}

static void add_trace(Writer *w) {
    const ExactOutcome *o = w->o;
    if (!o->course->records) return;
    json_open(&w->json, "trace", '[');
    EACH (ExactIterate, iterate, o->course->trace) {
        json_open(&w->json, NULL, '{');
        json_open(&w->json, "x", '[');
        for (int j = 0; j < o->model->variables.count; j++) add_fraction(w, NULL, iterate->x + j);
        json_close(&w->json, ']');
        add_fraction(w, "f", exact_value(o->in, o->model->objective, iterate->x));
        if (iterate->phase) json_number(&w->json, "phase", iterate->phase);
        if (iterate->entering) json_text(&w->json, "entering", iterate->entering);
        if (iterate->leaving) json_text(&w->json, "leaving", iterate->leaving);
        json_close(&w->json, '}');
    }
    json_close(&w->json, ']');
}

static void add_numbers(Writer *w) {
    add_fraction(w, "objective", w->o->objective);
    add_lines(w, "variables", w->o->variables, value_of);
    add_named_expressions(w);
    add_lines(w, "duals", w->o->constraints, multiplier_of);
    add_lines(w, "reduced_costs", w->o->variables, multiplier_of);
    add_certificate(w);
    add_trace(w);
}

void print_exact_json(const ExactOutcome *o, Seconds seconds) {
    Writer w = {json_begin(o->model->ctx), o};
    Json *json = &w.json;
    const bool is_optimal = o->status == OG_OPTIMAL;
    json_text(json, "status", exact_status_word(o));
    if (o->message) json_text(json, "message", o->message);
    json_text(json, "method", o->method);
    json_text(json, "class", o->model_class);
    json_bool(json, "global", is_optimal && o->model->has_objective);
    json_number(json, "iterations", o->course->iterations);
    add_numbers(&w);
    json_open(json, "residuals", '{');
    add_fraction(&w, "primal", o->violation);
    json_number(json, "dual", is_optimal ? 0 : NAN);
    json_number(json, "gap", is_optimal ? 0 : NAN);
    json_close(json, '}');
    add_seconds(json, seconds);
    w.as_strings = true;
    json_open(json, "exact", '{');
    add_numbers(&w);
    json_close(json, '}');
    json_end(json);
}
