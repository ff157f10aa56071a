/* Warnings about a name that may not be what its writer sees. A file gets each of them once. */
#ifndef OPTGEN_DOUBTS_H
#define OPTGEN_DOUBTS_H

#include "support/source.h"
#include "support/unicode.h"

/* If the text there depends on the guess at its file's code page. */
void doubt_code_page(Context *ctx, Place place);
void warn_of_guess(Context *ctx, Place place, const char *subject);
/* If the name there holds a character of this kind. */
void doubt_characters(Context *ctx, Place name, CharacterKind kind);
/* Both, for a name that may hold any character that can be seen. */
void doubt_name(Context *ctx, Place name);

#endif
