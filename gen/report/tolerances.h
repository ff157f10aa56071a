/* How much the check of an answer forgives. The quick check of a batch must forgive no more. */
#ifndef OPTGEN_TOLERANCES_H
#define OPTGEN_TOLERANCES_H

#include "runtime/base.h"

/* What a constraint's violation is measured in: 1, unless its bound and its terms are all small. */
static inline double unit_of_row(double lower, double upper, double terms) {
    const double bound = og_min(fabs(lower), fabs(upper));
    return bound >= 1e-15 ? og_clamp(1e3 * (bound + terms), 1e-9, 1) : 1;
}

/* The most that a condition of optimality may be off, among numbers of this size. */
static inline double optimality_limit(double accuracy, double size) {
    return 10 * accuracy * (size > 1 ? size : 1);
}

/* Whether a slope along x itself is too small to hide a better point far away. */
static inline bool is_gentle(double outward_slope, double objective) {
    return !(fabs(outward_slope) > 0.1 * og_max(fabs(objective), 1));
}

/* The step from x to the bound that a slope falls towards, or 0 if there is none. */
static inline double way_downhill(double slope, double x, double lower, double upper) {
    const double bound = slope > 0 ? lower : upper;
    return fabs(bound) < OG_NO_BOUND ? bound - x : 0;
}

static inline bool is_large_gain(double gain, double objective) {
    return fabs(gain) > 1e-3 * og_max(fabs(objective), 1);
}

#endif
