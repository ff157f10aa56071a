/* The table of methods. A new method is a template and a row here. */
#ifndef OPTGEN_METHODS_H
#define OPTGEN_METHODS_H

#include "model/model.h"
#include "runtime/nlp.h"

typedef og_status MethodSolve(const og_problem *, const og_options *, og_pool, og_answer *);

typedef struct {
    const char *name, *title, *takes;
    const char *symbol; /* its functions are og_SYMBOL_solve and so on, declared in SYMBOL.h */
    const char *const *files; /* its template and the runtime that it needs, in order, to NULL */
    int max_iterations;
    void (*measure)(const og_problem *, og_pool *);
    MethodSolve *solve;
} Method;

extern const Method methods[];
extern const int method_count;

/* The method called `name`; an error if there is none. */
const Method *find_method(Context *ctx, const char *name);
/* `wanted`, or for NULL the best for the model; an error if that cannot take the model. */
const Method *choose_method(const Model *model, const Method *wanted, bool relaxes);

#endif
