/* One character stands for one, so that tables stay aligned and carets in place. */
#include "support/printable.h"

#include <stdio.h>
#include <string.h>

size_t printable_length(const char *text) {
    const unsigned char *c = (const unsigned char *)text;
    if (*c < 0x80) return *c >= ' ' && *c != 0x7F;
    const size_t length = character_length(text);
    const bool is_control = *c == 0xC2 && c[1] < 0xA0;
    const bool reverses = length && *c == 0xE2 &&
                          ((c[1] == 0x80 && c[2] >= 0xAA && c[2] <= 0xAE) ||
                           (c[1] == 0x81 && c[2] >= 0xA6 && c[2] <= 0xA9));
    return is_control || reverses ? 0 : length;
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
