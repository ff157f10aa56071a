/* ## The pivots */
#include "criss_cross.h"
#include "lcp.h"

/* Whether the nonbasic s lifts r, and its mate falls as r's rises. Needs r's row and those rates. */
static int can_exchange(const og_lcp *t, int s) {
    return t->kind[s] == LCP_PAIRED && t->form.of[s] < 0 && t->rate.of[s ^ 1] < 0;
}

static int first_to_exchange(const og_lcp *t) {
    for (int s = LCP_FIRST; s < t->members; s++)
        if (can_exchange(t, s)) return s;
    return -1;
}

/* ### A bolder choice
 *
 * The least index ignores all sizes, and on a hundred pairs it may need a million pivots. It may start
 * from any basis, though. So a larger problem first takes the same pivots by size, which mostly solves
 * it in about as many steps as it has pairs, but is not sure to end. */
enum { LCP_FEW_PAIRS = 20, LCP_BOLD_STEPS_PER_PAIR = 20 };

/* The violation is weighed against how much all members move with the mate. */
static int furthest_below_floor(og_lcp *t) {
    double *weight = t->change, most = 0;
    int best = -1;
    for (int i = 0; i < t->rows; i++) weight[i] = 1 / t->unit[t->basic[i]];
    for (int m = LCP_FIRST; m < t->members; m++) {
        if (!lcp_may_leave(t, m) || lcp_slack(t, m) >= 0) continue;
        const double *column = lcp_column(t, m ^ 1);
        double sum = 0;
        for (int i = 0; i < t->rows; i++) sum += (column[i] * weight[i]) * (column[i] * weight[i]);
        const double length = sqrt(1 + sum * t->unit[m ^ 1] * t->unit[m ^ 1]);
        const double depth = -lcp_slack(t, m) / t->unit[m] / length;
        if (best >= 0 && !(depth > most)) continue;
        most = depth;
        best = m;
    }
    return best;
}

/* The size of member s in the row that was found last. */
static double entry_size(const og_lcp *t, int s) { return fabs(t->form.of[s]) * t->unit[s]; }

/* A pivot below this size is passed over for a larger one in its row. */
static double least_safe_size(const og_lcp *t) {
    double largest = 0;
    for (int s = LCP_FIRST; s < t->members; s++)
        if (can_exchange(t, s)) largest = og_max(entry_size(t, s), largest);
    return 1e-3 * largest;
}

/* A ratio test keeps the falling members above their floors. If all are below them already, the one
 * that is least so is taken. The trifle turns ties towards large pivots. */
static int nearest_to_exchange(const og_lcp *t) {
    const double safe = least_safe_size(t);
    double most = 0;
    int best = -1;
    for (int s = LCP_FIRST; s < t->members; s++) {
        if (!can_exchange(t, s) || entry_size(t, s) < safe) continue;
        const double slack = lcp_slack(t, s ^ 1), trifle = OG_TUNED(1e-7, 1e-4) * t->unit[s ^ 1];
        const double ratio = (fabs(slack) + trifle) / -t->rate.of[s ^ 1];
        const double merit = slack < 0 ? -ratio : 1 / ratio;
        if (best >= 0 && !(merit > most)) continue;
        most = merit;
        best = s;
    }
    return best;
}

/* ### A step */

/* A semidefinite matrix is sufficient, so there the fault lies with rounding. */
static og_status stop_insufficient(og_lcp *t) {
    if (!LCP_PAIRS || !lcp_is_indefinite(t)) return OG_NUMERICAL_ERROR;
    t->answer->finding = OG_NOT_SUFFICIENT;
    return OG_RAY_TERMINATION;
}

static og_status exchange_pairs(og_lcp *t, int r, int s) {
    lcp_find_rates(t, s);
    const og_status status = lcp_step(t, s, r);
    if (status != OG_RUNNING) return status;
    lcp_find_rates(t, r ^ 1);
    return lcp_step(t, r ^ 1, s ^ 1);
}

static og_status lift_member(og_lcp *t, int r, int is_bold) {
    lcp_find_rates(t, r ^ 1);
    const double diagonal = t->rate.of[r];
    if (diagonal > 0 && !is_bold) return lcp_step(t, r ^ 1, r);
    if (!t->is_singular) lcp_find_row(t, r, 1);
    if (t->is_singular) return OG_NUMERICAL_ERROR;
    if (diagonal > 0 && diagonal * t->unit[r ^ 1] >= least_safe_size(t))
        return lcp_step(t, r ^ 1, r);
    const int s = is_bold ? nearest_to_exchange(t) : first_to_exchange(t);
    /* In a convex program a negative diagonal entry can only be rounding. */
    if (s >= 0 && (diagonal >= 0 || !LCP_PAIRS)) return exchange_pairs(t, r, s);
    return lcp_is_refuted(t) ? OG_INFEASIBLE : stop_insufficient(t);
}

static int is_at_marked_basis(const og_lcp *t) {
    for (int i = 0; i < t->rows; i++)
        if (!t->marked[t->basic[i]]) return 0;
    return 1;
}

/* OG_RUNNING if the rule has cycled, or used up its steps. A basis is marked after 1, 2, 4, ... steps,
 * so any cycle soon passes the mark twice (Brent, 1980). */
static og_status follow_rule(og_lcp *t, int is_bold, int most_steps) {
    for (int steps = 0; steps < most_steps; steps++) {
        const int r = is_bold ? furthest_below_floor(t) : lcp_first_below_floor(t);
        if (r < 0) return OG_OPTIMAL;
        if ((steps & (steps - 1)) == 0) lcp_mark_basis(t, t->marked);
        const og_status status = lift_member(t, r, is_bold);
        if (status != OG_RUNNING || is_at_marked_basis(t)) return status;
    }
    return is_bold ? OG_RUNNING : OG_ITERATION_LIMIT;
}

static og_status cross_until_feasible(og_lcp *t) {
    og_status status = OG_RUNNING;
    int pairs = 0;
    for (int m = LCP_FIRST; m < t->members; m++) pairs += lcp_may_leave(t, m);
    if (pairs > LCP_FEW_PAIRS) status = follow_rule(t, 1, LCP_BOLD_STEPS_PER_PAIR * pairs);
    if (status == OG_RUNNING) status = follow_rule(t, 0, 2000000000);
    return status == OG_RUNNING ? stop_insufficient(t) : status;
}

void og_criss_cross_measure(const og_problem *problem, og_pool *pool) {
    og_lcp t;
    lcp_layout(&t, problem, pool);
}

og_status og_criss_cross_solve(const og_problem *problem, const og_options *options, og_pool pool,
                               og_answer *answer) {
    og_lcp t;
    og_status status = lcp_begin(&t, problem, options, pool, answer);
    while (status == OG_RUNNING) status = lcp_conclude(&t, cross_until_feasible(&t));
    return status;
}
