/* ## The root
 *
 * What is gained here is gained at every node: presolve, probing, rounds of cuts, and first integer
 * points, whose cutoff fixes variables. If that fixes many, all begins again on a smaller program. */
#include "milp.h"

enum { MIP_CUT_ROUNDS = 60, MIP_RESTARTS = 6 };

/* If only integer variables cost, and in whole multiples of something, so does every integer point. */
static double objective_step(const lp_program *p) {
    for (int times = 1; times <= OG_TUNED(10000, 100); times *= 10) {
        const double scale = (double)times;
        double divisor = 0;
        int j = 0;
        for (; j < p->n; j++) {
            const double cost = fabs(p->cost[j]) * scale;
            if (cost == 0) continue;
            if (!p->is_integer[j] || cost > OG_TUNED(1e12, 1e6) ||
                fabs(cost - bb_round(cost)) > OG_TUNED(1e-12, 1e-7) * cost)
                break;
            divisor = lp_common_divisor(bb_round(cost), divisor);
        }
        if (j == p->n) return divisor / scale;
    }
    return 0;
}

static int stops_search(void *user, const og_lp *lp) {
    return lp->iterations % 64 == 0 && bb_is_stopped(user, NULL);
}

/* A point from an earlier tree need not be one of the small program, so that its step may not apply. */
static int load_small_program(og_milp *mip) {
    og_lp *lp = &mip->lp;
    og_presolve *pre = &mip->presolve;
    bb_search *s = &mip->search;
    pre->is_idle = mip->is_plain;
    if (!pre_reduce(pre, &mip->program)) return 0;
    lp_load(lp, &pre->small);
    lp->tolerance = mip->whole.lp.tolerance;
    lp->dual_tolerance = mip->whole.lp.dual_tolerance;
    lp->watch = s->options->monitor ? stops_search : NULL;
    lp->user = s;
    lp->is_hasty = mip->resets = mip->wants_restart = 0;
    mip_domain_load(&mip->domain, lp, pre->small.is_integer);
    mip_connect_search(mip);
    s->least_size = og_min(lp->cost_unit, 1);
    s->step = objective_step(&pre->small);
    const double steps = (s->best - pre->constant - mip->whole.qp.constant) / s->step;
    if (s->best < HUGE_VAL && !(fabs(steps - bb_round(steps)) < 1e-4))
        s->step = objective_step(&mip->program);
    bb_improve(s, HUGE_VAL);
    return 1;
}

/* At the root, what is fixed stays so. */
static lp_result solve_root(og_milp *mip) {
    const lp_result result = mip_solve_lp(mip, HUGE_VAL);
    bb_search *s = &mip->search;
    mip->domain.changes = 0;
    mip->lp.is_hasty = 1;
    if (result != LP_OPTIMAL) return result;
    s->value = mip->root_value = mip_lp_value(mip);
    s->bound = og_max(s->value, s->bound);
    og_copy(mip->root_x, mip->lp.value, mip->lp.n);
    og_copy(mip->root_reduced, mip->lp.reduced, mip->lp.n);
    if (mip->is_plain) return result;
    mip_round_point(mip);
    mip_fix_by_reduced_costs(mip, mip->root_x, mip->root_reduced, mip->root_value);
    return s->value >= s->cutoff ? LP_CUT_OFF : bb_is_stopped(s, NULL) ? LP_STOPPED : result;
}

static lp_result dive_from_root(og_milp *mip, int dives) {
    lp_result result = LP_OPTIMAL;
    for (; dives > 0 && result == LP_OPTIMAL; dives--) {
        if (!mip_propagate(&mip->domain)) return LP_INFEASIBLE;
        mip->domain.changes = 0;
        mip_set_mark(mip);
        mip_dive(mip);
        result = solve_root(mip);
    }
    return result;
}

/* Rounds end once a few in a row have added little to what all have gained. */
static lp_result add_cuts_in_rounds(og_milp *mip) {
    const double first = mip->root_value;
    lp_result result = LP_OPTIMAL;
    cut_begin(&mip->cuts, &mip->lp, mip->domain.is_integer);
    for (int round = 0, idle = 0; round < MIP_CUT_ROUNDS && idle < 4 && result == LP_OPTIMAL;
         round++) {
        const double before = mip->root_value;
        if (mip_has_shrunk(mip) || !cut_round(&mip->cuts)) break;
        result = solve_root(mip);
        idle = mip->root_value - before >
                       0.005 * (mip->root_value - first) + 1e-6 * mip->search.least_size
                   ? 0
                   : idle + 1;
    }
    if (result != LP_OPTIMAL) return result;
    cut_drop_slack(&mip->cuts, 0);
    return solve_root(mip);
}

static lp_result prepare_root(og_milp *mip) {
    if (!load_small_program(mip)) return LP_INFEASIBLE;
    if (mip->is_plain) return solve_root(mip);
    mip_probe_binaries(mip);
    if (!mip->domain.is_empty && mip_has_shrunk(mip)) return LP_GO_ON;
    mip_count_locks(mip);
    lp_result result = solve_root(mip);
    if (result == LP_OPTIMAL && mip->search.best == HUGE_VAL) result = dive_from_root(mip, 2);
    if (result == LP_OPTIMAL) result = add_cuts_in_rounds(mip);
    if (result == LP_OPTIMAL && !mip_has_shrunk(mip)) result = dive_from_root(mip, 5);
    return result == LP_OPTIMAL && mip_has_shrunk(mip) ? LP_GO_ON : result;
}

static void keep_root_bounds(og_milp *mip) {
    const int order = mip->program.n + mip->program.m;
    for (int j = 0; j < mip->lp.n; j++) {
        if (!mip->domain.is_integer[j]) continue;
        mip->bounds[mip->presolve.kept[j]] = mip->domain.lower[j];
        mip->bounds[order + mip->presolve.kept[j]] = mip->domain.upper[j];
    }
}

og_status mip_search(og_milp *mip) {
    bb_search *s = &mip->search;
    for (int restarts = 0;; restarts++) {
        mip->may_restart = restarts < MIP_RESTARTS;
        mip->root_value = mip->root_cutoff = -HUGE_VAL;
        const lp_result result = prepare_root(mip);
        if (s->status != OG_RUNNING) return s->status;
        if (result == LP_UNBOUNDED) return OG_UNBOUNDED;
        if (result == LP_INFEASIBLE || result == LP_CUT_OFF) {
            s->nodes += !s->nodes;
            return bb_conclude(s);
        }
        if (result != LP_GO_ON) {
            if (result != LP_OPTIMAL) og_fill(mip->root_reduced, 0, mip->lp.n);
            mip_propagate(&mip->domain);
            mip->domain.changes = 0;
            mip_domain_measure(&mip->domain);
            if (bb_run(s) != OG_STOPPED || !mip->wants_restart) return s->status;
            s->status = OG_RUNNING;
        }
        keep_root_bounds(mip);
    }
}
