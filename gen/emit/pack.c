/* Greedy packing: at each place, the period whose progression runs furthest. */
#include "emit/pack.h"

enum {
    LONGEST_PERIOD = 512,
    SHORTEST_RUN = 12,
    LONG_RUN = 4 * LONGEST_PERIOD,
    MOST_LITERALS_IN_A_ROW = 20000
};

static int run_length(const int *v, int count, int at, int period) {
    int end = at;
    while (end < count && v[end] - v[end - period] == v[end - period] - v[end - 2 * period]) end++;
    return end - at;
}

Ints pack_ints(Context *ctx, const int *values, int count) {
    Ints code = {0};
    int open = -1; /* the count of the literals being listed */
    for (int at = 0; at < count;) {
        int best = 0, best_period = 0;
        for (int period = 1; period <= LONGEST_PERIOD && 2 * period <= at && best < LONG_RUN;
             period++) {
            const int length = run_length(values, count, at, period);
            if (length > best) best_period = period;
            best = max_int(best, length);
        }
        if (best >= SHORTEST_RUN) {
            PUSH(ctx, code, -best);
            PUSH(ctx, code, best_period);
            open = -1;
            at += best;
            continue;
        }
        if (open < 0) {
            open = code.count;
            PUSH(ctx, code, 0);
        }
        PUSH(ctx, code, values[at++]);
        if (++code.items[open] > MOST_LITERALS_IN_A_ROW || code.count > count / 4) {
            release(ctx, code.items);
            return (Ints){0};
        }
    }
    return code;
}
