/* The answer of `solve` as JSON. */
#include "report/outcome.h"

#include "analysis/words.h"
#include "report/chances.h"
#include "report/classical.h"
#include "report/network/evidence.h"
#include "report/network/paths.h"
#include "report/network/steps.h"
#include "report/ranging.h"

static void add_named_expressions(Json *json, const Outcome *o) {
    if (!o->model->named.count) return;
    json_open(json, "expressions", '{');
    EACH (Named, named, o->model->named) {
        json->name.length = 0;
        add_member_name(&json->name, o->model, &o->model->named_families.items[named->family],
                        named->member);
        json_number(json, json->name.bytes, o->value[named->value]);
    }
    json_close(json, '}');
}

/* In a Farkas certificate a pair's weight is its partner's. These are those of the pairs' own sides. */
static void add_side_weights(Json *json, const Outcome *o) {
    const Model *model = o->model;
    json_open(json, "sides", '{');
    for (int k = 0; k < model->pairs.count; k++)
        json_number(
            json,
            json_member(json, model, &model->constraint_families, model->pairs.items[k].constraint),
            o->farkas[model->constraints.count + k]);
    json_close(json, '}');
}

static void add_conflict_details(Json *json, const Outcome *o) {
    const Model *model = o->model;
    json_open(json, "bounds", '{');
    for (int j = 0; j < model->variables.count; j++)
        if (o->answer.reduced_costs[j] != 0)
            json_number(json, json_member(json, model, &model->variable_families, j),
                        o->answer.reduced_costs[j]);
    json_close(json, '}');
    json_bool(json, "irreducible", o->is_irreducible);
}

static void add_certificate(Json *json, const Outcome *o) {
    const Model *model = o->model;
    const Evidence evidence = o->graph ? find_evidence(o->graph) : (Evidence){0};
    if (!o->ray && !o->conflict.count && !evidence.count) return;
    json_open(json, "certificate", '{');
    add_evidence(json, o->graph, evidence);
    if (o->farkas) json_by_member(json, "farkas", model, &model->constraint_families, o->farkas);
    if (o->farkas && model->pairs.count) add_side_weights(json, o);
    if (o->ray) json_by_member(json, "ray", model, &model->variable_families, o->ray);
    if (o->conflict.count) {
        json_open(json, "conflict", '[');
        EACH (int, member, o->conflict) json_text(json, NULL, listed_name(model, *member));
        json_close(json, ']');
    }
    if (o->farkas) add_conflict_details(json, o);
    json_close(json, '}');
}

static void add_rates(Json *json, const Outcome *o) {
    const Model *model = o->model;
    json_open(json, "sensitivities", '{');
    for (int i = 0; i < model->inputs.count; i++) {
        const char *name = json_member(json, model, &model->input_families, i);
        if (!o->rates[i].x) {
            json_number(json, name, NAN);
            continue;
        }
        json_open(json, name, '{');
        json_number(json, "objective", o->rates[i].objective);
        json_by_member(json, "variables", model, &model->variable_families, o->rates[i].x);
        json_by_member(json, "duals", model, &model->constraint_families, o->rates[i].duals);
        json_close(json, '}');
    }
    json_close(json, '}');
}

static void add_trace(Json *json, const Outcome *o) {
    const int traces = o->solver->method->traces;
    json_open(json, "trace", '[');
    EACH (Iterate, iterate, o->trace) {
        const og_progress *p = &iterate->progress;
        json_open(json, NULL, '{');
        json_open(json, "x", '[');
        for (int j = 0; j < o->model->variables.count; j++) json_number(json, NULL, iterate->x[j]);
        json_close(json, ']');
        json_number(json, "f", p->objective);
        if (traces & TRACES_NODES) {
            json_number(json, "depth", p->depth);
            json_number(json, "best", p->best);
            json_number(json, "bound", p->bound);
        } else if (traces & TRACES_NETWORK) {
            add_step(json, o->graph, p, iterate->potential);
        } else {
            json_number(json, "primal", p->primal_error);
            json_number(json, "dual", p->dual_error);
        }
        if (traces & TRACES_BARRIER) json_number(json, "barrier", p->barrier);
        if (traces & TRACES_STEP) {
            json_number(json, "regularisation", p->regularisation);
            json_number(json, "step", p->step);
            json_bool(json, "restoring", p->restoring);
        }
        if (o->solver->classical) add_classical_iterate(json, o, iterate);
        if (p->entering) json_text(json, "entering", active_member_name(o, p->entering));
        if (p->leaving) json_text(json, "leaving", active_member_name(o, p->leaving));
        json_close(json, '}');
    }
    json_close(json, ']');
}

void add_evaluations(Json *json, Evaluations counts) {
    json_open(json, "evaluations", '{');
    json_number(json, "values", counts.values);
    json_number(json, "gradients", counts.gradients);
    json_number(json, "hessians", counts.hessians);
    json_close(json, '}');
}

void print_answer_json(const Outcome *o) {
    const Model *model = o->model;
    Json json = json_begin(model->ctx);
    json_text(&json, "status", status_word(o));
    if (o->message) json_text(&json, "message", o->message);
    json_text(&json, "method", o->solver->method->name);
    if (o->solver->method->form) json_text(&json, "form", o->solver->method->form);
    json_text(&json, "class", class_of(o->solver));
    json_bool(&json, "global", o->is_global);
    json_number(&json, "iterations", o->answer.iterations);
    json_number(&json, "objective", o->answer.objective);
    if (o->solver->plan->has_derivatives) add_evaluations(&json, o->evaluations);
    if (bounds_error(o->solver)) json_number(&json, "error_bound", o->answer.error_bound);
    if (bounds_objective(o->solver) && model->has_objective) {
        json_number(&json, "bound", o->answer.bound);
        json_number(&json, "gap", relative_gap(o->answer.objective, o->answer.bound));
    }
    json_by_member(&json, "variables", model, &model->variable_families, o->answer.x);
    add_named_expressions(&json, o);
    json_by_member(&json, "duals", model, &model->constraint_families, o->answer.duals);
    json_by_member(&json, "reduced_costs", model, &model->variable_families,
                   o->answer.reduced_costs);
    add_residuals(&json, o->primal, o->dual, o->gap);
    add_seconds(&json, o->seconds);
    if (o->graph) add_paths(&json, o->graph);
    add_probabilities(&json, o);
    add_certificate(&json, o);
    if (o->ranges && o->status == OG_OPTIMAL) add_ranges_json(&json, model, o->ranges);
    if (o->rates) add_rates(&json, o);
    if (o->trace.count) add_trace(&json, o);
    json_end(&json);
}
