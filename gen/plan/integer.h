/* Planning `branch-and-bound`. */
#ifndef OPTGEN_PLAN_INTEGER_H
#define OPTGEN_PLAN_INTEGER_H

#include "plan/solver.h"

/* Whether the model has integer variables, or the search or one of its forms is asked for. An error
 * if it has them, and the wishes allow only methods that cannot take them. */
bool is_for_search(const Solver *solver, const Wishes *wishes);
void plan_search(Solver *solver, const Wishes *wishes);
/* What every relaxation's search needs. A node's warm start takes so many words. */
void describe_search(Description *d, const Solver *solver, const Wishes *wishes, int start_words);
/* integer_nonlinear.c. The first returns NULL, or says why the model is no convex QP. */
const char *plan_quadratic_search(Solver *solver, const Wishes *wishes);
void plan_smooth_search(Solver *solver, const Wishes *wishes);

#endif
