/* Data statements: lists, tables, slices and blocks. */
#ifndef OPTGEN_DATA_H
#define OPTGEN_DATA_H

#include "model/scope.h"

/* Give the declared entities the values in the data statement at `statement`. */
void read_data(Scope *scope, Place statement);

#endif
