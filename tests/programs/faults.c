/* A library to preload. The variable FAULT_malloc=5 makes the fifth allocation fail, and so on for rename
 * and mprotect. With FAULT_SIGNAL set, that signal comes instead. */
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

/* NOLINTBEGIN(bugprone-reserved-identifier, readability-inconsistent-declaration-parameter-name) */
void *__libc_malloc(size_t bytes);
void *__libc_calloc(size_t count, size_t size);
void *__libc_realloc(void *memory, size_t bytes);
int pkey_mprotect(void *start, size_t length, int protection, int key);

static bool fails(const char *variable, long *calls, int cause) {
    static const char remark[] = "(fault)\n";
    const char *when = getenv(variable), *number = getenv("FAULT_SIGNAL");
    if (!when || ++*calls != strtol(when, NULL, 10)) return false;
    if (write(STDERR_FILENO, remark, sizeof remark - 1) < 0) abort();
    if (number) raise((int)strtol(number, NULL, 10));
    errno = cause;
    return !number;
}

static bool lacks_memory(void) {
    static long calls;
    return fails("FAULT_malloc", &calls, ENOMEM);
}

void *malloc(size_t bytes) { return lacks_memory() ? NULL : __libc_malloc(bytes); }

void *calloc(size_t count, size_t size) {
    return lacks_memory() ? NULL : __libc_calloc(count, size);
}

void *realloc(void *memory, size_t bytes) {
    return lacks_memory() ? NULL : __libc_realloc(memory, bytes);
}

int rename(const char *from, const char *to) {
    static long calls;
    return fails("FAULT_rename", &calls, EIO) ? -1 : renameat(AT_FDCWD, from, AT_FDCWD, to);
}

int mprotect(void *start, size_t length, int protection) {
    static long calls;
    return fails("FAULT_mprotect", &calls, EACCES) ? -1
                                                   : pkey_mprotect(start, length, protection, -1);
}
/* NOLINTEND(bugprone-reserved-identifier, readability-inconsistent-declaration-parameter-name) */
