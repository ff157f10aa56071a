/* Puts N.c together: the model's tables and functions, the method, and the public functions. */
#include "emit/solver.h"

#include "emit/header.h"
#include "emit/splice.h"
#include "emit/writer.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

const char *solver_name(Context *ctx, const char *wish) {
    char *name = copy_string(ctx, wish, strlen(wish));
    for (char *c = name; *c; c++)
        if (!is_identifier_byte(*c)) *c = '_';
    /* N.h must not hide a header that N.c includes, and og_ is the runtime's prefix. */
    static const char *const taken[] = {"og",     "float",  "math",  "stddef",   "string",
                                        "stdio",  "stdlib", "time",  "features", "strings",
                                        "alloca", "endian", "stdarg"};
    bool needs_prefix = !isalpha((unsigned char)*name) || strncasecmp(name, "og_", 3) == 0;
    for (int i = 0; i < COUNT_OF(taken); i++) needs_prefix |= strcasecmp(name, taken[i]) == 0;
    return needs_prefix ? format(ctx, "model_%s", name) : name;
}

/* The initialisers of og_model, or of the rest of og_problem. */
static const char *initialisers(Writer *w, bool of_model) {
    Text out = {.ctx = w->ctx};
    EACH (Field, field, w->plan->fields) {
        if ((strncmp(field->path, "model.", strlen("model.")) == 0) != of_model) continue;
        const char *path = field->path + (of_model ? strlen("model.") : 0);
        if (!field->is_table) {
            text_printf(&out, "        .%s = %d,\n", path, field->value);
            continue;
        }
        const TableName table = int_table(&w->tables, path, field->table, field->value);
        text_printf(&out, "        .%s = %s%s,\n", path,
                    strcmp(table.array, "ints") == 0 ? "work->" : "", table_pointer(w->ctx, table));
    }
    if (of_model)
        text_add(&out,
                 "        .prepare = og_compute_limits,\n        .values = og_compute_values,\n"
                 "        .first = og_compute_first,\n        .second = og_compute_second,\n");
    return out.bytes;
}

static const char *interface_constants(const Writer *w, const SolverRequest *request,
                                       TableName defaults) {
    const Plan *plan = w->plan;
    Text out = {.ctx = w->ctx};
    text_printf(&out,
                "enum {\n    OG_MODEL_REALS = %d, /* the method's memory follows the model's */\n  "
                "  OG_MODEL_INTS = %d,\n"
                "    OG_LIMITS_AT = %d,\n    OG_HAS_SHARED = %d,\n    OG_MAX_ITERATIONS = %d\n};\n",
                w->tables.real_count, w->tables.int_count, plan->offset[ARRAY_LIMIT],
                plan->program.shared.count > 0, request->max_iterations);
    text_printf(&out, "#define OG_TOLERANCE %s\n", number_string(w->ctx, request->tolerance));
    text_printf(&out, "#define OG_DEFAULT_INPUTS %s\n#define OG_SOLVE og_%s_solve\n",
                defaults.array, plan->method->symbol);
    if (request->links_runtime)
        text_printf(&out, "#define OG_MEASURE og_%s_measure\n", plan->method->symbol);
    return out.bytes;
}

static void write_opening(Text *out, const Writer *w, const SolverRequest *request,
                          const Namer *public) {
    const Method *method = w->plan->method;
    text_add(out,
             file_heading(
                 w->plan->model,
                 request->links_runtime
                     ? "The model's tables and derivatives, then the public functions. The method "
                       "is in the runtime library."
                     : "In order: common ground, the model's tables and derivatives, linear "
                       "algebra, the method with its "
                       "derivation, and the public functions. Comments are Markdown with TeX."));
    text_printf(out, "#include \"%s.h\"\n\n", request->name);
    if (request->links_runtime) {
        text_printf(out, "#include <optgen/%s.h>\n#include <optgen/packed.h>\n", method->symbol);
        return;
    }
    write_specialisation(out, w->plan);
    splice_files(out, model_support_files, public);
    if (w->tables.int_count) splice_files(out, (const char *[]){"runtime/packed.h", NULL}, public);
}

SolverFiles write_solver(const Plan *plan, const SolverRequest *request) {
    const Model *model = plan->model;
    Context *ctx = model->ctx;
    SolverFiles files = {{.ctx = ctx}, {.ctx = ctx}, {.ctx = ctx}};
    Namer public = {.ctx = ctx};
    reserve_public_names(&public, "templates/interface/solver.h", request->name);
    Writer *w = writer_new(plan, false, &public);
    Text functions = {.ctx = ctx}, unpacking = {.ctx = ctx};
    write_model_functions(w, &functions, "static ");
    const char *model_fields = initialisers(w, true), *problem_fields = initialisers(w, false);
    const TableName defaults =
        real_table(&w->tables, "default_inputs", model->inputs.items, model->inputs.count);
    write_unpacking(&w->tables, &unpacking);

    Text *out = &files.source;
    write_opening(out, w, request, &public);
    text_add(out, "\n/* # The model */\n\n");
    write_static_tables(&w->tables, out);
    text_add(out, functions.bytes);
    if (!request->links_runtime) splice_files(out, plan->method->files, &public);
    text_add(out, "\n");
    const Region regions[] = {{"needs", ""},
                              {"constants", interface_constants(w, request, defaults)},
                              {"model", model_fields},
                              {"problem", problem_fields},
                              {"unpacking", text_string(&unpacking)},
                              {"linked", request->links_runtime ? NULL : ""},
                              {NULL, NULL}};
    fill_template(out, "templates/interface/solver.c", request->name, regions);

    const og_pool workspace = {NULL, NULL, plan->need.real_count + (size_t)w->tables.real_count,
                               plan->need.int_count + (size_t)w->tables.int_count};
    write_header(&files.header, plan, request, workspace);
    if (request->has_main) write_main(&files.main, plan, request);
    return files;
}
