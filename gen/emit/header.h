/* The parts of a generated solver that face its user: the header, and the program around it. */
#ifndef OPTGEN_HEADER_H
#define OPTGEN_HEADER_H

#include "emit/solver.h"

/* The first lines of a generated file, followed by `more`. */
const char *file_heading(const Model *model, const char *more);
void write_header(Text *out, const Plan *plan, const SolverRequest *request, og_pool workspace);
void write_main(Text *out, const Plan *plan, const SolverRequest *request);

#endif
