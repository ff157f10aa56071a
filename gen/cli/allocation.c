/* A failed allocation ends the program, whoever asked. The linker sends all calls here, also those
 * in the libraries' archives: libtcc and cmark-gfm would crash, GMP may not be left by a jump, zlib
 * and Jansson would blame the file, and a pass that catches failures would take it for the model's. */
#include "support/interrupt.h"

#include <stddef.h>

/* NOLINTBEGIN(bugprone-reserved-identifier): the names are the linker's */
void *__real_malloc(size_t bytes);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *memory, size_t bytes);
void *__wrap_malloc(size_t bytes);
void *__wrap_calloc(size_t count, size_t size);
void *__wrap_realloc(void *memory, size_t bytes);

static void *granted(void *memory, size_t wanted) {
    if (!memory && wanted) end_at_once("optgen: error: out of memory\n");
    return memory;
}

void *__wrap_malloc(size_t bytes) { return granted(__real_malloc(bytes), bytes); }

void *__wrap_calloc(size_t count, size_t size) {
    return granted(__real_calloc(count, size), count && size);
}

void *__wrap_realloc(void *memory, size_t bytes) {
    return granted(__real_realloc(memory, bytes), bytes);
}
/* NOLINTEND(bugprone-reserved-identifier) */
