/* Letters beyond ASCII, spelt so that a reader of C knows them: `Δt` as `Delta_t`, `größe` as `grosse`. */
#ifndef OPTGEN_SPELLING_H
#define OPTGEN_SPELLING_H

#include "support/text.h"

/* A character that has no spelling stays as it is. A name in ASCII is returned itself. */
const char *spelt_out(Context *ctx, const char *name);

#endif
