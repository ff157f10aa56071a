/* The rules of calculus, one operator at a time. */
#ifndef OPTGEN_RULES_H
#define OPTGEN_RULES_H

#include "algebra/graph.h"

/* A node's derivatives by its own arguments. Only the first two arguments can curve. */
typedef struct {
    Expr first[3];
    Expr uu, uv, vv;
} Partials;

Partials partials_of(Graph *g, Expr e);

#endif
