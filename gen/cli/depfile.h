/* `--depfile`: a rule for Make or Ninja that says which files a solver was made from. */
#ifndef OPTGEN_DEPFILE_H
#define OPTGEN_DEPFILE_H

#include "read/read.h"

/* The targets depend on the files `named` on the command line, and on any other that was read. */
Text depfile_rule(Context *ctx, Words targets, Words named);
/* Ninja allows no comment, so the mark of the file at `path` is its first line, if that names a
 * solver's files. */
const char *depfile_mark(Context *ctx, const char *path);

#endif
