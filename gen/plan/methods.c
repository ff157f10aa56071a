/* The methods, and the choice among them. */
#include "plan/methods.h"

#include "templates/nonlinear/ipm/ipm.h"

#include <string.h>

#define IPM "templates/nonlinear/ipm/"

static const char *const ipm_files[] = {"runtime/front.h",
                                        "runtime/front.c",
                                        "runtime/front_solve.c",
                                        "runtime/ldl.h",
                                        "runtime/ldl.c",
                                        "runtime/nlp.h",
                                        "runtime/nlp.c",
                                        "runtime/kkt.h",
                                        "runtime/kkt.c",
                                        IPM "ipm.h",
                                        IPM "state.h",
                                        IPM "measure.c",
                                        IPM "newton.c",
                                        IPM "filter.c",
                                        IPM "barrier.c",
                                        IPM "search.c",
                                        IPM "restore.c",
                                        IPM "saddle.c",
                                        IPM "start.c",
                                        IPM "evidence.c",
                                        IPM "verdict.c",
                                        IPM "iterate.c",
                                        IPM "attempts.c",
                                        IPM "ipm.c",
                                        NULL};

const Method methods[] = {
    {"ipm", "primal-dual interior point, with a filter line search", "any smooth model", "ipm",
     ipm_files, 3000, og_ipm_measure, og_ipm_solve},
};
const int method_count = COUNT_OF(methods);

const Method *find_method(Context *ctx, const char *name) {
    Text names = {.ctx = ctx};
    for (int i = 0; i < method_count; i++) {
        if (strcmp(methods[i].name, name) == 0) return &methods[i];
        text_printf(&names, "%s%s", i ? ", " : "", methods[i].name);
    }
    fail_command(ctx, "there is no method '%s'; the methods are: %s", name, text_string(&names));
}

const Method *choose_method(const Model *model, const Method *wanted, bool relaxes) {
    const Method *method = wanted ? wanted : &methods[0];
    for (int j = 0; j < model->variables.count && !relaxes; j++) {
        if (!model->variables.items[j].is_integer) continue;
        const Family *family = family_of(&model->variable_families, j);
        fail_with_note(model->ctx, family->place,
                       format(model->ctx, "'%s' is an integer variable, which '%s' cannot take",
                              family->name, method->name),
                       NOWHERE, "--relax solves the model with integrality ignored");
    }
    return method;
}
