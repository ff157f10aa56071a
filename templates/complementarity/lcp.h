/* # Linear complementarity
 *
 * $$ w = M z + q, \quad w \ge 0, \quad z \ge 0, \quad w^T z = 0. $$
 *
 * All of these unknowns are *members*. Some members are *defined* by a linear equation in the others.
 * Those in a pair must stay above a *floor*, and one of the two must be on it; a mixed problem also
 * has members that are free, and members that are fixed at their floor. Floors are not shifted to
 * zero, so a distant bound costs no digits.
 *
 * A *dictionary* gives the basic members as a dense matrix $T$ times the nonbasic ones, which rest on
 * their floors. It is *complementary* if each pair has one basic member, and it shows a solution if
 * none of those is below its floor. */
#ifndef OG_LCP_H
#define OG_LCP_H

#include "qp.h"

#define LCP_PAIRS OG_SIZE(&t->qp.problem->lcp, pairs)

/* The constant 1, Lemke's $z_0$, and then the problem's own members. The mate of m is m ^ 1. */
enum { LCP_ONE, LCP_ARTIFICIAL, LCP_FIRST };
typedef enum { LCP_PAIRED, LCP_FREE, LCP_FIXED } lcp_kind;

/* A number for each member, and how much of it may be rounding. */
typedef struct {
    double *of, *noise;
} lcp_vector;

typedef struct {
    og_qp qp;
    og_answer *answer;
    const double *h, *j; /* the program's matrices */
    double *matrix;      /* holds them, if inputs change them */

    /* A member is `sign` times an entry of the program's $v$, or times its multiplier. */
    int members, *kind, *entry, *role, *is_defined;
    int *first_member; /* of each entry, or -1 */
    double *sign, *floor, *unit;
    double margin; /* a violation that does not count, in a member's unit */

    /* Member term_row[p] has the term term[p] times member term_column[p]. */
    int terms, *term_row, *term_column;
    double *term;

    int rows, columns, *basic, *nonbasic;
    int *place;   /* a basic member's row, or -1 - its column */
    double *cell; /* $T$, by columns */
    int age;      /* pivots since it was computed from the equations */
    int is_singular;

    lcp_vector value, rate, form;
    double *residual, *size, *change, *doubt, *cover, *ray;
    int *first_basis, *marked, *wanted; /* whether each member is in a basis */
    int *order;
} og_lcp;

/* dictionary.c */
OG_API void lcp_layout(og_lcp *t, const og_problem *problem, og_pool *pool);
OG_API void lcp_clear(og_lcp *t);
OG_API int lcp_add_member(og_lcp *t, int entry, og_role role, double sign, int is_defined);
OG_API void lcp_add_term(og_lcp *t, int defined, int member, double coefficient);
OG_API void lcp_find_units(og_lcp *t);
OG_API void lcp_load(og_lcp *t);
OG_API void lcp_exchange(og_lcp *t, int entering, int leaving);
OG_API void lcp_rebuild(og_lcp *t, const int *is_wanted);
OG_API void lcp_mark_basis(const og_lcp *t, int *is_basic);
/* refine.c */
OG_API double lcp_residual(og_lcp *t, const double *v, int is_form);
OG_API void lcp_find_values(og_lcp *t);
OG_API void lcp_find_rates(og_lcp *t, int entering);
OG_API void lcp_find_row(og_lcp *t, int member, double sign);
OG_API void lcp_pivot(og_lcp *t, int entering, int leaving);
/* systems.c */
OG_API void lcp_pose_program(og_lcp *t);
OG_API void lcp_pose_pairs(og_lcp *t);
/* first_basis.c */
OG_API og_status lcp_find_first_basis(og_lcp *t);
/* proofs.c */
OG_API int lcp_is_solved(og_lcp *t);
OG_API int lcp_is_refuted(og_lcp *t);
OG_API int lcp_is_convex(og_lcp *t);
OG_API int lcp_is_indefinite(og_lcp *t);
/* progress.c */
OG_API void lcp_read_point(og_lcp *t);
OG_API int lcp_is_told_to_stop(const og_lcp *t);
OG_API og_status lcp_show(og_lcp *t, int entering, int leaving);
OG_API og_status lcp_step(og_lcp *t, int entering, int leaving);
/* course.c: a method pivots for as long as these two return OG_RUNNING. It ends in OG_OPTIMAL, in
 * OG_INFEASIBLE with a `form` to prove it, or in another status. */
OG_API og_status lcp_begin(og_lcp *t, const og_problem *problem, const og_options *options,
                           og_pool pool, og_answer *answer);
OG_API og_status lcp_conclude(og_lcp *t, og_status status);

static inline int lcp_is_basic(const og_lcp *t, int m) { return t->place[m] >= 0; }

static inline int lcp_is_multiplier(const og_lcp *t, int m) {
    return t->role[m] == OG_MULTIPLIER || t->role[m] == OG_OTHER_MULTIPLIER;
}

/* The basic one of each pair. */
static inline int lcp_may_leave(const og_lcp *t, int m) {
    return t->kind[m] == LCP_PAIRED && lcp_is_basic(t, m);
}

static inline double *lcp_column(const og_lcp *t, int nonbasic) {
    return t->cell + (-1 - t->place[nonbasic]) * t->rows;
}

static inline double lcp_leeway(const og_lcp *t, int m) {
    return t->value.noise[m] + t->margin * og_min(t->unit[m], 1);
}

/* How far a member is above its floor: exactly zero, if rounding could explain the distance. */
static inline double lcp_slack(const og_lcp *t, int m) {
    const double slack = t->value.of[m] - t->floor[m];
    return fabs(slack) <= lcp_leeway(t, m) ? 0 : slack;
}

/* Or -1, if none is. */
static inline int lcp_first_below_floor(const og_lcp *t) {
    for (int m = LCP_FIRST; m < t->members; m++)
        if (lcp_may_leave(t, m) && lcp_slack(t, m) < 0) return m;
    return -1;
}

#endif
