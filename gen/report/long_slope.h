/* A slope that passes for zero may still gain much on the long way to a bound. */
#ifndef OPTGEN_LONG_SLOPE_H
#define OPTGEN_LONG_SLOPE_H

#include "report/outcome.h"

/* Whether moving one variable, as its residual suggests, reaches a much better feasible point. */
bool has_long_slope(const Outcome *o, const double *residual);

#endif
