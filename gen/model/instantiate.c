/* Runs over each declaration's members and builds their bounds and bodies in the graph. */
#include "model/instantiate.h"

#include "algebra/evaluate.h"
#include "model/commands.h"
#include "model/entity.h"
#include "model/expression.h"
#include "model/indexing.h"
#include "parser.h"

#include <math.h>
#include <stdlib.h>

/* Named expressions are reported with the answer. Unused ones are worth building only if few. */
enum { MOST_UNUSED_NAMED = 1000 };

typedef void (*Builder)(Scope *, Entity *, const Atom *);

static void for_each_member(Scope *scope, Entity *entity, Builder build) {
    const Set *domain = domain_of(scope, entity);
    for (int i = 0; i < countable(scope, domain, entity->declaration->name_place); i++) {
        Atom tuple[MOST_INDICES];
        set_member(domain, i, tuple);
        build(scope, entity, tuple);
    }
}

static bool is_marked(const Entity *entity, const Atom *tuple) {
    const Cell *mark = table_find(&entity->marked, tuple);
    return mark && mark->value.number != 0;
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

static Expr bound_expr(Scope *scope, Value value, Place place) {
    const Expr bound = to_expr(scope, value, place);
    if (has_variables(&scope->model->graph, bound))
        fail(scope->ctx, place,
             "a bound cannot depend on a variable; write it as a constraint of its own");
    return bound;
}

static void tighten(Scope *scope, Op op, Expr *bound, Value value, Place place) {
    Graph *g = &scope->model->graph;
    const Expr offered = bound_expr(scope, value, place);
    const bool is_open = is_constant(g, *bound) &&
                         node_of(g, *bound)->value == (op == OP_MAX ? -HUGE_VAL : HUGE_VAL);
    *bound = is_open ? offered : ex_binary(g, op, *bound, offered);
}

/* `in [a, b]` bounds a variable; `in a..b` makes it an integer as well. */
static void take_range(Scope *scope, Frame *frame, Syntax *range, Variable *variable) {
    Value ends[2];
    if (range->kind == SYN_VECTOR) {
        evaluate_interval(scope, frame, range, ends);
    } else {
        const Set *set = evaluate_set(scope, frame, range, NULL);
        if (set->kind != SET_RANGE || set->step != 1 || set->from != floor(set->from))
            fail(scope->ctx, range->place, "a variable lies in an interval [a, b] or a range a..b");
        ends[0] = number_value(set->from);
        ends[1] = number_value(set->from + set->size - 1);
        variable->is_integer = true;
    }
    tighten(scope, OP_MAX, &variable->lower, ends[0], range->place);
    tighten(scope, OP_MIN, &variable->upper, ends[1], range->place);
}

static void build_variable(Scope *scope, Entity *entity, const Atom *tuple) {
    Graph *g = &scope->model->graph;
    Frame frame = frame_for(entity, tuple);
    Variable variable = {ex_number(g, -HUGE_VAL), ex_number(g, HUGE_VAL), ZERO, false};
    const Value start = stated_value(scope, entity, tuple);
    if (start.kind != VALUE_NONE) variable.start = to_expr(scope, start, NOWHERE);
    if (start.kind == VALUE_NUMBER && !isfinite(start.number))
        fail(scope->ctx, entity->declaration->name_place, "%s needs a finite start value",
             tuple_name(scope, entity, tuple));
    EACH (Syntax *, each, entity->declaration->items) {
        const int token = (*each)->token;
        Syntax *value = (*each)->a;
        if (token == TOKEN_GE)
            tighten(scope, OP_MAX, &variable.lower, evaluate(scope, &frame, value), value->place);
        if (token == TOKEN_LE)
            tighten(scope, OP_MIN, &variable.upper, evaluate(scope, &frame, value), value->place);
        if (token == TOKEN_IN) take_range(scope, &frame, value, &variable);
        variable.is_integer |= token == TOKEN_INTEGER || token == TOKEN_BINARY;
        if (token != TOKEN_BINARY) continue;
        tighten(scope, OP_MAX, &variable.lower, number_value(0), (*each)->place);
        tighten(scope, OP_MIN, &variable.upper, number_value(1), (*each)->place);
    }
    if (is_marked(entity, tuple))
        variable = (Variable){variable.start, variable.start, variable.start, false};
    PUSH(scope->ctx, scope->model->variables, variable);
}

static void require_relation(const Scope *scope, const Syntax *relation) {
    const int token =
        relation->kind == SYN_BINARY || relation->kind == SYN_UNARY ? relation->token : 0;
    if (token == TOKEN_LE || token == TOKEN_GE || token == TOKEN_EQ) return;
    if (token == TOKEN_LT || token == TOKEN_GT || token == TOKEN_NE)
        fail(scope->ctx, relation->place, "a constraint cannot be strict; use <=, >= or =");
    if (token == TOKEN_AND || token == TOKEN_OR || token == TOKEN_NOT)
        fail(scope->ctx, relation->place, "logical constraints are not supported");
    fail(scope->ctx, relation->place, "a constraint compares two sides with <=, >= or =");
}

static Expr side(Scope *scope, Frame *frame, Syntax *syntax) {
    return to_expr(scope, evaluate(scope, frame, syntax), syntax->place);
}

static Constraint two_sided(Scope *scope, Frame *frame, const Syntax *relation) {
    const Syntax *left = relation->a;
    if (left->chained || left->token != relation->token || left->token == TOKEN_EQ)
        fail(scope->ctx, relation->place, "a two-sided constraint is a <= x <= b or b >= x >= a");
    const Expr first = bound_expr(scope, evaluate(scope, frame, left->a), left->a->place);
    const Expr body = side(scope, frame, left->b);
    const Expr last = bound_expr(scope, evaluate(scope, frame, relation->b), relation->b->place);
    return left->token == TOKEN_LE ? (Constraint){body, first, last, false}
                                   : (Constraint){body, last, first, false};
}

/* The body is the left side minus the right, except that a side without variables is the bound. */
static Constraint one_sided(Scope *scope, Frame *frame, const Syntax *relation) {
    Graph *g = &scope->model->graph;
    const Expr left = side(scope, frame, relation->a), right = side(scope, frame, relation->b);
    Constraint c = {left, right, right, false};
    if (has_variables(g, right)) {
        c.body = ex_sub(g, has_variables(g, left) ? left : ZERO, right);
        c.lower = c.upper = has_variables(g, left) ? ZERO : ex_neg(g, left);
    }
    if (relation->token == TOKEN_LE) c.lower = ex_number(g, -HUGE_VAL);
    if (relation->token == TOKEN_GE) c.upper = ex_number(g, HUGE_VAL);
    return c;
}

static void build_constraint(Scope *scope, Entity *entity, const Atom *tuple) {
    Graph *g = &scope->model->graph;
    const Syntax *relation = entity->declaration->b;
    Frame frame = frame_for(entity, tuple);
    Constraint c;
    if (is_marked(entity, tuple))
        c = (Constraint){ZERO, ex_number(g, -HUGE_VAL), ex_number(g, HUGE_VAL), true};
    else
        c = relation->chained ? two_sided(scope, &frame, relation)
                              : one_sided(scope, &frame, relation);
    PUSH(scope->ctx, scope->model->constraints, c);
}

/* As in AMPL, the first objective counts, unless a command drops it or chooses another. */
static void offer_objective(Scope *scope, Entity *entity, const Atom *tuple) {
    Model *model = scope->model;
    const bool chosen = scope->objective
                            ? scope->objective == entity &&
                                  scope->objective_member == set_find(entity->domain, tuple)
                            : !is_marked(entity, tuple);
    if (model->has_objective || !chosen) return;
    model->has_objective = true;
    model->maximizes = entity->declaration->token == TOKEN_MAXIMIZE;
    Frame frame = frame_for(entity, tuple);
    model->objective = side(scope, &frame, entity->definition);
    model->objective_family = (Family){tuple_name(scope, entity, tuple), entity->declaration->place,
                                       set_unit(scope->ctx), 0, 1};
}

/* A default may be computed from other inputs; it then takes their defaults. */
static void fill_input_defaults(Scope *scope) {
    Model *model = scope->model;
    Graph *g = &model->graph;
    const Families *families = &model->input_families;
    const int count = families->count ? LAST(*families).first + LAST(*families).count : 0;
    for (int i = 0; i < count; i++) PUSH(scope->ctx, model->inputs, NAN);
    EACH (Entity *, each, scope->entities) {
        if (!(*each)->is_input || (*each)->family < 0) continue;
        const Family family = *family_for(scope, *each);
        for (int i = 0; i < family.count; i++) {
            Atom tuple[MOST_INDICES];
            set_member(family.domain, i, tuple);
            const Value value = stated_value(scope, *each, tuple);
            if (value.kind == VALUE_NONE) continue;
            model->inputs.items[family.first + i] =
                evaluate_one(g, to_expr(scope, value, NOWHERE), model->inputs.items);
        }
    }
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

Model *instantiate(Scope *scope, Place beginning) {
    Model *model = scope->model;
    model->beginning = beginning;
    EACH (Entity *, each, scope->entities) {
        Entity *entity = *each;
        if (entity->is_after_solve) continue;
        if (entity->is_input || entity->kind == ENTITY_VARIABLE ||
            entity->kind == ENTITY_CONSTRAINT)
            family_for(scope, entity);
        check_data(scope, entity);
        if (entity->is_input) for_each_member(scope, entity, compute);
        if (entity->kind == ENTITY_VARIABLE) for_each_member(scope, entity, build_variable);
    }
    run_checks(scope);
    EACH (Entity *, each, scope->entities) {
        if ((*each)->kind == ENTITY_OBJECTIVE) for_each_member(scope, *each, offer_objective);
        if ((*each)->kind != ENTITY_CONSTRAINT) continue;
        require_relation(scope, (*each)->declaration->b);
        for_each_member(scope, *each, build_constraint);
    }
    if (!model->variable_families.count)
        fail(scope->ctx, beginning, "the model has no variables; declare one with 'var x;'");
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
