/* Making the proof of infeasibility small enough to read. */
#ifndef OPTGEN_REPORT_CONFLICT_H
#define OPTGEN_REPORT_CONFLICT_H

#include "report/outcome.h"

/* Given a proof in o->conflict, look among its linear constraints for a conflict from which none
 * can be spared. One that passes the check replaces the proof. */
void shrink_conflict(Outcome *o);
/* Set the reduced costs to the weights of the variables' bounds that o->farkas relies on: positive
 * for a lower bound, negative for an upper, and otherwise 0. */
void weigh_bounds(Outcome *o);

/* The written constraint that a row of the solver's smooth model stands for, or else the row itself. */
typedef int SourceOfRow(const Solver *solver, int row);
/* Put each row's source in its place in the conflict, once. Returns whether any has changed. */
bool trace_conflict(Outcome *o, SourceOfRow *origin_of);

#endif
