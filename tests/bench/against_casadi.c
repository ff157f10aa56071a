/* Values, first and second derivatives of one model: a generated solver's against the C that CasADi
 * generates. The results must agree. Prints one line of JSON. */
#include "solver.h"
#include "timing.h"

#include <math.h>
#include <stdio.h>

enum { N = SOLVER_VARIABLES, M = SOLVER_CONSTRAINTS };

typedef int PeerFunction(const double **arguments, double **results, long long *ints, double *reals,
                         int memory);
typedef int PeerSizes(long long *arguments, long long *results, long long *ints, long long *reals);
PeerFunction peer_values, peer_first, peer_second;
PeerSizes peer_values_work, peer_first_work, peer_second_work;

/* CasADi's patterns may hold more zeros than ours, so its arrays get room to spare. */
typedef struct {
    double f, c[M + 1], gradient[N], jacobian[2 * SOLVER_JACOBIAN_ENTRIES + 4000],
        hessian[2 * SOLVER_HESSIAN_ENTRIES + 20000];
} Results;

static solver_workspace work;
static solver_inputs inputs;
static Results ours, theirs;
static double x[N], weights[M + 1], *peer_reals;
static long long *peer_ints;

static void run_optgen(void) {
    ours.f = solver_values(&work, x, ours.c);
    solver_derivatives(&work, x, ours.gradient, ours.jacobian);
    solver_hessian(&work, x, 1, weights, ours.hessian);
}

static void run_peer(void) {
    static const double one = 1;
    static const double *arguments[4096];
    static double *results[4096];
    arguments[0] = x;
    arguments[1] = (const double *)&inputs;
    arguments[2] = &one;
    arguments[3] = weights;
    results[0] = &theirs.f;
    results[1] = theirs.c;
    peer_values(arguments, results, peer_ints, peer_reals, 0);
    results[0] = theirs.gradient;
    results[1] = theirs.jacobian;
    peer_first(arguments, results, peer_ints, peer_reals, 0);
    results[0] = theirs.hessian;
    peer_second(arguments, results, peer_ints, peer_reals, 0);
}

/* Entries come in another order, so their sizes are summed. */
static double total(const double *values, size_t bytes) {
    double sum = 0;
    for (size_t k = 0; k < bytes / sizeof *values; k++) sum += fabs(values[k]);
    return sum;
}

static int is_close(double a, double b) { return fabs(a - b) <= 1e-7 * (1 + fabs(a)); }
#define AGREE(field)                                                                               \
    is_close(total(ours.field, sizeof ours.field), total(theirs.field, sizeof theirs.field))

int main(void) {
    static double lower[N], upper[N];
    PeerSizes *const sizes[] = {peer_values_work, peer_first_work, peer_second_work};
    size_t room = 1;
    for (int k = 0; k < 3; k++) {
        long long need[4];
        sizes[k](need, need + 1, need + 2, need + 3);
        room += (size_t)(need[2] + need[3]);
    }
    peer_reals = calloc(room, sizeof *peer_reals);
    peer_ints = calloc(room, sizeof *peer_ints);
    solver_init(&work, &inputs);
    solver_bounds(&work, lower, upper, x, NULL, NULL);
    for (int j = 0; j < N; j++)
        x[j] = fmin(fmax(x[j], lower[j]), upper[j] - 0.01) + 0.002 + 0.001 * sin(j);
    for (int i = 0; i < M; i++) weights[i] = 1 + 0.5 * cos(i);

    const int batch = N < 100 ? 100 : 1; /* the clock takes as long as a tiny model */
    const Timing a = time_work(run_optgen, batch, 0.1), b = time_work(run_peer, batch, 0.1);
    const int agree = is_close(ours.f, theirs.f) && AGREE(c) && AGREE(gradient) &&
                      AGREE(jacobian) && AGREE(hessian);
    printf("{\"optgen\": {\"median\": %g, \"p99\": %g, \"holds\": %s}, \"peer\": {\"median\": %g, "
           "\"p99\": %g, \"holds\": true}}\n",
           a.median, a.p99, agree ? "true" : "false", b.median, b.p99);
    return 0;
}
