/* The elimination tree of a symmetric matrix under a fill-reducing order, cut into fronts. */
#ifndef OPTGEN_ORDERING_H
#define OPTGEN_ORDERING_H

#include "plan/sparse.h"

/* Fronts are numbered so that each subtree is a run that ends with its root. */
typedef struct {
    int fronts;
    int *parent;      /* of each front, or -1 */
    int *first_pivot; /* of each front in `order`, and the end */
    int *order;       /* the matrix's rows as they are eliminated */
} FrontTree;

/* `entries` are the matrix's, in either triangle. Rows with a `partner` (which may be NULL) stay
 * next to it. */
FrontTree order_fronts(Context *ctx, int size, const Entries *entries, const int *partner);

#endif
