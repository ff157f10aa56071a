/* What is fuzzed: each target saves its input as a file and runs one command on it, in this process. */
#ifndef OPTGEN_FUZZ_TARGETS_H
#define OPTGEN_FUZZ_TARGETS_H

#include "support/context.h"

typedef struct Target Target;

/* Also enters a new scratch folder, which is removed at exit. Exits if there is no such target. */
const Target *begin_target(const char *name);
/* Aborts on what no input should cause. */
ExitCode run_target(const Target *target, const uint8_t *bytes, size_t length);

#endif
