/* Strings that grow, numbers that read back exactly, and spelling suggestions. */
#include "support/text.h"

#include "support/decimal.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

char *text_room(Text *text, size_t more) {
    if (!text->bytes || text->length + more >= text->capacity) {
        text->capacity = 2 * (text->length + more) + 64;
        text->bytes = reallocate(text->ctx, text->bytes, text->capacity);
    }
    return text->bytes + text->length;
}

void text_add_bytes(Text *text, const char *bytes, size_t length) {
    char *end = text_room(text, length);
    memcpy(end, bytes, length);
    end[length] = '\0';
    text->length += length;
}

void text_add(Text *text, const char *string) { text_add_bytes(text, string, strlen(string)); }

void text_vprintf(Text *text, const char *pattern, va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    char *end = text_room(text, 0);
    const size_t room = text->capacity - text->length;
    const size_t length = (size_t)vsnprintf(end, room, pattern, arguments);
    if (length >= room) vsnprintf(text_room(text, length), length + 1, pattern, again);
    va_end(again);
    text->length += length;
}

void text_printf(Text *text, const char *pattern, ...) {
    va_list arguments;
    va_start(arguments, pattern);
    text_vprintf(text, pattern, arguments);
    va_end(arguments);
}

void text_add_number(Text *text, double value) {
    text->length += (size_t)write_decimal(text_room(text, DECIMAL_ROOM), value);
    text->bytes[text->length] = '\0';
}

const char *text_string(const Text *text) { return text->bytes ? text->bytes : ""; }

char *copy_string(Context *ctx, const char *bytes, size_t length) {
    return memcpy(arena_take(ctx, length + 1), bytes, length);
}

static char *settle(Text *text) {
    char *string = copy_string(text->ctx, text_string(text), text->length);
    release(text->ctx, text->bytes);
    return string;
}

char *format(Context *ctx, const char *pattern, ...) {
    Text text = {.ctx = ctx};
    va_list arguments;
    va_start(arguments, pattern);
    text_vprintf(&text, pattern, arguments);
    va_end(arguments);
    return settle(&text);
}

const char *number_string(Context *ctx, double value) {
    if (isinf(value)) return value > 0 ? "Infinity" : "-Infinity";
    Text text = {.ctx = ctx};
    text_add_number(&text, value);
    return settle(&text);
}

bool ends_with(const char *string, const char *suffix) {
    const size_t length = strlen(string), tail = strlen(suffix);
    return length >= tail && strcmp(string + length - tail, suffix) == 0;
}

size_t character_length(const char *bytes) {
    const unsigned char *c = (const unsigned char *)bytes;
    if (*c < 0x80) return *c != 0;
    const size_t length = *c > 0xF4 ? 0 : *c >= 0xF0 ? 4 : *c >= 0xE0 ? 3 : *c >= 0xC2 ? 2 : 0;
    for (size_t i = 1; i < length; i++)
        if ((c[i] & 0xC0) != 0x80) return 0;
    const bool is_overlong = (*c == 0xE0 && c[1] < 0xA0) || (*c == 0xF0 && c[1] < 0x90);
    const bool is_no_character = (*c == 0xED && c[1] >= 0xA0) || (*c == 0xF4 && c[1] >= 0x90);
    return is_overlong || is_no_character ? 0 : length;
}

int display_width(const char *bytes, size_t length) {
    int width = 0;
    for (size_t i = 0; i < length; i++) width += (bytes[i] & 0xC0) != 0x80;
    return width;
}

enum { LONGEST_WORD = 40 };

/* Insertions, deletions, replacements and swaps of neighbours; letter case is free. */
static int edit_distance(const char *a, int m, const char *b, int n) {
    uint8_t cost[LONGEST_WORD + 1][LONGEST_WORD + 1] = {{0}};
    for (int i = 0; i <= m; i++) cost[i][0] = (uint8_t)i;
    for (int j = 0; j <= n; j++) cost[0][j] = (uint8_t)j;
    for (int i = 1; i <= m; i++)
        for (int j = 1; j <= n; j++) {
            const int differ = tolower((unsigned char)a[i - 1]) != tolower((unsigned char)b[j - 1]);
            int best = min_int(cost[i - 1][j], cost[i][j - 1]) + 1;
            best = min_int(best, cost[i - 1][j - 1] + differ);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                best = min_int(best, cost[i - 2][j - 2] + 1);
            cost[i][j] = (uint8_t)best;
        }
    return cost[m][n];
}

bool suggest(Suggestion *suggestion, const char *candidate) {
    const size_t m = strlen(suggestion->word), n = strlen(candidate);
    if (m > LONGEST_WORD || n > LONGEST_WORD) return false;
    const int distance = edit_distance(suggestion->word, (int)m, candidate, (int)n);
    if (3 * (size_t)distance > (m > n ? m : n) + 1) return false;
    if (suggestion->best && distance >= suggestion->distance) return false;
    suggestion->best = candidate;
    suggestion->distance = distance;
    return true;
}
