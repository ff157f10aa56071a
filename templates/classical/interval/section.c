/* ### The error bound
 *
 * Near a smooth minimum, values differ by less than their rounding once the points agree in half of their
 * digits. So the last interval may have lost the minimum. The slope is not so blind: a minimum lies
 * between a point where it is negative and one to the right where it is positive. */
#include "section.h"

enum { SECTION_FALLS, SECTION_IS_FLAT, SECTION_RISES };

static int is_small_gain(const cl_run *run, double gain) {
    return gain <= 10 * CL_ACCURACY * og_max(fabs(run->f), 1);
}

/* An end without a value may be a pole, if the function still falls steeply towards it. */
static int rises_to_end(cl_run *run, double end) {
    const double x = run->x[0], value = cl_value_at(run, end);
    return value < HUGE_VAL ? value >= run->f : is_small_gain(run, cl_slope_at(run, x) * (x - end));
}

/* `side` is -1 or 1. A slope that grows towards x, far more than at a cusp, belongs to a pole. */
static int course_towards(cl_run *run, double side, double reach) {
    const double x = run->x[0], end = side < 0 ? run->lower[0] : run->upper[0];
    if (fabs(end - x) <= reach && rises_to_end(run, end)) return SECTION_RISES;
    const double slope = side * cl_slope_at(run, x + side * og_min(reach, fabs(end - x)));
    if (!(slope > 0)) return slope == 0 ? SECTION_IS_FLAT : SECTION_FALLS;
    const int is_no_pole =
        is_small_gain(run, slope * reach) ||
        slope <= 10 * side * cl_slope_at(run, x + side * og_min(30 * reach, fabs(end - x)));
    return is_no_pole ? SECTION_RISES : SECTION_FALLS;
}

static void prefer_end(cl_run *run, double end) {
    if (fabs(end - run->x[0]) <= 4 * (run->b - run->a) + CL_ACCURACY * run->unit &&
        cl_value_at(run, end) <= run->f)
        cl_stand_at(run, end, run->trial_f);
}

og_status cl_confirm_minimum(cl_run *run, og_status status) {
    if (status != OG_OPTIMAL) return status;
    prefer_end(run, run->lower[0]);
    prefer_end(run, run->upper[0]);
    if (run->f == HUGE_VAL) return OG_EVALUATION_ERROR;
    const double size = og_max(fabs(run->x[0]), run->unit);
    double reach = og_max(run->b - run->a, 4 * DBL_EPSILON * size);
    const double furthest = og_max(4 * reach, OG_TUNED(1e-3, 3e-2) * size);
    int is_minimum = 0;
    while (reach <= furthest && run->answer->error_bound == HUGE_VAL) {
        const int left = course_towards(run, -1, reach), right = course_towards(run, 1, reach);
        is_minimum |= left != SECTION_FALLS && right != SECTION_FALLS;
        if (left == SECTION_RISES && right == SECTION_RISES) run->answer->error_bound = reach;
        reach *= 4;
    }
    cl_take_last_slope(run);
    return is_minimum ? OG_OPTIMAL : cl_fail(run, OG_NUMERICAL_ERROR, OG_NO_MINIMUM);
}
