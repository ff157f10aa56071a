/* A character that could have two meanings stays, so that its reader can name it. */
#include "read/tidy.h"

#include "support/unicode.h"

#include <ctype.h>
#include <string.h>
#include <utf8proc.h>

enum {
    NO_BREAK_SPACE = 0xA0,
    SOFT_HYPHEN = 0xAD,
    FIRST_ACCENT = 0x300,
    FIRST_LIGATURE = 0xFB00,
    LONGEST_RUN = 30, /* sorting a letter's accents takes quadratic time */
    LONGEST_DECOMPOSITION = 4
};

static const char *const ligatures[] = {"ff", "fi", "fl", "ffi", "ffl", "st", "st"};

typedef struct {
    Text out;
    bool keeps_joined_words;
    bool line_has_blank; /* one of ASCII's, so far */
} Tidier;

static bool is_ligature(int32_t code) {
    return code >= FIRST_LIGATURE && code < FIRST_LIGATURE + COUNT_OF(ligatures);
}

static bool is_space(int32_t code) { return utf8proc_category(code) == UTF8PROC_CATEGORY_ZS; }

static const char *character_before(const Text *text, const char *at) {
    while (at > text->bytes && (*--at & 0xC0) == 0x80) continue;
    return at;
}

static const char *last_character(const Text *text) {
    return character_before(text, text->bytes + text->length);
}

static bool are_two_letters(const char *at) {
    for (int k = 0; k < 2; k++, at += character_length(at))
        if (character_kind(code_point(at)) != CHARACTER_LETTER || isdigit((unsigned char)*at))
            return false;
    return true;
}

/* Some PDFs give a soft hyphen for a minus. The joiners mean something only in other scripts. */
static bool is_idle(const Tidier *t, int32_t code, const char *next) {
    const char *last = last_character(&t->out);
    if (code == SOFT_HYPHEN)
        return are_two_letters(character_before(&t->out, last)) && are_two_letters(next);
    if (code == 0x200C || code == 0x200D) return !(*last & 0x80);
    const bool sets_direction = code == 0x200E || code == 0x200F ||
                                (code >= 0x202A && code <= 0x202E) ||
                                (code >= 0x2066 && code <= 0x2069);
    return sets_direction || code == 0x200B || code == 0x2060 || code == 0xFEFF;
}

static bool is_visible(const char *at) {
    return (unsigned char)*at > ' ' && character_kind(code_point(at)) != CHARACTER_INVISIBLE;
}

/* Between thousands, or inside a name. A line whose only blanks are no-break spaces has neither. */
static bool may_join(const Tidier *t, int32_t code, const char *next) {
    const char *last = last_character(&t->out);
    if (code == NO_BREAK_SPACE && !t->line_has_blank) return false;
    if (t->keeps_joined_words) return is_visible(last) && is_visible(next);
    size_t digits = 0;
    while (digits <= 3 && isdigit((unsigned char)next[digits])) digits++;
    return isdigit((unsigned char)*last) && digits == 3;
}

static bool may_compose(int32_t code) {
    return code >= FIRST_ACCENT && !is_ligature(code) && !is_space(code) &&
           utf8proc_category(code) != UTF8PROC_CATEGORY_CF;
}

/* Appends a run in Unicode's form C, with the letter before it. Returns the run's end. */
static const char *add_composed(Text *out, const char *at) {
    const utf8proc_option_t options = UTF8PROC_COMPOSE | UTF8PROC_STABLE;
    const size_t from = (size_t)(last_character(out) - out->bytes);
    const char *end = at;
    for (int k = 0; k < LONGEST_RUN && may_compose(code_point(end)); k++)
        end += character_length(end);
    text_add_bytes(out, at, (size_t)(end - at));
    int32_t codes[(LONGEST_RUN + 1) * LONGEST_DECOMPOSITION + 1];
    const utf8proc_ssize_t count =
        utf8proc_decompose((const uint8_t *)out->bytes + from,
                           (utf8proc_ssize_t)(out->length - from), codes, COUNT_OF(codes), options);
    if (count < 0 || count >= COUNT_OF(codes)) return end;
    const utf8proc_ssize_t length = utf8proc_reencode(codes, count, options);
    out->length = from;
    text_add_bytes(out, (const char *)codes, (size_t)length);
    return end;
}

/* Returns what follows the characters that it has dealt with. */
static const char *add_foreign(Tidier *t, const char *at) {
    const int32_t code = code_point(at);
    const char *next = at + character_length(at);
    if (may_compose(code)) return add_composed(&t->out, at);
    if (is_ligature(code)) text_add(&t->out, ligatures[code - FIRST_LIGATURE]);
    else if (is_space(code) && !may_join(t, code, next)) text_add(&t->out, " ");
    else if (!is_idle(t, code, next)) text_add_bytes(&t->out, at, (size_t)(next - at));
    return next;
}

static void add_ascii(Tidier *t, const char *at, size_t length) {
    text_add_bytes(&t->out, at, length);
    while (length && !isspace((unsigned char)at[length - 1])) length--;
    if (length) t->line_has_blank = isblank((unsigned char)at[length - 1]);
}

Text tidied(Text text, bool keeps_joined_words) {
    Tidier t = {{text.ctx, reallocate(text.ctx, NULL, text.length + 1), 0, text.length + 1},
                keeps_joined_words};
    *t.out.bytes = '\0';
    for (const char *at = text.bytes, *end = at + text.length; at < end;) {
        const size_t plain = ascii_length(at, (size_t)(end - at));
        add_ascii(&t, at, plain);
        at += plain;
        if (at < end) at = add_foreign(&t, at);
    }
    release(text.ctx, text.bytes);
    return t.out;
}
