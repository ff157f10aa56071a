/* Comments and prose are never passed here, so a stray byte in them stays without a warning. */
#include "support/doubts.h"

#include <string.h>

void warn_of_guess(Context *ctx, Place place, const char *subject) {
    warn(ctx, place,
         "%s is not UTF-8, and is read as Windows-1252; if that is wrong, name its code page, as "
         "in --encoding windows-1250",
         subject);
}

void doubt_code_page(Context *ctx, Place place) {
    Source *source = source_of(ctx, place);
    if (!source || !source->guesses) return;
    const char *text = source_code(ctx, place);
    for (uint32_t at = 0; at < place.length; at++) {
        const size_t length = character_length(text + at);
        char character[5] = {0};
        if (length < 2 || !strstr(source->guesses, memcpy(character, text + at, length))) continue;
        source->guesses = NULL;
        warn_of_guess(ctx, (Place){place.start + at, (uint32_t)length}, "this file");
        return;
    }
}

void doubt_characters(Context *ctx, Place name, CharacterKind kind) {
    Source *source = source_of(ctx, name);
    if (!source || source->doubted_kinds & 1U << kind) return;
    const char *text = source_code(ctx, name), *odd = find_character(text, name.length, kind);
    if (!odd) return;
    source->doubted_kinds |= 1U << kind;
    warn(ctx, (Place){name.start + (uint32_t)(odd - text), (uint32_t)character_length(odd)},
         "%s is taken as part of a name%s", character_label(ctx, odd),
         kind == CHARACTER_SIGN ? ", not as an operator" : "");
}

void doubt_name(Context *ctx, Place name) {
    doubt_code_page(ctx, name);
    doubt_characters(ctx, name, CHARACTER_INVISIBLE);
}
