/* The system's compiler: $CC, split at spaces, or else cc. No shell is involved. */
#ifndef OPTGEN_COMPILER_H
#define OPTGEN_COMPILER_H

#include "support/context.h"

bool has_compiler(Context *ctx);
/* Of all that a library depends on, but its source. */
uint64_t toolchain_key(Context *ctx);
/* Compile a shared library for this processor, or fail. `library` exists, and is empty. */
void run_compiler(Context *ctx, const char *source, const char *library);

#endif
