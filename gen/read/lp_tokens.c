/* A name is whatever is neither a blank, a sign nor a number, so tokens never fail. */
#include "read/lp_tokens.h"

#include "support/unicode.h"

#include <ctype.h>
#include <string.h>

/* The longer spellings come first. */
static const struct Symbol {
    const char *text;
    LpTokenKind kind;
} symbols[] = {{"+", LP_PLUS},     {"->", LP_ARROW},    {"-", LP_MINUS},     {"<->", LP_ARROW},
               {"<=", LP_AT_MOST}, {"<", LP_AT_MOST},   {">=", LP_AT_LEAST}, {">", LP_AT_LEAST},
               {"=<", LP_AT_MOST}, {"=>", LP_AT_LEAST}, {"==", LP_EQUAL},    {"=", LP_EQUAL},
               {"*", LP_TIMES},    {"^", LP_POWER},     {"[", LP_OPEN},      {"]", LP_CLOSE},
               {":", LP_COLON},    {"−", LP_MINUS},     {"–", LP_MINUS},     {"≤", LP_AT_MOST},
               {"≥", LP_AT_LEAST}, {"×", LP_TIMES}};

/* Inside a name, these are part of it. */
static const struct Symbol leading_symbols[] = {
    {"·", LP_TIMES},    {"⋅", LP_TIMES},    {"∗", LP_TIMES},   {"‐", LP_MINUS},
    {"‑", LP_MINUS},    {"‒", LP_MINUS},    {"⩽", LP_AT_MOST}, {"≦", LP_AT_MOST},
    {"⩾", LP_AT_LEAST}, {"≧", LP_AT_LEAST}, {"∞", LP_NUMBER}};

static bool is_digit(char c) { return c >= '0' && c <= '9'; }
static bool is_line_end(char c) { return c == '\n' || c == '\r'; }

/* The bytes of the blank at `at`, or 0. */
static int blank_length(const char *at) {
    if (*at == ' ' || *at == '\t' || *at == '\f' || *at == '\v' || *at == '\x1A') return 1;
    return at[0] == '\xC2' && at[1] == '\xA0' ? 2 : 0;
}

static const char *after_blanks(const char *at) {
    while (blank_length(at)) at += blank_length(at);
    return at;
}

static bool ends_word(const char *at) {
    return !*at || *at == '\\' || is_line_end(*at) || blank_length(at);
}

static const struct Symbol *symbol_among(const struct Symbol *list, int count, const char *at) {
    for (const struct Symbol *s = list; s < list + count; s++)
        if (*at == *s->text && strncmp(at, s->text, strlen(s->text)) == 0) return s;
    return NULL;
}

static const struct Symbol *symbol_at(const char *at) {
    return isalnum((unsigned char)*at) ? NULL : symbol_among(symbols, COUNT_OF(symbols), at);
}

static const char *after_digits(const char *at) {
    while (is_digit(*at)) at++;
    return at;
}

/* In `2e1` the letter begins an exponent, and in `2ex` a name. */
static const char *after_number(const char *at) {
    at = after_digits(at);
    if (*at == '.') at = after_digits(at + 1);
    if (*at != 'e' && *at != 'E') return at;
    const char *exponent = at + 1 + (at[1] == '+' || at[1] == '-' ? 1 : minus_length(at + 1));
    return is_digit(*exponent) ? after_digits(exponent) : at;
}

/* Brackets that open and close within a name are its subscripts, and may hold signs: `x[-1]`. */
static const char *after_name(const char *at) {
    const char *opening = NULL;
    for (int depth = 0; !ends_word(at); at++) {
        if (*at == '[' && !depth++) opening = at;
        if (!depth && symbol_at(at)) break;
        if (*at == ']' && !--depth) opening = NULL;
    }
    return opening ? opening : at;
}

LpToken lp_token_at(const Source *source, const char *from) {
    LpToken token = {.begins_line = from == source->text};
    for (from = after_blanks(from); *from == '\\' || is_line_end(*from);) {
        token.begins_line = true;
        from = after_blanks(from + (*from == '\\' ? strcspn(from, "\r\n") : 1));
    }
    const struct Symbol *symbol = symbol_at(from);
    if (!symbol && *from & 0x80)
        symbol = symbol_among(leading_symbols, COUNT_OF(leading_symbols), from);
    const char *end = from;
    if (symbol) {
        token.kind = symbol->kind;
        end += strlen(symbol->text);
    } else if (is_digit(*from) || (*from == '.' && is_digit(from[1]))) {
        token.kind = LP_NUMBER;
        end = after_number(from);
    } else if (*from) {
        token.kind = LP_NAME;
        end = after_name(from);
    }
    token.text = from;
    token.place = (Place){source->base + (uint32_t)(from - source->text), (uint32_t)(end - from)};
    return token;
}

LpToken lp_token_after(const Source *source, LpToken token) {
    return lp_token_at(source, token.text + token.place.length);
}

const char *lp_label_at(LpToken *token) {
    const char *end = token->text;
    while (!ends_word(end) && !strchr(":<=>", *end)) end++;
    const char *colon = after_blanks(end);
    if (end == token->text || *colon != ':') return NULL;
    token->kind = LP_NAME;
    token->place.length = (uint32_t)(end - token->text);
    return colon + 1;
}

const char *lp_phrase_at(LpToken token, const char *phrase) {
    const char *at = token.text;
    for (; *phrase; phrase++) {
        if (*phrase == ' ' ? !blank_length(at) : tolower((unsigned char)*at) != *phrase)
            return NULL;
        at = *phrase == ' ' ? after_blanks(at) : at + 1;
    }
    return after_name(at) == at ? at : NULL;
}

bool lp_ends_line(const Source *source, const char *from) {
    const LpToken next = lp_token_at(source, from);
    return next.begins_line || next.kind == LP_END_OF_FILE;
}
