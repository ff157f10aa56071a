/* Skips the parts of a long range that an indexing's condition plainly rules out, so that
 * `{i in 1..n, j in 1..n: i - 2 <= j <= i + 2}` takes time linear in n. */
#ifndef OPTGEN_NARROW_H
#define OPTGEN_NARROW_H

#include "model/scope.h"

/* Shrink [*low, *high] to the values of the dummy in `slot` that `condition` may admit. The
 * dummies in lower slots must have their values. */
void narrow_range(const Frame *frame, const Syntax *condition, int slot, double *low, double *high);

#endif
