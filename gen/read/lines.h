/* A file of any length, line by line, as UTF-8. It takes what read_file() takes. */
#ifndef OPTGEN_LINES_H
#define OPTGEN_LINES_H

#include "support/source.h"

typedef struct Lines Lines;

Lines *open_lines(Context *ctx, const char *path, const char *code_page);
/* Append the next line, with \n as its end. False at the end of the file. */
bool take_line(Lines *lines, Text *out);

#endif
