/* Long regular index tables as rules, in the code that runtime/packed.h reads. */
#ifndef OPTGEN_PACK_H
#define OPTGEN_PACK_H

#include "support/context.h"

/* An empty list if packing would not save three quarters. */
Ints pack_ints(Context *ctx, const int *values, int count);

#endif
