/* Each probability in the objective and the constraints, with the error of its numerical integral. */
#ifndef OPTGEN_CHANCES_H
#define OPTGEN_CHANCES_H

#include "report/outcome.h"

/* Whether a dual rests on a probability that is far from accurate, as deep in the tail. */
bool weighs_rough_probability(const Outcome *o);
/* A conflict names the chance constraint in the place of a row that it implies. */
void blame_chances(Outcome *o);
void add_probabilities(Json *json, const Outcome *o);
/* Returns whether the table was shortened. */
bool write_probabilities(Text *out, const Outcome *o, int most_rows);

#endif
