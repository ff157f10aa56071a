/* Names as tables spell them. */
#ifndef OPTGEN_HEADINGS_H
#define OPTGEN_HEADINGS_H

#include "model/scope.h"

/* Only the scope is given; the rest is filled in when it is needed. */
typedef struct {
    Scope *scope;
    StringSet caseless;
    LIST(Entity *) entities; /* of each of those names, or NULL where two share it */
    Text scratch;
    int64_t comparisons; /* in search of slips */
} Headings;

/* The name without its letter case, until the next call of any function here. */
const Text *caseless(Headings *h, const char *name);
bool are_alike(Headings *h, const char *name, const char *other);
/* `x` or `x[a,2]`, whose subscripts go to `tuple`, and their count to `*count`. NULL if the name is not declared. */
Entity *find_member(Headings *h, const char *text, Atom *tuple, int *count);
/* The entity of this name, in any case if only one has it; or NULL. */
Entity *find_loosely(Headings *h, const char *name);
/* The declared name that this one is a slip for, or NULL. */
const char *likely_name(Headings *h, const char *name);

#endif
