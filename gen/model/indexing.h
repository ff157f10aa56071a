/* Evaluating sets, and running over an indexing such as {i in S, (i, j) in E: i != j}. */
#ifndef OPTGEN_INDEXING_H
#define OPTGEN_INDEXING_H

#include "model/scope.h"

/* With `scratch`, a range may be built there instead of in lasting memory. */
Set *evaluate_set(Scope *scope, Frame *frame, Syntax *syntax, Set *scratch);
/* The set of all tuples of an indexing; for NULL, the one empty tuple. */
Set *indexing_set(Scope *scope, Frame *frame, Syntax *braces);
/* The position of the first member of `part` that `whole` lacks, or -1. */
int first_outside(Scope *scope, const Set *part, const Set *whole, Place place);

typedef struct {
    Scope *scope;
    Frame *frame;
    Syntax *braces;
    struct Level *levels;
    int count, at;
    double repeats;     /* the frame's, outside the loop */
    const Set *growing; /* the set that the loop fills, if any */
    bool may_stop;      /* before its last tuple, as `exists` does */
} Loop;

/* Each loop_next() puts the next tuple in the frame's slots. NULL braces run once. */
Loop loop_over(Scope *scope, Frame *frame, Syntax *braces);
bool loop_next(Loop *loop);
void loop_end(Loop *loop);

#endif
