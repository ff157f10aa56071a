/* replay TARGET FILE...: runs a target on saved inputs, and says how each ended. Paths are absolute. */
#include "targets.h"

#include <stdio.h>

int main(int count, char **words) {
    static uint8_t bytes[1 << 16];
    const Target *target = begin_target(count > 1 ? words[1] : NULL);
    for (int k = 2; k < count; k++) {
        FILE *file = fopen(words[k], "rb");
        if (!file) return EXIT_BAD_COMMAND;
        const size_t length = fread(bytes, 1, sizeof bytes, file);
        fclose(file);
        fprintf(stderr, "replay: %s ends with %d\n", words[k], run_target(target, bytes, length));
    }
    return 0;
}
