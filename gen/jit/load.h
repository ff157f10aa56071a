/* A plan turned into code that this process can call. It lives as long as the context. */
#ifndef OPTGEN_LOAD_H
#define OPTGEN_LOAD_H

#include "emit/hosted.h"

typedef struct {
    og_problem problem;
    MethodSolve *solve; /* NULL if only the model was compiled */
    double compile_seconds;
} Loaded;

/* libtcc compiles the model's functions. Not for several threads. */
Loaded load_in_process(const Plan *plan);
/* The system's compiler builds the whole specialised solver, or the cache has it. */
Loaded load_compiled(const Solver *solver);

/* The same for the model's functions alone. */
Loaded load_compiled_functions(const Plan *plan);

/* For both: the plan's problem, with the memory of `hosted` and the functions that `find` finds. */
typedef void *(*FindSymbol)(void *library, const char *name);
og_problem bind_problem(const Plan *plan, const Hosted *hosted, FindSymbol find, void *library);
/* Store the address of the function `name` in the function pointer at `pointer`. */
void bind_function(Context *ctx, void *pointer, FindSymbol find, void *library, const char *name);

#endif
