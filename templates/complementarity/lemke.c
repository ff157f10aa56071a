/* ## The path */
#include "lemke.h"
#include "lcp.h"

/* The covering vector $d$ is all ones, as in the textbooks, unless the members' units are far apart.
 * It belongs to the current basis, and becomes terms of the original equations. */
static void add_cover(og_lcp *t) {
    double least = HUGE_VAL, most = 0;
    for (int m = LCP_FIRST; m < t->members; m++) {
        if (!lcp_may_leave(t, m)) continue;
        least = og_min(t->unit[m], least);
        most = og_max(t->unit[m], most);
    }
    const int takes_ones = most <= OG_TUNED(1e3, 30) * least;
    t->unit[LCP_ARTIFICIAL] = takes_ones ? least : 1;
    for (int m = 0; m < t->members; m++)
        t->cover[m] = !lcp_may_leave(t, m) ? 0 : takes_ones ? 1 : t->unit[m];
    for (int i = 0; i < t->rows; i++) lcp_column(t, LCP_ARTIFICIAL)[i] = t->cover[t->basic[i]];
    lcp_residual(t, t->cover, 0);
    for (int m = LCP_FIRST; m < t->members; m++) lcp_add_term(t, m, LCP_ARTIFICIAL, t->residual[m]);
}

/* ### Ties
 *
 * If two members meet their floors at once, the path forks and may run in a circle. So imagine $q$
 * moved by $\epsilon p + \epsilon^2 e_1 + \epsilon^3 e_2 + \dots$ for a vanishing $\epsilon$. Then no two ratios
 * are equal, and they compare *lexicographically*, power by power. The first vector $p > 0$ is
 * irregular: it settles nearly all ties at once, and tends to pick a large pivot. */

/* How a basic member moves as `shifted`, a member that $d$ covers, is given more room. */
static double response_to(const og_lcp *t, int m, int shifted) {
    if (lcp_is_basic(t, shifted)) return m == shifted;
    return -lcp_column(t, shifted)[t->place[m]];
}

static double response_to_all(const og_lcp *t, int m) {
    double sum = 0;
    for (int k = LCP_FIRST; k < t->members; k++)
        if (t->cover[k] > 0) sum += response_to(t, m, k) * t->cover[k] * (2 + og_scatter(k));
    return sum;
}

/* Keep the tied members with the least ratio for one power of $\epsilon$, and return how many. */
static int narrow_ties(og_lcp *t, int *tied, int count, int shifted) {
    double *ratio = t->residual, least = HUGE_VAL;
    int kept = 0;
    for (int k = 0; k < count; k++) {
        const int m = tied[k];
        ratio[k] = shifted < LCP_FIRST ? response_to_all(t, m) : response_to(t, m, shifted);
        ratio[k] /= fabs(t->rate.of[m]);
        least = og_min(ratio[k], least);
    }
    for (int k = 0; k < count; k++)
        if (ratio[k] <= least + 16 * DBL_EPSILON * fabs(least)) tied[kept++] = tied[k];
    return kept;
}

static int break_ties(og_lcp *t, int *tied, int count) {
    if (count > 1) count = narrow_ties(t, tied, count, LCP_ONE);
    for (int m = LCP_FIRST; m < t->members && count > 1; m++)
        if (t->cover[m] > 0) count = narrow_ties(t, tied, count, m);
    return tied[0];
}

/* ### The ratio test */

static int can_block(const og_lcp *t, int m, int entering) {
    if (entering == LCP_ARTIFICIAL) return lcp_may_leave(t, m) && t->rate.of[m] > 0;
    return (m == LCP_ARTIFICIAL || lcp_may_leave(t, m)) && t->rate.of[m] < 0;
}

/* On the path, only rounding can have put a member below its floor. */
static double room_of(const og_lcp *t, int m, int entering) {
    return entering == LCP_ARTIFICIAL ? lcp_slack(t, m) : og_max(lcp_slack(t, m), 0);
}

/* The member that leaves, or -1. All that could be first but for rounding are tied, and $z_0$ wins. */
static int find_blocker(og_lcp *t, int entering) {
    double reach = HUGE_VAL;
    int count = 0, *tied = t->order;
    for (int m = LCP_ARTIFICIAL; m < t->members; m++)
        if (can_block(t, m, entering))
            reach =
                og_min((room_of(t, m, entering) + lcp_leeway(t, m)) / fabs(t->rate.of[m]), reach);
    for (int m = LCP_ARTIFICIAL; m < t->members; m++) {
        if (!can_block(t, m, entering)) continue;
        const double room = room_of(t, m, entering) - (m == LCP_ARTIFICIAL ? lcp_leeway(t, m) : 0);
        if (!(room / fabs(t->rate.of[m]) <= reach)) continue;
        if (m == LCP_ARTIFICIAL) return m;
        tied[count++] = m;
    }
    return count ? break_ties(t, tied, count) : -1;
}

/* ### What a ray proves
 *
 * Along a ray $\tilde w = M \tilde z + d \tilde z_0$ and $\tilde z^T \tilde w = 0$, with $\tilde z \ne 0$. A matrix is
 * *copositive-plus* if $z \ge 0$ implies $z^T M z \ge 0$, with equality only where $(M + M^T) z = 0$; every
 * semidefinite one is. For such a matrix $\tilde z_0 = 0$, $M^T \tilde z \le 0$ and $q^T \tilde z < 0$. The
 * equations weighted by $\tilde z$ are then the row of $z_0$ in the last dictionary, and it shows that no
 * member can lower $z_0$. The class is hard to test, but that row is easy to. If it fails, $M$ is not in
 * the class, and nothing is proved. */
static og_status judge_ray(og_lcp *t) {
    if (lcp_slack(t, LCP_ARTIFICIAL) <= 0) return OG_OPTIMAL;
    lcp_find_row(t, LCP_ARTIFICIAL, -1);
    const int is_proof = lcp_is_refuted(t);
    if (LCP_PAIRS && lcp_is_indefinite(t)) {
        t->answer->finding = is_proof ? OG_COPOSITIVE_RAY : OG_IDLE_RAY;
        return is_proof ? OG_INFEASIBLE : OG_RAY_TERMINATION;
    }
    if (LCP_PAIRS && is_proof && !t->is_singular) t->answer->finding = OG_SEMIDEFINITE_RAY;
    return is_proof ? OG_INFEASIBLE : OG_NUMERICAL_ERROR;
}

static og_status follow_path(og_lcp *t) {
    for (int entering = LCP_ARTIFICIAL;;) {
        lcp_find_rates(t, entering);
        if (t->is_singular) return OG_NUMERICAL_ERROR;
        const int leaving = find_blocker(t, entering);
        if (leaving < 0) return entering == LCP_ARTIFICIAL ? OG_NUMERICAL_ERROR : judge_ray(t);
        const og_status status = lcp_step(t, entering, leaving);
        if (status != OG_RUNNING) return status;
        if (leaving == LCP_ARTIFICIAL) return OG_OPTIMAL;
        entering = leaving ^ 1;
    }
}

/* If rounding has left a member below its floor, a new path begins where the last one ended. */
static og_status follow_paths(og_lcp *t) {
    const int terms = t->terms;
    og_status status = OG_OPTIMAL;
    for (int path = 0; path < 8 && status == OG_OPTIMAL && lcp_first_below_floor(t) >= 0; path++) {
        if (lcp_is_basic(t, LCP_ARTIFICIAL)) break;
        t->terms = terms;
        add_cover(t);
        status = follow_path(t);
    }
    return status;
}

void og_lemke_measure(const og_problem *problem, og_pool *pool) {
    og_lcp t;
    lcp_layout(&t, problem, pool);
}

og_status og_lemke_solve(const og_problem *problem, const og_options *options, og_pool pool,
                         og_answer *answer) {
    og_lcp t;
    og_status status = lcp_begin(&t, problem, options, pool, answer);
    while (status == OG_RUNNING) status = lcp_conclude(&t, follow_paths(&t));
    return status;
}
