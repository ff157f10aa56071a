/* The check and the report of what `lemke` and `criss-cross` found. */
#ifndef OPTGEN_REPORT_PAIRS_H
#define OPTGEN_REPORT_PAIRS_H

#include "report/outcome.h"

/* Whether every pair is complementary at the answer. The largest miss goes to `gap`. */
bool pairs_hold(Outcome *o);
/* From the model with partner rows to the one that was written. */
void return_to_pairs(Outcome *o, Model *written);
/* What the method found out about the matrix, or NULL. */
const char *explain_finding(const Outcome *o);
/* The name for a code of og_progress that is not 0. */
const char *pivot_name(const Model *model, int code);

#endif
