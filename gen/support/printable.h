/* Text for a person's eyes. A name in it must not be able to command the terminal. */
#ifndef OPTGEN_PRINTABLE_H
#define OPTGEN_PRINTABLE_H

#include "support/source.h"

/* The bytes of the character at `text`. It is 0 for one that is malformed, a control, or a mark
 * that reverses the direction of text. */
size_t printable_length(const char *text);
/* Append text with a visible character in place of each such one, but for tabs and newlines. */
void add_printable(Text *out, const char *text);

/* Write it so to standard error. This needs no memory. */
void show_text(const char *text);
/* The same for a diagnostic, unless the message is NULL. */
void show_diagnostic(Context *ctx, Place place, const char *severity, const char *message);

#endif
