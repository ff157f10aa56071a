/* A linear or quadratic model as plain coefficients: the way back from model_from_flat(). */
#ifndef OPTGEN_FLATTEN_H
#define OPTGEN_FLATTEN_H

#include "model/flat.h"

/* A copy with the inputs' values in their places, and its logic and kinks rewritten. */
Model *frozen_model(const Model *model);

/* A frozen model's variables and constraints under their own numbers, and last the objective. The
 * entries are sorted by row, `second` and column; each is there once, has a column, and is not zero.
 * `second` is at most `column`. Absent bounds are infinite.
 * What cannot be put so is an error that begins with `refusal`, such as "an MPS file cannot hold". */
Flat flatten_model(Model *model, const char *refusal);

#endif
