/* # Linear programs
 *
 * $$ \min \; c^T x \quad\text{subject to}\quad l \le v \le u, \quad v = (x, A x). $$
 *
 * Each row has a variable of its own, so that $(A \;\; -I) \, v = 0$ and all limits are bounds. A *basis*
 * is $m$ of these variables whose columns $B$ are independent. The others rest at a bound, which fixes
 * the basic ones. With $y = B^{-T} c_B$, the *reduced cost* $d_k = c_k - y^T a_k$ is the objective's slope
 * as $v_k$ moves and the basis follows. The point is optimal if the basic variables are within their
 * bounds, and no resting one could move downhill. */
#ifndef OG_LP_H
#define OG_LP_H

#include "lu.h"

/* A program as it is given, with A by rows. */
typedef struct {
    int n, m;
    const int *start, *column;
    const double *entry, *cost, *lower, *upper;
    const int *is_integer; /* may be NULL */
} lp_program;

/* The sign is the way in which a resting variable can move. A free one rests at zero. */
enum { LP_AT_UPPER = -1, LP_BASIC, LP_AT_LOWER, LP_AT_ZERO };

typedef enum {
    LP_OPTIMAL,
    LP_INFEASIBLE, /* `inverse_row` has the multipliers */
    LP_UNBOUNDED,  /* `ray` has the direction */
    LP_CUT_OFF,    /* the optimum is no less than `cutoff` */
    LP_LIMIT,
    LP_STOPPED,
    LP_FULL,
    LP_LOST, /* to rounding */
    LP_GO_ON
} lp_result;

typedef struct og_lp {
    int n, m, most_rows, most_entries;
    int *row_start, *row_column, *column_start, *column_row; /* the columns include -I */
    double *row_entry, *column_entry;
    double *unit, cost_unit; /* what 1 stands for in each variable, and in the objective */
    double *true_cost, *true_lower, *true_upper;
    double *cost, *lower, *upper; /* as the methods have shifted them */
    int has_shifted_costs, has_shifted_bounds;

    int *state, *basic;
    og_lu lu;
    int has_factor, has_free; /* the latter: some variable may rest at zero */
    double upkeep;            /* the work that updates have added to the solves */
    double *value, *reduced, objective;
    double *move;            /* the state as a factor: zero for a basic or fixed variable */
    double *excess, *weight; /* by position: the squares of the violation and the dual edge */
    double *edge;            /* the squared length of each resting variable's primal edge */
    int *is_measured;        /* the variables in which those are measured */

    og_sparse column, inverse_row, extra, sums;
    int count, *row_index; /* the pivot row, in the resting variables */
    double *row_value;
    int *candidate;
    double *size, *ray;

    double tolerance, dual_tolerance, cutoff;
    int iterations, most_iterations, stalls;
    int is_plain;   /* shift nothing unless the method stalls, as one would by hand */
    int is_careful; /* refine the values before they are judged */
    int is_hasty;   /* trust an optimum without factorising again */
    int entering, leaving, is_seeking; /* the last pivot, and whether it was in a first phase */
    int (*watch)(void *user, const struct og_lp *lp); /* nonzero stops; may be NULL */
    void *user;
} og_lp;

#define LP_ORDER (lp->n + lp->m)

/* load.c */
OG_API void lp_layout(og_lp *lp, int n, int most_rows, int most_entries, int room, og_pool *pool);
/* Scale and copy a program. Its basis is then the rows' own variables. */
OG_API void lp_load(og_lp *lp, const lp_program *program);
/* New costs and bounds for the same matrix. */
OG_API void lp_load_vectors(og_lp *lp, const lp_program *program);
/* The last solve may have left numbers in the memory. */
OG_API void lp_clear_scratch(og_lp *lp);
OG_API void lp_build_columns(og_lp *lp);

/* basis.c */
/* Make a basis of whatever `state` holds. */
OG_API void lp_take_states(og_lp *lp);
/* Put a variable at the bound that `state` names, or at one that exists. */
OG_API void lp_rest(og_lp *lp, int k, int state);
OG_API lp_result lp_factorise(og_lp *lp);
OG_API void lp_compute_values(og_lp *lp);
/* Take out of the values what the factor's rounding has put in. */
OG_API void lp_refine_values(og_lp *lp);
OG_API void lp_compute_reduced_costs(og_lp *lp);
OG_API void lp_unshift_costs(og_lp *lp);
OG_API void lp_unshift_bounds(og_lp *lp);

/* pivot.c */
OG_API void lp_compute_column(og_lp *lp, int k);
OG_API void lp_compute_row(og_lp *lp, int position);
/* The resting variables' entries of $y^T (A \;\; -I)$ go to the pivot row. */
OG_API void lp_combine_rows(og_lp *lp, const og_sparse *y);
OG_API void lp_subtract_row(og_lp *lp, double factor);
OG_API int lp_is_accurate(const og_lp *lp, double by_row, double by_column);
OG_API void lp_exchange(og_lp *lp, int position, int entering, int leaving_state);
OG_API lp_result lp_count_step(og_lp *lp, int entering, int leaving, double gain);

/* The methods stop at an optimum of the shifted program. */
OG_API lp_result lp_primal(og_lp *lp);
OG_API lp_result lp_dual(og_lp *lp);
OG_API lp_result lp_dual_first_phase(og_lp *lp);
OG_API void lp_perturb_costs(og_lp *lp);
OG_API int lp_flip_to_dual_feasible(og_lp *lp, int may_shift);
OG_API int lp_choose_entering(og_lp *lp, double violation, double least_pivot);
OG_API int lp_limit_step(og_lp *lp, int entering, double way, double *step, int *state);

/* optimise.c: solve the true program from the present basis. */
OG_API lp_result lp_optimise(og_lp *lp, int is_primal);
OG_API og_status lp_status(lp_result result);

/* Of two whole numbers. */
static inline double lp_common_divisor(double a, double b) {
    while (b > 0) {
        const double rest = fmod(a, b);
        a = b;
        b = rest;
    }
    return a;
}

static inline double lp_violation(const og_lp *lp, int k) {
    return og_max(lp->lower[k] - lp->value[k], lp->value[k] - lp->upper[k]);
}

static inline void lp_note_excess(og_lp *lp, int position) {
    const double violation = og_max(lp_violation(lp, lp->basic[position]), 0);
    lp->excess[position] = (violation > lp->tolerance) * violation * violation;
}

/* How steeply the objective falls as a resting variable moves; negative if it rises. */
static inline double lp_descent(const og_lp *lp, int k) {
    return lp->state[k] == LP_AT_ZERO ? fabs(lp->reduced[k]) : -lp->move[k] * lp->reduced[k];
}

static inline void lp_add_column(const og_lp *lp, int k, double factor, og_sparse *to) {
    for (int p = lp->column_start[k]; p < lp->column_start[k + 1]; p++)
        og_sparse_add(to, lp->column_row[p], factor * lp->column_entry[p]);
}

static inline double lp_column_dot(const og_lp *lp, int k, const double *y) {
    double sum = 0;
    for (int p = lp->column_start[k]; p < lp->column_start[k + 1]; p++)
        sum += lp->column_entry[p] * y[lp->column_row[p]];
    return sum;
}

#endif
