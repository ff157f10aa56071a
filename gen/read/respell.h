/* Text from a PDF or a word processor, as a keyboard would have it. */
#ifndef OPTGEN_RESPELL_H
#define OPTGEN_RESPELL_H

#include "parser.h"

/* Rewrite the newest source's statements, but not their comments and strings: the characters that
 * are part of a number, a word or a string. Operators stay, since the scanner takes them. */
void respell_statements(Context *ctx);

#endif
