/* Templates and model code are written for doubles. This pass settles the precision of the text. */
#ifndef OPTGEN_PRECISION_H
#define OPTGEN_PRECISION_H

#include "support/text.h"

/* Replace each OG_TUNED(a, b) by one of the two. With `is_single`, also turn types, constants and
 * mathematical functions into those for floats; an error if a constant is too large for one. */
void settle_precision(Text *code, bool is_single);

#endif
