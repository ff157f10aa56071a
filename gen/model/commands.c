/* let, fix, unfix, drop, restore, objective, check, for and if. */
#include "model/commands.h"

#include "model/entity.h"
#include "model/expression.h"
#include "model/indexing.h"
#include "model/resolve.h"
#include "parser.h"

static bool suits(int token, const Entity *entity) {
    switch (token) {
    case TOKEN_LET:
    case TOKEN_SETTING: return entity->kind <= ENTITY_VARIABLE;
    case TOKEN_FIX:
    case TOKEN_UNFIX: return entity->kind == ENTITY_VARIABLE;
    case TOKEN_OBJECTIVE: return entity->kind == ENTITY_OBJECTIVE;
    default: return entity->kind >= ENTITY_CONSTRAINT;
    }
}

static void resolve_change(Resolver *r, Syntax *command) {
    Context *ctx = r->scope->ctx;
    resolve_target(r, command->b);
    const Entity *entity = command->b->entity;
    if (!suits(command->token, entity))
        fail_at_entity(r->scope, command->b->place, entity,
                       format(ctx, "this cannot be done to '%s', which is %s", entity->name,
                              entity_kind_phrase(entity)));
    if (command->token == TOKEN_LET) require_assignable(r->scope, entity, command->b->place);
    if (command->token == TOKEN_LET && !command->c)
        fail(ctx, command->place, "'let' gives a value, as in 'let x := 1;'");
    if (!command->c) return;
    if (entity->kind > ENTITY_VARIABLE)
        fail(ctx, command->c->place, "this statement takes no value");
    if (entity->kind != ENTITY_SET) resolve(r, command->c);
    else resolve_set(r, command->c);
    const int dimension = command->c->dimension;
    if (entity->kind == ENTITY_SET && dimension != entity->dimension && dimension != ANY_DIMENSION)
        fail(ctx, command->c->place, "the members of '%s' have %d components", entity->name,
             entity->dimension);
}

/* Whether anything in the command changes or checks the model. `solve` is noted on the way. */
static bool has_effect(Context *ctx, const Syntax *command, bool *is_after_solve, bool is_nested) {
    if (!command) return false;
    if (command->kind == SYN_COMMAND && command->token != TOKEN_FOR) {
        if (command->token == TOKEN_SOLVE && is_nested)
            fail(ctx, command->place, "'solve' inside 'for' or 'if' is not supported");
        if (command->token == TOKEN_SOLVE) *is_after_solve = true;
        if (command->token == TOKEN_SOLVE || command->token == TOKEN_CHECK) return !*is_after_solve;
        if (*is_after_solve)
            fail_with_note(ctx, command->place,
                           format(ctx, "'%s' after 'solve' is not supported",
                                  source_excerpt(ctx, command->place, 40)),
                           NOWHERE,
                           "optgen solves one model; move this before 'solve', or remove it");
        return true;
    }
    bool any = command->kind == SYN_IF && has_effect(ctx, command->b, is_after_solve, true);
    any |= has_effect(ctx, command->c, is_after_solve, true);
    EACH (Syntax *, inner, command->items) any |= has_effect(ctx, *inner, is_after_solve, true);
    return any;
}

static void resolve_command(Resolver *r, Syntax *command) {
    if (!command) return;
    const int outer = r->dummies;
    if (command->kind == SYN_BLOCK) {
        EACH (Syntax *, inner, command->items) resolve_command(r, *inner);
    } else if (command->kind == SYN_IF) {
        resolve(r, command->a);
        resolve_command(r, command->b);
        resolve_command(r, command->c);
    } else {
        open_indexing(r, command->a);
        if (command->token == TOKEN_FOR) resolve_command(r, command->c);
        else if (command->token == TOKEN_CHECK) resolve(r, command->c);
        else resolve_change(r, command);
    }
    r->dummies = outer;
}

static void make_empty(Syntax *command) { *command = (Syntax){.kind = SYN_BLOCK}; }

void prepare_command(Scope *scope, Syntax *command, bool *is_after_solve) {
    if (!has_effect(scope->ctx, command, is_after_solve, false)) make_empty(command);
    resolve_command(&(Resolver){.scope = scope}, command);
    if (command->kind != SYN_COMMAND || command->token != TOKEN_CHECK) return;
    Syntax *check = NEW(scope->ctx, Syntax);
    *check = *command;
    PUSH(scope->ctx, scope->checks, check);
    make_empty(command);
}

static void change_member(Scope *scope, Frame *frame, const Syntax *command, const Atom *tuple) {
    Entity *entity = command->b->entity;
    const int token = command->token;
    require_member(scope, entity, tuple, command->b->place);
    if (command->c) {
        const Value value = evaluate(scope, frame, command->c);
        *table_cell(scope->ctx, &entity->given, tuple) = (Cell){value, command->c->place, false};
        forget_results_of(scope, entity, command->place);
    }
    if (token == TOKEN_OBJECTIVE) {
        scope->objective = entity;
        scope->objective_member = (int)set_find(entity->domain, tuple);
    } else if (token != TOKEN_LET) {
        table_cell(scope->ctx, &entity->marked, tuple)->value =
            number_value(token == TOKEN_FIX || token == TOKEN_DROP);
    }
}

static void change(Scope *scope, Frame *frame, const Syntax *command) {
    Entity *entity = command->b->entity;
    Atom tuple[MOST_INDICES];
    if (command->b->items.count) {
        evaluate_subscripts(scope, frame, command->b, tuple);
        change_member(scope, frame, command, tuple);
        return;
    }
    const Set *domain = domain_of(scope, entity);
    for (int i = 0; i < countable(scope, domain, command->place); i++) {
        set_member(domain, i, tuple);
        change_member(scope, frame, command, tuple);
    }
}

static void check(Scope *scope, Frame *frame, const Syntax *command) {
    const Value holds = evaluate_condition(scope, frame, command->c);
    if (holds.kind == VALUE_NUMBER && holds.number != 0) return;
    Text indices = {.ctx = scope->ctx};
    if (command->a)
        add_tuple(&indices, scope->model, frame->slot + command->a->slot, command->a->dimension);
    require_condition(scope, holds, command->c->place, indices.bytes);
}

static void run(Scope *scope, Frame *frame, Syntax *command) {
    if (!command) return;
    if (command->kind == SYN_BLOCK) {
        EACH (Syntax *, inner, command->items) run(scope, frame, *inner);
    } else if (command->kind == SYN_IF) {
        run(scope, frame, evaluate_number(scope, frame, command->a) != 0 ? command->b : command->c);
    } else if (command->kind == SYN_COMMAND) {
        Loop loop = loop_over(scope, frame, command->a);
        while (loop_next(&loop)) {
            if (command->token == TOKEN_FOR) run(scope, frame, command->c);
            else if (command->token == TOKEN_CHECK) check(scope, frame, command);
            else change(scope, frame, command);
        }
        loop_end(&loop);
    }
}

void run_commands(Scope *scope, const Syntax *script) {
    Frame frame = {0};
    scope->runs_command = true;
    EACH (Syntax *, statement, script->items) run(scope, &frame, *statement);
    scope->runs_command = false;
    /* What was computed from start values is no part of the model, and checks are made anew. */
    scope->epoch++;
    EACH (Entity *, entity, scope->entities) table_clear(scope->ctx, &(*entity)->known);
}

void run_checks(Scope *scope) {
    Frame frame = {0};
    EACH (Syntax *, command, scope->checks) run(scope, &frame, *command);
}

void apply_setting(Scope *scope, Syntax *setting, bool only_variables) {
    resolve_change(&(Resolver){.scope = scope, .bare_strings = true}, setting);
    Entity *entity = setting->b->entity;
    if (only_variables && entity->kind != ENTITY_VARIABLE)
        fail(scope->ctx, setting->b->place, "'%s' is %s, not a variable; give it with --set",
             entity->name, entity_kind_phrase(entity));
    if (!setting->b->items.count) {
        entity->pinned_whole = setting->c;
        table_clear(scope->ctx, &entity->pinned);
        return;
    }
    Frame frame = {0};
    Atom tuple[MOST_INDICES];
    evaluate_subscripts(scope, &frame, setting->b, tuple);
    const Value value = evaluate(scope, &frame, setting->c);
    *table_cell(scope->ctx, &entity->pinned, tuple) = (Cell){value, setting->place, false};
}
