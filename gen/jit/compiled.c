/* Compiling with the system's compiler. */
#include "jit/load.h"

#include "jit/cache.h"

#include <dlfcn.h>

static Loaded load(const Plan *plan, Hosted hosted, bool has_method) {
    const double began = seconds_now();
    void *library = cached_library(&hosted.code);
    Loaded loaded = {.problem = bind_problem(plan, &hosted, dlsym, library),
                     .compile_seconds = seconds_now() - began};
    if (has_method)
        bind_function(plan->model->ctx, &loaded.solve, dlsym, library, "og_hosted_solve");
    return loaded;
}

Loaded load_compiled(const Solver *solver) {
    return load(solver->plan, write_hosted_solver(solver), true);
}
Loaded load_compiled_functions(const Plan *plan) {
    return load(plan, write_hosted_functions(plan), false);
}
