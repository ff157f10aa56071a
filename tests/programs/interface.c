/* What the generated header promises, on examples/car.opt. */
#include "../expect.h"
#include "car.h"

#include <math.h>
#include <string.h>

static car_workspace work, copy;
static car_inputs in;
static car_solution cold, out;

static void test_starts(void) {
    in.now[3] += 0.01;
    EXPECT(car_solve(&work, &in, &out) == CAR_OPTIMAL && 2 * out.iterations < cold.iterations);
    EXPECT(out.speed[0] == in.now[3]);
    in.now[3] -= 0.01;
    car_start_from(&work, NULL);
    EXPECT(car_solve(&work, &in, &out) == CAR_OPTIMAL && out.iterations == cold.iterations);

    car_point guess;
    memcpy(&guess, &cold, sizeof guess);
    guess.east[20] = 123;
    car_start_from(&work, &guess);
    work.options.max_iterations = 0;
    EXPECT(car_solve(&work, &in, &out) == CAR_ITERATION_LIMIT && out.east[20] == 123);
    car_init(&work, &in);
}

static void test_bad_input_spoils_nothing(void) {
    EXPECT(car_solve(&work, &in, &out) == CAR_OPTIMAL);
    in.cruise = NAN;
    EXPECT(car_solve(&work, &in, &out) == CAR_INVALID_INPUT && out.objective == cold.objective);
    in.cruise = 10;
    in.now[3] = 25; /* above the speed limit */
    copy = work;
    EXPECT(car_solve(&work, &in, &out) == CAR_INFEASIBLE && out.culprit == 3);
    EXPECT(strcmp(car_status_name(CAR_INFEASIBLE), "infeasible") == 0);
    EXPECT(car_solve(&work, NULL, &out) == CAR_OPTIMAL &&
           fabs(out.objective - cold.objective) < 1e-6);
    EXPECT(car_solve(&copy, NULL, &out) == CAR_OPTIMAL && out.iterations < 5);
}

/* The model's own functions must find the answer stationary. */
static void test_derivatives(void) {
    static double x[CAR_VARIABLES], slope[CAR_VARIABLES], costs[CAR_VARIABLES], c[CAR_CONSTRAINTS];
    static double duals[CAR_CONSTRAINTS], jacobian[CAR_JACOBIAN_ENTRIES];
    static int row[CAR_JACOBIAN_ENTRIES], column[CAR_JACOBIAN_ENTRIES];
    memcpy(x, &cold, sizeof x);
    memcpy(duals, &cold.duals, sizeof duals);
    memcpy(costs, &cold.reduced_costs, sizeof costs);
    EXPECT(car_prepare(&work, NULL) && car_objective(&work, x) == cold.objective);
    car_constraints(&work, x, c);
    EXPECT(c[0] == 30 && fabs(c[4]) < 1e-8);
    car_gradient(&work, x, slope);
    car_jacobian(&work, x, jacobian);
    car_jacobian_sparsity(&work, row, column);
    for (int p = 0; p < CAR_JACOBIAN_ENTRIES; p++) slope[column[p]] -= duals[row[p]] * jacobian[p];
    for (int j = 0; j < CAR_VARIABLES; j++) EXPECT(fabs(slope[j] - costs[j]) < 1e-6);
}

int main(void) {
    memset(&work, 0xFF, sizeof work); /* NaNs: nothing may rely on fresh memory */
    car_init(&work, &in);
    EXPECT(in.disc[1][2] == 1.5 && work.options.tolerance == 1e-8);
    EXPECT(car_solve(&work, &in, &cold) == CAR_OPTIMAL && fabs(cold.objective - 34.155054) < 1e-5);
    test_starts();
    test_bad_input_spoils_nothing();
    test_derivatives();
    return failures > 0;
}
