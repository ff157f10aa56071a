/* Where a member's value comes from, and how it is checked and remembered. */
#include "model/entity.h"

#include "model/chance/normals.h"
#include "model/expression.h"
#include "model/indexing.h"
#include "model/variable.h"
#include "parser.h"
#include "support/limit.h"

#include <string.h>

/* In levels of syntax, with each definition that is entered counting as a few more. */
enum { DEFINITION_DEPTH = 4, RESTART_DEPTH = 300, DEPTH_PER_NESTING = 10 };
enum { LONG_RECURSION = 1000000, LEAST_BYTES_PER_MEMBER = 64 };

static int enter_definition(Scope *scope, const Entity *entity, Place place) {
    const int outer = scope->depth;
    const Syntax *parts[] = {entity->definition, entity->fallback, entity->declaration->a};
    scope->depth += DEFINITION_DEPTH;
    for (int i = 0; i < COUNT_OF(parts); i++) scope->depth += parts[i] ? parts[i]->depth : 0;
    if (scope->depth > DEPTH_PER_NESTING * most_allowed(scope->ctx, LIMIT_NESTING))
        fail_with_note(scope->ctx, place,
                       "this ends too long a chain of definitions; index them instead", NOWHERE,
                       way_past_limit(scope->ctx, LIMIT_NESTING));
    return outer;
}

Set *domain_of(Scope *scope, Entity *entity) {
    if (entity->domain) return entity->domain;
    Frame frame = {0};
    const int outer = enter_definition(scope, entity, entity->declaration->name_place);
    entity->domain = indexing_set(scope, &frame, entity->declaration->a);
    scope->depth = outer;
    return entity->domain;
}

static double position_of(Scope *scope, Entity *entity, const Atom *tuple, Place place) {
    const double position = set_find(domain_of(scope, entity), tuple);
    if (position < 0)
        fail_at_entity(scope, place, entity,
                       format(scope->ctx, "%s does not exist: the subscript is outside its set",
                              tuple_name(scope, entity, tuple)));
    return position;
}

void require_member(Scope *scope, Entity *entity, const Atom *tuple, Place place) {
    position_of(scope, entity, tuple, place);
}

/* Variables are numbered as they are declared, whichever is used first. */
static void number_earlier_variables(Scope *scope, const Entity *entity) {
    for (; scope->entities.items[scope->numbered] != entity; scope->numbered++)
        if (scope->entities.items[scope->numbered]->kind == ENTITY_VARIABLE)
            family_for(scope, scope->entities.items[scope->numbered]);
}

Family *family_for(Scope *scope, Entity *entity) {
    Model *model = scope->model;
    Families *families = entity->is_input                  ? &model->input_families
                         : entity->kind == ENTITY_VARIABLE ? &model->variable_families
                         : entity->kind == ENTITY_NAMED    ? &model->named_families
                                                           : &model->constraint_families;
    if (entity->family < 0) {
        if (entity->kind == ENTITY_VARIABLE) number_earlier_variables(scope, entity);
        Family family = {entity->name, entity->declaration->place, domain_of(scope, entity), 0, 0};
        family.count = countable(scope, family.domain, entity->declaration->name_place);
        family.first = member_total(families);
        const double members = (double)family.first + family.count;
        if (members > most_allowed(scope->ctx, LIMIT_MEMBERS))
            fail_at_limit(scope->ctx, family.place, LIMIT_MEMBERS,
                          "with these the model has %.3g members", members);
        if (entity->kind != ENTITY_NAMED) /* of which only the members in use are built */
            require_memory(scope->ctx, entity->declaration->name_place,
                           LEAST_BYTES_PER_MEMBER * members, "so many members");
        entity->family = families->count;
        PUSH(scope->ctx, *families, family);
    }
    return &families->items[entity->family];
}

bool is_marked(const Entity *entity, const Atom *tuple) {
    const Cell *mark = table_find(&entity->marked, tuple);
    return mark && mark->value.number != 0;
}

Frame frame_for(const Entity *entity, const Atom *tuple) {
    Frame frame = {0};
    memcpy(frame.slot, tuple, (size_t)entity->arity * sizeof *tuple);
    return frame;
}

/* A literal has a level of brackets for each index set, or one level for all members in order. */
static Syntax *literal_item(Scope *scope, Entity *entity, Syntax *literal, const Atom *tuple) {
    Set *domain = domain_of(scope, entity);
    if (!entity->arity)
        fail_at_entity(scope, literal->place, entity,
                       format(scope->ctx, "'%s' is a single number, not a list", entity->name));
    const bool nested = domain->kind == SET_PRODUCT && literal->items.items[0]->kind == SYN_VECTOR;
    for (int level = 0; level < (nested ? domain->factors.count : 1); level++) {
        const Set *set = nested ? domain->factors.items[level] : domain;
        if (literal->kind != SYN_VECTOR || literal->items.count != set->size)
            fail_at_entity(scope, literal->place, entity,
                           format(scope->ctx, "expected a list of %g here, not of %d", set->size,
                                  literal->kind == SYN_VECTOR ? literal->items.count : 1));
        literal = literal->items.items[(int)set_find(set, tuple)];
        tuple += set->dimension;
    }
    if (literal->kind == SYN_VECTOR)
        fail_at_entity(scope, literal->place, entity,
                       "this list is nested deeper than the index sets");
    return literal;
}

static Cell formula_value(Scope *scope, Entity *entity, Syntax *formula, const Atom *tuple) {
    Frame frame = frame_for(entity, tuple);
    if (formula->kind == SYN_VECTOR) formula = literal_item(scope, entity, formula, tuple);
    return (Cell){evaluate(scope, &frame, formula), formula->place, false};
}

static Cell stated_cell(Scope *scope, Entity *entity, const Atom *tuple) {
    const Cell *cell = table_find(&entity->pinned, tuple);
    if (cell) return *cell;
    if (entity->pinned_whole) return formula_value(scope, entity, entity->pinned_whole, tuple);
    cell = table_find_in_turn(&entity->given, tuple);
    if (cell) return *cell;
    if (entity->data_default.value.kind != VALUE_NONE) return entity->data_default;
    Syntax *formula = entity->definition ? entity->definition : entity->fallback;
    return formula ? formula_value(scope, entity, formula, tuple) : (Cell){0};
}

Value stated_value(Scope *scope, Entity *entity, const Atom *tuple) {
    const Cell cell = stated_cell(scope, entity, tuple);
    if (cell.value.kind == VALUE_NONE || entity->kind == ENTITY_SET) return cell.value;
    if (cell.value.kind != VALUE_EXPR && !(entity->is_symbolic && cell.value.kind == VALUE_STRING))
        return number_value(to_number(scope, cell.value, cell.place));
    if (cell.value.kind == VALUE_EXPR && entity->kind <= ENTITY_VARIABLE &&
        has_variables(&scope->model->graph, cell.value.expr))
        fail_with_note(
            scope->ctx, cell.place,
            format(scope->ctx, "the value of '%s' cannot depend on a variable", entity->name),
            NOWHERE,
            format(scope->ctx, "to name an expression, write 'var %s = ...;'", entity->name));
    return cell.value;
}

void require_condition(Scope *scope, Value condition, Place place, const char *subject) {
    if (condition.kind == VALUE_EXPR && !has_variables(&scope->model->graph, condition.expr))
        PUSH(scope->ctx, scope->model->checks, (Check){condition.expr, place, subject});
    else if (to_number(scope, condition, place) == 0)
        fail(scope->ctx, place, "this condition does not hold%s%s", subject ? " for " : "",
             subject ? subject : "");
}

static Value attribute_holds(Scope *scope, Frame *frame, const Syntax *attribute, Value value) {
    const Place place = attribute->place;
    const Value zero = number_value(0);
    switch (attribute->token) {
    case TOKEN_INTEGER:
        return operate(scope, OP_EQ, value, operate(scope, OP_FLOOR, value, zero, place), place);
    case TOKEN_BINARY: {
        const Value is_zero = operate(scope, OP_EQ, value, zero, place);
        return operate(scope, OP_OR, is_zero, operate(scope, OP_EQ, value, number_value(1), place),
                       place);
    }
    case TOKEN_IN:
    case TOKEN_WITHIN:
        if (value.kind != VALUE_SET) return lies_in(scope, frame, value, attribute->a, place);
        return number_value(first_outside(scope, value.set,
                                          evaluate_set(scope, frame, attribute->a, NULL),
                                          place) < 0);
    case TOKEN_LT:
    case TOKEN_LE:
    case TOKEN_NE:
    case TOKEN_GE:
    case TOKEN_GT:
        return compare(scope, attribute->token, value, evaluate(scope, frame, attribute->a), place);
    default: return number_value(1);
    }
}

static void check_attributes(Scope *scope, Entity *entity, const Atom *tuple, Value value) {
    Frame frame = frame_for(entity, tuple);
    EACH (Syntax *, attribute, entity->declaration->items) {
        const Value holds = attribute_holds(scope, &frame, *attribute, value);
        if (holds.kind == VALUE_NUMBER && holds.number != 0) continue;
        const char *subject = tuple_name(scope, entity, tuple);
        if (value.kind == VALUE_NUMBER || value.kind == VALUE_STRING)
            subject = format(scope->ctx, "%s = %s", subject, to_string(scope, value, NOWHERE));
        require_condition(scope, holds, (*attribute)->place, subject);
    }
}

static Value compute_member(Scope *scope, Entity *entity, const Atom *tuple, Place place) {
    const double position = position_of(scope, entity, tuple, place);
    Graph *g = &scope->model->graph;
    if (entity->kind == ENTITY_RANDOM) return normal_value(scope, entity, tuple);
    if (entity->is_input) {
        const Value input =
            expr_value(scope, ex_input(g, family_for(scope, entity)->first + (int)position));
        check_attributes(scope, entity, tuple, input);
        return input;
    }
    Value value = stated_value(scope, entity, tuple);
    if (value.kind == VALUE_NONE && entity->kind == ENTITY_VARIABLE) return number_value(0);
    if (value.kind == VALUE_NONE)
        fail_with_note(scope->ctx, place,
                       format(scope->ctx, "%s has no value", tuple_name(scope, entity, tuple)),
                       entity->declaration->name_place,
                       "give it one here with ':=' or 'default', in a data file, or with --set");
    if (entity->kind <= ENTITY_PARAMETER) check_attributes(scope, entity, tuple, value);
    if (entity->kind == ENTITY_NAMED && !scope->runs_command) {
        family_for(scope, entity);
        value = expr_value(scope, ex_named(g, to_expr(scope, value, place), entity->family));
        PUSH(scope->ctx, scope->model->named,
             (Named){entity->family, (int)position, to_expr(scope, value, place)});
    } else if (value.kind == VALUE_EXPR) { /* a name keeps a shared computation in one piece */
        value = expr_value(scope, ex_named(g, value.expr, -1));
    }
    return value;
}

/* Compute the newest of the pending cells. */
static void settle_pending(Scope *scope) {
    Entity *entity = LAST(scope->pending).entity;
    const int number = LAST(scope->pending).number;
    const Place place = entity->known.cells.items[number].place;
    Atom tuple[MOST_INDICES];
    set_member(&entity->known.keys, number, tuple);
    const int outer = enter_definition(scope, entity, place);
    const Value value = compute_member(scope, entity, tuple, place);
    scope->depth = outer;
    entity->known.cells.items[number] = (Cell){value, place, false};
    scope->pending.count--;
}

/* A recursive definition may be a million members deep, which no stack holds. When it gets deep,
 * the stack is dropped and the pending cells are taken up again, the newest first. They may be of
 * several entities, since named expressions can use one another. */
static void settle_recursion(Scope *scope, Entity *entity) {
    jmp_buf restart, *const outer = scope->restart;
    const int earlier = scope->pending.count - 1;
    const int depth = scope->depth, known = entity->known.cells.count;
    scope->restart = &restart;
    entity->is_recursing = true;
    (void)setjmp(restart);
    scope->depth = depth;
    while (scope->pending.count > earlier) {
        /* One that goes on and on is running through its set. */
        if (entity->known.cells.count - known > LONG_RECURSION)
            countable(scope, domain_of(scope, entity), entity->declaration->name_place);
        settle_pending(scope);
    }
    entity->is_recursing = false;
    scope->restart = outer;
}

Value member_value(Scope *scope, Entity *entity, const Atom *tuple, Place place) {
    if (entity->kind == ENTITY_CONSTRAINT)
        fail_at_entity(scope, place, entity, "a constraint has no value to use in an expression");
    if (entity->kind == ENTITY_VARIABLE && !scope->runs_command) {
        const int member = (int)position_of(scope, entity, tuple, place);
        if (scope->draws && entity->declaration->draws) variable_for(scope, entity, tuple);
        return expr_value(
            scope, ex_variable(&scope->model->graph, family_for(scope, entity)->first + member));
    }
    const Cell *known = table_find(&entity->known, tuple);
    if (known && known->is_pending)
        fail(scope->ctx, place, "%s is defined in terms of itself",
             tuple_name(scope, entity, tuple));
    if (known) return known->value;

    const int number = entity->known.cells.count;
    *table_cell(scope->ctx, &entity->known, tuple) = (Cell){.place = place, .is_pending = true};
    PUSH(scope->ctx, scope->pending, (PendingCell){entity, number});
    if (entity->is_recursive && !entity->is_recursing) settle_recursion(scope, entity);
    else if (entity->is_recursing && scope->depth > RESTART_DEPTH) longjmp(*scope->restart, 1);
    else settle_pending(scope);
    return entity->known.cells.items[number].value;
}

Value referenced_value(Scope *scope, Frame *frame, const Syntax *reference) {
    Atom tuple[MOST_INDICES];
    evaluate_subscripts(scope, frame, reference, tuple);
    return member_value(scope, reference->entity, tuple, reference->place);
}

void forget_results_of(Scope *scope, Entity *entity, Place place) {
    scope->epoch++;
    table_clear(scope->ctx, &entity->known);
    LIST(Entity *) stack = {0};
    for (Entity *changed = entity; changed;
         changed = stack.count ? stack.items[--stack.count] : NULL)
        EACH (Entity *, each, changed->dependents) {
            Entity *dependent = *each;
            if (dependent->forgotten_at == scope->epoch) continue;
            dependent->forgotten_at = scope->epoch;
            if (dependent->family >= 0)
                fail_at_entity(scope, place, dependent,
                               format(scope->ctx, "this changes '%s' after a command has used it",
                                      dependent->name));
            dependent->domain = NULL;
            table_clear(scope->ctx, &dependent->known);
            PUSH(scope->ctx, stack, dependent);
        }
    release(scope->ctx, stack.items);
}
