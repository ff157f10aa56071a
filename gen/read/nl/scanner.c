/* Every read is checked against the end of the file, and every count against what may follow. */
#include "read/nl/scanner.h"

#include "read/file.h"
#include "support/decimal.h"
#include "support/rational.h"

#include <limits.h>
#include <math.h>
#include <string.h>

static Text header_of(Text bytes) {
    size_t length = 0;
    for (int lines = 0; lines < NL_HEADER_LINES && length < bytes.length;)
        lines += bytes.bytes[length++] == '\n';
    Text header = {.ctx = bytes.ctx};
    text_add_bytes(&header, bytes.bytes, length);
    return header;
}

Scanner scanner_for(const char *path, Text bytes) {
    const bool is_binary = bytes.bytes[0] == 'b';
    const Source *source =
        source_of_bytes((Decoder){name_of_file(path)}, is_binary ? header_of(bytes) : bytes);
    const char *first = is_binary ? bytes.bytes : source->text;
    const char *end = first + (is_binary ? bytes.length : source->length);
    return (Scanner){bytes.ctx, source, first, first, end, first, first};
}

Place place_since(const Scanner *s, const char *start) {
    if (s->is_binary || s->field_end - s->first > (ptrdiff_t)s->source->length) return NOWHERE;
    return (Place){s->source->base + (uint32_t)(start - s->first),
                   (uint32_t)(s->field_end - start)};
}

void fail_at_field(const Scanner *s, const char *start, const char *pattern, ...) {
    Text message = {.ctx = s->ctx};
    va_list arguments;
    va_start(arguments, pattern);
    text_vprintf(&message, pattern, arguments);
    va_end(arguments);
    if (s->is_binary)
        fail(s->ctx, NOWHERE, "%s, at byte %td: %s", s->source->name, start - s->first,
             message.bytes);
    fail(s->ctx, place_since(s, start), "%s", message.bytes);
}

static _Noreturn void fail_cut_short(Scanner *s) {
    s->field_end = s->end;
    fail_at_field(s, s->end, "the file ends too soon; is it cut short?");
}

static void take_field(Scanner *s, size_t length) {
    if (length > (size_t)(s->end - s->at)) fail_cut_short(s);
    s->field = s->at;
    s->field_end = s->at += length;
}

static uint64_t take_bytes(Scanner *s, int count) {
    take_field(s, (size_t)count);
    uint64_t bits = 0;
    for (int k = 0; k < count; k++)
        bits = bits << 8 | (unsigned char)s->field[s->is_big_endian ? k : count - 1 - k];
    return bits;
}

static bool is_blank(char c) { return c == ' ' || c == '\t'; }
static bool ends_line(char c) { return c == '\n' || c == '\r' || c == '#' || !c; }

bool is_at_line_end(Scanner *s) {
    while (is_blank(*s->at)) s->at++;
    return ends_line(*s->at);
}

/* A word that meets the end of the file may have lost digits. */
static size_t take_word(Scanner *s) {
    size_t length = 0;
    if (!is_at_line_end(s))
        while (!is_blank(s->at[length]) && !ends_line(s->at[length])) length++;
    take_field(s, length);
    if (s->at == s->end)
        fail_at_field(
            s, s->end,
            "the file ends in the middle of a line; unless it is cut short, end that line");
    return length;
}

void skip_line(Scanner *s) {
    while (*s->at && *s->at != '\n' && *s->at != '\r') s->at++;
    s->at += *s->at == '\r';
    s->at += *s->at == '\n';
}

void finish_line(Scanner *s) {
    if (s->is_binary) return;
    if (!is_at_line_end(s)) {
        take_word(s);
        fail_at_field(s, s->field, "expected the end of the line");
    }
    skip_line(s);
}

bool is_at_file_end(Scanner *s) {
    while (!s->is_binary && is_at_line_end(s) && *s->at) skip_line(s);
    return s->at == s->end;
}

char scan_letter(Scanner *s) {
    if (is_at_file_end(s)) fail_cut_short(s);
    return (char)take_bytes(s, 1);
}

/* NaN for a word that is no number. */
static double take_decimal(Scanner *s) {
    const size_t length = take_word(s);
    double value;
    return read_decimal(s->field, length, &value) ? value : NAN;
}

static double take_whole(Scanner *s, int bytes) {
    if (!s->is_binary) return take_decimal(s);
    const uint64_t bits = take_bytes(s, bytes);
    return bytes == 2 ? (int16_t)bits : (int32_t)bits;
}

static bool is_whole_between(double value, int least, int most) {
    return value >= least && value <= most && value == (int)value;
}

int scan_count(Scanner *s, int most, const char *what) {
    const double value = take_whole(s, 4);
    if (is_whole_between(value, 0, most)) return (int)value;
    fail_at_field(s, s->field, "expected %s%s", what,
                  most < 0         ? ", but the header announces none"
                  : most < INT_MAX ? format(s->ctx, ", from 0 to %d", most)
                                   : "");
}

int scan_length(Scanner *s, const char *what) {
    const int length = scan_count(s, INT_MAX, what);
    if (length > s->end - s->at)
        fail_at_field(s, s->field, "the rest of the file cannot hold so many; is it cut short?");
    return length;
}

int scan_integer(Scanner *s, int bytes) {
    const double value = take_whole(s, bytes);
    if (!is_whole_between(value, INT_MIN, INT_MAX))
        fail_at_field(s, s->field, "expected a whole number");
    return (int)value;
}

static double take_double(Scanner *s) {
    const uint64_t bits = take_bytes(s, 8);
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

/* In exact mode, a double stands for its shortest decimal, as it would in a text file. */
double scan_number(Scanner *s) {
    const double value = s->is_binary ? take_double(s) : take_decimal(s);
    if (isnan(value)) fail_at_field(s, s->field, "expected a number");
    if (!is_exact_mode(s->ctx)) return value;
    const char *digits = s->is_binary ? number_string(s->ctx, value) : s->field;
    const size_t length = s->is_binary ? strlen(digits) : (size_t)(s->field_end - s->field);
    return as_read(s->ctx, value, digits, length, place_since(s, s->field));
}

double scan_finite(Scanner *s) {
    const double value = scan_number(s);
    if (isinf(value)) fail_at_field(s, s->field, "expected a finite number");
    return value;
}

const char *scan_name(Scanner *s) {
    if (s->is_binary) take_field(s, (size_t)scan_length(s, "the length of a name"));
    else take_word(s);
    if (s->field == s->field_end) fail_at_field(s, s->field, "expected a name");
    return copy_string(s->ctx, s->field, (size_t)(s->field_end - s->field));
}
