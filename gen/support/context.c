/* Memory that belongs to a context, and the jump that ends a failed run. */
#include "support/context.h"

#include "support/heap.h"
#include "support/limit.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

typedef struct Block {
    _Alignas(max_align_t) struct Block *previous;
    struct Block *next;
    size_t bytes;
} Block;

enum { ARENA_CHUNK = 1 << 15, ARENA_ALIGNMENT = 8 };

bool context_run(Context *ctx, void (*job)(Context *, void *), void *argument) {
    jmp_buf escape;
    jmp_buf *const outer = ctx->escape;
    ctx->escape = &escape;
    if (setjmp(escape)) {
        ctx->escape = outer;
        return false;
    }
    job(ctx, argument);
    ctx->escape = outer;
    return true;
}

typedef struct Deferred {
    void (*undo)(void *);
    void *thing;
    struct Deferred *next;
} Deferred;

void context_defer(Context *ctx, void (*undo)(void *), void *thing) {
    Deferred *deferred = NEW(ctx, Deferred);
    *deferred = (Deferred){undo, thing, ctx->deferred};
    ctx->deferred = deferred;
}

void context_free(Context *ctx) {
    for (const Deferred *each = ctx->deferred; each; each = each->next) each->undo(each->thing);
    while (ctx->blocks) release(ctx, ctx->blocks + 1);
    *ctx = (Context){0};
}

void context_abort(Context *ctx, ExitCode failure, const char *message) {
    ctx->failure = failure;
    ctx->message = message;
    longjmp(*ctx->escape, 1);
}

static _Noreturn void out_of_memory(Context *ctx) {
    context_abort(ctx, EXIT_BAD_MODEL, "optgen: error: out of memory\n");
}

bool exceeds_memory(Context *ctx, double bytes) {
    const double modest = 32e6; /* a small model should not wait while the system is asked */
    return (bytes > modest || ctx->limits[LIMIT_MEMORY] > 0) &&
           bytes > most_allowed(ctx, LIMIT_MEMORY);
}

/* Linux grants more than it has, and kills the process that uses it. */
static void claim(Context *ctx, size_t bytes) {
    if (exceeds_memory(ctx, (double)ctx->held + (double)bytes))
        context_abort(
            ctx, EXIT_BAD_MODEL,
            "optgen: error: out of memory\n"
            "note: unless --limit memory=BYTES sets it, the limit is what the process can have\n");
}

static void *link_block(Context *ctx, Block *block, size_t bytes) {
    *block = (Block){.next = ctx->blocks, .bytes = bytes};
    ctx->held += bytes;
    if (ctx->blocks) ctx->blocks->previous = block;
    ctx->blocks = block;
    return block + 1;
}

static void unlink_block(Context *ctx, Block *block) {
    ctx->held -= block->bytes;
    if (ctx->blocks == block) ctx->blocks = block->next;
    else block->previous->next = block->next;
    if (block->next) block->next->previous = block->previous;
}

void *allocate(Context *ctx, size_t count, size_t size) {
    if (size && count > (SIZE_MAX / 2) / size) out_of_memory(ctx);
    claim(ctx, count * size);
    Block *block = calloc(1, sizeof(Block) + count * size);
    if (!block) out_of_memory(ctx);
    return link_block(ctx, block, count * size);
}

void *reallocate(Context *ctx, void *memory, size_t bytes) {
    Block *old = memory ? (Block *)memory - 1 : NULL;
    if (!old || bytes > old->bytes) claim(ctx, bytes - (old ? old->bytes : 0));
    if (old) unlink_block(ctx, old);
    Block *block = realloc(old, sizeof(Block) + bytes);
    if (block) fill_in_huge_pages(block, sizeof(Block) + bytes);
    if (block) return link_block(ctx, block, bytes);
    free(old);
    out_of_memory(ctx);
}

void release(Context *ctx, void *memory) {
    if (!memory) return;
    Block *block = (Block *)memory - 1;
    unlink_block(ctx, block);
    free(block);
}

void release_each(Context *ctx, void *const *memory, int count) {
    for (int k = 0; k < count; k++) release(ctx, memory[k]);
}

void *arena_take(Context *ctx, size_t bytes) {
    bytes = (bytes / ARENA_ALIGNMENT + (bytes % ARENA_ALIGNMENT || !bytes)) * ARENA_ALIGNMENT;
    if (bytes > ARENA_CHUNK / 4) return allocate(ctx, bytes, 1);
    if (bytes > ctx->arena_left) {
        ctx->arena = allocate(ctx, ARENA_CHUNK, 1);
        ctx->arena_left = ARENA_CHUNK;
    }
    ctx->arena += bytes;
    ctx->arena_left -= bytes;
    return ctx->arena - bytes;
}

int *filled_ints(Context *ctx, int count, int value) {
    int *values = NEW_ARRAY(ctx, int, count);
    for (int i = 0; i < count; i++) values[i] = value;
    return values;
}

void *grow(Context *ctx, void *items, int *capacity, size_t size) {
    if (*capacity > INT_MAX / 2) out_of_memory(ctx);
    *capacity = *capacity ? 2 * *capacity : 4;
    return reallocate(ctx, items, (size_t)*capacity * size);
}

static int compare_ints(const void *a, const void *b) {
    const int x = *(const int *)a, y = *(const int *)b;
    return (x > y) - (x < y);
}

void sort_ints(int *values, int count) {
    int sorted = 1;
    while (sorted < count && values[sorted - 1] <= values[sorted]) sorted++;
    if (count - sorted > 24) {
        qsort(values, (size_t)count, sizeof *values, compare_ints);
        return;
    }
    for (int i = sorted; i < count; i++) { /* most lists are a sparse row's few entries */
        const int value = values[i];
        int j = i;
        for (; j > 0 && values[j - 1] > value; j--) values[j] = values[j - 1];
        values[j] = value;
    }
}

double seconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}
