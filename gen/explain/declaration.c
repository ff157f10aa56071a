/* A declaration is its general member, what holds of that, and the indices that it holds for. */
#include "explain/typeset.h"

#include "model/entity.h"
#include "model/resolve.h"
#include "report/grid.h"

static const char *keyword_of(const Entity *entity) {
    static const char *const words[] = {"set", "given", "choose", "let", "random", "subject to"};
    if (entity->kind == ENTITY_OBJECTIVE)
        return entity->declaration->token == TOKEN_MAXIMIZE ? "maximise" : "minimise";
    return entity->is_input ? "input" : words[entity->kind];
}

/* `#` is the attribute's value. Those that are no relation come after all that are. */
static const char *pattern_of(const Entity *entity, int token, bool *is_relation) {
    static const struct {
        int token;
        const char *pattern;
    } relations[] = {{TOKEN_LT, "{}<#"},
                     {TOKEN_LE, "\\le#"},
                     {TOKEN_EQ, "{}=#"},
                     {TOKEN_NE, "\\ne#"},
                     {TOKEN_GE, "\\ge#"},
                     {TOKEN_GT, "{}>#"},
                     {TOKEN_IN, "\\in#"},
                     {TOKEN_WITHIN, "\\subseteq#"},
                     {TOKEN_ASSIGN, "{}=#"},
                     {TOKEN_BINARY, "\\in\\{0,1\\}"},
                     {TOKEN_INTEGER, "\\in\\mathbb{Z}"}};
    *is_relation = false;
    if (entity->kind == ENTITY_VARIABLE && (token == TOKEN_ASSIGN || token == TOKEN_DEFAULT))
        return "\\text{starting at }#";
    if (token == TOKEN_DEFAULT) return "\\text{by default }#";
    *is_relation = true;
    for (int k = 0; k < COUNT_OF(relations); k++)
        if (relations[k].token == token) return relations[k].pattern;
    return NULL;
}

static Box *with_attributes(const Model *model, const Entity *entity, Box *member) {
    Context *ctx = model->ctx;
    Box *row = box_append(ctx, box_row(ctx), member);
    for (int pass = 0; pass < 2; pass++)
        EACH (Syntax *, each, entity->declaration->items) {
            bool is_relation;
            const char *pattern = pattern_of(entity, (*each)->token, &is_relation);
            if (!pattern || is_relation == pass) continue;
            if (pass || row->items.count > 1)
                box_append(ctx, row, TEX(ctx, pass ? ",\\quad" : ",\\quad#", member));
            box_append(ctx, row, TEX(ctx, pattern, (*each)->a ? typeset(model, (*each)->a) : NULL));
        }
    return row;
}

/* Components without a dummy get one that the declaration does not use. */
static Syntax *named_domain(Copier *c, const Entity *entity, Syntax *member) {
    Context *ctx = c->shop->ctx;
    Syntax *domain = entity->declaration->a;
    if (!domain) return NULL;
    Syntax *named = syntax_close(syntax_append(ctx, NULL, NULL), SYN_BRACES, NOWHERE);
    named->a = domain->a;
    EACH (Syntax *, item, domain->items) {
        const Syntaxes own = dummies_of(ctx, (Clauses){item, 1});
        EACH (Syntax *, dummy, own) PUSH(ctx, c->renamed, (Meaning){(*dummy)->text, *dummy});
    }
    for (int k = 0; k < (domain->is_literal ? 1 : domain->items.count); k++) {
        Syntax *item = domain->is_literal ? domain : domain->items.items[k];
        syntax_append(ctx, named, is_binding(item) ? item : with_dummies(c, item, NULL));
    }
    const Syntaxes dummies = dummies_of(ctx, (Clauses){named->items.items, named->items.count});
    EACH (Syntax *, dummy, dummies) syntax_append(ctx, member, *dummy);
    return named;
}

Declaration typeset_declaration(Scope *scope, Entity *entity) {
    Context *ctx = scope->ctx;
    Workshop shop = {scope, ctx, .work = -HUGE_VAL};
    Copier c = {&shop, .is_for_showing = true};
    Syntax *member = name_syntax(ctx, entity->name);
    const Syntax *domain = named_domain(&c, entity, member), *body = entity->declaration->b;
    const Syntax *value = entity->definition ? entity->definition : entity->fallback;
    const bool is_whole = entity->kind == ENTITY_PARAMETER && value && value->kind == SYN_VECTOR;
    if (is_whole) member->items.count = 0;
    Box *formula =
        entity->kind >= ENTITY_CONSTRAINT ? typeset(scope->model, body)
        : body ? TEX(ctx, "#\\sim#", typeset(scope->model, member), typeset(scope->model, body))
               : with_attributes(scope->model, entity, typeset(scope->model, member));
    if (domain && is_whole)
        formula = TEX(ctx, "#\\quad\\text{over }#", formula,
                      typeset(scope->model, entity->declaration->a));
    else if (domain)
        formula = TEX(ctx, "#\\quad\\text{for }#", formula, typeset_braces(scope->model, domain));
    return (Declaration){keyword_of(entity),
                         entity->kind >= ENTITY_CONSTRAINT ? entity->name : NULL, formula};
}

enum { MOST_VALUES = 12 };

static Syntax *tuple_syntax(const Scope *scope, Syntax *list, const Set *set, int position) {
    Atom tuple[MOST_INDICES];
    set_member(set, position, tuple);
    for (int k = 0; k < set->dimension; k++)
        list = syntax_append(scope->ctx, list, atom_syntax(scope->model, tuple[k]));
    return list;
}

static Box *typeset_value(Scope *scope, Value value) {
    Context *ctx = scope->ctx;
    if (value.kind == VALUE_NUMBER) return box_number(ctx, value.number, 12);
    if (value.kind == VALUE_STRING)
        return typeset(scope->model, atom_syntax(scope->model, atom_of_string(value.string)));
    if (value.kind != VALUE_SET) return read_tex(ctx, "\\dots", NULL);
    Box *row = box_row(ctx);
    const int count = (int)fmin(value.set->size, INT32_MAX);
    for (int k = 0, next; k < count; k = next) {
        Syntax *member = syntax_close(tuple_syntax(scope, NULL, value.set, k), SYN_TUPLE, NOWHERE);
        next = next_shown(k, count, MOST_VALUES);
        box_append(
            ctx, row,
            TEX(ctx,
                next == count  ? "#"
                : next > k + 1 ? "#,\\dots,"
                               : "#,",
                typeset(scope->model, member->items.count > 1 ? member : member->items.items[0])));
    }
    return box_fence(ctx, "{", row, "}");
}

Box *typeset_data(Scope *scope, Entity *entity) {
    Context *ctx = scope->ctx;
    if (entity->kind > ENTITY_PARAMETER) return NULL;
    if (entity->pinned_whole)
        return TEX(ctx, "#=#", box_name(ctx, entity->name),
                   typeset(scope->model, entity->pinned_whole));
    const Table *table =
        entity->pinned.cells.count > entity->given.cells.count ? &entity->pinned : &entity->given;
    Box *row = box_row(ctx);
    for (int k = 0, next; k < table->cells.count; k = next) {
        Atom tuple[MOST_INDICES];
        set_member(&table->keys, k, tuple);
        const Cell *pinned = table_find(&entity->pinned, tuple);
        next = next_shown(k, table->cells.count, MOST_VALUES);
        box_append(ctx, row,
                   TEX(ctx,
                       next == table->cells.count ? "#=#"
                       : next > k + 1             ? "#=#,\\quad\\dots,\\quad"
                                                  : "#=#,\\quad",
                       typeset(scope->model, tuple_syntax(scope, name_syntax(ctx, entity->name),
                                                          &table->keys, k)),
                       typeset_value(scope, (pinned ? pinned : &table->cells.items[k])->value)));
    }
    return row->items.count ? row : NULL;
}
