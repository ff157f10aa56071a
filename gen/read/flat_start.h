/* --set and --at for a model without parameters. */
#ifndef OPTGEN_FLAT_START_H
#define OPTGEN_FLAT_START_H

#include "model/model.h"

/* Take `name=value` as a variable's start value. */
void set_flat_start(Model *model, const char *option, const char *setting);

#endif
