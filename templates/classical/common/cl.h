/* ## What the classical methods share
 *
 * A method moves the $n$ variables $x$ that are free to move, and minimises. With the values of the $m$
 * rows they make up $v = (x, c(x))$, and all limits are bounds $l \le v \le u$. A method for constraints
 * adds a term for each entry of $v$ to the objective, and $f$ is then that sum. */
#ifndef OG_CL_H
#define OG_CL_H

#include "classical.h"
#include "dense.h"
#include "kkt.h"
#include "nlp.h"

#define CL_N OG_SIZE(&run->problem->reduced, n)
#define CL_M OG_SIZE(&run->problem->reduced, m)
#define CL_ORDER (CL_N + CL_M)
#define CL_TOLERANCE (run->options->tolerance)
#define CL_ACCURACY og_accuracy(CL_TOLERANCE)
#define CL_CONSTANT(k) (run->problem->classical.constant[k])
#define CL_LINE_SEARCH OG_SIZE(&run->problem->classical, line_search)
#define CL_FAR OG_TUNED(1e20, 1e12)

typedef struct cl_run cl_run;

struct cl_run {
    const og_problem *problem;
    const og_options *options;
    og_answer *answer;
    og_nlp nlp;
    double *lower, *upper;

    double *x, f, *g; /* the iterate, followed by its rows; and the gradient */
    double objective; /* there, as the model has it */
    double *trial, trial_f, *trial_g;
    double *d, step; /* the last direction, and the multiple of it that was taken */
    double *j, *h;   /* the Jacobian's and the Hessian's entries */
    int *is_held;    /* the variable stays at a bound */

    /* Returns the sum of the terms, and sets their slopes y and curvatures w. May be NULL. */
    double (*terms)(cl_run *run, const double *v);
    double *y, *w;

    double a, b;      /* the interval, in one variable */
    double parameter; /* a weight, a radius or a shift, for the trace */
    double unit;      /* of the gradient, where that is small throughout */
    double least_f, least_slope, saddle_f;
    int iterations, idle_steps;
    int is_fresh;     /* what a method has learnt no longer applies */
    int is_stalled;   /* it has found no step */
    int was_feasible; /* at a point so near that rounding could not hide a violation */
    int start;

    /* These are laid out only for the methods that use them. */
    double *spare, *probe, *square;
    og_kkt kkt;
    void *own;
};

#define CL_RETURN_SOLVED(run, iterate)                                                             \
    og_status status;                                                                              \
    (run).options = options;                                                                       \
    (run).answer = answer;                                                                         \
    (run).start = answer->start;                                                                   \
    (run).iterations = 0;                                                                          \
    do {                                                                                           \
        status = cl_begin(&(run));                                                                 \
        if (status == OG_RUNNING) status = iterate(&(run));                                        \
    } while (cl_starts_again(&(run), status));                                                     \
    return cl_report(&(run), status)

/* A method's two functions, from what it adds to the memory and its iteration. */
#define CL_METHOD(name, lay_out, iterate)                                                          \
    OG_API void og_##name##_measure(const og_problem *problem, og_pool *pool) {                    \
        cl_run run;                                                                                \
        cl_layout(&run, problem, pool);                                                            \
        lay_out(&run, pool);                                                                       \
    }                                                                                              \
    OG_API og_status og_##name##_solve(const og_problem *problem, const og_options *options,       \
                                       og_pool pool, og_answer *answer) {                          \
        cl_run run;                                                                                \
        cl_layout(&run, problem, &pool);                                                           \
        lay_out(&run, &pool);                                                                      \
        CL_RETURN_SOLVED(run, iterate);                                                            \
    }

/* run.c */
OG_API void cl_layout(cl_run *run, const og_problem *problem, og_pool *pool);
OG_API og_status cl_begin(cl_run *run);
OG_API int cl_starts_again(cl_run *run, og_status status);
OG_API og_status cl_report(cl_run *run, og_status status);
/* Fills in the rows of v. Returns f, or infinity where that is undefined. */
OG_API double cl_value(cl_run *run, double *v);
/* Where the value was last taken. Returns 0 if it is undefined. */
OG_API int cl_gradient(cl_run *run, double *g);
/* Both at x, or at a point nearby if they are undefined. Returns 0 if none will do. */
OG_API int cl_find_defined_point(cl_run *run, int needs_gradient);
/* The trial point, whose value was the last to be taken, becomes the iterate. */
OG_API void cl_accept(cl_run *run);
/* Hands the iterate to the monitor, and returns whether that says to stop. */
OG_API int cl_show(const cl_run *run);

static inline void cl_take_nothing(cl_run *run, og_pool *pool) {
    (void)run;
    (void)pool;
}

static inline double cl_size(const cl_run *run) { return og_max(og_largest(run->x, CL_N), 1); }

/* End without an answer, and say why. */
static inline og_status cl_fail(cl_run *run, og_status status, og_finding finding) {
    run->answer->finding = finding;
    return status;
}

/* Show the iterate, and say whether to go on. If so, the next iteration has begun. */
static inline og_status cl_next(cl_run *run, int is_done) {
    const int is_stopped = run->options->monitor && cl_show(run);
    const int is_far =
        !(og_largest(run->x, CL_N) < CL_FAR); /* where a slope may vanish by fading */
    if (is_done && !(is_far && OG_SIZE(&run->problem->reduced, has_objective))) return OG_OPTIMAL;
    if (is_stopped) return OG_STOPPED;
    if (is_far) return cl_fail(run, OG_NUMERICAL_ERROR, OG_DIVERGES);
    if (run->iterations >= run->options->max_iterations) return OG_ITERATION_LIMIT;
    run->iterations++;
    return OG_RUNNING;
}

static inline double cl_norm(const cl_run *run, const double *v) {
    return sqrt(og_dot(v, v, CL_N));
}

/* The trial point is x + t d, as far as the bounds allow. Returns whether it differs from x. */
static inline int cl_aim(cl_run *run, double t) {
    int differs = 0;
    for (int k = 0; k < CL_N; k++) {
        run->trial[k] = og_clamp(run->x[k] + t * run->d[k], run->lower[k], run->upper[k]);
        differs |= run->trial[k] != run->x[k];
    }
    return differs;
}

static inline double cl_try(cl_run *run, double t) {
    cl_aim(run, t);
    return run->trial_f = cl_value(run, run->trial);
}

/* In one variable a method's own work is a few operations, so it goes to the model by the shortest way. */
static inline void cl_evaluate_at(cl_run *run, double x) {
    run->nlp
        .x[OG_SIZE(&run->problem->model, variables) == 1 ? 0 : run->problem->reduced.x_source[0]] =
        x;
    og_nlp_evaluate(&run->nlp);
}

/* The one variable's bounds become the interval. */
static inline og_status cl_take_bounds(cl_run *run) {
    run->a = run->lower[0];
    run->b = run->upper[0];
    return og_finite(run->b - run->a) ? OG_RUNNING : cl_fail(run, OG_INVALID_INPUT, OG_NO_INTERVAL);
}

static inline int cl_is_pushed_out(const cl_run *run, int k, double move) {
    return move < 0 ? run->x[k] <= run->lower[k] : move > 0 && run->x[k] >= run->upper[k];
}

#endif
