/* # Cutting planes
 *
 * A *cut* is a row that every integer point meets and the relaxation's optimum does not. Each round
 * finds many, adds those that reach deepest and point different ways, and drops the ones that have
 * gone slack. */
#ifndef OG_CUTS_H
#define OG_CUTS_H

#include "lp.h"

/* A variable measured from one of its bounds, as sign * (v - bound), which is never negative. For a
 * continuous one, the bound may be linear in an integer variable. */
typedef struct {
    int count, *variable, *sign;
    double *factor, *value, *range;
} cut_terms;

typedef struct {
    og_lp *lp;
    const int *is_integer;
    int rows, round; /* the former, before any cut */
    int *age;        /* of each row, in rounds that it has been slack */

    /* This round's cuts, each at most `right`, with its largest entry 1. */
    int found, most_found, most_entries, *start, *column, *order;
    double *entry, *right, *depth, *length;
    og_sparse cut; /* the one that is being built */

    /* By 2j for the upper bound and 2j + 1 for the lower: x_j against offset + slope * x_switch. */
    int *switch_of;
    double *slope, *offset;
    og_sparse sum, wholes; /* an equation in v whose right side is 0; its integer variables */
    cut_terms integers, others;
    double capacity; /* the terms of those two add up to this */
    int *sorted;
    double *key;
} cut_state;

/* pool.c */
OG_API void cut_layout(cut_state *c, int n, int most_rows, int most_cuts, int most_entries,
                       og_pool *pool);
OG_API void cut_begin(cut_state *c, og_lp *lp, const int *is_integer);
/* Needs an optimum. Returns how many rows it has added. */
OG_API int cut_round(cut_state *c);
OG_API void cut_drop_slack(cut_state *c, int oldest);
/* Add a multiple of v_k to the cut. */
OG_API void cut_add_term(cut_state *c, int k, double factor);
/* The terms so far are at most `right`. That is kept if it is safe and deep enough. */
OG_API void cut_finish(cut_state *c, double right);

OG_API void cut_by_gomory(cut_state *c);
OG_API void cut_by_sums(cut_state *c);
/* knapsack.c */
OG_API void cut_find_switches(cut_state *c);
OG_API double cut_distance_to_bound(const cut_state *c, int k, int is_lower);
/* From `sign` times the sum to the terms. Returns 0 if some variable has no bound, or none a fraction. */
OG_API int cut_make_knapsack(cut_state *c, double sign);
OG_API void cut_complement(cut_state *c, int t);
/* Add a multiple of a term to the cut, and return what that adds to the right side. */
OG_API double cut_add_measured(cut_state *c, const cut_terms *terms, int t, double factor);
OG_API void cut_by_rounding(cut_state *c);
OG_API void cut_by_cover(cut_state *c);

#endif
