/* libFuzzer's entry points, for the target that $OPTGEN_FUZZ_TARGET names. */
#include "targets.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length) {
    static const Target *target;
    if (!target) target = begin_target(getenv("OPTGEN_FUZZ_TARGET"));
    run_target(target, bytes, length);
    return 0;
}
