/* ## Direct search
 *
 * These methods only compare values, and end when their steps are below the tolerance. That proves nothing,
 * so the gradient is looked at then, and only then. */
#ifndef OG_DIRECT_H
#define OG_DIRECT_H

#include "descent.h"

/* As cl_next(), for steps of this length. After OG_RUNNING, `is_fresh` asks for long steps again. */
static inline og_status cl_judge_direct(cl_run *run, double length) {
    const int ends = length <= 0.1 * CL_TOLERANCE * cl_size(run);
    og_status status = cl_next(run, ends);
    run->is_fresh = 0;
    if (run->answer->finding == OG_DIVERGES) return cl_settle_far_point(run);
    if (status != OG_OPTIMAL) return status;
    cl_return_to_iterate(run);
    cl_choose_unit(run);
    run->iterations++;
    run->is_stalled = run->is_fresh = 1;
    if ((status = cl_judge(run)) == OG_RUNNING) og_fill(run->g, 0, CL_N);
    return status;
}

static inline og_status cl_start_direct(cl_run *run) {
    og_fill_ints(run->is_held, 0, CL_N);
    return cl_find_defined_point(run, 0) ? OG_RUNNING : OG_EVALUATION_ERROR;
}

#endif
