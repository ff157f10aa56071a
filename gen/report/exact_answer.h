/* The answer of `solve --exact`, on standard output. */
#ifndef OPTGEN_EXACT_ANSWER_H
#define OPTGEN_EXACT_ANSWER_H

#include "exact/exact.h"
#include "report/summary.h"

const char *exact_status_word(const ExactOutcome *o);
/* Each node's value as a double, for a named expression that is no fraction. */
double *rough_node_values(const ExactOutcome *o);
void print_exact_json(const ExactOutcome *o, Seconds seconds);
void print_exact_text(const ExactOutcome *o, Seconds seconds, bool shows_all);

#endif
