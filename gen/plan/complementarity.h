/* The plan for `lemke` and `criss-cross`. */
#ifndef OPTGEN_PLAN_COMPLEMENTARITY_H
#define OPTGEN_PLAN_COMPLEMENTARITY_H

#include "plan/solver.h"

/* Whether the model has pairs, or one of the two methods is asked for. */
bool is_for_complementarity(const Model *model, const Wishes *wishes);
/* False unless the model is an LCP, a convex QP or an LP; `*refusal` says why not. */
bool plan_complementarity(Solver *solver, const Wishes *wishes, const char **refusal);

#endif
