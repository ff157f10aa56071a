/* What kind of problem a model is, and whether it is provably convex. */
#ifndef OPTGEN_CLASSIFY_H
#define OPTGEN_CLASSIFY_H

#include "model/model.h"

/* "LP", "QP", "QCQP", "LCP", "LFP", "NLP" or "equations"; with integers that count, "MILP", "MIQP"
 * or "MINLP". */
const char *model_class(const Model *model, bool counts_integers);

/* With `inputs` NULL, these must hold whatever the inputs are. */
bool has_convex_region(Model *model, const double *inputs);
bool has_convex_objective(Model *model, const double *inputs);
bool has_linear_region(const Model *model);

#endif
