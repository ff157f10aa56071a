/* An index for a condition that begins by tying a member to something outside, as in
 * `sum {(i,j) in ARC: i = k}`, `sum {a in ARC: head[a] = k}` or `sum {i in NODE: (i,k) in ARC}`.
 * All k then take one pass over the arcs. */
#ifndef OPTGEN_LOOKUP_H
#define OPTGEN_LOOKUP_H

#include "model/scope.h"

/* For the last item of `braces`, which has this set each time, and binds its members from `slot` on:
 * append the positions that may meet the condition, in order. False if any may. */
bool look_up(Scope *scope, Frame *frame, Syntax *braces, const Set *set, int slot, Ints *positions);

#endif
