/* Counted things in messages. */
#ifndef OPTGEN_PLURAL_H
#define OPTGEN_PLURAL_H

#include "support/text.h"

/* `1 row`, `2 rows`; `2 entries`. */
const char *counted(Context *ctx, double count, const char *noun);

#endif
