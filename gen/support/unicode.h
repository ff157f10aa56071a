/* What the characters beyond ASCII are. All text here is UTF-8. */
#ifndef OPTGEN_UNICODE_H
#define OPTGEN_UNICODE_H

#include "support/text.h"

/* How many of the first bytes are ASCII, and how many are well-formed. */
size_t ascii_length(const char *bytes, size_t length);
size_t utf8_length(const char *bytes, size_t length);
/* -1 if the character is malformed. */
int32_t code_point(const char *at);
void text_add_character(Text *text, int32_t code);

typedef enum {
    CHARACTER_LETTER,    /* of any script, or an accent or a digit that goes with them */
    CHARACTER_SIGN,      /* it looks like an operator, a quote or a power */
    CHARACTER_INVISIBLE, /* other than ASCII's blanks and line ends */
    CHARACTER_CURRENCY,
    CHARACTER_OTHER
} CharacterKind;

/* ASCII's punctuation is CHARACTER_OTHER, since each reader knows what that means. */
CharacterKind character_kind(int32_t code);
/* The first of this kind, or NULL. */
const char *find_character(const char *text, size_t length, CharacterKind kind);
/* For a message: the character, if it can be seen, and its number. */
const char *character_label(Context *ctx, const char *at);

/* The bytes of a typeset minus, or of a short dash that stands for one; or 0. */
size_t minus_length(const char *at);
/* Copy a number with its minus signs and its infinity in ASCII. `out` needs `length` + 1 bytes.
 * Returns the new length. */
size_t respell_number(const char *text, size_t length, char *out);

/* Append a name without its letter case; the second also without its accents and letters' styles. */
void add_caseless(Text *out, const char *name);
void add_bare_letters(Text *out, const char *name);

#endif
