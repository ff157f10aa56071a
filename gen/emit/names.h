/* The model's words made safe for C: as identifiers, in comments and in strings. */
#ifndef OPTGEN_NAMES_H
#define OPTGEN_NAMES_H

#include "support/hash.h"
#include "support/text.h"

/* The identifiers of one scope. */
typedef struct Namer {
    Context *ctx;
    const struct Namer *outer;
    StringSet taken;
} Namer;

void reserve_name(Namer *namer, const char *name);
/* An identifier as close to `wish` as is legal in C and C++ and new in this scope and outside it. */
const char *claim_name(Namer *namer, const char *wish);
/* The same for a name that no user's code depends on: it is spelt out, and is nowhere a macro. */
const char *claim_local(Namer *namer, const char *wish);
bool is_identifier_byte(char byte);

/* Append text that cannot end or disturb a comment. */
void add_comment_text(Text *out, const char *text);
/* Append whole comment lines, wrapped. A newline in `text` begins a new line. */
void add_comment(Text *out, int indent, const char *text);
void add_c_string(Text *out, const char *text);
/* Append a line of code, broken at spaces where it is too long. */
void add_code_line(Text *out, int indent, const char *code);

#endif
