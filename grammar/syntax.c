/* The constructors that the grammar's actions call. */
#include "syntax.h"

#include "support/limit.h"
#include "support/rational.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Later passes recurse over the tree, so its depth is bounded here. */
static void adopt(Context *ctx, Syntax *parent, const Syntax *child) {
    if (!child) return;
    parent->depth = max_int(parent->depth, child->depth + 1);
    if (parent->depth > most_allowed(ctx, LIMIT_NESTING))
        fail_with_note(
            ctx, child->place,
            format(ctx,
                   "this is nested more than %g deep; give its parts names, or use 'sum' or 'prod'",
                   most_allowed(ctx, LIMIT_NESTING)),
            NOWHERE, way_past_limit(ctx, LIMIT_NESTING));
}

Syntax *syntax_node(Context *ctx, SyntaxKind kind, int token, Place place, Syntax *a, Syntax *b,
                    Syntax *c) {
    Syntax *node = NEW(ctx, Syntax);
    *node = (Syntax){kind, token, place, place, .a = a, .b = b, .c = c, .slot = -1};
    adopt(ctx, node, a);
    adopt(ctx, node, b);
    adopt(ctx, node, c);
    return node;
}

double number_at(Context *ctx, Place place) {
    char small[40];
    char *digits = place.length < sizeof small ? small : arena_take(ctx, place.length + 1);
    memcpy(digits, source_code(ctx, place), place.length);
    digits[place.length] = '\0';
    char *exponent = strpbrk(digits, "dD");
    if (exponent) *exponent = 'e';
    const double value = strtod(digits, NULL);
    if (isinf(value)) fail(ctx, place, "this number is too large; for no limit write Infinity");
    return is_exact_mode(ctx) ? handle_of_text(ctx, digits, place) : value;
}

const char *string_at(Context *ctx, Place place) {
    const char *quoted = source_code(ctx, place);
    char *text = arena_take(ctx, place.length), *end = text;
    for (uint32_t i = 1; i + 1 < place.length; i++) {
        *end++ = quoted[i];
        if (quoted[i] == quoted[0]) i++; /* a doubled quote stands for one */
    }
    return text;
}

Syntax *syntax_named(Context *ctx, Syntax *node, Place name) {
    node->name_place = name;
    node->text = copy_string(ctx, source_code(ctx, name), name.length);
    return node;
}

Syntax *syntax_word(Context *ctx, SyntaxKind kind, Place place) {
    Syntax *node = syntax_node(ctx, kind, 0, place, NULL, NULL, NULL);
    if (kind == SYN_NUMBER) node->number = number_at(ctx, place);
    else if (kind == SYN_STRING) node->text = string_at(ctx, place);
    else syntax_named(ctx, node, place);
    return node;
}

Syntax *syntax_append(Context *ctx, Syntax *list, Syntax *item) {
    if (!list) list = syntax_node(ctx, SYN_BLOCK, 0, NOWHERE, NULL, NULL, NULL);
    if (item) PUSH(ctx, list->items, item);
    adopt(ctx, list, item);
    return list;
}

Syntax *syntax_close(Syntax *list, SyntaxKind kind, Place place) {
    list->kind = kind;
    list->place = list->name_place = place;
    return list;
}

Syntax *syntax_binary(Context *ctx, int token, Syntax *a, Syntax *b) {
    return syntax_node(ctx, SYN_BINARY, token, place_join(a->place, b->place), a, b, NULL);
}

/* A sum is a list, not a tree, so that one of thousands of terms is shallow. */
Syntax *syntax_term(Context *ctx, Syntax *sum, Syntax *term, bool subtracted) {
    const Place place = place_join(sum->place, term->place);
    if (sum->kind != SYN_SUM) sum = syntax_append(ctx, NULL, sum);
    term->subtracted = subtracted;
    return syntax_close(syntax_append(ctx, sum, term), SYN_SUM, place);
}

Syntax *syntax_step(Context *ctx, Syntax *range, Syntax *step) {
    if (range->kind != SYN_RANGE || range->c)
        fail(ctx, step->place, "'by' gives the step of a range, as in 1..9 by 2");
    return syntax_node(ctx, SYN_RANGE, 0, place_join(range->place, step->place), range->a, range->b,
                       step);
}
