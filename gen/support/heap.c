/* Hints for glibc's malloc. No result depends on them. */
#define _DEFAULT_SOURCE /* NOLINT: for sbrk() and madvise() */
#include "support/heap.h"

#include <stdint.h>
#include <stdlib.h>

#if defined __GLIBC__ && defined __linux__
#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>

enum { HUGE_PAGE = 2 << 20, RESERVE = 8 * HUGE_PAGE, USUAL_PAD = 128 << 10 };

void keep_freed_memory(void) {
    mallopt(M_MMAP_THRESHOLD, 16 << 20);
    mallopt(M_TRIM_THRESHOLD, 64 << 20);
}

/* The heap's end moves to one page short of a boundary, and a large request makes it grow from there.
 * That page takes the header which malloc writes before the advice can be given. */
void prefer_huge_pages(void) {
    const intptr_t page = sysconf(_SC_PAGESIZE);
    sbrk((intptr_t)((HUGE_PAGE - ((uintptr_t)sbrk(0) + (uintptr_t)page) % HUGE_PAGE) % HUGE_PAGE));
    char *start = (char *)sbrk(0) + page;
    mallopt(M_TOP_PAD, RESERVE);
    void *volatile request =
        aligned_alloc(sizeof(void *), RESERVE / 2); /* unlike malloc(), it may fail */
    free(request);
    mallopt(M_TOP_PAD, USUAL_PAD);
    madvise(start, RESERVE, MADV_HUGEPAGE);
}

static void advise(void *block, size_t bytes, int advice) {
    const size_t offset = (uintptr_t)block % (size_t)sysconf(_SC_PAGESIZE);
    madvise((char *)block - offset, bytes + offset, advice);
}

void fill_in_huge_pages(void *block, size_t bytes) {
    if (bytes >= 2 * (size_t)HUGE_PAGE) advise(block, bytes, MADV_HUGEPAGE);
}

void fetch_pages(void *block, size_t bytes) {
    enum { POPULATE_WRITE = 23 }; /* older headers lack it, and older kernels refuse it */
    if (bytes < 2 * (size_t)HUGE_PAGE) advise(block, bytes, POPULATE_WRITE);
}
#else
void fill_in_huge_pages(void *block, size_t bytes) { (void)block, (void)bytes; }
void fetch_pages(void *block, size_t bytes) { (void)block, (void)bytes; }
void keep_freed_memory(void) {}
void prefer_huge_pages(void) {}
#endif
