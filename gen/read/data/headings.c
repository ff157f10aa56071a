/* The entity that a heading or a key stands for. */
#include "read/data/headings.h"

#include "support/decimal.h"
#include "support/rational.h"
#include "support/unicode.h"

#include <ctype.h>
#include <string.h>

const Text *caseless(Headings *h, const char *name) {
    h->scratch.ctx = h->scope->ctx;
    h->scratch.length = 0;
    add_caseless(&h->scratch, name);
    return &h->scratch;
}

bool are_alike(Headings *h, const char *name, const char *other) {
    const size_t length = caseless(h, name)->length;
    add_caseless(&h->scratch, other);
    return h->scratch.length == 2 * length &&
           memcmp(h->scratch.bytes, h->scratch.bytes + length, length) == 0;
}

static void index_entities(Headings *h) {
    EACH (Entity *, each, h->scope->entities) {
        if ((*each)->kind > ENTITY_VARIABLE) continue;
        const Text *name = caseless(h, (*each)->name);
        const int k = string_intern(h->scope->ctx, &h->caseless, name->bytes, name->length);
        if (k < h->entities.count) h->entities.items[k] = NULL;
        else PUSH(h->scope->ctx, h->entities, *each);
    }
}

Entity *find_loosely(Headings *h, const char *name) {
    Entity *found = find_entity(h->scope, name);
    if (found) return found;
    if (!h->entities.count) index_entities(h);
    const Text *wanted = caseless(h, name);
    const int k = string_find(&h->caseless, wanted->bytes, wanted->length);
    return k < 0 ? NULL : ITEM(h->entities, k);
}

/* Thousands of unknown headings against thousands of names would take longer than the solve. */
const char *likely_name(Headings *h, const char *name) {
    enum { MOST_COMPARISONS = 1000000 };
    const Scope *scope = h->scope;
    if (h->comparisons > MOST_COMPARISONS) return NULL;
    h->comparisons += scope->entities.count;
    Suggestion nearest = {.word = name};
    EACH (Entity *, each, scope->entities)
        if ((*each)->kind == ENTITY_PARAMETER && strlen(name) > 2) suggest(&nearest, (*each)->name);
    return nearest.best;
}

static Atom take_subscript(Scope *scope, const char **text) {
    const char *at = *text + strspn(*text, " ");
    const bool is_quoted = *at == '\'' && strchr(at + 1, '\'');
    size_t length = strcspn(at + is_quoted, is_quoted ? "'" : ",]");
    *text = at + length + 2 * (size_t)is_quoted;
    while (!is_quoted && length && at[length - 1] == ' ') length--;
    double number;
    if (!is_quoted && read_decimal(at, length, &number))
        return atom_of_number(as_read(scope->ctx, number, at, length, NOWHERE));
    return to_atom(scope, string_value(scope, copy_string(scope->ctx, at + is_quoted, length)),
                   NOWHERE);
}

Entity *find_member(Headings *h, const char *text, Atom *tuple, int *count) {
    Scope *scope = h->scope;
    char *joined = copy_string(scope->ctx, text, strlen(text)); /* `Unit Price` is unit_price */
    for (char *space = joined; (space = strchr(space, ' '));) *space = '_';
    if (!strchr(text, '[') && find_loosely(h, joined)) text = joined;
    size_t length = 0;
    while (isalnum((unsigned char)text[length]) || text[length] == '_' || text[length] & 0x80)
        length++;
    Entity *entity = find_loosely(h, copy_string(scope->ctx, text, length));
    const char *at = text + length;
    *count = 0;
    if (!entity || !*at) return entity;
    if (*at == ' ') { /* a unit, as in `mass (kg)` */
        at += strspn(at, " ");
        return (*at == '(' && ends_with(at, ")")) || (*at == '[' && ends_with(at, "]")) ? entity
                                                                                        : NULL;
    }
    while (*at == (*count ? ',' : '[') && *count < MOST_INDICES) {
        at++;
        tuple[(*count)++] = take_subscript(scope, &at);
    }
    return *count && strcmp(at, "]") == 0 ? entity : NULL;
}
