/* What of a quadratic program a method need not see. No step relies on an input's value. */
#ifndef OPTGEN_QP_PRESOLVE_H
#define OPTGEN_QP_PRESOLVE_H

#include "plan/quadratic.h"

enum { LOWER, UPPER, FIXED, BOUND_KINDS };

typedef struct {
    Expr bound[BOUND_KINDS];         /* the last is its value, or NO_EXPR while it is free */
    int row[BOUND_KINDS];            /* that each came from, or -1 */
    double coefficient[BOUND_KINDS]; /* the variable's in that row */
} QpColumn;

typedef struct {
    Expr bound[2];
    int slack[2]; /* the fixed variable whose cost is the price of missing each bound, or -1 */
    double coefficient[2];
    bool is_kept;
} QpRow;

typedef struct {
    Quadratic *q;
    const int *row_start; /* in the Jacobian */
    QpColumn *columns;
    QpRow *rows;
    int slacks;
} Presolved;

/* With `prices_rows`, a slack that only relaxes one row becomes a price on that row. */
Presolved presolve_quadratic(Quadratic *q, bool prices_rows);
/* Every variable and row as it is, for a method that has a presolve of its own. */
Presolved keep_whole(Quadratic *q);
/* Row i has only this entry. It stays if an input decides whether it is tighter than the bound that is there. */
void take_row_as_bounds(Presolved *p, int i, const Coefficient *entry);
/* The nodes that are never negative: 1, and what a condition such as `input price > 0` bounds. */
bool *nonnegative_atoms(const Model *model);
/* Whether a bound is a number so large, on its own side, that it is none. */
bool is_no_bound(const Graph *g, Expr bound, int side);
/* False for a number that large, of either sign. */
bool is_moderate(const Graph *g, Expr e);

#endif
