/* # Mixed-integer linear programs
 *
 * The relaxations are linear programs. A new bound leaves a basis dual feasible, so the dual simplex
 * method solves a child in a few pivots. The search works on the presolved and scaled program. Each
 * integer point goes back to the whole one, in the model's own numbers, and counts only if it holds
 * there. */
#ifndef OG_MILP_H
#define OG_MILP_H

#include "bb.h"
#include "cuts.h"
#include "run.h"

#define MIP_SLACK OG_TUNED(1e-6, 1e-3) /* a row that is missed by more is violated */

/* The bounds at a node, and what they leave of each row's range. */
typedef struct {
    const og_lp *lp;
    const int *is_integer;
    int rows, is_empty;
    double *lower, *upper;
    double *reach, *widest; /* the former as in presolve; a row's largest range of one term */
    int *open, *waiting, *is_waiting, waiting_count;
    int *undo_variable, changes, most_changes; /* 2j, or 2j + 1 for a lower bound */
    double *undo_bound, work;
} mip_domain;

/* A basis, to come back to. */
typedef struct {
    int *state, *basic, changes;
    double *weight;
} mip_mark;

typedef struct {
    lp_run whole;
    lp_program program; /* the whole one, with the bounds that earlier trees have proved */
    og_presolve presolve;
    og_lp lp;
    mip_domain domain;
    cut_state cuts;
    bb_search search;
    mip_mark mark;
    double *bounds, *fixed_bounds; /* lower, then upper: of `program`, and with integers fixed */
    double *x, *trial, *best;      /* the last of the whole program; the others of the small one */
    double *no_costs, *root_x, *root_reduced, root_value, root_cutoff;
    int *locks; /* by 2j and 2j + 1: the rows that a fall or a rise may break */
    double pivots, dive_pivots, probe_pivots;
    int dives, lucky_dives, resets, is_plain, wants_restart, may_restart;
} og_milp;

/* domain.c */
OG_API void mip_domain_layout(mip_domain *d, int n, int m, og_pool *pool);
/* Begin with the program's bounds. Rows that it gains later are left out. */
OG_API void mip_domain_load(mip_domain *d, const og_lp *lp, const int *is_integer);
OG_API void mip_domain_measure(mip_domain *d);
OG_API void mip_narrow(mip_domain *d, int j, int is_up, double bound);
/* Returns 0 if no point is left. */
OG_API int mip_propagate(mip_domain *d);
OG_API void mip_undo(mip_domain *d, int changes);
/* probing.c */
OG_API void mip_probe_binaries(og_milp *mip);

/* relaxation.c */
OG_API void mip_connect_search(og_milp *mip);
/* Propagate and solve, in so many pivots at most. */
OG_API lp_result mip_solve_lp(og_milp *mip, double most_pivots);
OG_API void mip_set_mark(og_milp *mip);
OG_API void mip_return_to_mark(og_milp *mip);
OG_API void mip_fix_by_reduced_costs(og_milp *mip, const double *x, const double *reduced,
                                     double value);
OG_API int mip_has_shrunk(const og_milp *mip);
/* incumbent.c. The first takes a point of the small program, and the second one of the whole. */
OG_API void mip_offer_point(og_milp *mip, const double *x);
OG_API lp_result mip_complete_point(og_milp *mip, const double *x);
OG_API const double *mip_whole_point(og_milp *mip, const double *x, int rounds);
/* heuristics.c */
OG_API void mip_count_locks(og_milp *mip);
OG_API void mip_round_point(og_milp *mip);
OG_API void mip_dive(og_milp *mip);
/* root.c: search until the matter is settled or the search halted. */
OG_API og_status mip_search(og_milp *mip);

/* Whether changes can still be undone one by one. The rest of the room is for the search's own. */
static inline int mip_can_mark(const mip_domain *d) {
    return d->changes < d->most_changes - 2 * d->lp->n - 4;
}

static inline double mip_lp_value(const og_milp *mip) {
    return mip->lp.objective * mip->lp.cost_unit + mip->presolve.constant + mip->whole.qp.constant;
}

#endif
