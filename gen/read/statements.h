/* From source text to a syntax tree. */
#ifndef OPTGEN_STATEMENTS_H
#define OPTGEN_STATEMENTS_H

#include "syntax.h"

/* The block of the newest source's statements. A data file starts as if after `data;`. */
Syntax *parse_model(Context *ctx, Source *source);
Syntax *parse_markdown(Context *ctx, Source *source);
Syntax *parse_data(Context *ctx, Source *source);
/* `name = value` or `name[subscripts] = value` from the command line. */
Syntax *parse_setting(Context *ctx, const char *option, const char *text);

#endif
