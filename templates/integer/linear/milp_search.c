/* ## A solve
 *
 * The duals are those of the linear program in which the integer variables are fixed. If the
 * relaxation is unbounded, so is the problem, provided that it has any integer point (Meyer, 1974). */
#include "milp_search.h"

#include "milp.h"

static void lay_out_milp(og_milp *mip, const og_problem *problem, og_pool *pool) {
    const int n = OG_SIZE(&problem->kkt, n), m = OG_SIZE(&problem->kkt, m);
    const int entries = OG_SIZE(&problem->kkt, j_entries),
              rows = m + OG_SIZE(&problem->search, most_cuts);
    double **const points[] = {&mip->x, &mip->trial, &mip->best, &mip->root_x, &mip->root_reduced};
    memset(mip, 0, sizeof *mip);
    lp_run_layout(&mip->whole, problem, 0, 0, pool);
    pre_layout(&mip->presolve, n, m, entries, pool);
    lp_layout(&mip->lp, n, rows, entries + OG_SIZE(&problem->search, cut_entries),
              OG_SIZE(&problem->search, node_factor_entries), pool);
    mip_domain_layout(&mip->domain, n, m, pool);
    cut_layout(&mip->cuts, n, rows, OG_SIZE(&problem->search, most_cuts),
               OG_SIZE(&problem->search, cut_entries), pool);
    for (size_t k = 0; k < sizeof points / sizeof *points; k++) *points[k] = og_take_reals(pool, n);
    mip->bounds = og_take_reals(pool, 2 * (n + m));
    mip->fixed_bounds = og_take_reals(pool, 2 * (n + m));
    mip->locks = og_take_ints(pool, 2 * n);
    mip->mark.state = og_take_ints(pool, n + rows);
    mip->mark.basic = og_take_ints(pool, rows);
    mip->mark.weight = og_take_reals(pool, rows);
    mip->no_costs = og_take_reals(pool, n);
    bb_layout(&mip->search, problem, n, (n + rows) / 15 + 1, pool);
}

void og_milp_search_measure(const og_problem *problem, og_pool *pool) {
    og_milp mip;
    lay_out_milp(&mip, problem, pool);
}

static og_status search_with_costs(og_milp *mip, const double *cost, const double *guess) {
    const og_qp *qp = &mip->whole.qp;
    mip->program = mip->whole.program;
    mip->program.is_integer = qp->problem->search.is_integer;
    mip->program.cost = cost;
    mip->program.lower = mip->bounds;
    mip->program.upper = mip->bounds + QP_ORDER;
    og_copy(mip->bounds, qp->lower, 2 * QP_ORDER);
    bb_begin(&mip->search, qp->options);
    if (guess) mip_complete_point(mip, guess);
    return mip_search(mip);
}

/* The relaxation may have a certificate. */
static lp_result solve_without_integers(og_milp *mip) {
    lp_run *run = &mip->whole;
    run->program.cost = run->qp.cost;
    run->program.lower = run->qp.lower;
    run->program.upper = run->qp.upper;
    run->lp.iterations = 0;
    const lp_result result = lp_run_polish(run, lp_run_cold(run, 0));
    lp_run_collect(run, result);
    return result;
}

/* The last program is solved more closely than the nodes, and may yet show a ray. */
static og_status collect_best_point(og_milp *mip, og_status status) {
    og_qp *qp = &mip->whole.qp;
    og_fill(qp->multiplier, 0, QP_ORDER);
    og_fill(qp->point, 0, QP_ORDER);
    const int has_point =
        mip->search.best < HUGE_VAL && status != OG_UNBOUNDED && status != OG_INFEASIBLE;
    const lp_result completed = has_point ? mip_complete_point(mip, mip->best) : LP_LOST;
    if (completed == LP_UNBOUNDED) {
        status = OG_UNBOUNDED;
        mip->search.bound = -HUGE_VAL;
    }
    if (status == OG_UNBOUNDED || status == OG_INFEASIBLE) {
        if (lp_status(solve_without_integers(mip)) != status) og_fill(qp->multiplier, 0, QP_ORDER);
    } else if (completed == LP_OPTIMAL) {
        og_copy(mip->best, qp->point, QP_N);
        lp_run_collect(&mip->whole, LP_OPTIMAL);
    }
    if (mip->search.best < HUGE_VAL) og_copy(qp->point, mip->best, QP_N);
    qp->objective = 0;
    for (int j = 0; j < QP_N; j++) qp->objective += qp->cost[j] * qp->point[j];
    qp->iterations = mip->search.nodes;
    return status;
}

og_status og_milp_search_solve(const og_problem *problem, const og_options *options, og_pool pool,
                               og_answer *answer) {
    og_milp mip;
    og_qp *qp = &mip.whole.qp;
    lay_out_milp(&mip, problem, &pool);
    og_status status = lp_run_begin(&mip.whole, options, answer);
    if (status == OG_INFEASIBLE) answer->bound = qp->worth * HUGE_VAL;
    if (status != OG_RUNNING) return qp_report(qp, status, answer);
    lp_clear_scratch(&mip.lp);
    mip.whole.lp.watch = NULL;
    mip.whole.lp.most_iterations = (int)og_min(10000 + 100.0 * QP_ORDER, 1e9);
    mip.is_plain = OG_SIZE(&problem->search, shows_nodes);
    status = search_with_costs(&mip, qp->cost, answer->start == OG_COLD ? NULL : answer->x);
    if (status == OG_UNBOUNDED) {
        og_fill(mip.no_costs, 0, QP_N);
        status = search_with_costs(&mip, mip.no_costs, NULL);
        if (status == OG_OPTIMAL) status = OG_UNBOUNDED;
        mip.search.bound = -HUGE_VAL;
    }
    status = qp_report(qp, collect_best_point(&mip, status), answer);
    bb_report(&mip.search, status, answer);
    return status;
}
