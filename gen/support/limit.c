/* The table of limits, and what is said at one. docs/limits.md gives their meanings. */
#include "support/limit.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

const LimitRule limit_rules[LIMIT_COUNT] = {
    [LIMIT_MEMORY] = {"memory", 0, 1e15},
    [LIMIT_FILE] = {"file", 0x1p30, 2e9},
    [LIMIT_NESTING] = {"nesting", 600, 6000},
    [LIMIT_STRING] = {"string", 1e4, 1e9},
    [LIMIT_MEMBERS] = {"members", 1e8, 1e9},
    [LIMIT_LISTED] = {"listed", 5e6, 1e9},
    [LIMIT_STEPS] = {"steps", 2e9, 1e18},
    [LIMIT_OPERATIONS] = {"operations", 1e8, 1e9},
    [LIMIT_EVENTS] = {"events", 2000, 1e6},
    [LIMIT_NONZEROS] = {"nonzeros", 2e8, 5e8},
    [LIMIT_CODE] = {"code", 2.5e8, 2e9},
    [LIMIT_DENSE] = {"dense", 5000, 20000},
    [LIMIT_DICTIONARY] = {"dictionary", 4000, 16000},
    [LIMIT_ALL_PAIRS] = {"all-pairs", 10000, 30000},
    [LIMIT_TABLEAU] = {"tableau", 4e6, 1e9},
    [LIMIT_DIGITS] = {"digits", 1e4, 1e7},
    [LIMIT_FRACTIONS] = {"fractions", 0x1p30, 1e15},
};

static double number_in_file(const char *path) {
    char line[32] = "";
    FILE *file = fopen(path, "r");
    const double number = file && fgets(line, sizeof line, file) ? strtod(line, NULL) : 0;
    if (file) fclose(file);
    return number > 0 ? number : HUGE_VAL;
}

double available_memory(void) {
    const double installed = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    double least = installed > 0 ? installed : limit_rules[LIMIT_MEMORY].most;
    const int caps[] = {RLIMIT_AS, RLIMIT_DATA};
    struct rlimit cap;
    for (int k = 0; k < COUNT_OF(caps); k++)
        if (getrlimit(caps[k], &cap) == 0) least = fmin(least, (double)cap.rlim_cur);
    /* A container sees the host's memory, and is killed at its own share. */
    least = fmin(least, number_in_file("/sys/fs/cgroup/memory.max"));
    return fmin(least, number_in_file("/sys/fs/cgroup/memory/memory.limit_in_bytes"));
}

/* The usual nesting is safe in the usual stack, and the stack grows with it. */
static void make_room_for_nesting(Context *ctx, double nesting) {
    const rlim_t wanted = (rlim_t)(nesting / limit_rules[LIMIT_NESTING].usual * (8 << 20));
    struct rlimit stack;
    if (getrlimit(RLIMIT_STACK, &stack) != 0 || stack.rlim_cur >= wanted) return;
    stack.rlim_cur = wanted;
    if (setrlimit(RLIMIT_STACK, &stack) != 0)
        fail_command(ctx, "nesting=%g needs a stack of %d MB, which 'ulimit -s' does not allow",
                     nesting, (int)(wanted >> 20));
}

static Limit limit_named(Context *ctx, const char *name) {
    Text names = {.ctx = ctx};
    for (Limit limit = 0; limit < LIMIT_COUNT; limit++) {
        if (strcmp(name, limit_rules[limit].name) == 0) return limit;
        text_printf(&names, "%s%s", limit ? ", " : "", limit_rules[limit].name);
    }
    fail_command(ctx, "there is no limit '%s'; there are %s", name, names.bytes);
}

static void set_limit(Context *ctx, char *setting) {
    char *sign = strchr(setting, '='), *end;
    if (!sign) fail_command(ctx, "a limit is set as in members=1e9, not '%s'", setting);
    *sign = '\0';
    const Limit limit = limit_named(ctx, setting);
    const double value = strtod(sign + 1, &end);
    if (*end || !(value >= 1 && value <= limit_rules[limit].most) || value != floor(value))
        fail_command(ctx, "the limit '%s' takes a whole number from 1 to %g, not '%s'", setting,
                     limit_rules[limit].most, sign + 1);
    if (limit == LIMIT_NESTING) make_room_for_nesting(ctx, value);
    ctx->limits[limit] = value;
}

void set_limits(Context *ctx, const char *settings) {
    for (size_t length; *settings; settings += length + (settings[length] == ',')) {
        length = strcspn(settings, ",");
        set_limit(ctx, copy_string(ctx, settings, length));
    }
}

const char *way_past_limit(Context *ctx, Limit limit) {
    const LimitRule *rule = &limit_rules[limit];
    if (limit == LIMIT_MEMORY)
        return "unless --limit memory=BYTES sets it, this limit is what the process can have";
    if (most_allowed(ctx, limit) >= rule->most) return "this limit can be raised no further";
    return format(ctx, "--limit %s=N raises this limit, to %g at most", rule->name, rule->most);
}

void fail_at_limit_with_advice(Context *ctx, Place place, Limit limit, const char *fault,
                               const char *advice) {
    const double value = most_allowed(ctx, limit);
    const char *message = limit == LIMIT_MEMORY
                              ? format(ctx, "%s; the limit is %.3g GB", fault, value / 1e9)
                              : format(ctx, "%s; the limit is %.0f", fault, value);
    Text notes = {.ctx = ctx};
    if (advice) text_printf(&notes, "%s\nnote: ", advice);
    text_add(&notes, way_past_limit(ctx, limit));
    fail_with_note(ctx, place, message, NOWHERE, notes.bytes);
}

void fail_at_limit(Context *ctx, Place place, Limit limit, const char *pattern, ...) {
    Text message = {.ctx = ctx};
    va_list arguments;
    va_start(arguments, pattern);
    text_vprintf(&message, pattern, arguments);
    va_end(arguments);
    fail_at_limit_with_advice(ctx, place, limit, message.bytes, NULL);
}

void require_memory(Context *ctx, Place place, double bytes, const char *what) {
    const double total = (double)ctx->held + bytes;
    if (exceeds_memory(ctx, total))
        fail_at_limit(ctx, place, LIMIT_MEMORY, "%s would take %.3g GB of memory or more", what,
                      total / 1e9);
}
