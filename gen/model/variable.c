/* Each attribute tightens the bounds that the earlier ones gave. */
#include "model/variable.h"

#include "model/entity.h"
#include "model/expression.h"
#include "model/indexing.h"
#include "parser.h"

#include <math.h>

Expr bound_expr(Scope *scope, Value value, Place place) {
    const Expr bound = to_expr(scope, value, place);
    if (has_variables(&scope->model->graph, bound))
        fail(scope->ctx, place,
             "a bound cannot depend on a variable; write it as a constraint of its own");
    return bound;
}

static void tighten(Scope *scope, Op op, Expr *bound, Value value, Place place) {
    Graph *g = &scope->model->graph;
    const Expr offered = bound_expr(scope, value, place);
    const bool is_open = known_value(g, *bound, NAN) == (op == OP_MAX ? -HUGE_VAL : HUGE_VAL);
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

static Variable build_variable(Scope *scope, Entity *entity, const Atom *tuple) {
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
    return variable;
}

Variable variable_for(Scope *scope, Entity *entity, const Atom *tuple) {
    if (!entity->declaration->draws) return build_variable(scope, entity, tuple);
    const Cell *cell = table_find(&entity->known, tuple);
    if (cell && cell->is_pending)
        fail(scope->ctx, entity->declaration->name_place, "the bounds of %s depend on itself",
             tuple_name(scope, entity, tuple));
    if (cell) return entity->drawn.items[cell - entity->known.cells.items];
    const int number = entity->drawn.count;
    PUSH(scope->ctx, entity->drawn, (Variable){0});
    table_cell(scope->ctx, &entity->known, tuple)->is_pending = true;
    const Variable variable = build_variable(scope, entity, tuple);
    entity->known.cells.items[number].is_pending = false;
    return entity->drawn.items[number] = variable;
}
