/* ## Solving a node */
#include "milp.h"

/* Continuous variables keep their own bounds, since implied ones would only be degenerate. */
static void hand_bounds_to_lp(og_milp *mip) {
    og_lp *lp = &mip->lp;
    const mip_domain *d = &mip->domain;
    lp_unshift_bounds(lp);
    for (int j = 0; j < lp->n; j++) {
        if ((d->lower[j] == lp->lower[j] && d->upper[j] == lp->upper[j]) || !d->is_integer[j])
            continue;
        lp->lower[j] = lp->true_lower[j] = d->lower[j];
        lp->upper[j] = lp->true_upper[j] = d->upper[j];
        if (lp->state[j] != LP_BASIC) lp_rest(lp, j, lp->state[j]);
    }
}

lp_result mip_solve_lp(og_milp *mip, double most_pivots) {
    og_lp *lp = &mip->lp;
    if (!mip->is_plain) mip_propagate(&mip->domain);
    if (mip->domain.is_empty) return LP_INFEASIBLE;
    hand_bounds_to_lp(mip);
    lp->iterations = 0;
    lp->most_iterations = (int)og_min(most_pivots, og_min(10000 + 100.0 * LP_ORDER, 1e9));
    lp->cutoff = mip->is_plain
                     ? HUGE_VAL
                     : (mip->search.cutoff - mip->presolve.constant - mip->whole.qp.constant) /
                           lp->cost_unit;
    const lp_result result = lp_optimise(lp, 0);
    mip->pivots += lp->iterations + 2;
    if (result == LP_FULL) mip->search.status = OG_WORKSPACE_FULL;
    return result;
}

void mip_set_mark(og_milp *mip) {
    const og_lp *lp = &mip->lp;
    og_copy_ints(mip->mark.state, lp->state, LP_ORDER);
    og_copy_ints(mip->mark.basic, lp->basic, lp->m);
    og_copy(mip->mark.weight, lp->weight, lp->m);
    mip->mark.changes = mip->domain.changes;
}

void mip_return_to_mark(og_milp *mip) {
    og_lp *lp = &mip->lp;
    mip_undo(&mip->domain, mip->mark.changes);
    if (memcmp(lp->basic, mip->mark.basic, sizeof *lp->basic * (size_t)lp->m) != 0)
        lp->has_factor = 0;
    og_copy_ints(lp->basic, mip->mark.basic, lp->m);
    og_copy(lp->weight, mip->mark.weight, lp->m);
    for (int k = 0; k < LP_ORDER; k++) {
        if (lp->state[k] == mip->mark.state[k]) continue;
        if (mip->mark.state[k] != LP_BASIC) lp_rest(lp, k, mip->mark.state[k]);
        else lp->move[k] = lp->state[k] = LP_BASIC;
    }
}

/* Moving a resting variable by $t$ raises the bound by at least $|d_j| t$, and the cutoff limits that. */
void mip_fix_by_reduced_costs(og_milp *mip, const double *x, const double *reduced, double value) {
    mip_domain *d = &mip->domain;
    const double room = (mip->search.cutoff - value) / mip->lp.cost_unit,
                 least = 100 * mip->lp.dual_tolerance;
    for (int j = 0; j < mip->lp.n && room < HUGE_VAL && mip_can_mark(d); j++) {
        const double rate = fabs(reduced[j]);
        if (rate <= least || rate * (d->upper[j] - d->lower[j]) <= room || !d->is_integer[j])
            continue;
        const double furthest = floor(og_max(room, 0) / rate + 1e-4);
        mip_narrow(d, j, reduced[j] < 0, reduced[j] < 0 ? x[j] - furthest : x[j] + furthest);
    }
}

int mip_has_shrunk(const og_milp *mip) {
    const mip_domain *d = &mip->domain;
    int integers = 0, fixed = 0;
    for (int j = 0; j < mip->lp.n; j++) {
        integers += d->is_integer[j];
        fixed += d->is_integer[j] && d->lower[j] == d->upper[j];
    }
    return mip->may_restart && fixed > integers / (mip->resets ? 3 : 10);
}

/* A better cutoff fixes more at the root, and presolve may then make much of that. */
static void reset_to_root(bb_search *s) {
    og_milp *mip = s->user;
    mip_domain *d = &mip->domain;
    mip_undo(d, 0);
    if (++mip->resets % 256 == 0) mip_domain_measure(d);
    if (mip->root_cutoff == s->cutoff || mip->is_plain) return;
    mip_fix_by_reduced_costs(mip, mip->root_x, mip->root_reduced, mip->root_value);
    if (mip_propagate(d)) mip->root_cutoff = s->cutoff;
    d->changes = 0;
    mip->wants_restart = !d->is_empty && mip->resets < 500 && mip_has_shrunk(mip);
}

static void narrow_node(bb_search *s, int j, int is_up, double bound) {
    og_milp *mip = s->user;
    if (!mip->wants_restart) mip_narrow(&mip->domain, j, is_up, bound);
}

static bb_verdict verdict_of(const og_milp *mip, lp_result result) {
    if (mip->search.status != OG_RUNNING) return BB_HALTED;
    if (result == LP_INFEASIBLE || result == LP_CUT_OFF) return BB_EMPTY;
    return result == LP_OPTIMAL ? BB_SOLVED : BB_UNSURE;
}

static bb_verdict solve_relaxation(bb_search *s) {
    og_milp *mip = s->user;
    og_lp *lp = &mip->lp;
    if (mip->wants_restart) {
        s->status = OG_STOPPED;
        return BB_HALTED;
    }
    bb_verdict verdict = verdict_of(mip, mip_solve_lp(mip, HUGE_VAL));
    if (verdict == BB_UNSURE) {
        for (int k = 0; k < LP_ORDER; k++) lp->state[k] = k < lp->n ? LP_AT_LOWER : LP_BASIC;
        lp_take_states(lp);
        lp->is_hasty = 0;
        verdict = verdict_of(mip, mip_solve_lp(mip, HUGE_VAL));
        lp->is_hasty = 1;
    }
    if (verdict != BB_SOLVED) return verdict;
    og_copy(mip->x, lp->value, lp->n);
    s->value = mip_lp_value(mip);
    if (!mip->is_plain) mip_fix_by_reduced_costs(mip, lp->value, lp->reduced, s->value);
    mip->mark.changes = -1;
    return verdict;
}

static void offer_node(bb_search *s) {
    og_milp *mip = s->user;
    for (int j = 0; j < s->n; j++)
        mip->trial[j] =
            s->is_integer[j] ? og_clamp(mip->x[j], s->lower[j], s->upper[j]) : mip->x[j];
    mip_offer_point(mip, mip->trial);
    if (s->value < s->cutoff && bb_choose_any(s, 1).j < 0) {
        const lp_result result = mip_complete_point(mip, mip_whole_point(mip, mip->trial, 1));
        if (result != LP_OPTIMAL && result != LP_INFEASIBLE && s->status == OG_RUNNING)
            s->status = result == LP_FULL ? OG_WORKSPACE_FULL : OG_NUMERICAL_ERROR;
    }
}

/* Bounds that wait to be propagated would be lost on the way back. */
static int can_come_back(og_milp *mip) {
    if (mip->mark.changes >= 0) return 1;
    if (!mip_propagate(&mip->domain) || !mip_can_mark(&mip->domain)) return 0;
    mip_set_mark(mip);
    return 1;
}

static bb_verdict probe_child(bb_search *s, int j, int is_up, double *value) {
    og_milp *mip = s->user;
    const double before = mip->pivots;
    if (!can_come_back(mip)) return mip->domain.is_empty ? BB_EMPTY : BB_UNSURE;
    mip_narrow(&mip->domain, j, is_up, floor(mip->x[j]) + is_up);
    const double usual = (mip->pivots - mip->probe_pivots - mip->dive_pivots) / (s->nodes + 20);
    const lp_result result = mip_solve_lp(mip, og_clamp(2 * usual, 20, 200));
    if (result == LP_OPTIMAL || result == LP_LIMIT) *value = mip_lp_value(mip);
    if (result == LP_OPTIMAL) mip_round_point(mip);
    mip_return_to_mark(mip);
    mip->probe_pivots += mip->pivots - before;
    return verdict_of(mip, result);
}

/* Dives get a share of the pivots that grows with their luck. */
static void explore_node(bb_search *s) {
    og_milp *mip = s->user;
    const double share =
        (s->best < HUGE_VAL ? 0.03 : 0.1) + 0.3 * mip->lucky_dives / (mip->dives + 1);
    mip_round_point(mip);
    if (s->depth % 4 == 0 && mip->dive_pivots < share * mip->pivots && can_come_back(mip))
        mip_dive(mip);
}

static void save_basis(bb_search *s, int *words) {
    const og_lp *lp = &((og_milp *)s->user)->lp;
    og_fill_ints(words, 0, LP_ORDER / 15 + 1);
    for (int k = 0; k < LP_ORDER; k++) words[k / 15] |= (lp->state[k] + 1) << 2 * (k % 15);
}

static void load_basis(bb_search *s, const int *words) {
    og_lp *lp = &((og_milp *)s->user)->lp;
    for (int k = 0; k < LP_ORDER; k++) lp->state[k] = (words[k / 15] >> 2 * (k % 15) & 3) - 1;
    lp_take_states(lp);
}

static const double *show_point(bb_search *s) {
    og_milp *mip = s->user;
    if (s->value == HUGE_VAL) og_fill(mip->x, NAN, s->n);
    return mip_whole_point(mip, mip->x, 0);
}

void mip_connect_search(og_milp *mip) {
    bb_search *s = &mip->search;
    s->relaxation.reset = reset_to_root;
    s->relaxation.narrow = narrow_node;
    s->relaxation.solve = solve_relaxation;
    s->relaxation.offer = offer_node;
    s->relaxation.probe = mip->is_plain ? NULL : probe_child;
    s->relaxation.explore = mip->is_plain ? NULL : explore_node;
    s->relaxation.save_start = save_basis;
    s->relaxation.load_start = load_basis;
    s->relaxation.show = show_point;
    s->user = mip;
    s->n = mip->lp.n;
    s->is_integer = mip->domain.is_integer;
    s->lower = mip->domain.lower;
    s->upper = mip->domain.upper;
    s->x = mip->x;
}
