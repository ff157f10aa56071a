/* Places in source text, and diagnostics in the form that editors and compilers share. */
#include "support/source.h"

#include "support/printable.h"
#include "support/unicode.h"

#include <ctype.h>
#include <string.h>

void source_rewrite(Context *ctx, const char *text, const char *code, size_t length) {
    Source *source = ctx->sources;
    if (length > (size_t)INT32_MAX - source->base)
        fail(ctx, NOWHERE, "%s: more than 2 GB of input", source->name);
    source->text = text;
    source->code = code;
    source->length = (uint32_t)length;
    source->line_starts.count = 0;
    source->counted_to = 0;
    PUSH(ctx, source->line_starts, 0);
    for (const char *c = text; (c += strcspn(c, "\r\n")) < text + length; c++)
        if (*c == '\n' || (*c == '\r' && c[1] != '\n'))
            PUSH(ctx, source->line_starts, (int)(c + 1 - text));
}

Source *source_add(Context *ctx, const char *name, const char *text, size_t length) {
    Source *source = NEW(ctx, Source), *last = ctx->sources;
    if ((last ? (double)last->base + last->length : 0) + (double)length + 2 > UINT32_MAX)
        fail(ctx, NOWHERE, "with %s, the files have more than 4 GB", name);
    *source = (Source){name, .base = last ? last->base + last->length + 1 : 1, .next = last};
    ctx->sources = source;
    source_rewrite(ctx, text, text, length);
    return source;
}

Source *source_of(const Context *ctx, Place place) {
    Source *source = ctx->sources;
    while (source && source->base > place.start) source = source->next;
    return source;
}

/* Without the column. */
static Position line_of(const Context *ctx, Place place) {
    const Source *source = source_of(ctx, place);
    if (!source) return (Position){0};
    const int offset = (int)(place.start - source->base), *starts = source->line_starts.items;
    int low = 0, high = source->line_starts.count - 1;
    while (low < high) {
        const int middle = low + (high - low + 1) / 2;
        if (starts[middle] <= offset) low = middle;
        else high = middle - 1;
    }
    return (Position){source, low + 1};
}

Position source_position(const Context *ctx, Place place) {
    Position at = line_of(ctx, place);
    if (!at.source) return at;
    Source *source = source_of(ctx, place);
    const uint32_t start = (uint32_t)source->line_starts.items[at.line - 1],
                   offset = place.start - source->base;
    if (source->counted_to <= start || source->counted_to > offset) {
        source->counted_to = start;
        source->counted_width = 0;
    }
    source->counted_width +=
        display_width(source->text + source->counted_to, offset - source->counted_to);
    source->counted_to = offset;
    at.column = source->counted_width + 1;
    return at;
}

const char *source_code(const Context *ctx, Place place) {
    const Source *source = source_of(ctx, place);
    return source ? source->code + (place.start - source->base) : "";
}

static bool continues_character(char byte) { return (byte & 0xC0) == 0x80; }

const char *source_excerpt(Context *ctx, Place place, size_t width) {
    const char *at = source_code(ctx, place), *end = at + place.length;
    char *line = arena_take(ctx, width + 16);
    size_t length = 0;
    for (char quote = 0; at < end; at++) {
        if (length >= width && (!continues_character(*at) || length > width + 4)) break;
        char c = *at;
        if (c == quote) quote = 0;
        else if (!quote && (c == '"' || c == '\'')) quote = c;
        if (!quote && c == '#') {
            at += strcspn(at, "\r\n");
            c = ' ';
        } else if (!quote && c == '/' && at[1] == '*' && strstr(at + 2, "*/")) {
            at = strstr(at + 2, "*/") + 1;
            c = ' ';
        }
        if (iscntrl((unsigned char)c)) c = ' ';
        if (c != ' ' || (length && line[length - 1] != ' ')) line[length++] = c;
    }
    while (length && (line[length - 1] == ' ' || line[length - 1] == ';')) line[--length] = '\0';
    if (at < end) memcpy(line + length, " ...", sizeof " ...");
    return line;
}

static const char *line_code(const Source *source, int line) {
    const char *code = source->code + source->line_starts.items[line - 1];
    return code + strspn(code, " \t");
}

static void add_remark(Text *out, const char *remark) {
    remark += strspn(remark, "# \t");
    if (out->length) text_add(out, " ");
    text_add_bytes(out, remark, strcspn(remark, "\r\n"));
}

const char *source_comment(Context *ctx, Place place) {
    enum { MOST_LINES = 4 }; /* more is the file's heading, not the statement's */
    const Position at = line_of(ctx, place);
    if (!at.source) return "";
    Text out = {.ctx = ctx};
    int first = at.line;
    const bool begins_line = line_code(at.source, at.line) == source_code(ctx, place);
    while (begins_line && first > 1 && at.line - first <= MOST_LINES &&
           *line_code(at.source, first - 1) == '#')
        first--;
    for (int line = first; line < at.line && at.line - first <= MOST_LINES; line++)
        add_remark(&out, line_code(at.source, line));
    const char *after = source_code(ctx, place) + place.length;
    after += strspn(after, "; \t");
    if (*after == '#') add_remark(&out, after);
    return text_string(&out);
}

const char *base_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

const char *source_label(Context *ctx, Place place) {
    const Position at = line_of(ctx, place);
    return at.source ? format(ctx, "%s:%d", base_name(at.source->name), at.line) : "";
}

Place place_join(Place first, Place last) {
    return (Place){first.start, last.start + last.length - first.start};
}

/* Show the line, or on a very long one the part around the place. */
static void add_caret(Text *out, Place place, Position at) {
    enum { BEFORE = 100, AFTER = 80 };
    const char *line = at.source->text + at.source->line_starts.items[at.line - 1];
    const char *mark = at.source->text + (place.start - at.source->base);
    const char *end = mark;
    while (end - mark < AFTER && *end && *end != '\r' && *end != '\n') end++;
    if (mark - line > BEFORE) line = mark - BEFORE;
    while (line < mark && continues_character(*line)) line++;
    while (end > mark && continues_character(*end)) end--;
    text_printf(out, "%5d | ", at.line);
    for (const char *c = line; c < end; c++)
        text_add_bytes(out, iscntrl((unsigned char)*c) ? " " : c, 1);
    text_printf(out, "\n      | %*s^", display_width(line, (size_t)(mark - line)), "");
    const int marked = display_width(mark, (size_t)min_int((int)place.length, (int)(end - mark)));
    for (int i = 1; i < marked; i++) text_add(out, "~");
    text_add(out, "\n");
}

void diagnostic_add(Text *out, Place place, const char *severity, const char *message) {
    const Position at = source_position(out->ctx, place);
    if (at.source)
        add_printable(out, format(out->ctx, "%s:%d:%d: ", at.source->name, at.line, at.column));
    else if (strcmp(severity, "note") != 0) text_add(out, "optgen: ");
    add_printable(out, format(out->ctx, "%s: %s\n", severity, message));
    if (at.source && strcmp(severity, "note") != 0) add_caret(out, place, at);
}

const char *failure_text(Context *ctx) {
    const char *message = strstr(ctx->message, "error: ");
    message = message ? message + strlen("error: ") : ctx->message;
    return copy_string(ctx, message, strcspn(message, "\n"));
}

void warn(Context *ctx, Place place, const char *pattern, ...) {
    enum { MOST_WARNINGS = 20 };
    Source *source = source_of(ctx, place);
    if (source && source->warnings > MOST_WARNINGS) return;
    Text message = {.ctx = ctx}, out = {.ctx = ctx};
    va_list arguments;
    va_start(arguments, pattern);
    text_vprintf(&message, pattern, arguments);
    va_end(arguments);
    if (source && source->warnings++ == MOST_WARNINGS)
        diagnostic_add(&out, NOWHERE, "note",
                       format(ctx, "further warnings about %s are left out", source->name));
    else diagnostic_add(&out, place, "warning", message.bytes);
    if (ctx->show_warning) ctx->show_warning(out.bytes);
}

/* A fault whose cause cannot be seen in the line that is shown. */
static void add_invisible_cause(Text *out, Place place, const char *message) {
    enum { LOOKED_AT = 200 };
    const char *text = source_code(out->ctx, place);
    const size_t length = strnlen(text, place.length < LOOKED_AT ? place.length : LOOKED_AT);
    const char *odd = find_character(text, length, CHARACTER_INVISIBLE);
    const char *label = odd ? character_label(out->ctx, odd) : NULL;
    if (label && !strstr(message, label))
        diagnostic_add(out, NOWHERE, "note", format(out->ctx, "the marked text holds %s", label));
}

void fail_with_note(Context *ctx, Place place, const char *message, Place note_place,
                    const char *note) {
    Text out = {.ctx = ctx};
    diagnostic_add(&out, place, "error", message);
    add_invisible_cause(&out, place, message);
    if (note) diagnostic_add(&out, note_place, "note", note);
    const Source *source = source_of(ctx, place);
    context_abort(ctx, source && source->is_argument ? EXIT_BAD_COMMAND : EXIT_BAD_MODEL,
                  out.bytes);
}

void fail(Context *ctx, Place place, const char *pattern, ...) {
    Text message = {.ctx = ctx};
    va_list arguments;
    va_start(arguments, pattern);
    text_vprintf(&message, pattern, arguments);
    va_end(arguments);
    fail_with_note(ctx, place, message.bytes, NOWHERE, NULL);
}

void fail_command(Context *ctx, const char *pattern, ...) {
    Text message = {.ctx = ctx}, out = {.ctx = ctx};
    va_list arguments;
    va_start(arguments, pattern);
    text_vprintf(&message, pattern, arguments);
    va_end(arguments);
    diagnostic_add(&out, NOWHERE, "error", message.bytes);
    text_add(&out, "note: 'optgen --help' lists the commands and options\n");
    context_abort(ctx, EXIT_BAD_COMMAND, out.bytes);
}
