/* Name resolution: each name becomes an entity or the slot of a dummy index, and each set gets its
 * dimension. Braces turn out to be a literal or an indexing. */
#ifndef OPTGEN_RESOLVE_H
#define OPTGEN_RESOLVE_H

#include "model/scope.h"

/* The dimension of `{}`, which fits any other. */
enum { ANY_DIMENSION = -1 };

typedef struct {
    Scope *scope;
    Entity *owner;     /* the entity being declared, if any */
    bool bare_strings; /* on the command line a word needs no quotes */
    int dummies;
    const char *dummy_name[MOST_DUMMIES];
    Syntax *dummy_set[MOST_DUMMIES];
} Resolver;

/* Each returns the lowest slot that the syntax uses, or MOST_DUMMIES. */
int resolve(Resolver *r, Syntax *syntax);
int resolve_set(Resolver *r, Syntax *syntax);
/* Resolve braces as an indexing, and leave its dummies in scope. NULL is the empty indexing. */
int open_indexing(Resolver *r, Syntax *braces);
/* The target of a command, which may stand for all of its members by having no subscripts. */
void resolve_target(Resolver *r, Syntax *name);

/* Whether an item of an indexing names its dummies, as `i in S` does. */
bool is_binding(const Syntax *item);

#endif
