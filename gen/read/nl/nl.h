/* The .nl files that AMPL, Pyomo and JuMP write for a solver. */
#ifndef OPTGEN_NL_H
#define OPTGEN_NL_H

#include "model/model.h"
#include "read/nl/header.h"

/* With the first objective. Variables and constraints keep their numbers, and logic comes last. */
Model *read_nl(const char *path, Text bytes, const char *code_page);
/* The same from a scanner that is past the header, with any objective, or with -1 none. */
Model *read_nl_model(Scanner *s, const char *path, const NlHeader *header, int objective);

#endif
