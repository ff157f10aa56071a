/* The method comes from the runtime library, unless the system's compiler has specialised it. */
#include "jit/run.h"

Loaded load_solver(const Solver *solver, bool uses_cc) {
    if (uses_cc) return load_compiled(solver);
    Loaded loaded = load_in_process(solver->plan);
    loaded.solve = solver->method->solve;
    return loaded;
}

og_answer new_answer(const Solver *solver) {
    Context *ctx = solver->model->ctx;
    const int n = solver->smooth->variables.count, m = solver->smooth->constraints.count;
    return (og_answer){NEW_ARRAY(ctx, double, n), NEW_ARRAY(ctx, double, m),
                       NEW_ARRAY(ctx, double, n), .start = OG_COLD, .culprit = -1};
}

int iteration_limit(const Solver *solver, int wished) {
    return wished < 0 ? solver->max_iterations : wished;
}
