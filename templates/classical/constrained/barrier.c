/* # The barrier method
 *
 * Each iteration minimises
 *
 * $$ f(x) - \mu \sum_k \log(\text{distance of } v_k \text{ from each of its limits}) $$
 *
 * from the last minimum, with a smaller $\mu$ (Frisch, 1955). Every point is strictly inside the inequalities. Each
 * multiplier times its distance is $\mu$, so in a convex program the objective is within $\mu$ times the number of
 * limits of the optimum. An equation has no inside, and gets the penalty $(c - l)^2 / 2 \mu$ instead (Fiacco and
 * McCormick, 1968).
 *
 * Along a valley of optima the logarithms would push the point out until rounding is all that is left of $f$. So
 * each levels off between one and two times a distance that is far beyond the start's. */
#include "merit.h"

enum { BARRIER_WEIGHT, BARRIER_SHRINK };

#define BARRIER_REACH (run->square)

static double barrier_terms(cl_run *run, const double *v) {
    const double mu = run->parameter;
    double sum = 0;
    for (int k = 0; k < CL_ORDER; k++) {
        run->y[k] = run->w[k] = 0;
        if (cl_is_equation(run, k)) {
            if (k >= CL_N) sum += cl_shifted_penalty(run, k, v[k], 0);
            continue;
        }
        for (int side = -1; side <= 1; side += 2) {
            const double distance = side < 0 ? v[k] - run->lower[k] : run->upper[k] - v[k];
            if (distance == HUGE_VAL) continue;
            if (!(distance > 0)) return HUGE_VAL;
            const double near = og_min(distance, BARRIER_REACH[k]),
                         beyond = og_min(distance / near - 1, 1);
            sum -= mu * (log(near) + beyond * (1 - beyond / 2));
            run->y[k] += (double)side * mu * (1 - beyond) / near;
            if (beyond < 1) run->w[k] += mu / near / near;
        }
    }
    return sum;
}

/* The search for a start keeps to bounds that are a little further in than the variables' own. */
static og_status start_inside(cl_run *run) {
    double *own = run->square;
    og_copy(own, run->lower, CL_N);
    og_copy(own + CL_N, run->upper, CL_N);
    og_status status = OG_LOCALLY_INFEASIBLE;
    for (int round = 0; round < 2 && status != OG_RUNNING && status != OG_STOPPED; round++) {
        for (int k = 0; k < CL_N; k++) {
            const double x = run->x[k], room = og_min(own[CL_N + k] - own[k], og_max(fabs(x), 1));
            const double margin = og_min(
                (round ? OG_TUNED(1e-8, 1e-5) : 1e-2) * room,
                x > own[k] && x < own[CL_N + k] ? og_min(x - own[k], own[CL_N + k] - x) : room);
            run->lower[k] = own[k] + margin;
            run->upper[k] = own[CL_N + k] - margin;
        }
        status =
            cl_find_defined_point(run, 1) ? cl_find_feasible_point(run, 1) : OG_EVALUATION_ERROR;
    }
    og_copy(run->lower, own, CL_N);
    og_copy(run->upper, own + CL_N, CL_N);
    if (status == OG_RUNNING) run->answer->finding = OG_NO_FINDING;
    return status;
}

static void take_barrier_memory(cl_run *run, og_pool *pool) {
    cl_take_merit(run, pool);
    run->square = og_take_reals(pool, CL_N + CL_ORDER);
}

static og_status lower_barrier(cl_run *run) {
    double mu = CL_CONSTANT(BARRIER_WEIGHT);
    og_status status = cl_start_merit(run, 1);
    if (status == OG_RUNNING) status = start_inside(run);
    for (int k = 0; k < CL_ORDER; k++) BARRIER_REACH[k] = 1e3 * og_max(fabs(run->x[k]), 1);
    run->terms = barrier_terms;
    for (int is_optimal = 0;
         status == OG_RUNNING && (status = cl_next(run, is_optimal)) == OG_RUNNING;) {
        og_fill(CL_SIGMA, 1 / (run->parameter = mu), CL_ORDER);
        const og_status inner = cl_minimise_merit(run);
        if (inner == OG_STOPPED || cl_size(run) >= CL_FAR) return inner;
        const double error = cl_kkt_error(run);
        /* A large weight can make a minimum of a saddle, between two limits whose terms cancel. */
        is_optimal =
            inner != OG_UNBOUNDED &&
            (error <= cl_target(run)
                 ? mu <= 1e-4 * run->unit
                 : error <= CL_ACCURACY && mu <= OG_TUNED(1, 20) * cl_target(run) * run->unit);
        if (!is_optimal && mu * CL_HEAVIEST < 1) return cl_settle_last_round(run, inner);
        mu *= CL_CONSTANT(BARRIER_SHRINK);
    }
    return status;
}

CL_METHOD(barrier, take_barrier_memory, lower_barrier)
