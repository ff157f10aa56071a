/* ### From the inputs to an optimal basis */
#include "run.h"

#include "map.h"

#define LP_ENTRIES OG_SIZE(&problem->kkt, j_entries)
#define LP_MATRIX_VARIES OG_SIZE(&problem->qp, matrix_parameters)

void lp_run_layout(lp_run *run, const og_problem *problem, int more_rows, int more_entries,
                   og_pool *pool) {
    const int n = OG_SIZE(&problem->kkt, n), m = OG_SIZE(&problem->kkt, m);
    qp_layout_data(&run->qp, problem, pool);
    run->qp.matrix = og_take_reals(pool, LP_MATRIX_VARIES ? LP_ENTRIES : 0);
    lp_layout(&run->lp, n, m + more_rows, LP_ENTRIES + more_entries,
              OG_SIZE(&problem->linear, factor_entries), pool);
    pre_layout(&run->presolve, n, m, LP_ENTRIES, pool);
}

static int asks_monitor(void *user, const og_lp *lp) {
    const lp_run *run = user;
    og_progress progress = {0};
    if (lp->iterations % 64) return 0;
    progress.iteration = lp->iterations;
    progress.objective = NAN;
    return run->qp.options->monitor(run->qp.options->user, &progress);
}

og_status lp_run_begin(lp_run *run, const og_options *options, og_answer *answer) {
    og_qp *qp = &run->qp;
    og_lp *lp = &run->lp;
    const og_problem *problem = qp->problem;
    const lp_program program = {QP_N,
                                QP_M,
                                problem->kkt.j.start,
                                problem->kkt.j.column,
                                LP_MATRIX_VARIES ? qp->matrix : problem->qp.matrix.constant,
                                qp->cost,
                                qp->lower,
                                qp->upper,
                                NULL};
    run->program = program;
    run->answer = answer;
    qp->options = options;
    const og_status status = qp_take_vectors(qp);
    if (status != OG_RUNNING) return status;
    if (LP_MATRIX_VARIES &&
        !qp_apply_map(&problem->qp.matrix, problem->model.reals, qp->matrix, LP_ENTRIES) &&
        !og_all_finite(qp->matrix, LP_ENTRIES))
        return OG_INVALID_INPUT;
    lp_clear_scratch(lp);
    lp->tolerance = lp->dual_tolerance = og_clamp(OG_TUNED(10, 0.1) * options->tolerance,
                                                  OG_TUNED(1e-10, 1e-5), OG_TUNED(1e-7, 1e-4));
    lp->most_iterations = options->max_iterations;
    lp->watch = options->monitor ? asks_monitor : NULL;
    lp->user = run;
    return OG_RUNNING;
}

/* The whole program then starts from the basis that the small one leads back to. That is optimal as
 * a rule, and its factor gives the duals, a certificate and the next warm start without more ado. */
lp_result lp_run_cold(lp_run *run, int is_primal) {
    og_lp *lp = &run->lp;
    og_presolve *pre = &run->presolve;
    const int order = run->program.n + run->program.m;
    if (!pre_reduce(pre, &run->program) || 50 * (order - pre->small.n - pre->small.m) <= order) {
        lp_load(lp, &run->program);
        return lp_optimise(lp, is_primal);
    }
    lp_load(lp, &pre->small);
    const lp_result result = lp_optimise(lp, is_primal);
    pre_take_basis(pre, lp);
    pre_restore(pre);
    lp_load(lp, &run->program);
    og_copy_ints(lp->state, pre->state, order);
    lp_take_states(lp);
    if (result == LP_STOPPED) lp->most_iterations = lp->iterations;
    const lp_result whole = lp_optimise(lp, is_primal || result == LP_UNBOUNDED);
    return result == LP_STOPPED && whole == LP_LIMIT ? result : whole;
}

/* Whether the costs along the ray do more than cancel. */
static int falls_along_ray(const og_lp *lp) {
    double change = 0, terms = 0;
    for (int j = 0; j < lp->n; j++) {
        change += lp->true_cost[j] * lp->ray[j];
        terms += fabs(lp->true_cost[j] * lp->ray[j]);
    }
    return change < -1e-6 * terms;
}

/* The tolerance goes by the typical cost. A cost far below that is still no rounding, and along a long
 * edge it may decide the answer. */
static lp_result heed_small_costs(og_lp *lp) {
    const double usual = lp->dual_tolerance;
    double least = HUGE_VAL, descent = 0;
    for (int k = 0; k < LP_ORDER; k++) {
        if (lp->true_cost[k] != 0) least = og_min(fabs(lp->true_cost[k]), least);
        descent = og_max(lp_descent(lp, k), descent);
    }
    const double finest = og_max(1e-4 * least, OG_TUNED(1e-13, 1e-5));
    if (descent <= finest || usual <= finest) return LP_OPTIMAL;
    lp->dual_tolerance = finest;
    const lp_result result = lp_optimise(lp, 1);
    lp->dual_tolerance = usual;
    const int is_sure =
        result == LP_UNBOUNDED ? falls_along_ray(lp) : result == LP_OPTIMAL || result == LP_STOPPED;
    return is_sure ? result : lp_optimise(lp, 0);
}

lp_result lp_run_polish(lp_run *run, lp_result result) {
    og_lp *lp = &run->lp;
    const double wanted = run->qp.options->tolerance;
    if (result == LP_OPTIMAL) lp_refine_values(lp);
    lp->is_careful = 1;
    for (int round = 0; round < OG_TUNED(2, 1) && result == LP_OPTIMAL; round++) {
        const double tolerance = lp->tolerance, dual_tolerance = lp->dual_tolerance;
        double primal = 0, dual = 0;
        for (int k = 0; k < LP_ORDER; k++) {
            primal = og_max(lp_violation(lp, k) * og_max(lp->unit[k], 1), primal);
            dual = og_max(lp_descent(lp, k) * og_max(lp->cost_unit / lp->unit[k], 1), dual);
        }
        if (primal <= wanted && dual <= wanted) break;
        if (primal > wanted) lp->tolerance *= OG_TUNED(0.01, 0.1);
        if (dual > wanted) lp->dual_tolerance *= OG_TUNED(0.01, 0.1);
        if ((result = lp_optimise(lp, 0)) == LP_OPTIMAL || result == LP_STOPPED) continue;
        if (result == LP_UNBOUNDED && falls_along_ray(lp)) break;
        lp->tolerance = tolerance; /* the data are no more accurate than that */
        lp->dual_tolerance = dual_tolerance;
        return lp_optimise(lp, 0);
    }
    return result == LP_OPTIMAL ? heed_small_costs(lp) : result;
}
