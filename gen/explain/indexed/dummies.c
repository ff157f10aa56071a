/* Every copy renames what it binds, so no substitution can capture a dummy. */
#include "explain/indexed/dummies.h"

#include "model/resolve.h"

#include <string.h>

enum { MOST_WORK = 400000 };

static bool is_taken(const Copier *c, const char *name) {
    EACH (Meaning, m, c->renamed)
        if (strcmp(m->meaning->text, name) == 0) return true;
    return find_entity(c->shop->scope, name);
}

static const char *new_name(Copier *c, const char *old) {
    static const char letters[] = "ijklmnpqrsuvw";
    Context *ctx = c->shop->ctx;
    const char *name = copy_string(ctx, old, strcspn(old, "#"));
    if (!c->is_for_showing) return format(ctx, "%s#%d", name, ++c->shop->dummies);
    for (int k = 0, count = (int)strlen(letters); !*name || is_taken(c, name); k++)
        name = k < count ? format(ctx, "%c", letters[k]) : format(ctx, "i%d", k - count + 1);
    return name;
}

static Syntax *bind_anew(Copier *c, const char *old) {
    Context *ctx = c->shop->ctx;
    Syntax *use = name_syntax(ctx, new_name(c, old)), *binder = name_syntax(ctx, use->text);
    PUSH(ctx, c->renamed, (Meaning){old, use});
    binder->binds = true;
    return binder;
}

static bool is_solved(const Copier *c, const Syntax *e) {
    return c->solved.name && is_dummy(e) && strcmp(e->text, c->solved.name) == 0;
}

static void count_node(Workshop *shop) {
    if (++shop->work > MOST_WORK) fail(shop->ctx, NOWHERE, "the formulas are too long");
}

void count_work(Workshop *shop, const Syntax *e) {
    if (!e) return;
    count_node(shop);
    count_work(shop, e->a);
    count_work(shop, e->b);
    count_work(shop, e->c);
    EACH (Syntax *, item, e->items) count_work(shop, *item);
}

static Syntax *duplicate(Copier *c, const Syntax *e) {
    count_node(c->shop);
    Syntax *copy = NEW(c->shop->ctx, Syntax);
    *copy = *e;
    memset(&copy->items, 0, sizeof copy->items);
    copy->cache_epoch = 0;
    copy->lookup = NULL;
    return copy;
}

static Syntax *copy_dummy(Copier *c, Syntax *e) {
    if (is_solved(c, e)) return copy_syntax(c, c->solved.meaning);
    for (int k = c->renamed.count - 1; k >= 0; k--)
        if (strcmp(c->renamed.items[k].name, e->text) == 0)
            return duplicate(c, c->renamed.items[k].meaning);
    return name_syntax(c->shop->ctx, e->text);
}

static Syntax *copy_clause(Copier *c, Syntax *clause) {
    if (!binds_dummies(clause)) return copy_syntax(c, clause);
    Context *ctx = c->shop->ctx;
    Syntax *set = copy_syntax(c, clause->b), *pattern = syntax_append(ctx, NULL, NULL);
    const bool is_tuple = clause->a->kind == SYN_TUPLE;
    const int count = is_tuple ? clause->a->items.count : 1;
    Syntax *const *parts = is_tuple ? clause->a->items.items : &clause->a;
    for (int k = 0; k < count; k++)
        syntax_append(ctx, pattern,
                      parts[k]->binds && !is_solved(c, parts[k]) ? parts[k]
                                                                 : copy_syntax(c, parts[k]));
    for (int k = 0; k < count; k++)
        if (pattern->items.items[k] == parts[k])
            pattern->items.items[k] = bind_anew(c, parts[k]->text);
    return binary_syntax(
        ctx, TOKEN_IN,
        is_tuple ? syntax_close(pattern, SYN_TUPLE, NOWHERE) : pattern->items.items[0], set);
}

static Syntax *copy_braces(Copier *c, Syntax *braces) {
    Syntax *copy = duplicate(c, braces);
    EACH (Syntax *, item, braces->items) syntax_append(c->shop->ctx, copy, copy_clause(c, *item));
    copy->a = copy_syntax(c, braces->a);
    return copy;
}

Syntax *copy_syntax(Copier *c, Syntax *e) {
    if (!e) return NULL;
    if (is_dummy(e)) return copy_dummy(c, e);
    Context *ctx = c->shop->ctx;
    const int outer = c->renamed.count;
    Syntax *copy = e->kind == SYN_BRACES ? copy_braces(c, e) : duplicate(c, e);
    if (e->kind != SYN_BRACES) {
        copy->a = e->kind == SYN_ITERATED ? copy_braces(c, e->a) : copy_syntax(c, e->a);
        copy->b = copy_syntax(c, e->b);
        copy->c = copy_syntax(c, e->c);
        EACH (Syntax *, item, e->items) {
            const bool is_subtracted = (*item)->subtracted;
            syntax_append(ctx, copy, copy_syntax(c, *item));
            LAST(copy->items)->subtracted = is_subtracted;
        }
    }
    c->renamed.count = outer;
    const bool has_changed = c->solved.name && mentions_dummy(e, c->solved.name);
    return e->kind == SYN_SUM && has_changed ? gathered(ctx, copy) : copy;
}

Clauses copy_clauses(Copier *c, Clauses clauses) {
    Clauses copy = {0};
    EACH (Syntax *, clause, clauses) PUSH(c->shop->ctx, copy, copy_clause(c, *clause));
    return copy;
}

Syntax *with_dummies(Copier *c, Syntax *set, const char *const *wishes) {
    Context *ctx = c->shop->ctx;
    Syntax *copy = copy_syntax(c, set), *pattern = syntax_append(ctx, NULL, NULL);
    for (int k = 0; k < max_int(set->dimension, 1); k++)
        syntax_append(ctx, pattern,
                      bind_anew(c, format(ctx, "%s#", wishes && wishes[k] ? wishes[k] : "")));
    return binary_syntax(ctx, TOKEN_IN,
                         pattern->items.count > 1 ? syntax_close(pattern, SYN_TUPLE, NOWHERE)
                                                  : pattern->items.items[0],
                         copy);
}

static void add_conditions(Context *ctx, Clauses *clauses, Syntax *condition) {
    if (!is_operation(condition, TOKEN_AND)) {
        PUSH(ctx, *clauses, condition);
        return;
    }
    add_conditions(ctx, clauses, condition->a);
    add_conditions(ctx, clauses, condition->b);
}

Clauses open_braces(Copier *c, Syntax *braces, const char *const *wishes) {
    Context *ctx = c->shop->ctx;
    Clauses clauses = {0};
    const int first = c->renamed.count;
    if (braces && braces->is_literal) PUSH(ctx, clauses, with_dummies(c, braces, wishes));
    if (!braces || braces->is_literal) return clauses;
    EACH (Syntax *, item, braces->items)
        PUSH(ctx, clauses,
             is_binding(*item)
                 ? copy_clause(c, *item)
                 : with_dummies(c, *item, wishes ? wishes + c->renamed.count - first : NULL));
    if (braces->a) add_conditions(ctx, &clauses, copy_syntax(c, braces->a));
    return clauses;
}

bool binds_dummies(const Syntax *clause) {
    if (!is_binding(clause)) return false;
    if (clause->a->kind == SYN_TUPLE)
        EACH (Syntax *, part, clause->a->items)
            if ((*part)->binds) return true;
    return clause->a->binds;
}

Syntaxes dummies_of(Context *ctx, Clauses clauses) {
    Syntaxes dummies = {0};
    EACH (Syntax *, clause, clauses) {
        if (!binds_dummies(*clause)) continue;
        const Syntax *pattern = (*clause)->a;
        if (pattern->binds) PUSH(ctx, dummies, name_syntax(ctx, pattern->text));
        EACH (Syntax *, part, pattern->items)
            if ((*part)->binds) PUSH(ctx, dummies, name_syntax(ctx, (*part)->text));
    }
    return dummies;
}

Syntax *braces_of(Context *ctx, Clauses clauses) {
    if (!clauses.count) return NULL;
    Syntax *braces = syntax_close(syntax_append(ctx, NULL, NULL), SYN_BRACES, NOWHERE);
    EACH (Syntax *, clause, clauses) {
        if (binds_dummies(*clause)) syntax_append(ctx, braces, *clause);
        else braces->a = braces->a ? binary_syntax(ctx, TOKEN_AND, braces->a, *clause) : *clause;
    }
    return braces;
}

Syntax *reduced_over(Context *ctx, const char *word, Clauses clauses, Syntax *body) {
    if (!clauses.count) return body;
    if (is_negative(body) && strcmp(word, "sum") == 0)
        return negation(ctx, reduced_over(ctx, word, clauses, negation(ctx, body)));
    int end = 0;
    while (end < clauses.count && binds_dummies(clauses.items[end])) end++;
    const bool has_bindings = end > 0;
    /* An indexing cannot ask about variables. */
    while (end < clauses.count && !binds_dummies(clauses.items[end]) &&
           !(has_bindings && mentions_unknown(clauses.items[end])))
        end++;
    Syntax *braces = braces_of(ctx, (Clauses){clauses.items, end});
    body = reduced_over(ctx, word, (Clauses){clauses.items + end, clauses.count - end}, body);
    if (!has_bindings) return syntax_node(ctx, SYN_IF, 0, NOWHERE, braces->a, body, NULL);
    Syntax *reduction = syntax_node(ctx, SYN_ITERATED, 0, NOWHERE, braces, body, NULL);
    reduction->text = word;
    return reduction;
}
