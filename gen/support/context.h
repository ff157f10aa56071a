/* One run of the generator: the memory it holds, the files it has read, and its way out on error.
 *
 * Every allocation belongs to the context, so a pass that meets a bad model calls fail() and needs
 * no clean-up code. context_run() turns that into a status for its caller. */
#ifndef OPTGEN_CONTEXT_H
#define OPTGEN_CONTEXT_H

#include <assert.h>
#include <setjmp.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define PRINTF_LIKE(string, first) __attribute__((format(printf, string, first)))
#define COUNT_OF(array) ((int)(sizeof(array) / sizeof((array)[0])))

typedef enum {
    EXIT_ANSWER = 0,
    EXIT_BAD_MODEL = 1,
    EXIT_BAD_COMMAND = 2,
    EXIT_NO_ANSWER = 3,
    EXIT_NONE_FOUND = 4
} ExitCode;

/* See limit.h. */
typedef enum {
    LIMIT_MEMORY,
    LIMIT_FILE,
    LIMIT_NESTING,
    LIMIT_STRING,
    LIMIT_MEMBERS,
    LIMIT_LISTED,
    LIMIT_STEPS,
    LIMIT_OPERATIONS,
    LIMIT_EVENTS,
    LIMIT_NONZEROS,
    LIMIT_CODE,
    LIMIT_DENSE,
    LIMIT_DICTIONARY,
    LIMIT_ALL_PAIRS,
    LIMIT_TABLEAU,
    LIMIT_DIGITS,
    LIMIT_FRACTIONS,
    LIMIT_COUNT
} Limit;

typedef struct Context {
    struct Block *blocks;
    size_t held;                /* bytes, in all the blocks */
    double limits[LIMIT_COUNT]; /* 0 until one is set or asked for */
    char *arena;
    size_t arena_left;
    struct Source *sources; /* newest first */
    struct Deferred *deferred;
    struct Rationals *rationals; /* NULL unless numbers are exact */
    jmp_buf *escape;
    ExitCode failure;
    const char *message; /* the diagnostic, once context_run() has returned false */
    void (*show_warning)(const char *diagnostic); /* may be NULL */
} Context;

/* Call job(ctx, argument). False if it failed: see ctx->failure and ctx->message. */
bool context_run(Context *ctx, void (*job)(Context *, void *), void *argument);
void context_free(Context *ctx);
/* Have context_free() call undo(thing), for what a library holds. */
void context_defer(Context *ctx, void (*undo)(void *), void *thing);
_Noreturn void context_abort(Context *ctx, ExitCode failure, const char *message);

/* Zeroed memory that lives until release() or context_free(). */
void *allocate(Context *ctx, size_t count, size_t size) __attribute__((returns_nonnull));
void *reallocate(Context *ctx, void *memory, size_t bytes) __attribute__((returns_nonnull));
void release(Context *ctx, void *memory);
void release_each(Context *ctx, void *const *memory, int count);
#define RELEASE_ALL(ctx, ...)                                                                      \
    release_each(ctx, (void *const[]){__VA_ARGS__}, COUNT_OF(((void *const[]){__VA_ARGS__})))
/* Whether the context may not hold so many bytes in all. */
bool exceeds_memory(Context *ctx, double bytes);
/* Zeroed memory for small things that are never released one by one. */
void *arena_take(Context *ctx, size_t bytes) __attribute__((returns_nonnull));

#define NEW(ctx, Type) ((Type *)arena_take(ctx, sizeof(Type)))
#define NEW_ARRAY(ctx, Type, count) ((Type *)allocate(ctx, (size_t)(count), sizeof(Type)))
int *filled_ints(Context *ctx, int count, int value) __attribute__((returns_nonnull));

/* A growing array. The value given to PUSH must not itself change the list. */
#define LIST(Type)                                                                                 \
    struct {                                                                                       \
        Type *items;                                                                               \
        int count, capacity;                                                                       \
    }
#define PUSH(ctx, list, ...)                                                                       \
    ((list).count == (list).capacity                                                               \
         ? (void)((list).items = grow(ctx, (list).items, &(list).capacity, sizeof *(list).items))  \
         : (void)0,                                                                                \
     (list).items[(list).count] = (__VA_ARGS__), (void)(list).count++)
/* An item whose number comes from another structure, and so is worth checking. */
#define ITEM(list, i) (*(assert((list).items && (i) < (list).count), &(list).items[i]))
#define LAST(list) ((list).items[(list).count - 1])
#define EACH(Type, item, list)                                                                     \
    for (Type *item = (list).items; item && item < (list).items + (list).count; item++)
void *grow(Context *ctx, void *items, int *capacity, size_t size) __attribute__((returns_nonnull));

typedef LIST(int) Ints;
typedef LIST(double) Reals;

void sort_ints(int *values, int count);
static inline int min_int(int a, int b) { return a < b ? a : b; }
static inline int max_int(int a, int b) { return a > b ? a : b; }
double seconds_now(void);

#endif
