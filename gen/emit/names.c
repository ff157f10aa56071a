/* Identifiers, comments, strings and line breaks of generated C. */
#include "emit/names.h"

#include "emit/reserved.h"
#include "emit/spelling.h"
#include "support/printable.h"

#include <ctype.h>
#include <limits.h>
#include <string.h>

enum { LINE_WIDTH = 100, LONGEST_NAME = 60 };

bool is_identifier_byte(char byte) {
    return byte == '_' || ((unsigned char)byte < 128 && isalnum((unsigned char)byte));
}

static const char *legal_name(Context *ctx, const char *wish) {
    char name[LONGEST_NAME + 8];
    size_t length = 0;
    if (has_reserved_prefix(wish)) name[length++] = 'v';
    for (const char *c = wish; *c && length < LONGEST_NAME; c++) {
        const unsigned char byte = (unsigned char)*c;
        if (byte >= 0xC0) name[length++] = 'u';
        if (byte >= 0x80) name[length++] = "0123456789abcdef"[byte >> 4];
        if (byte >= 0x80) name[length++] = "0123456789abcdef"[byte & 15];
        else name[length++] = (char)(is_identifier_byte(*c) ? *c : '_');
    }
    name[length] = '\0';
    if (has_reserved_prefix(name)) return format(ctx, "v%s", name);
    if (is_reserved_word(name)) return format(ctx, "%s_", name);
    return copy_string(ctx, name, length);
}

static bool is_taken(const Namer *namer, const char *name) {
    for (; namer; namer = namer->outer)
        if (string_find(&namer->taken, name, strlen(name)) >= 0) return true;
    return false;
}

void reserve_name(Namer *namer, const char *name) {
    string_intern(namer->ctx, &namer->taken, name, strlen(name));
}

const char *claim_name(Namer *namer, const char *wish) {
    const char *stem = legal_name(namer->ctx, wish), *name = stem;

    /* Past a few numbers the scope's size is taken, so that many equal wishes cost linear time. */
    for (int number = 2; is_taken(namer, name);
         number = number == 9 ? 10 + namer->taken.strings.count : number + 1)
        name = format(namer->ctx, "%s_%d", stem, number);
    reserve_name(namer, name);
    return name;
}

const char *claim_local(Namer *namer, const char *wish) {
    const char *name = legal_name(namer->ctx, spelt_out(namer->ctx, wish));
    /* Tables are named as they are needed, and by then a local could hide one. */
    const bool needs_prefix = may_be_macro(name) || strncmp(name, "table_", strlen("table_")) == 0;
    return claim_name(namer, needs_prefix ? format(namer->ctx, "v%s", name) : name);
}

void add_comment_text(Text *out, const char *text) {
    for (const char *c = text; *c;) {
        const int length = (int)printable_length(c);
        const bool ends_word = !c[1] || isspace((unsigned char)c[1]);
        if (!length || (*c == '\\' && ends_word)) text_add(out, " ");
        else text_add_bytes(out, c, (size_t)length);
        if ((*c == '*' && c[1] == '/') || (*c == '/' && c[1] == '*') || (*c == '?' && c[1] == '?'))
            text_add(out, " ");
        c += max_int((int)character_length(c), 1);
    }
}

/* Where to end a line that has `room` bytes: at a space, and in code at one that is inside the
 * fewest brackets, best before a sum's operator or after a comma. */
static size_t line_length(const char *text, size_t room, bool is_code) {
    const char *stop = memchr(text, '\n', strnlen(text, room + 1));
    if (stop) return (size_t)(stop - text);
    if (strnlen(text, room + 1) <= room) return strlen(text);
    size_t best = 0;
    int depth = 0, least = INT_MAX;
    for (size_t at = 1; at <= room; at++) {
        const char before = text[at - 1];
        depth += (before == '(' || before == '[') - (before == ')' || before == ']');
        if (text[at] != ' ') continue;
        const bool is_sign = text[at + 1] && text[at + 2] == ' ';
        const int rank = before == ',' || (is_sign && strchr("+-?:", text[at + 1])) ? 0
                         : is_sign && strchr("*/", text[at + 1])                    ? 1
                                                                                    : 100;
        const int cost = at < room / 3 ? INT_MAX : is_code ? 2 * depth + rank : 0;
        if (cost <= least) best = at;
        least = min_int(least, cost);
    }
    return best ? best : strcspn(text + 1, " \n") + 1;
}

void add_comment(Text *out, int indent, const char *text) {
    for (const char *opening = "/*"; *text; opening = " *") {
        const size_t length = line_length(text, (size_t)(LINE_WIDTH - indent - 6), false);
        text_printf(out, "%*s%s%s", indent, "", opening, length ? " " : "");
        add_comment_text(out, copy_string(out->ctx, text, length));
        text += length + (text[length] != '\0');
        text_add(out, *text ? "\n" : " */\n");
    }
}

void add_c_string(Text *out, const char *text) {
    text_add(out, "\"");
    for (const unsigned char *c = (const unsigned char *)text; *c; c++) {
        if (*c < ' ' || *c > '~' || strchr("\"\\?", *c)) text_printf(out, "\\%03o", *c);
        else text_add_bytes(out, (const char *)c, 1);
    }
    text_add(out, "\"");
}

void add_code_line(Text *out, int indent, const char *code) {
    for (int margin = indent; *code; margin = indent + 4) {
        const size_t length = line_length(code, (size_t)(LINE_WIDTH - margin), true);
        text_printf(out, "%*s%.*s\n", margin, "", (int)length, code);
        code += length + (code[length] != '\0');
    }
}
