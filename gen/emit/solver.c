/* Puts N.c together: the model's tables and functions, the method, and the public functions. */
#include "emit/solver.h"

#include "emit/header.h"
#include "emit/precision.h"
#include "emit/reserved.h"
#include "emit/specialise.h"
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
    if (is_listed("sem mtx cnd aio atomic inotify fanotify ", name, strlen(name)))
        warn(ctx, NOWHERE,
             "the C library has a function %s_init too; --name gives the solver another prefix",
             name);
    return needs_prefix ? format(ctx, "model_%s", name) : name;
}

/* A plan's functions, and its place in the workspace. */
typedef struct {
    const Plan *plan;
    const char *prefix;
    const Namer *avoided; /* by the fields of og_problem, where that is spliced in */
    int reals_at;
} Part;

/* The initialisers of og_model under `owner`, or else of the rest of og_problem. */
static void add_initialisers(Writer *w, Text *out, Part part, const char *owner) {
    EACH (Field, field, part.plan->described.fields) {
        if ((strncmp(field->path, "model.", strlen("model.")) == 0) != (owner != NULL)) continue;
        const char *path = field->path + (owner ? strlen("model.") : 0);
        text_printf(out, "        %s.%s = ", owner ? owner : "",
                    spliced_name(w->ctx, path, part.avoided));
        if (field->kind == FIELD_NUMBER) {
            text_printf(out, "%d,\n", field->value);
            continue;
        }
        const TableName table = field->kind == FIELD_INTS
                                    ? int_table(&w->tables, path, field->table, field->value)
                                    : real_table(&w->tables, path, field->table, field->value);
        text_printf(out, "%s%s,\n", strcmp(table.array, "ints") == 0 ? "work->" : "",
                    table_pointer(w->ctx, table));
    }
    if (!owner) return;
    text_printf(out,
                "        %s.ints = work->ints,\n        %s.reals = work->%s,\n        %s.prepare = "
                "%s_limits,\n",
                owner, owner, table_pointer(w->ctx, (TableName){"reals", part.reals_at}), owner,
                part.prefix);
    for (const char *const *name = FILES("values", "first", "second");
         *name && part.plan->has_derivatives; name++)
        text_printf(out, "        %s.%s = %s_%s,\n", owner, *name, part.prefix, *name);
}

static const char *problem_initialisers(Writer *w, Part part, bool has_public_model) {
    Text out = {.ctx = w->ctx};
    if (has_public_model) text_add(&out, "        .model = og_describe_model(work),\n");
    else add_initialisers(w, &out, part, ".model");
    add_initialisers(w, &out, part, NULL);
    return out.bytes;
}

/* A compiler may keep any node of a kernel on the stack. */
static size_t kernel_stack(const Plan *plan) {
    int nodes = 0;
    EACH (Kernel, kernel, plan->prepare.kernels) nodes = max_int(nodes, kernel->graph.nodes.count);
    EACH (Kernel, kernel, plan->program.kernels) nodes = max_int(nodes, kernel->graph.nodes.count);
    return (size_t)nodes * sizeof(double);
}

/* The workspace has each part's own memory, scratch for the public functions, the method's memory,
 * and that for sensitivities. */
typedef struct {
    Part public, solved, sensed;
    size_t spare_at;
    og_pool method_at, sensed_at;
    Footprint footprint;
} Layout;

static size_t whole_vectors(size_t count) { return (count + 3) / 4 * 4; }

static void lay_out_parts(Layout *l, const Solver *solver) {
    Part *const parts[] = {&l->public, &l->solved, &l->sensed};
    size_t stack = 0;
    for (int k = 0; k < COUNT_OF(parts); k++) {
        if (!parts[k]->plan || (k == 1 && l->solved.plan == l->public.plan)) continue;
        parts[k]->reals_at = (int)l->spare_at;
        l->spare_at += whole_vectors((size_t)parts[k]->plan->offset[ARRAY_COUNT]);
        if (kernel_stack(parts[k]->plan) > stack) stack = kernel_stack(parts[k]->plan);
    }
    l->footprint.stack =
        ((size_t)solver->method->stack + (solver->sensed ? 2000 : 0) + stack + 255) / 256 * 256;
}

static void lay_out_methods(Layout *l, const Solver *solver, int table_ints) {
    const int *size = l->public.plan->size;
    const size_t spare = whole_vectors(
        (size_t)max_int(size[ARRAY_ROW], size[ARRAY_JACOBIAN] + size[ARRAY_GRADIENT]));
    l->method_at = (og_pool){NULL, NULL, l->spare_at + (solver->method->keeps_memory ? spare : 0),
                             (size_t)table_ints};
    l->sensed_at = (og_pool){NULL, NULL, l->method_at.real_count + solver->need.real_count,
                             l->method_at.int_count + solver->need.int_count};
    if (l->sensed_at.real_count < l->spare_at + spare)
        l->sensed_at.real_count = l->spare_at + spare;
    l->footprint.reals = l->sensed_at.real_count + solver->sensed_need.real_count + 4;
    l->footprint.ints = l->sensed_at.int_count + solver->sensed_need.int_count + 1;
    l->footprint.answer =
        2 * (size_t)solver->smooth->variables.count + (size_t)solver->smooth->constraints.count + 1;
    if (solver->sensed)
        l->footprint.reals +=
            whole_vectors((size_t)solver->model->inputs.count) + whole_vectors(l->footprint.answer);
}

static const char *interface_constants(const Solver *solver, const SolverRequest *request,
                                       const Layout *l, TableName defaults) {
    Text out = {.ctx = solver->model->ctx};
    text_printf(&out,
                "enum {\n    OG_VARIABLES = %d, /* with those that stand for kinks */\n    "
                "OG_CONSTRAINTS = %d,\n"
                "    OG_SOLVED_AT = %d, /* places in the workspace */\n    OG_SPARE_AT = %zu,\n    "
                "OG_METHOD_REALS = %zu,\n    OG_METHOD_INTS = %zu,\n"
                "    OG_SENSED_REALS = %zu,\n    OG_SENSED_INTS = %zu,\n"
                "    OG_LIMITS_AT = %d,\n    OG_HAS_SHARED = %d,\n    OG_MAX_ITERATIONS = %d\n};\n",
                solver->smooth->variables.count, solver->smooth->constraints.count,
                l->solved.reals_at, l->spare_at, l->method_at.real_count, l->method_at.int_count,
                l->sensed_at.real_count, l->sensed_at.int_count,
                l->public.plan->offset[ARRAY_LIMIT], l->public.plan->program.shared.count > 0,
                request->max_iterations);
    text_printf(&out, "#define OG_TOLERANCE %s\n", number_string(out.ctx, request->tolerance));
    text_printf(&out, "#define OG_DEFAULT_INPUTS %s\n#define OG_METHOD(part) og_%s_##part\n",
                defaults.array, solver->method->symbol);
    return out.bytes;
}

static const char *write_functions(Writer *w, const Layout *l) {
    Text out = {.ctx = w->ctx};
    write_model_functions(w, &out, "static ", l->public.prefix);
    if (l->solved.plan != l->public.plan) {
        text_add(&out, l->solved.plan->has_derivatives
                           ? "\n/* ## The same as it is rewritten for the method */\n"
                           : "\n/* ## The parameters of the quadratic program */\n");
        writer_switch(w, l->solved.plan);
        write_model_functions(w, &out, "static ", l->solved.prefix);
    }
    if (l->sensed.plan) {
        text_add(&out, "\n/* ## The same with the inputs as variables, for sensitivities */\n");
        writer_switch(w, l->sensed.plan);
        write_model_functions(w, &out, "static ", l->sensed.prefix);
    }
    return out.bytes;
}

/* Returns the method's code, which follows the model's. */
static const char *write_opening(Text *out, const Writer *w, const Solver *solver,
                                 const SolverRequest *request, const Layout *l) {
    text_add(out,
             file_heading(
                 solver->model,
                 request->links_runtime
                     ? "The model's tables and derivatives, then the public functions. The method "
                       "is in the runtime library."
                     : "In order: common ground, the model's tables and derivatives, linear "
                       "algebra, the method with its "
                       "derivation, and the public functions. Comments are Markdown with TeX."));
    text_printf(out, "#include \"%s.h\"\n\n", request->name);
    if (request->links_runtime) {
        text_printf(out, "#include <optgen/%s.h>\n#include <optgen/packed.h>\n%s",
                    solver->classical ? "classical"
                    : solver->network ? "network"
                                      : solver->method->symbol,
                    solver->sensed ? "#include <optgen/sensitivity.h>\n" : "");
        if (l->public.plan->size[ARRAY_NORMALS]) text_add(out, "#include <optgen/normal.h>\n");
        if (solver->has_ranges) text_add(out, "#include <optgen/ranging.h>\n");
        return "";
    }
    const Specialised parts =
        specialise(solver, (const Plan *[]){l->public.plan, l->solved.plan, l->sensed.plan, NULL},
                   w->names.outer);
    Splicer packed = {{.ctx = w->ctx}, w->names.outer};
    if (w->tables.int_count) splice_files(&packed, FILES("runtime/packed.h"));
    text_printf(out, "%s%s", parts.opening.bytes, text_string(&packed.out));
    return parts.method.bytes;
}

/* Where inputs change the matrices nothing can be computed ahead, and zeroed memory is a start. */
static bool precomputes(const Solver *solver) {
    return solver->method->init && !solver->plan->described.problem.qp.matrix_parameters;
}

SolverFiles write_solver(const Solver *solver, const SolverRequest *request) {
    Model *model = solver->model;
    Context *ctx = model->ctx;
    const bool solves_public = solver->plan->has_derivatives && solver->smooth == model;
    Namer public = {.ctx = ctx};
    reserve_public_names(&public, "templates/interface/solver.h", request->name);
    const Namer *avoided = request->links_runtime ? NULL : &public;
    Layout l = {{solves_public ? solver->plan : plan_derivatives(model), "og_compute", avoided},
                {solver->plan, "og_solved", avoided},
                {solver->sensed, "og_sensed", avoided}};
    lay_out_parts(&l, solver);
    Writer *w = writer_new(l.public.plan, false, &public);
    const char *functions = write_functions(w, &l);
    Text model_fields = {.ctx = ctx}, unpacking = {.ctx = ctx};
    add_initialisers(w, &model_fields, l.public, "");
    const char *problem_fields = problem_initialisers(w, l.solved, solves_public);
    const char *sensed_fields = solver->sensed ? problem_initialisers(w, l.sensed, false) : "";
    const TableName defaults =
        real_table(&w->tables, "default_inputs", model->inputs.items, model->inputs.count);
    write_unpacking(&w->tables, &unpacking);
    lay_out_methods(&l, solver, w->tables.int_count);

    SolverFiles files = {{.ctx = ctx}, {.ctx = ctx}, {.ctx = ctx}};
    Text *out = &files.source;
    const char *method = write_opening(out, w, solver, request, &l);
    text_add(out, "\n/* # The model */\n\n");
    write_static_tables(&w->tables, out);
    text_printf(out, "%s%s\n", functions, method);
    const Region regions[] = {{"needs", ""},
                              {"constants", interface_constants(solver, request, &l, defaults)},
                              {"model", model_fields.bytes},
                              {"problem", problem_fields},
                              {"sensed", sensed_fields},
                              {"unpacking", text_string(&unpacking)},
                              {"initialising", precomputes(solver) ? NULL : ""},
                              {"search", bounds_objective(solver) ? NULL : ""},
                              {"error", bounds_error(solver) ? NULL : ""},
                              {"logarithm", solver->has_log_objective ? NULL : ""},
                              {"linked", request->links_runtime ? NULL : ""},
                              {NULL, NULL}};
    fill_template(out, "templates/interface/solver.c", request->name, regions);
    fill_template(out, "templates/interface/functions.c", request->name, regions);
    if (solver->sensed) fill_template(out, "templates/interface/rates.c", request->name, regions);
    if (solver->has_ranges)
        fill_template(out, "templates/interface/ranges.c", request->name, regions);
    write_header(&files.header, solver, l.public.plan, request, l.footprint);
    if (request->has_main) write_main(&files.main, solver, request);
    Text *const texts[] = {&files.header, &files.source, &files.main};
    for (int k = 0; k < COUNT_OF(texts); k++) settle_precision(texts[k], request->is_single);
    return files;
}
