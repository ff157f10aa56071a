/* The form in which the KKT matrix is factorised: a cost model picks it, and its tables follow. */
#ifndef OPTGEN_KKT_H
#define OPTGEN_KKT_H

#include "plan/description.h"

enum { ANY_FORM = -1 };

typedef struct {
    Sparse h, j;
    const bool *is_equality; /* for each row */
    /* For each entry of J: a usual value, and whether it is that whatever x and the inputs are. */
    const double *typical;
    const bool *is_constant;
    bool is_convex;  /* then the matrix is quasi-definite, and needs no pivoting */
    int form;        /* an og_form, or ANY_FORM */
    bool is_hurried; /* for a single solve, which a long search for stages would not repay */
} KktRequest;

/* In rough processor cycles. */
typedef struct {
    double factor, solve;
} KktCost;

/* An iteration factorises once and solves about three times. */
static inline double cycles_of(KktCost cost) { return cost.factor + 3 * cost.solve; }

typedef struct {
    KktCost cost;
    const char *summary; /* for people: the form, and why */
} KktChoice;

/* Only the sizes and patterns, for a method that has no factor. */
void describe_kkt_matrix(Description *d, const KktRequest *request);
/* Fills in `kkt` and `row_kind`. */
KktChoice plan_kkt(Description *d, const KktRequest *request);

#endif
