/* One pass over C's tokens, which leaves comments and strings alone. */
#include "emit/precision.h"

#include "emit/names.h"
#include "emit/reserved.h"
#include "support/source.h"

#include <ctype.h>
#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static size_t token_length(const char *at) {
    size_t length = 1;
    if (at[0] == '/' && at[1] == '*') return (size_t)(strstr(at + 2, "*/") + 2 - at);
    if (*at == '"' || *at == '\'') {
        while (at[length] != *at) length += at[length] == '\\' ? 2 : 1;
        return length + 1;
    }
    const bool is_number = isdigit((unsigned char)*at);
    while (is_identifier_byte(*at) &&
           (is_identifier_byte(at[length]) ||
            (is_number && (at[length] == '.' ||
                           (at[length - 1] == 'e' && (at[length] == '-' || at[length] == '+'))))))
        length++;
    return length;
}

static void add_single_number(Text *out, const char *at, size_t length) {
    const bool is_hexadecimal = length > 1 && at[1] == 'x';
    if (is_hexadecimal || (!memchr(at, '.', length) && !memchr(at, 'e', length))) {
        text_add_bytes(out, at, length);
        return;
    }
    const double value = strtod(at, NULL);
    if (value > FLT_MAX)
        fail_with_note(out->ctx, NOWHERE,
                       format(out->ctx,
                              "this solver needs the number %g, which is too large for a float",
                              value),
                       NOWHERE, "leave out --float, or write the model in other units");
    const size_t before = out->length;
    if (value < FLT_MIN) text_add(out, "0");
    else if (length <= 9) text_add_bytes(out, at, length);
    else text_printf(out, "%.9g", (double)(float)value);
    text_add(out, strpbrk(out->bytes + before, ".e") ? "f" : ".0f");
}

static void add_single_word(Text *out, const char *at, size_t length) {
    const bool is_limit =
        strncmp(at, "DBL_", 4) == 0 &&
        is_listed("EPSILON MAX MIN TRUE_MIN MAX_EXP MIN_EXP DIG MANT_DIG ", at + 4, length - 4);
    if (is_listed("double ", at, length)) text_add(out, "float");
    else if (at[length] == '(' && is_listed("strtod ", at, length)) text_add(out, "strtof");
    else
        text_printf(out, "%s%.*s", is_limit ? "FLT_" : "", (int)length - 4 * is_limit,
                    at + 4 * is_limit);
    if (is_listed("HUGE_VAL ", at, length)) text_add(out, "F");
    if (at[length] == '(' && is_math_function(at, length)) text_add(out, "f");
}

/* The comma or the bracket that ends a macro's argument. */
static const char *argument_end(const char *at) {
    for (int depth = 0; depth || (*at != ',' && *at != ')'); at++)
        depth += (*at == '(') - (*at == ')');
    return at;
}

static void add_settled(Text *out, const char *at, const char *end, bool is_single) {
    static const char tuned[] = "OG_TUNED(";
    for (size_t length; at < end; at += length) {
        length = token_length(at);
        if (*at == 'O' && strncmp(at, tuned, strlen(tuned)) == 0) {
            const char *comma = argument_end(at + strlen(tuned)), *close = argument_end(comma + 1);
            const char *from = is_single ? comma + 1 : at + strlen(tuned),
                       *to = is_single ? close : comma;
            from += strspn(from, " \n");
            const bool is_simple = from + token_length(from) == to;
            text_add(out, is_simple ? "" : "(");
            add_settled(out, from, to, is_single);
            text_add(out, is_simple ? "" : ")");
            length = (size_t)(close + 1 - at);
        } else if (is_single && isdigit((unsigned char)*at)) {
            add_single_number(out, at, length);
        } else if (is_single && is_identifier_byte(*at)) {
            add_single_word(out, at, length);
        } else {
            text_add_bytes(out, at, length);
        }
    }
}

void settle_precision(Text *code, bool is_single) {
    if (!code->length) return;
    Text out = {.ctx = code->ctx};
    add_settled(&out, code->bytes, code->bytes + code->length, is_single);
    release(code->ctx, code->bytes);
    *code = out;
}
