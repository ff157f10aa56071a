/* # The augmented Lagrangian method
 *
 * A penalty needs a large weight only because its slope must make up the multiplier. Shifting the limits does
 * that too. So after each minimisation the slopes become the multipliers of the next,
 *
 * $$ \lambda_+ = \lambda + \sigma (c - l) \quad\text{for an equation}, $$
 *
 * and they converge linearly for a finite $\sigma$, the faster the larger it is. If the worst violation has not
 * fallen to a quarter, the rows that are to blame get more weight (Powell, 1969). */
#include "merit.h"

enum { LAGRANGIAN_WEIGHT, LAGRANGIAN_GROWTH };

/* An inequality is also missed if it has a multiplier and room to spare. */
static double miss_of_row(const cl_run *run, int k) {
    return fabs(run->y[k] - CL_LAMBDA[k]) / CL_SIGMA[k];
}

/* Returns the worst miss. */
static double update_multipliers(cl_run *run, double best_miss, int has_run_off) {
    double miss = 0;
    for (int k = CL_N; k < CL_ORDER; k++) miss = og_max(miss_of_row(run, k), miss);
    for (int k = CL_N; k < CL_ORDER; k++) {
        const int is_to_blame =
            has_run_off || miss_of_row(run, k) > og_max(best_miss / 4, 1e-3 * CL_TOLERANCE);
        if (miss <= best_miss && !has_run_off) CL_LAMBDA[k] = run->y[k];
        if (is_to_blame) CL_SIGMA[k] *= CL_CONSTANT(LAGRANGIAN_GROWTH);
    }
    return has_run_off ? best_miss : og_min(miss, best_miss);
}

static og_status shift_penalties(cl_run *run) {
    double best_miss = HUGE_VAL, least_error = HUGE_VAL;
    int vain = 0;
    og_status status = cl_start_merit(run, 2 * CL_CONSTANT(LAGRANGIAN_WEIGHT));
    run->terms = cl_penalty_terms;
    for (int is_optimal = 0;
         status == OG_RUNNING && (status = cl_next(run, is_optimal)) == OG_RUNNING;) {
        run->parameter = og_largest(CL_SIGMA, CL_ORDER) / 2;
        const og_status inner = cl_minimise_merit(run);
        if (inner == OG_STOPPED || cl_size(run) >= CL_FAR) return inner;
        const double error = cl_kkt_error(run);
        vain = error < 0.9 * least_error ? 0 : vain + 1;
        least_error = og_min(error, least_error);
        is_optimal =
            inner != OG_UNBOUNDED && (error <= CL_TOLERANCE || (error <= CL_ACCURACY && vain > 0));
        if (is_optimal) continue;
        if (vain > 25 || run->parameter > CL_HEAVIEST) return cl_settle_last_round(run, inner);
        best_miss = update_multipliers(run, best_miss, inner == OG_UNBOUNDED);
    }
    return status;
}

CL_METHOD(augmented_lagrangian, cl_take_merit, shift_penalties)
