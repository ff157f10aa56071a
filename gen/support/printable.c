/* One character stands for one, so that tables stay aligned and carets in place. */
#include "support/printable.h"

#include "support/unicode.h"

#include <stdio.h>
#include <string.h>

size_t printable_length(const char *text) {
    if ((unsigned char)*text < 0x80) return *text >= ' ' && *text != 0x7F;
    const int32_t code = code_point(text);
    const bool reverses = (code >= 0x202A && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
    return code < 0xA0 || reverses ? 0 : character_length(text);
}

typedef struct {
    const char *plain;
    size_t length;
    char stand_in[sizeof "\uFFFD"]; /* for the character after those bytes */
} Piece;

/* A control of ASCII gets its picture, and a stray byte is taken for Latin-1, as in JSON. */
static Piece next_piece(const char **rest) {
    Piece piece = {*rest};
    const char *at = *rest;
    for (size_t length; (length = *at == '\n' || *at == '\t' ? 1 : printable_length(at));)
        at += length;
    piece.length = (size_t)(at - *rest);
    const unsigned char byte = (unsigned char)*at;
    const size_t length = character_length(at);
    if (byte && byte < ' ')
        memcpy(piece.stand_in, (char[]){'\xE2', '\x90', (char)(0x80 | byte)}, 3);
    else if (!length && byte >= 0xA0)
        memcpy(piece.stand_in, (char[]){(char)(0xC0 | byte >> 6), (char)(byte & 0xBF)}, 2);
    else if (byte) memcpy(piece.stand_in, "\uFFFD", sizeof piece.stand_in);
    *rest = at + (length ? length : byte != 0);
    return piece;
}

void add_printable(Text *out, const char *text) {
    do {
        const Piece piece = next_piece(&text);
        text_add_bytes(out, piece.plain, piece.length);
        text_add(out, piece.stand_in);
    } while (*text);
}

void show_text(const char *text) {
    while (*text) {
        const Piece piece = next_piece(&text);
        fprintf(stderr, "%.*s%s", (int)piece.length, piece.plain, piece.stand_in);
    }
}

void show_diagnostic(Context *ctx, Place place, const char *severity, const char *message) {
    if (!message) return;
    Text diagnostic = {.ctx = ctx};
    diagnostic_add(&diagnostic, place, severity, message);
    show_text(diagnostic.bytes);
    release(ctx, diagnostic.bytes);
}
