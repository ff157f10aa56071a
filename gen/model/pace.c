/* The rest of a loop is taken to cost what its last two stretches did, whichever was the cheaper.
 * One dear turn, such as the first to need some large parameter, therefore refuses nothing. */
#include "model/pace.h"

#include "support/limit.h"

#include <string.h>

enum { TELLING_STEPS = 1 << 19 }; /* a shorter stretch says too little about the rest */

void require_steps(const Scope *scope, double steps, Place place) {
    if (steps > most_allowed(scope->ctx, LIMIT_STEPS))
        fail_at_limit(scope->ctx, place, LIMIT_STEPS,
                      "running through these sets would take about %.2g steps", steps);
}

static void judge(const Scope *scope, const double *spent, const double *to_come, Place place) {
    Context *ctx = scope->ctx;
    const double members = spent[PACE_MEMBERS] + to_come[PACE_MEMBERS];
    const double operations = spent[PACE_OPERATIONS] + to_come[PACE_OPERATIONS];
    if (members > most_allowed(ctx, LIMIT_LISTED))
        fail_at_limit(ctx, place, LIMIT_LISTED, "this set would list about %.2g members", members);
    if (operations > most_allowed(ctx, LIMIT_OPERATIONS))
        fail_at_limit(ctx, place, LIMIT_OPERATIONS,
                      "written out, this would have about %.2g operations", operations);
    require_steps(scope, spent[PACE_STEPS] + to_come[PACE_STEPS], place);
    require_memory(ctx, place, to_come[PACE_BYTES], "written out, this");
}

void end_stretch(Scope *scope, Pace *pace, int position, double size, Place place) {
    const double spent[] = {[PACE_STEPS] = (double)scope->steps,
                            [PACE_OPERATIONS] = scope->model->graph.nodes.count,
                            [PACE_BYTES] = (double)scope->ctx->held,
                            [PACE_MEMBERS] = pace->growing ? pace->growing->size : 0};
    require_steps(scope, spent[PACE_STEPS], place);
    if (position > pace->position && pace->marked) {
        const double share = 1.0 / (position - pace->position);
        double to_come[PACE_MEASURES];
        for (int k = 0; k < PACE_MEASURES; k++) {
            const double rate = (spent[k] - pace->spent[k]) * share;
            to_come[k] = (rate < pace->rate[k] ? rate : pace->rate[k]) * (size - position);
            pace->rate[k] = rate;
        }
        if (spent[PACE_STEPS] - pace->spent[PACE_STEPS] >= TELLING_STEPS)
            judge(scope, spent, to_come, place);
    }
    memcpy(pace->spent, spent, sizeof spent);
    pace->marked = pace->turns;
    pace->position = position;
}
