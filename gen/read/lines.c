/* Bytes are read and decoded a buffer at a time. */
#include "read/lines.h"

#include "read/file.h"
#include "support/doubts.h"

#include <string.h>

enum { BUFFER = 1 << 16, LONGEST_LINE = 1 << 26 };

struct Lines {
    Context *ctx;
    gzFile file;
    Decoder decoder;
    Text raw;     /* the start of a line whose end has not been read */
    Text decoded; /* whole lines */
    const char *at, *end;
    bool has_begun, follows_return;
};

static void close_lines(void *opened) { gzclose(((Lines *)opened)->file); }

Lines *open_lines(Context *ctx, const char *path, const char *code_page) {
    Lines *lines = NEW(ctx, Lines);
    *lines = (Lines){ctx, open_for_reading(ctx, path), {name_of_file(path), code_page}, {ctx}};
    context_defer(ctx, close_lines, lines);
    return lines;
}

/* Returns how many of the raw bytes are whole lines, or the last. */
static size_t read_whole_lines(Lines *lines) {
    Text *raw = &lines->raw;
    for (;;) {
        const size_t before = raw->length;
        const int got = gzread(lines->file, text_room(raw, BUFFER), BUFFER);
        const char *fault = fault_in_reading(lines->file);
        if (fault) fail(lines->ctx, NOWHERE, "cannot read %s: %s", lines->decoder.name, fault);
        raw->bytes[raw->length += (size_t)got] = '\0';
        if (!lines->has_begun) begin_decoding(&lines->decoder, *raw);
        lines->has_begun = true;
        const size_t whole = got ? end_of_whole_lines(&lines->decoder, *raw, before) : raw->length;
        if (whole || !got) return whole;
        if (raw->length > LONGEST_LINE)
            fail(lines->ctx, NOWHERE, "%s has a line of more than 64 MB", lines->decoder.name);
    }
}

static bool refill(Lines *lines) {
    Context *ctx = lines->ctx;
    const size_t whole = read_whole_lines(lines);
    if (!whole) return false;
    Text bytes = {.ctx = ctx}, *raw = &lines->raw;
    text_add_bytes(&bytes, raw->bytes, whole);
    memmove(raw->bytes, raw->bytes + whole, raw->length -= whole);
    const bool had_guessed = lines->decoder.guesses != NULL;
    release(ctx, lines->decoded.bytes);
    lines->decoded = decode(&lines->decoder, bytes);
    if (strlen(lines->decoded.bytes) < lines->decoded.length)
        fail(ctx, NOWHERE, "%s has a zero byte: it is not a text file", lines->decoder.name);
    if (lines->decoder.guesses && !had_guessed) warn_of_guess(ctx, NOWHERE, lines->decoder.name);
    lines->at = lines->decoded.bytes;
    lines->end = lines->at + lines->decoded.length;
    return true;
}

bool take_line(Lines *lines, Text *out) {
    const size_t before = out->length;
    while (lines->at < lines->end || refill(lines)) {
        if (lines->at == lines->end) continue;
        lines->at += lines->follows_return && *lines->at == '\n';
        const char *end = lines->at + strcspn(lines->at, "\r\n");
        text_add_bytes(out, lines->at, (size_t)(end - lines->at));
        lines->at = end + (end < lines->end);
        lines->follows_return = end < lines->end && *end == '\r';
        if (end == lines->end) continue;
        text_add_bytes(out, "\n", 1);
        return true;
    }
    if (out->length > before) text_add_bytes(out, "\n", 1);
    return out->length > before;
}
