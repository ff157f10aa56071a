/* A literate model's text and code change in step, so that places stay true for both. */
#include "read/respell.h"

#include "support/unicode.h"

#include <string.h>

typedef struct {
    const Source *source;
    Text text, code;
    const char *copied; /* the old code, up to here */
} Copy;

static void copy_until(Copy *c, const char *at) {
    const size_t length = (size_t)(at - c->copied);
    text_add_bytes(&c->code, c->copied, length);
    if (c->source->text != c->source->code)
        text_add_bytes(&c->text, c->source->text + (c->copied - c->source->code), length);
    c->copied = at;
}

static void replace(Copy *c, const char *at, const char *spelling) {
    copy_until(c, at);
    text_add(&c->code, spelling);
    if (c->source->text != c->source->code) text_add(&c->text, spelling);
    c->copied += character_length(at);
}

static bool is_letter(const char *at) { return character_kind(code_point(at)) == CHARACTER_LETTER; }

/* At the beginning, a blank. */
static const char *character_before(const Copy *c, const char *at) {
    while (at > c->source->code)
        if (character_length(--at)) return at;
    return " ";
}

/* Languages differ on which mark opens and which closes, so any of a kind does both. */
static const char *straight_quote(const char *at) {
    const int32_t code = code_point(at);
    if (code == U'“' || code == U'”' || code == U'„') return "\"";
    return code == U'‘' || code == U'’' || code == U'‚' ? "'" : NULL;
}

/* Returns the string's end, or that of the line if it has none. A mark before a letter is an
 * apostrophe. */
static const char *respell_string(Copy *c, const char *open) {
    const char *quote = straight_quote(open), *close = open + character_length(open);
    for (; *close && *close != '\n' && *close != '\r'; close += character_length(close))
        if (straight_quote(close) && *straight_quote(close) == *quote &&
            (*quote == '"' || !is_letter(close + character_length(close))))
            break;
    if (!straight_quote(close)) return close;
    replace(c, open, quote);
    for (const char *at = c->copied; at < close; at++)
        if (*at == *quote) replace(c, at, (char[]){*quote, *quote, '\0'});
    replace(c, close, quote);
    return c->copied;
}

/* A word must not grow together with its neighbour. */
static const char *word_for(const Copy *c, const char *at) {
    const int32_t code = code_point(at);
    if (code != U'∞' && code != U'∑' && code != U'∏') return NULL;
    if (is_letter(character_before(c, at)) || is_letter(at + character_length(at))) return NULL;
    return code == U'∞' ? "Infinity" : code == U'∑' ? "sum" : "prod";
}

/* Returns where to go on. */
static const char *respell_character(Copy *c, const char *at) {
    const char *before = character_before(c, at);
    const bool is_prime = is_letter(before) || strchr(")]", *before);
    if (straight_quote(at) && !is_prime) return respell_string(c, at);
    const char *spelling = minus_length(at) ? "-" : word_for(c, at);
    if (spelling) replace(c, at, spelling);
    return at + character_length(at);
}

void respell_statements(Context *ctx) {
    const Source *source = ctx->sources;
    if (ascii_length(source->code, source->length) == source->length) return;
    Copy c = {source, {.ctx = ctx}, {.ctx = ctx}, source->code};
    Scanner s = scanner_at(ctx, (Place){source->base, 0});
    while (skip_to_foreign(&s), *s.cursor)
        s.cursor = (const unsigned char *)respell_character(&c, (const char *)s.cursor);
    if (!c.code.bytes) return;
    copy_until(&c, source->code + source->length);
    source_rewrite(ctx, c.text.bytes ? c.text.bytes : c.code.bytes, c.code.bytes, c.code.length);
}
