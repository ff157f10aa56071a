/* What rounding does to the check of an answer. All need the outcome's `value`. */
#ifndef OPTGEN_ROUNDING_H
#define OPTGEN_ROUNDING_H

#include "report/outcome.h"

double *objective_slope(const Outcome *o);
double *rounding_noise(const Outcome *o, const double *slope);
/* For the residuals r of the optimality conditions: r'x, and the sum of its terms' sizes. */
bool hides_slope(const Outcome *o, double outward_slope, double steepness);
bool has_lost_objective(const Outcome *o);

#endif
