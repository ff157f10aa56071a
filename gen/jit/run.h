/* What a single solve and a batch both need to call a solver's method. */
#ifndef OPTGEN_RUN_H
#define OPTGEN_RUN_H

#include "jit/load.h"

/* Either way, `solve` is then the function to call. */
Loaded load_solver(const Solver *solver, bool uses_cc);
/* Zeros, for a cold start. */
og_answer new_answer(const Solver *solver);
/* `wished` is negative for the method's own. */
int iteration_limit(const Solver *solver, int wished);

#endif
