/* Foresees that a loop over a set will pass a limit, long before it does. */
#ifndef OPTGEN_PACE_H
#define OPTGEN_PACE_H

#include "model/scope.h"

enum { PACE_STEPS, PACE_OPERATIONS, PACE_BYTES, PACE_MEMBERS, PACE_MEASURES };

/* A loop's turns are taken in stretches that double in length. Begin with all zeros. */
typedef struct {
    const Set *growing;          /* the set that the loop fills, if any */
    int turns, marked;           /* taken in all, and when the stretch began */
    int position;                /* in the set that is run through, when the stretch began */
    double spent[PACE_MEASURES]; /* by then */
    double rate[PACE_MEASURES];  /* for each position of the stretch before */
} Pace;

void end_stretch(Scope *scope, Pace *pace, int position, double size, Place place);

/* Call before each turn, which takes the member at `position` of `size`. */
static inline void keep_pace(Scope *scope, Pace *pace, int position, double size, Place place) {
    scope->steps++;
    if (++pace->turns > 2 * pace->marked) end_stretch(scope, pace, position, size, place);
}

/* Fail if so many steps are too many. */
void require_steps(const Scope *scope, double steps, Place place);

#endif
