/* The values that inputs have until a caller gives others. */
#ifndef OPTGEN_INPUT_DEFAULTS_H
#define OPTGEN_INPUT_DEFAULTS_H

#include "model/scope.h"

/* Fill the model's `inputs`. One that has no default gets NaN. */
void fill_input_defaults(Scope *scope);

#endif
