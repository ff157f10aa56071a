/* Runs over each declaration's members and builds their bounds and bodies in the graph. */
#include "model/instantiate.h"

#include "model/chance/logarithm.h"
#include "model/chance/normals.h"
#include "model/commands.h"
#include "model/constraint.h"
#include "model/entity.h"
#include "model/expression.h"
#include "model/indexing.h"
#include "model/input_defaults.h"
#include "model/pace.h"
#include "model/variable.h"
#include "parser.h"

#include <math.h>
#include <stdlib.h>

/* Named expressions are reported with the answer. Unused ones are worth building only if few. */
enum { MOST_UNUSED_NAMED = 1000 };

typedef void (*Builder)(Scope *, Entity *, const Atom *);

/* A random condition and the members that it admits take turns in drawing. */
static void draw_members(Scope *scope, Entity *entity, Builder build) {
    Set *domain = set_new(scope->ctx, entity->arity);
    Frame frame = {0};
    Loop loop = loop_over(scope, &frame, entity->declaration->a);
    while (loop_next(&loop)) {
        set_add(scope->ctx, domain, frame.slot);
        countable(scope, domain, entity->declaration->name_place);
        build(scope, entity, frame.slot);
    }
    loop_end(&loop);
    entity->domain = domain;
}

static void for_each_member(Scope *scope, Entity *entity, Builder build) {
    const Syntax *braces = entity->declaration->a;
    if (entity->kind >= ENTITY_CONSTRAINT && !entity->domain && braces && braces->draws) {
        draw_members(scope, entity, build);
        return;
    }
    const Set *domain = domain_of(scope, entity);
    const Place place = entity->declaration->name_place;
    Pace pace = {0};
    for (int i = 0; i < countable(scope, domain, place); i++) {
        keep_pace(scope, &pace, i, domain->size, place);
        Atom tuple[MOST_INDICES];
        set_member(domain, i, tuple);
        build(scope, entity, tuple);
    }
}

static void compute(Scope *scope, Entity *entity, const Atom *tuple) {
    member_value(scope, entity, tuple, entity->declaration->name_place);
}

/* Data that nothing uses must still be right: a stray subscript is usually a shifted table. */
static void check_data(Scope *scope, Entity *entity) {
    const Table *tables[] = {&entity->pinned, &entity->given};
    for (int t = 0; t < COUNT_OF(tables); t++)
        for (int i = 0; i < tables[t]->cells.count; i++) {
            Atom tuple[MOST_INDICES];
            set_member(&tables[t]->keys, i, tuple);
            member_value(scope, entity, tuple, tables[t]->cells.items[i].place);
        }
    const bool has_conditions = entity->declaration->items.count > 1 && entity->definition;
    const bool is_literal = entity->definition && entity->definition->kind == SYN_VECTOR;
    if (entity->kind <= ENTITY_PARAMETER && (entity->pinned_whole || has_conditions || is_literal))
        for_each_member(scope, entity, compute);
}

static void add_variable(Scope *scope, Entity *entity, const Atom *tuple) {
    const Variable variable = variable_for(scope, entity, tuple);
    PUSH(scope->ctx, scope->model->variables, variable);
}

/* As in AMPL, the first objective counts, unless a command drops it or chooses another. */
static void offer_objective(Scope *scope, Entity *entity, const Atom *tuple) {
    Model *model = scope->model;
    const bool chosen = scope->objective
                            ? scope->objective == entity &&
                                  scope->objective_member == set_find(entity->domain, tuple)
                            : !is_marked(entity, tuple);
    Frame frame = frame_for(entity, tuple);
    if (model->has_objective || !chosen) {
        if (entity->definition->draws) evaluate(scope, &frame, entity->definition);
        return;
    }
    model->has_objective = true;
    model->maximizes = entity->declaration->token == TOKEN_MAXIMIZE;
    model->objective = evaluate_side(scope, &frame, entity->definition);
    model->objective_family = (Family){tuple_name(scope, entity, tuple), entity->declaration->place,
                                       set_unit(scope->ctx), 0, 1};
}

static void keep_data(Scope *scope, const Entity *entity) {
    Datum datum = {.name = entity->name};
    EACH (Cell, cell, entity->known.cells)
        if (cell->value.kind == VALUE_NUMBER) PUSH(scope->ctx, datum.values, cell->value.number);
    if (datum.values.count > 1) PUSH(scope->ctx, scope->model->data, datum);
}

typedef struct {
    Scope *scope;
    Entity *entity;
} UnusedNamed;

static void build_unused_named(Context *ctx, void *argument) {
    const UnusedNamed *job = argument;
    (void)ctx;
    if (domain_of(job->scope, job->entity)->size <= MOST_UNUSED_NAMED)
        for_each_member(job->scope, job->entity, compute);
}

static int compare_named(const void *first, const void *second) {
    const Named *a = first, *b = second;
    return a->family != b->family ? a->family - b->family : a->member - b->member;
}

static void build_columns(Scope *scope) {
    EACH (Entity *, each, scope->entities) {
        Entity *entity = *each;
        if (entity->is_after_solve) continue;
        if (entity->is_input || entity->kind == ENTITY_VARIABLE ||
            entity->kind == ENTITY_CONSTRAINT)
            family_for(scope, entity);
        check_data(scope, entity);
        if (entity->is_input) for_each_member(scope, entity, compute);
        if (entity->kind == ENTITY_VARIABLE) for_each_member(scope, entity, add_variable);
    }
}

static void build_rows(Scope *scope) {
    EACH (Entity *, each, scope->entities) {
        if (scope->draws) run_checks(scope, (*each)->declaration->place.start);
        if ((*each)->kind == ENTITY_OBJECTIVE) for_each_member(scope, *each, offer_objective);
        if ((*each)->kind != ENTITY_CONSTRAINT) continue;
        require_constraint(scope, (*each)->declaration->b);
        for_each_member(scope, *each, build_constraint);
    }
}

Model *instantiate(Scope *scope, Place beginning) {
    Model *model = scope->model;
    model->beginning = beginning;
    model->scope = scope;
    /* Random data is drawn when a statement first needs it. Other data is best checked first. */
    if (scope->draws) build_rows(scope);
    else build_columns(scope);
    run_checks(scope, UINT32_MAX);
    if (scope->draws) build_columns(scope);
    else build_rows(scope);
    if (!model->variable_families.count && !scope->prints)
        fail(scope->ctx, beginning, "the model has no variables; declare one with 'var x;'");
    if (scope->normals.count) {
        refuse_loose_randoms(model);
        require_covariances(scope);
        require_levels(model);
    }
    fill_input_defaults(scope);
    EACH (Entity *, each, scope->entities)
        if ((*each)->kind == ENTITY_PARAMETER) keep_data(scope, *each);
    /* Members that the model never uses need not be defined; the first such ends the report. */
    EACH (Entity *, each, scope->entities)
        if ((*each)->kind == ENTITY_NAMED && !(*each)->is_after_solve &&
            !context_run(scope->ctx, build_unused_named, &(UnusedNamed){scope, *each}))
            break;
    if (model->named.count)
        qsort(model->named.items, (size_t)model->named.count, sizeof(Named), compare_named);
    model->graph.keeps_signs = false;
    return model;
}
