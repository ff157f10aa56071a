/* @head */
/* The header of a generated solver. What stands in its regions is a model with one variable. */
/* @end */
#ifndef SOLVER_GENERATED_H
#define SOLVER_GENERATED_H

#ifdef __cplusplus
extern "C" {
#endif

enum {
    /* @sizes */
    SOLVER_VARIABLES = 1,
    SOLVER_CONSTRAINTS = 1,
    SOLVER_INPUTS = 1,
    SOLVER_JACOBIAN_ENTRIES = 1,
    SOLVER_HESSIAN_ENTRIES = 1,
    SOLVER_WORKSPACE_REALS = 100,
    SOLVER_WORKSPACE_INTS = 100,
    SOLVER_WORKSPACE_ANSWER = 4,
    SOLVER_STACK_BYTES = 4096
    /* @end */
};

typedef double solver_real;
/* @unions */ /* clang-format off */

/* A name beyond ASCII is spelt out, and is also there with its bytes in hexadecimal. A compiler
 * without anonymous unions has only the second. */
#if defined __GNUC__
#define SOLVER_EITHER(spelt, coded) __extension__ union { double spelt, coded; }
#elif defined __cplusplus || defined _MSC_VER || defined __TINYC__ || __STDC_VERSION__ >= 201112L
#define SOLVER_EITHER(spelt, coded) union { double spelt, coded; }
#else
#define SOLVER_EITHER(spelt, coded) double coded
#endif
/* @end */ /* clang-format on */

typedef enum {
    SOLVER_OPTIMAL,            /* a local optimum; without an objective, a feasible point */
    SOLVER_INFEASIBLE,         /* no point meets the constraints; the duals prove it */
    SOLVER_UNBOUNDED,          /* the objective improves without end */
    SOLVER_LOCALLY_INFEASIBLE, /* no feasible point was found; another start may find one */
    SOLVER_ITERATION_LIMIT,    /* the solution holds the last iterate, and the next solve goes on */
    SOLVER_EVALUATION_ERROR,   /* the model is undefined at the start and around it */
    SOLVER_NUMERICAL_ERROR,
    SOLVER_INVALID_INPUT,       /* one is NaN or outside what it may be; the solution stays */
    SOLVER_WRONG_RUNTIME,       /* the linked runtime library does not fit this solver */
    SOLVER_NOT_CONVEX,          /* with these inputs, as the method needs; the solution stays */
    SOLVER_WORKSPACE_FULL = 11, /* generate the solver again, with --option room=4 */
    SOLVER_RAY_TERMINATION, /* the pivots ended without a solution, or a proof that there is none */
    SOLVER_NOT_ATTAINED,    /* a ratio only tends to the objective, along a ray */
    SOLVER_SOLVED = SOLVER_OPTIMAL
} solver_status;

/* Arrays are indexed from 0, in the order of the model's sets. */
typedef struct {
    /* @inputs */
    double p;
    /* @end */
} solver_inputs;

/* A number for each variable. */
typedef struct {
    /* @point */
    double x;
    /* @end */
} solver_point;

/* For each constraint, the rate at which the optimum changes as its right side grows. */
typedef struct {
    /* @duals */
    double c;
    /* @end */
} solver_duals;

typedef struct {
    /* @variables */
    double x;
    /* @end */
    double objective;
    solver_duals duals;
    solver_point reduced_costs; /* the same rate, for the bound that a variable is at */
    int iterations;
    int culprit; /* the constraint that could not be met or evaluated, counted from 0; or -1 */
    /* @search */
    double objective_bound; /* no feasible point is better */
    /* @end */
    /* @error */
    double error_bound; /* the true root or minimum is this near; infinite if that is not proved */
    /* @end */
} solver_solution;

typedef struct {
    double tolerance;
    int max_iterations;
} solver_options;

/* All the memory there is. It holds no pointers, so it may be copied. Each thread needs its own. */
typedef struct {
    double reals[SOLVER_WORKSPACE_REALS], answer[SOLVER_WORKSPACE_ANSWER];
    int ints[SOLVER_WORKSPACE_INTS], start, is_prepared, rates;
    solver_options options; /* the rest is the solver's own */
} solver_workspace;

/* Call this first. It sets the default options and inputs, and makes the next start cold. An input
 * without a default is NaN. `in` may be NULL. */
void solver_init(solver_workspace *work, solver_inputs *in);
/* Starts warm from the last solve if that went well. `in` may be NULL for the default inputs. */
solver_status solver_solve(solver_workspace *work, const solver_inputs *in, solver_solution *out);
/* Make the next solve start from `point`, or for NULL from the model's own start. */
void solver_start_from(solver_workspace *work, const solver_point *point);
const char *solver_status_name(solver_status status);
/* @rates */
/* After a solve that returned SOLVER_OPTIMAL: the derivative of each number of the solution, as the
 * inputs move along `change`. Returns SOLVER_NUMERICAL_ERROR where there is none. */
solver_status solver_sensitivity(solver_workspace *work, const solver_inputs *change,
                                 solver_solution *rate);
/* @end */
/* @ranges */

/* Each cost and each constraint's right side, with the interval over which the basis stays optimal
 * while all other numbers stay as they are. An end may be infinite. */
typedef struct {
    solver_point cost, cost_lower, cost_upper;
    solver_duals side, side_lower, side_upper;
} solver_ranges;

/* Returns SOLVER_INVALID_INPUT unless the last solve returned SOLVER_OPTIMAL. Afterwards the
 * functions below use that solve's inputs. */
solver_status solver_ranging(solver_workspace *work, solver_ranges *out);
/* @end */

/* ## The model alone, for use with another solver
 *
 * x has the variables and c the constraints, in the order of the structures above. A constraint's
 * value is its left side minus its right; a side without variables is moved to the bounds. */

/* Take the inputs for the functions below. Returns 0 if they are invalid. */
int solver_prepare(solver_workspace *work, const solver_inputs *in);
void solver_bounds(solver_workspace *work, double *x_lower, double *x_upper, double *x_start,
                   double *c_lower, double *c_upper);
double solver_objective(solver_workspace *work, const double *x);
void solver_constraints(solver_workspace *work, const double *x, double *c);
void solver_gradient(solver_workspace *work, const double *x, double *gradient);
void solver_jacobian(solver_workspace *work, const double *x, double *entries);
/* The lower triangle for f_weight * objective + the sum of c_weight[i] * c[i]. */
void solver_hessian(solver_workspace *work, const double *x, double f_weight,
                    const double *c_weight, double *entries);
/* Two results for the work of one. The first returns the objective. */
double solver_values(solver_workspace *work, const double *x, double *c);
void solver_derivatives(solver_workspace *work, const double *x, double *gradient,
                        double *jacobian_entries);
/* Each entry's row and column, counted from 0 and sorted by row. */
void solver_jacobian_sparsity(solver_workspace *work, int *row, int *column);
void solver_hessian_sparsity(solver_workspace *work, int *row, int *column);

#ifdef __cplusplus
}
#endif

#endif
