/* From entities to the numbered variables, inputs and constraints of a model. */
#ifndef OPTGEN_INSTANTIATE_H
#define OPTGEN_INSTANTIATE_H

#include "model/scope.h"

Model *instantiate(Scope *scope, Place beginning);

#endif
