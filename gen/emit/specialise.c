/* Picks the files that a solver needs, and gives each size that they read its value. */
#include "emit/specialise.h"

#include "emit/splice.h"
#include "runtime/front.h"

enum { VARIES = -1 };

static bool has_form(const Plan *const *plans, const Solver *solver, int form) {
    for (; *plans; plans++) {
        const bool factorises =
            *plans == solver->plan ? solver->factor != NULL : *plans == solver->sensed;
        if (factorises && (*plans)->described.problem.kkt.form == form) return true;
    }
    return false;
}

/* Each small size of front that is common gets kernels of its own. They are slow to compile. */
static void write_front_shapes(Text *out, const og_ldl_plan *plan) {
    int most[OG_LARGEST_KERNEL + 1] = {0}, count[OG_LARGEST_KERNEL + 1] = {0};
    for (int k = 0; k < plan->fronts; k++) {
        const int *shape = &plan->shape[4 * k];
        if (shape[1] > OG_LARGEST_KERNEL) continue;
        most[shape[1]] = max_int(most[shape[1]], shape[0]);
        count[shape[1]]++;
    }
    most[1] = 1; /* so that the list is never empty */
    text_add(out, "/* The (pivots, rows) of the small blocks in this model's KKT matrix. "
                  "*/\n#define OG_FRONT_SHAPES(X)");
    for (int size = 1, listed = 0; size <= OG_LARGEST_KERNEL; size++)
        if (size == 1 || count[size] > plan->fronts / 20)
            text_printf(out, "%s X(%d, %d)", ++listed == 8 ? " \\\n   " : "", most[size], size);
    text_add(out, "\n");
}

static int size_named(Context *ctx, const Plan *const *plans, const char *name) {
    if (ends_with(name, "_")) name = copy_string(ctx, name, strlen(name) - 1); /* see Splicer */
    int value = 0, found = 0;
    for (; *plans; plans++)
        EACH (Field, field, (*plans)->described.fields) {
            if (field->kind != FIELD_NUMBER || strcmp(strrchr(field->path, '.') + 1, name) != 0)
                continue;
            value = !found++ || value == field->value ? field->value : VARIES;
        }
    return value;
}

static void note_sizes(Context *ctx, StringSet *names, const char *code) {
    for (const char *at = strstr(code, "OG_SIZE("); at; at = strstr(at + 1, "OG_SIZE(")) {
        const char *name = strchr(at, ',') + 1;
        name += strspn(name, " \n\\");
        string_intern(ctx, names, name, strcspn(name, ")"));
    }
}

static void write_constants(Text *out, const Solver *solver, const Plan *const *plans,
                            const StringSet *sizes) {
    text_add(out,
             "#include <float.h>\n#include <math.h>\n#include <stddef.h>\n#include <string.h>\n\n"
             "/* The method's functions are private to this file, and its sizes are constants. One "
             "that\n * differs between two uses is -1 here. */\n"
             "#define OG_API static\n"
             "#ifdef __GNUC__ /* no model needs every one of them */\n"
             "#pragma GCC diagnostic ignored \"-Wunused-function\"\n#endif\n"
             "#define OG_SIZE(owner, name) (og_size_##name < 0 ? (owner)->name : "
             "(int)og_size_##name)\nenum {");
    EACH (const char *, name, sizes->strings)
        text_printf(out, "%s\n    og_size_%s = %d", name == sizes->strings.items ? "" : ",", *name,
                    size_named(out->ctx, plans, *name));
    text_add(out, "\n};\n");
    for (int form = 0; form < COUNT_OF(factor_names); form++)
        text_printf(out, "#define OG_WITH_%s %d\n", upper_case(out->ctx, factor_names[form]),
                    has_form(plans, solver, form));
    if (has_form(plans, solver, OG_FRONTS))
        write_front_shapes(out, &solver->plan->described.problem.kkt.fronts);
}

Specialised specialise(const Solver *solver, const Plan *const *plans, const Namer *avoided) {
    Context *ctx = solver->model->ctx;
    Splicer common = {{.ctx = ctx}, avoided}, method = common;
    splice_files(&common, FILES("runtime/base.h", "runtime/lanes.h", "runtime/model.h",
                                "runtime/prepare.c", "runtime/chain.c"));
    if (plans[0]->size[ARRAY_NORMALS]) splice_files(&common, probability_files);
    splice_files(&method, FILES("runtime/ldl.h", "runtime/factor.h", "runtime/problem.h",
                                "runtime/dense.h"));
    bool factorises = false;
    for (int form = 0; form < COUNT_OF(factor_files); form++) {
        if (has_form(plans, solver, form)) splice_files(&method, factor_files[form]);
        factorises |= has_form(plans, solver, form);
    }
    if (factorises) splice_files(&method, FILES("runtime/factor.c"));
    for (int k = 0; k < COUNT_OF(solver->method->files) && solver->method->files[k]; k++)
        splice_files(&method, solver->method->files[k]);
    if (solver->has_ranges && plans[1])
        splice_files(&method, FILES("templates/linear/simplex/ranging.h",
                                    "templates/linear/simplex/ranging.c"));
    if (solver->sensed && plans[1])
        splice_files(&method,
                     FILES("runtime/kkt.h", "runtime/kkt.c", "templates/sensitivity/sensitivity.h",
                           "templates/sensitivity/sensitivity.c"));
    StringSet sizes = {0};
    note_sizes(ctx, &sizes, common.out.bytes);
    note_sizes(ctx, &sizes, method.out.bytes);
    Specialised result = {{.ctx = ctx}, method.out};
    write_constants(&result.opening, solver, plans, &sizes);
    text_add(&result.opening, common.out.bytes);
    return result;
}
