/* The limits that keep a mistaken or hostile input from taking all time and memory. */
#ifndef OPTGEN_LIMIT_H
#define OPTGEN_LIMIT_H

#include "support/source.h"

typedef struct {
    const char *name;
    double usual; /* 0 if it depends on the machine */
    double most;  /* what the program's integers and its stack can bear */
} LimitRule;
extern const LimitRule limit_rules[LIMIT_COUNT];

/* What the process may take: the least of the machine's memory and the caps put on it. */
double available_memory(void);

static inline double most_allowed(Context *ctx, Limit limit) {
    if (ctx->limits[limit] == 0)
        ctx->limits[limit] = limit == LIMIT_MEMORY ? available_memory() : limit_rules[limit].usual;
    return ctx->limits[limit];
}

/* Take `name=value`, or several of these with commas between them. */
void set_limits(Context *ctx, const char *settings);

/* A diagnostic's note on how to raise the limit. */
const char *way_past_limit(Context *ctx, Limit limit);
/* Fail with "MESSAGE; the limit is N" and that note. */
_Noreturn void fail_at_limit(Context *ctx, Place place, Limit limit, const char *pattern, ...)
    PRINTF_LIKE(4, 5);
/* The same, after a note on what else would help. */
_Noreturn void fail_at_limit_with_advice(Context *ctx, Place place, Limit limit, const char *fault,
                                         const char *advice);
/* Fail now if `what` is known to need so many more bytes than the context can have. */
void require_memory(Context *ctx, Place place, double bytes, const char *what);

#endif
