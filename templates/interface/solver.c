/* # The public functions */
/* @needs */
#include "solver.h"

#include "ipm.h"

extern const double table_defaults[SOLVER_INPUTS];
/* @end */

/* @constants */
enum {
    OG_MODEL_REALS = 10,
    OG_MODEL_INTS = 0,
    OG_LIMITS_AT = 1,
    OG_HAS_SHARED = 0,
    OG_MAX_ITERATIONS = 3000
};
#define OG_DEFAULT_INPUTS table_defaults
#define OG_TOLERANCE 1e-8
#define OG_SOLVE og_ipm_solve
#define OG_MEASURE og_ipm_measure
void og_compute_values(const int *ints, double *reals, const double *at, double *objective,
                       double *rows);
void og_compute_first(const int *ints, double *reals, const double *at, double *gradient,
                      double *jacobian);
void og_compute_second(const int *ints, double *reals, const double *at, double objective_weight,
                       const double *row_weight, double *hessian);
/* @end */

/* The structures are copied as arrays, so these fail to compile where a compiler pads them. */
typedef char og_point_is_an_array
    [sizeof(solver_point) == sizeof(double) * (SOLVER_VARIABLES + !SOLVER_VARIABLES) ? 1 : -1];
typedef char og_solution_is_an_array
    [offsetof(solver_solution, objective) == sizeof(double) * SOLVER_VARIABLES ? 1 : -1];

static og_model og_describe_model(solver_workspace *work) {
    const og_model model = {
        .ints = work->ints,
        .reals = work->reals,
        /* @model */
        .jacobian = {work->ints, work->ints},
        .hessian = {work->ints, work->ints},
        /* @end */
    };
    return model;
}

static og_problem og_describe_problem(solver_workspace *work) {
    const og_problem problem = {
        .model = og_describe_model(work),
        /* @problem */
        .reduced.n = 1,
        /* @end */
    };
    return problem;
}

static void og_take_inputs(solver_workspace *work, const solver_inputs *in) {
    memcpy(work->reals, in ? (const void *)in : OG_DEFAULT_INPUTS, sizeof(double) * SOLVER_INPUTS);
}

void solver_init(solver_workspace *work, solver_inputs *in) {
    work->options.tolerance = OG_TOLERANCE;
    work->options.max_iterations = OG_MAX_ITERATIONS;
    work->start = OG_COLD;
    /* @unpacking */
    /* @end */
    if (in) memcpy(in, OG_DEFAULT_INPUTS, sizeof *in);
    solver_prepare(work, NULL);
}

void solver_start_from(solver_workspace *work, const solver_point *point) {
    work->start = point ? OG_GUESS : OG_COLD;
    if (point) memcpy(work->answer, point, sizeof(double) * SOLVER_VARIABLES);
}

solver_status solver_solve(solver_workspace *work, const solver_inputs *in, solver_solution *out) {
    const og_problem problem = og_describe_problem(work);
    const og_options options = {work->options.tolerance, work->options.max_iterations, NULL, NULL};
    const og_pool pool = {work->reals, work->ints, OG_MODEL_REALS, OG_MODEL_INTS};
    double *x = work->answer, *duals = x + SOLVER_VARIABLES,
           *reduced_costs = duals + SOLVER_CONSTRAINTS;
    og_answer answer = {x, duals, reduced_costs, 0, 0, work->start, -1};
    /* @linked */
    og_pool need = {NULL, NULL, OG_MODEL_REALS, OG_MODEL_INTS};
    OG_MEASURE(&problem, &need);
    if (need.real_count > SOLVER_WORKSPACE_REALS || need.int_count > SOLVER_WORKSPACE_INTS)
        return SOLVER_WRONG_RUNTIME;
    /* @end */
    if (!(options.tolerance > 0)) return SOLVER_INVALID_INPUT;
    og_take_inputs(work, in);
    const og_status status = OG_SOLVE(&problem, &options, pool, &answer);
    if (status == OG_INVALID_INPUT) return SOLVER_INVALID_INPUT;

    work->start = answer.start;
    memcpy(out, x, sizeof(double) * SOLVER_VARIABLES);
    memcpy(&out->duals, duals, sizeof(double) * SOLVER_CONSTRAINTS);
    memcpy(&out->reduced_costs, reduced_costs, sizeof(double) * SOLVER_VARIABLES);
    out->objective = answer.objective;
    out->iterations = answer.iterations;
    out->culprit = answer.culprit;
    return (solver_status)status;
}

const char *solver_status_name(solver_status status) { return og_status_name((og_status)status); }

int solver_prepare(solver_workspace *work, const solver_inputs *in) {
    const og_model model = og_describe_model(work);
    og_take_inputs(work, in);
    return og_model_prepare(&model);
}

void solver_bounds(const solver_workspace *work, double *x_lower, double *x_upper, double *x_start,
                   double *c_lower, double *c_upper) {
    double *const parts[] = {x_lower, x_upper, x_start, c_lower, c_upper};
    const double *limit = work->reals + OG_LIMITS_AT;
    for (int k = 0; k < 5; k++) {
        const int count = k < 3 ? SOLVER_VARIABLES : SOLVER_CONSTRAINTS;
        if (parts[k]) og_copy(parts[k], limit, count);
        limit += count;
    }
}

/* Between solves the method's memory is free, and takes the results that nobody asked for. */
static double *og_spare(solver_workspace *work) { return work->reals + OG_MODEL_REALS; }

double solver_values(solver_workspace *work, const double *x, double *c) {
    double objective;
    og_compute_values(work->ints, work->reals, x, &objective, c);
    return objective;
}

void solver_derivatives(solver_workspace *work, const double *x, double *gradient,
                        double *jacobian_entries) {
    if (OG_HAS_SHARED) {
        const og_model model = og_describe_model(work);
        solver_objective(work, x);
        og_model_first(&model, x, gradient, jacobian_entries);
    } else {
        og_compute_first(work->ints, work->reals, x, gradient, jacobian_entries);
    }
}

void solver_hessian(solver_workspace *work, const double *x, double f_weight,
                    const double *c_weight, double *entries) {
    if (OG_HAS_SHARED) {
        const og_model model = og_describe_model(work);
        solver_gradient(work, x, og_spare(work) + SOLVER_JACOBIAN_ENTRIES);
        og_model_second(&model, x, f_weight, c_weight, entries);
    } else {
        og_compute_second(work->ints, work->reals, x, f_weight, c_weight, entries);
    }
}

double solver_objective(solver_workspace *work, const double *x) {
    return solver_values(work, x, og_spare(work));
}

void solver_constraints(solver_workspace *work, const double *x, double *c) {
    solver_values(work, x, c);
}

void solver_gradient(solver_workspace *work, const double *x, double *gradient) {
    solver_derivatives(work, x, gradient, og_spare(work));
}

void solver_jacobian(solver_workspace *work, const double *x, double *entries) {
    solver_derivatives(work, x, og_spare(work), entries);
}

static void og_list_entries(og_pattern pattern, int rows, int *row, int *column) {
    for (int i = 0; i < rows; i++)
        for (int p = pattern.start[i]; p < pattern.start[i + 1]; p++) {
            row[p] = i;
            column[p] = pattern.column[p];
        }
}

void solver_jacobian_sparsity(solver_workspace *work, int *row, int *column) {
    og_list_entries(og_describe_model(work).jacobian, SOLVER_CONSTRAINTS, row, column);
}

void solver_hessian_sparsity(solver_workspace *work, int *row, int *column) {
    og_list_entries(og_describe_model(work).hessian, SOLVER_VARIABLES, row, column);
}
