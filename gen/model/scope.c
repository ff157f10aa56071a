/* Looking up entities, keeping their tables, and converting values. */
#include "model/scope.h"

#include "support/limit.h"
#include "support/rational.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

Scope *scope_new(Context *ctx) {
    Scope *scope = NEW(ctx, Scope);
    *scope = (Scope){.ctx = ctx, .model = NEW(ctx, Model), .epoch = 1};
    scope->model->ctx = ctx;
    graph_init(&scope->model->graph, ctx, true);
    scope->model->graph.keeps_signs = true;
    return scope;
}

Entity *find_entity(const Scope *scope, const char *name) {
    const int number = string_find(&scope->names, name, strlen(name));
    return number < 0 ? NULL : scope->entities.items[number];
}

Entity *find_declared(const Scope *scope, const char *name, Place place) {
    Entity *entity = find_entity(scope, name);
    if (entity) return entity;
    Suggestion suggestion = {.word = name};
    EACH (Entity *, other, scope->entities)
        if (suggest(&suggestion, (*other)->name)) entity = *other;
    const char *message = format(scope->ctx, "'%s' is not declared", name);
    if (!entity)
        fail_with_note(scope->ctx, place, message, NOWHERE,
                       "declare it, with var, param, input or set, before its first use");
    const char *kind = strchr(entity_kind_phrase(entity), ' ');
    fail_with_note(
        scope->ctx, place, message, entity->declaration->name_place,
        format(scope->ctx, "did you mean the%s '%s', declared here?", kind, entity->name));
}

const char *entity_kind_phrase(const Entity *entity) {
    static const char *const phrases[] = {
        "a set",        "a parameter", "a variable", "a named expression", "a random variable",
        "a constraint", "an objective"};
    return entity->is_input ? "an input" : phrases[entity->kind];
}

const char *tuple_name(const Scope *scope, const Entity *entity, const Atom *tuple) {
    if (!entity->arity) return entity->name;
    Text subscripts = {.ctx = scope->ctx};
    add_tuple(&subscripts, scope->model, tuple, entity->arity);
    const char *name = format(scope->ctx, "%s[%s]", entity->name, subscripts.bytes);
    release(scope->ctx, subscripts.bytes);
    return name;
}

void fail_at_entity(const Scope *scope, Place place, const Entity *entity, const char *message) {
    const Syntax *declaration = entity->declaration;
    fail_with_note(scope->ctx, place, message, declaration->name_place,
                   format(scope->ctx, "declared here: %s",
                          source_excerpt(scope->ctx, declaration->place, 70)));
}

void require_assignable(const Scope *scope, const Entity *entity, Place place) {
    if (entity->definition && !entity->is_input && entity->kind != ENTITY_VARIABLE)
        fail_at_entity(scope, place, entity,
                       format(scope->ctx,
                              "'%s' is defined in the model; to give it other values, "
                              "declare it with 'default'",
                              entity->name));
}

void remember_if_closed(Scope *scope, Syntax *syntax, Value value) {
    if (!syntax->is_closed) return;
    syntax->remembered = NEW(scope->ctx, Value);
    *syntax->remembered = value;
    syntax->cache_epoch = scope->epoch;
}

Cell *table_find(const Table *table, const Atom *tuple) {
    const int position = table->cells.count ? (int)set_find(&table->keys, tuple) : -1;
    return position < 0 ? NULL : &table->cells.items[position];
}

Cell *table_find_in_turn(Table *table, const Atom *tuple) {
    const int width = table->keys.dimension;
    const bool is_next = width && table->next < table->cells.count &&
                         !memcmp(table->keys.atoms.items + table->next * width, tuple,
                                 (size_t)width * sizeof *tuple);
    Cell *cell = is_next ? &table->cells.items[table->next] : table_find(table, tuple);
    if (cell) table->next = (int)(cell - table->cells.items) + 1;
    return cell;
}

Cell *table_cell(Context *ctx, Table *table, const Atom *tuple) {
    if (!set_add(ctx, &table->keys, tuple)) return table_find(table, tuple);
    PUSH(ctx, table->cells, (Cell){0});
    return &LAST(table->cells);
}

void table_clear(Context *ctx, Table *table) {
    set_clear(ctx, &table->keys);
    table->cells.count = 0;
}

Value string_value(Scope *scope, const char *text) {
    const size_t length = strlen(text);
    return (Value){VALUE_STRING,
                   .string = string_intern(scope->ctx, &scope->model->strings, text, length)};
}

Value expr_value(const Scope *scope, Expr e) {
    const Node *node = node_of(&scope->model->graph, e);
    return node->op == OP_CONST ? number_value(node->value) : (Value){VALUE_EXPR, .expr = e};
}

Value atom_value(Atom atom) {
    if (atom_is_string(atom)) return (Value){VALUE_STRING, .string = atom_string(atom)};
    return number_value(atom_number(atom));
}

static double spelled_number(Context *ctx, const char *text, Place place) {
    char *end;
    const double number = strtod(text, &end);
    if (end == text || *end || text[strspn(text, "0123456789+-.eE")] || !isfinite(number))
        fail(ctx, place, "expected a number, but this is the string '%s'", text);
    return is_exact_mode(ctx) ? handle_of_text(ctx, text, place) : number;
}

double to_number(const Scope *scope, Value value, Place place) {
    if (value.kind == VALUE_NUMBER) return value.number;
    if (value.kind == VALUE_STRING)
        return spelled_number(scope->ctx, to_string(scope, value, place), place);
    if (value.kind != VALUE_EXPR) fail(scope->ctx, place, "expected a number, but this is a set");
    if (has_variables(&scope->model->graph, value.expr))
        fail(scope->ctx, place, "this must be known before solving, but it depends on a variable");
    fail_with_note(scope->ctx, place, "an input cannot change a set or an index", NOWHERE,
                   "the solver's shape is fixed when it is generated; declare this with 'param'");
}

Atom to_atom(const Scope *scope, Value value, Place place) {
    if (value.kind == VALUE_STRING) return atom_of_string(value.string);
    return atom_of_number(to_number(scope, value, place));
}

const char *to_string(const Scope *scope, Value value, Place place) {
    if (value.kind == VALUE_STRING) return scope->model->strings.strings.items[value.string];
    return number_string(scope->ctx, to_number(scope, value, place));
}

Expr to_expr(const Scope *scope, Value value, Place place) {
    if (value.kind == VALUE_EXPR) return value.expr;
    return ex_number(&scope->model->graph, to_number(scope, value, place));
}

int countable(const Scope *scope, const Set *set, Place place) {
    if (set->size > most_allowed(scope->ctx, LIMIT_MEMBERS))
        fail_at_limit(scope->ctx, place, LIMIT_MEMBERS, "this set has %.3g members", set->size);
    return (int)set->size;
}
