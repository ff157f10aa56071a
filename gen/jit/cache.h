/* Libraries that the system's compiler has built, in a folder that only this user can write to. */
#ifndef OPTGEN_CACHE_H
#define OPTGEN_CACHE_H

#include "support/text.h"

/* A handle for dlsym(), which lives as long as the context. The code is compiled unless it has been. */
void *cached_library(const Text *code);

#endif
