/* Declarations become entities. */
#ifndef OPTGEN_DECLARE_H
#define OPTGEN_DECLARE_H

#include "model/scope.h"

/* Declare what the script declares, and resolve the names in its commands, in their order. */
void declare_all(Scope *scope, Syntax *script);
/* Turn a declared parameter into an input. */
void make_input(Scope *scope, const char *name);

#endif
