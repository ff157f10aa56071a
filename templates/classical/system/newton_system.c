/* # Newton's method for a system
 *
 * Each step solves the linearised equations $J d = -r$, and near a regular solution the error is squared.
 * The sparse factor is that of
 *
 * $$ \begin{pmatrix} I & J^T \\ J & -\mu I \end{pmatrix} \begin{pmatrix} d \\ y \end{pmatrix} = \begin{pmatrix} 0 \\ -r \end{pmatrix}. $$
 *
 * With $\mu = 0$ that is Newton's step, and the shortest one if there are more unknowns than equations. Where
 * $J$ is singular, or no part of that step helps, $\mu > 0$ turns it towards the steepest descent of $|r|^2$. */
#include "system.h"

static void take_system_factor(cl_run *run, og_pool *pool) {
    og_kkt_layout(&run->kkt, &run->problem->kkt, pool);
    run->j = run->kkt.j;
    run->spare = og_take_reals(pool, CL_ORDER);
    run->probe = og_take_reals(pool, CL_ORDER);
}

static void set_right_side(const cl_run *run, double *right) {
    og_fill(right, 0, CL_N);
    for (int i = 0; i < CL_M; i++) right[CL_N + i] = -cl_residual(run, run->x, i);
}

/* For a square $J$ the first block does not matter, and is best left out. */
static int find_linearised_step(cl_run *run, double mu, double *step) {
    og_kkt *kkt = &run->kkt;
    for (int k = 0; k < CL_ORDER; k++)
        kkt->diagonal[k] = k >= CL_N ? -mu : mu > 0 || CL_N != CL_M ? 1 : 0;
    set_right_side(run, run->spare);
    return og_kkt_factor(kkt) == CL_M &&
           og_kkt_solve(kkt, run->spare, step) <= OG_TUNED(1e-6, 1e-3);
}

/* Near the solution the last factor tells as well as a new one how small the next step is. */
static int is_solved_by_last_factor(cl_run *run) {
    if (!cl_meets_equations(run, CL_ACCURACY)) return 0;
    set_right_side(run, run->probe);
    og_factor_solve(&run->kkt.factor, run->probe);
    return og_all_finite(run->probe, CL_N) && cl_is_solution(run, run->probe);
}

static int finds_shortened_step(cl_run *run) {
    const double size = og_largest(run->j, OG_SIZE(&run->problem->reduced, j_entries));
    double mu = OG_TUNED(1e-12, 1e-5) * size * size;
    for (int round = 0; round < 5 && mu > 0; round++) {
        if (find_linearised_step(run, mu, run->d) && cl_damp_step(run, round < 4 ? 8 : 40))
            return 1;
        mu *= OG_TUNED(1e3, 20);
    }
    return 0;
}

static og_status linearise_and_step(cl_run *run) {
    og_fill(run->kkt.h, 0, OG_SIZE(&run->problem->kkt, h_entries));
    if (!cl_find_defined_point(run, 1)) return OG_EVALUATION_ERROR;
    for (;;) {
        const int has_step = find_linearised_step(run, 0, run->probe);
        const og_status status =
            cl_next(run, has_step ? cl_is_solution(run, run->probe)
                                  : cl_meets_equations(run, 1e-2 * CL_TOLERANCE));
        if (status != OG_RUNNING) return status;
        og_copy(run->d, run->probe, CL_N);
        if (!(has_step && cl_damp_step(run, 12)) &&
            (CL_LINE_SEARCH == OG_UNIT_STEPS || !finds_shortened_step(run)))
            return cl_settle_system(run, has_step);
        cl_accept(run);
        if (has_step && run->kkt.diagonal[CL_N] == 0 && is_solved_by_last_factor(run))
            return cl_next(run, 1);
        if (!cl_gradient(run, run->g))
            return cl_meets_equations(run, CL_ACCURACY) ? OG_OPTIMAL : OG_EVALUATION_ERROR;
    }
}

CL_METHOD(newton_system, take_system_factor, linearise_and_step)
