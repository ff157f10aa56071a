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

enum { CHANGES = 1, CHECKS = 2, PRINTS = 4, MAY_DRAW = 8 };

static int effect_of_statement(Context *ctx, const Syntax *command, bool *is_after_solve,
                               bool is_nested) {
    switch (command->token) {
    case TOKEN_OUTPUT: return command->c && !*is_after_solve ? PRINTS | MAY_DRAW : PRINTS;
    case TOKEN_CHECK: return *is_after_solve ? 0 : CHECKS;
    case TOKEN_SOLVE:
        if (is_nested) fail(ctx, command->place, "'solve' inside 'for' or 'if' is not supported");
        *is_after_solve = true;
        return 0;
    default:
        if (!*is_after_solve) return CHANGES;
        fail_with_note(ctx, command->place,
                       format(ctx, "'%s' after 'solve' is not supported",
                              source_excerpt(ctx, command->place, 40)),
                       NOWHERE, "optgen solves one model; move this before 'solve', or remove it");
    }
}

/* What the statements in the command do. `solve` is noted on the way. */
static int effects_of(Context *ctx, const Syntax *command, bool *is_after_solve, bool is_nested) {
    if (!command) return 0;
    if (command->kind == SYN_COMMAND && command->token != TOKEN_FOR)
        return effect_of_statement(ctx, command, is_after_solve, is_nested);
    int effects = command->kind == SYN_IF ? effects_of(ctx, command->b, is_after_solve, true) : 0;
    effects |= effects_of(ctx, command->c, is_after_solve, true);
    EACH (Syntax *, inner, command->items) effects |= effects_of(ctx, *inner, is_after_solve, true);
    return effects;
}

static void make_empty(Syntax *command) { *command = (Syntax){.kind = SYN_BLOCK}; }

static void resolve_output(Resolver *r, Syntax *command) {
    open_indexing(r, command->a);
    EACH (Syntax *, item, command->c->items) {
        const bool may_be_whole = (*item)->kind == SYN_NAME && !(*item)->items.count;
        const Entity *entity = may_be_whole ? find_entity(r->scope, (*item)->text) : NULL;
        if (entity && entity->arity) resolve_target(r, *item);
        else resolve(r, *item);
    }
}

static void resolve_command(Resolver *r, Syntax *command, bool keeps_output) {
    if (!command) return;
    const int outer = r->dummies;
    if (command->kind == SYN_BLOCK) {
        EACH (Syntax *, inner, command->items) resolve_command(r, *inner, keeps_output);
    } else if (command->kind == SYN_IF) {
        resolve(r, command->a);
        resolve_command(r, command->b, keeps_output);
        resolve_command(r, command->c, keeps_output);
    } else if (command->token == TOKEN_OUTPUT) {
        if (keeps_output && command->c) resolve_output(r, command);
        else make_empty(command);
    } else {
        open_indexing(r, command->a);
        if (command->token == TOKEN_FOR) resolve_command(r, command->c, keeps_output);
        else if (command->token == TOKEN_CHECK) resolve(r, command->c);
        else resolve_change(r, command);
    }
    r->dummies = outer;
}

typedef struct {
    Scope *scope;
    Syntax *command;
} Printing;

static void resolve_printing(Context *ctx, void *argument) {
    const Printing *job = argument;
    (void)ctx;
    resolve_command(&(Resolver){.scope = job->scope}, job->command, true);
}

/* Whether a command that only prints would draw. It may use names that only AMPL knows. */
static bool prints_random_data(Scope *scope, Syntax *command) {
    if (!context_run(scope->ctx, resolve_printing, &(Printing){scope, command})) return false;
    mark_draws(command);
    return command->draws && !command->has_unknowns;
}

void prepare_command(Scope *scope, Syntax *command, bool *is_after_solve) {
    const int effects = effects_of(scope->ctx, command, is_after_solve, false);
    scope->prints |= (effects & PRINTS) != 0;
    bool waits = effects & MAY_DRAW;
    if (effects & (CHANGES | CHECKS)) {
        resolve_command(&(Resolver){.scope = scope}, command, false);
        if (scope->draws) mark_draws(command);
        waits = command->token == TOKEN_CHECK ||
                (!(effects & CHANGES) && command->draws && !command->has_unknowns);
        if (!waits) return;
    } else if (waits) {
        waits = prints_random_data(scope, command);
    }
    if (waits) {
        Syntax *copy = NEW(scope->ctx, Syntax);
        *copy = *command;
        PUSH(scope->ctx, scope->checks, copy);
    }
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
    for (int i = 0; i < countable(scope, domain, command->place); i++, scope->steps++) {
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

static void draw_output(Scope *scope, Frame *frame, Syntax *item) {
    Entity *entity = item->entity;
    if (!item->draws) return;
    if (!entity || !entity->arity || item->items.count) {
        evaluate(scope, frame, item);
        return;
    }
    const Set *domain = domain_of(scope, entity);
    for (int i = 0; i < countable(scope, domain, item->place); i++) {
        Atom tuple[MOST_INDICES];
        set_member(domain, i, tuple);
        member_value(scope, entity, tuple, item->place);
    }
}

static void run(Scope *scope, Frame *frame, Syntax *command) {
    if (!command) return;
    if (command->kind == SYN_BLOCK) {
        EACH (Syntax *, inner, command->items) run(scope, frame, *inner);
    } else if (command->kind == SYN_IF) {
        const bool holds = evaluate_number(scope, frame, command->a) != 0;
        frame->repeats = 0;
        run(scope, frame, holds ? command->b : command->c);
    } else if (command->kind == SYN_COMMAND) {
        Loop loop = loop_over(scope, frame, command->a);
        while (loop_next(&loop)) {
            if (command->token == TOKEN_FOR) run(scope, frame, command->c);
            else if (command->token == TOKEN_CHECK) check(scope, frame, command);
            else if (command->token != TOKEN_OUTPUT) change(scope, frame, command);
            else
                EACH (Syntax *, item, command->c->items) draw_output(scope, frame, *item);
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
    EACH (Entity *, each, scope->entities) {
        const Syntax *declaration = (*each)->declaration;
        const bool is_drawn_data =
            (*each)->kind <= ENTITY_PARAMETER && declaration->draws && !declaration->has_unknowns;
        if (!is_drawn_data) table_clear(scope->ctx, &(*each)->known);
    }
}

void run_checks(Scope *scope, uint32_t end) {
    Frame frame = {0};
    while (scope->checks_done < scope->checks.count &&
           scope->checks.items[scope->checks_done]->place.start < end)
        run(scope, &frame, scope->checks.items[scope->checks_done++]);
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
