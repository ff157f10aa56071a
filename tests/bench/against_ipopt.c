/* Cold solves of one generated solver, and of Ipopt on that solver's derivatives. Both answers get
 * the same check. Prints one line of JSON. */
#include "solver.h"
#include "timing.h"

#include <IpStdCInterface.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

enum { N = SOLVER_VARIABLES, M = SOLVER_CONSTRAINTS, JACOBIAN = SOLVER_JACOBIAN_ENTRIES };

static solver_workspace work;
static solver_solution solution;
static IpoptProblem ipopt;
static double x_lower[N], x_upper[N], start[N], c_lower[M + 1], c_upper[M + 1], sign;
/* The last answer, with multipliers as optgen defines them. */
static double x[N], duals[M + 1], reduced_costs[N], objective;
static int claims_optimum, iterations;

/* Ipopt asks for one result at a time; each pair is computed once for each point. */
static double f_here, c_here[M + 1], gradient_here[N], jacobian_here[JACOBIAN + 1];
static int has_values, has_derivatives;

static void visit(const double *at, Bool is_new, int needs_derivatives) {
    if (is_new) has_values = has_derivatives = 0;
    if (!needs_derivatives && !has_values++) f_here = solver_values(&work, at, c_here);
    if (needs_derivatives && !has_derivatives++)
        solver_derivatives(&work, at, gradient_here, jacobian_here);
}

static Bool give_f(Index n, Number *at, Bool is_new, Number *f, UserDataPtr user) {
    (void)n, (void)user;
    visit(at, is_new, 0);
    *f = sign * f_here;
    return isfinite(*f);
}

static Bool give_c(Index n, Number *at, Bool is_new, Index m, Number *c, UserDataPtr user) {
    (void)n, (void)user;
    visit(at, is_new, 0);
    memcpy(c, c_here, (size_t)m * sizeof *c);
    return TRUE;
}

static Bool give_gradient(Index n, Number *at, Bool is_new, Number *gradient, UserDataPtr user) {
    (void)user;
    visit(at, is_new, 1);
    for (int j = 0; j < n; j++) gradient[j] = sign * gradient_here[j];
    return TRUE;
}

static Bool give_jacobian(Index n, Number *at, Bool is_new, Index m, Index count, Index *row,
                          Index *column, Number *entries, UserDataPtr user) {
    (void)n, (void)m, (void)user;
    if (!entries) solver_jacobian_sparsity(&work, row, column);
    if (entries) visit(at, is_new, 1);
    if (entries) memcpy(entries, jacobian_here, (size_t)count * sizeof *entries);
    return TRUE;
}

static Bool give_hessian(Index n, Number *at, Bool is_new, Number f_weight, Index m, Number *y,
                         Bool is_new_y, Index count, Index *row, Index *column, Number *entries,
                         UserDataPtr user) {
    (void)n, (void)m, (void)is_new_y, (void)count, (void)user;
    if (is_new) has_values = has_derivatives = 0;
    if (entries) solver_hessian(&work, at, sign * f_weight, y, entries);
    else solver_hessian_sparsity(&work, row, column);
    return TRUE;
}

static Bool count_iteration(Index mode, Index count, Number f, Number primal, Number dual,
                            Number mu, Number norm, Number shift, Number dual_step, Number step,
                            Index trials, UserDataPtr user) {
    (void)mode, (void)f, (void)primal, (void)dual, (void)mu, (void)norm, (void)shift,
        (void)dual_step, (void)step, (void)trials, (void)user;
    iterations = count;
    return TRUE;
}

static void run_ipopt(void) {
    static double at_lower[N], at_upper[N];
    memcpy(x, start, sizeof x);
    const int status = IpoptSolve(ipopt, x, NULL, &objective, duals, at_lower, at_upper, NULL);
    claims_optimum = status == Solve_Succeeded || status == Solved_To_Acceptable_Level ||
                     status == Feasible_Point_Found;
    for (int i = 0; i < M; i++) duals[i] *= -sign;
    for (int j = 0; j < N; j++) reduced_costs[j] = sign * (at_lower[j] - at_upper[j]);
}

static void run_optgen(void) {
    solver_start_from(&work, NULL);
    claims_optimum = solver_solve(&work, NULL, &solution) == SOLVER_OPTIMAL;
}

/* Feasible and stationary to 1e-6, relative to the size of the terms. */
static int answer_holds(void) {
    static int row[JACOBIAN + 1], column[JACOBIAN + 1];
    static double row_size[M + 1];
    objective = solver_values(&work, x, c_here);
    solver_derivatives(&work, x, gradient_here, jacobian_here);
    solver_jacobian_sparsity(&work, row, column);
    double scale = 100;
    memset(row_size, 0, sizeof row_size);
    for (int j = 0; j < N; j++) scale = fmax(scale, fabs(gradient_here[j]));
    for (int p = 0; p < JACOBIAN; p++) {
        gradient_here[column[p]] -= duals[row[p]] * jacobian_here[p];
        scale = fmax(scale, fabs(duals[row[p]] * jacobian_here[p]));
        row_size[row[p]] += fabs(jacobian_here[p] * x[column[p]]);
    }
    int holds = claims_optimum;
    for (int i = 0; i < M; i++)
        holds &=
            fmax(c_lower[i] - c_here[i], c_here[i] - c_upper[i]) <= 1e-6 * fmax(row_size[i], 1);
    for (int j = 0; j < N; j++) {
        holds &= fmax(x_lower[j] - x[j], x[j] - x_upper[j]) <= 1e-6 * fmax(fabs(x[j]), 1);
        holds &=
            x_lower[j] == x_upper[j] || fabs(gradient_here[j] - reduced_costs[j]) <= 1e-6 * scale;
    }
    return holds;
}

static void report(const char *opening, Timing timing) {
    const int holds = answer_holds();
    printf("%s{\"median\": %g, \"p99\": %g, \"iterations\": %d, \"holds\": %s}", opening,
           timing.median, timing.p99, iterations, holds ? "true" : "false");
}

/* The one argument is "minimize" or "maximize". */
int main(int count, char **words) {
    sign = count > 1 && strcmp(words[1], "maximize") == 0 ? -1 : 1;
    solver_init(&work, NULL);
    solver_bounds(&work, x_lower, x_upper, start, c_lower, c_upper);

    const Timing ours = time_work(run_optgen, 1, 0.1);
    memcpy(x, &solution, sizeof x);
    memcpy(duals, &solution.duals, M * sizeof *duals);
    memcpy(reduced_costs, &solution.reduced_costs, sizeof x);
    iterations = solution.iterations;
    report("{\"optgen\": ", ours);

    ipopt = CreateIpoptProblem(N, x_lower, x_upper, M, M ? c_lower : NULL, M ? c_upper : NULL,
                               JACOBIAN, SOLVER_HESSIAN_ENTRIES, 0, give_f, give_c, give_gradient,
                               give_jacobian, give_hessian);
    if (ipopt) {
        AddIpoptIntOption(ipopt, "print_level", 0);
        AddIpoptStrOption(ipopt, "sb", "yes");
        SetIntermediateCallback(ipopt, count_iteration);
    }
    claims_optimum = 0;
    report(", \"peer\": ", ipopt ? time_work(run_ipopt, 1, 0.2) : (Timing){0, 0});
    puts("}");
    return 0;
}
