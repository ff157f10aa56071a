/* What `optgen derive` prints: derivatives at the start point, as numbers and as formulas. */
#ifndef OPTGEN_DERIVATION_H
#define OPTGEN_DERIVATION_H

#include "plan/plan.h"

/* The numbers come from the generated code in `compiled`, so they are those that a solver sees. */
void print_derivatives_json(const Plan *plan, const og_model *compiled);
/* Each formula with its value, and the KKT system. Long lists are cut unless `shows_all`. */
void print_derivatives_text(const Plan *plan, bool shows_all);

#endif
