/* Fills the module's template with the model's names and shapes. */
#include "emit/python.h"

#include "emit/splice.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

static const char keywords[] =
    " False None True and as assert async await break class continue def del elif else except"
    " finally for from global if import in is lambda nonlocal not or pass raise return try while"
    " with yield ";

/* A field or a parameter with one of these names would hide what the template means by it. */
static const char template_words[] =
    " self locals np str tuple Array Status Point Duals status objective duals reduced_costs"
    " iterations culprit objective_bound error_bound ";

/* A module with one of these names would hide one that it or NumPy imports, or be hidden by it. */
static const char imported_modules[] =
    " abc array ast bisect builtins codecs collections contextlib contextvars copy copyreg ctypes"
    " dataclasses datetime dis encodings enum errno fnmatch functools gc glob grp importlib inspect"
    " io ipaddress itertools keyword linecache marshal ntpath numbers numpy opcode operator os"
    " pathlib pickle platform posix posixpath pwd random re reprlib secrets select signal site stat"
    " struct sys textwrap threading token tokenize types typing urllib warnings weakref ";

static bool is_among(Context *ctx, const char *word, const char *words) {
    return strstr(words, format(ctx, " %s ", word)) != NULL;
}

const char *module_name(Context *ctx, const char *name) {
    const bool is_taken = is_among(ctx, name, keywords) || is_among(ctx, name, imported_modules);
    return is_taken ? format(ctx, "model_%s", name) : name;
}

/* The same shape as in C: the sizes of a product's factors, or of any other set. */
static void add_sizes(Context *ctx, Ints *sizes, const Set *domain) {
    if (domain->kind != SET_PRODUCT) PUSH(ctx, *sizes, (int)domain->size);
    else
        EACH (Set *, factor, domain->factors) add_sizes(ctx, sizes, *factor);
}

static const char *as_tuple(Context *ctx, Ints sizes) {
    Text out = {.ctx = ctx};
    for (int k = 0; k < sizes.count; k++) text_printf(&out, "%s%d", k ? ", " : "", sizes.items[k]);
    return format(ctx, "(%s%s)", text_string(&out), sizes.count == 1 ? "," : "");
}

/* One line of comment, with nothing that could end it. */
static void add_remark(Text *out, const char *opening, const char *remark) {
    text_add(out, opening);
    add_comment_text(out, remark);
    while (out->bytes[out->length - 1] == ' ') out->length--;
    text_add(out, "\n");
}

static bool has_default(const Model *model, const Family *input) {
    for (int k = 0; k < input->count; k++)
        if (isnan(model->inputs.items[input->first + k])) return false;
    return true;
}

/* The ways in which the module lists one structure's fields. The last two are for inputs. */
typedef struct {
    Text attributes, shapes, parameters, changes;
} Fields;

static void add_field(Fields *f, const Model *model, const Family *family, const char *name,
                      bool is_required) {
    Context *ctx = model->ctx;
    Ints sizes = {0};
    add_sizes(ctx, &sizes, family->domain);
    add_remark(&f->attributes, "    #: ", source_excerpt(ctx, family->place, 72));
    /* Every class has the method `mro`, which a dataclass would take for the field's default. */
    text_printf(&f->attributes, "    %s: %s%s\n", name, sizes.count ? "Array" : "float",
                strcmp(name, "mro") == 0 ? " = __import__(\"dataclasses\").field()" : "");
    text_printf(&f->shapes, "        \"%s\": %s,\n", name, as_tuple(ctx, sizes));
    const char *star = f->parameters.length ? "" : "        *,\n", *optional = " | None = None";
    text_printf(&f->parameters, "%s        %s: ArrayLike%s,\n", star, name,
                is_required ? "" : optional);
    text_printf(&f->changes, "%s        %s: ArrayLike%s,\n", star, name, optional);
}

static Fields fields_for(const Model *model, const Families *families) {
    Context *ctx = model->ctx;
    Fields f = {{.ctx = ctx}, {.ctx = ctx}, {.ctx = ctx}, {.ctx = ctx}};
    Namer names = {.ctx = ctx};
    for (const char *word = template_words + 1; *word; word = strchr(word, ' ') + 1)
        reserve_name(&names, copy_string(ctx, word, strcspn(word, " "))); /* for `error-bound` */
    EACH (Family, family, *families) {
        if (!family->count) continue;
        const bool is_taken =
            is_among(ctx, family->name, keywords) || is_among(ctx, family->name, template_words);
        add_field(&f, model, family,
                  claim_name(&names, format(ctx, "%s%s", family->name, is_taken ? "_" : "")),
                  families == &model->input_families && !has_default(model, family));
    }
    if (!f.shapes.length) {
        text_add(&f.attributes, "    # The model has none.\n");
        text_add(&f.shapes, "        # The model has none.\n");
    }
    return f;
}

static const char *heading(const Model *model, const char *name) {
    Text out = {.ctx = model->ctx};
    /* The file's name keeps off the first two lines, where Python looks for an encoding. */
    text_add(&out, PYTHON_MARK OPTGEN_VERSION
             ". Edit the model, not this file.\n"
             "# This code is yours, without conditions (SPDX-License-Identifier: MIT-0).\n");
    add_remark(&out,
               "# Model: ", base_name(source_position(model->ctx, model->beginning).source->name));
    text_printf(&out,
                "\"\"\"Calls the compiled solver, which it looks for in its own folder.\n\n"
                "import %s\n\nanswer = %s.Solver().solve()\nprint(answer.status, "
                "answer.objective)\n\"\"\"\n",
                name, name);
    return out.bytes;
}

static const char *constants(Context *ctx, const SolverRequest *request, uint64_t fingerprint) {
    return format(ctx,
                  "_NAME = \"%s\"\n"
                  "_COMPILE = f\"cc -O2 -shared -fPIC {_NAME}.c %s-lm -o lib{_NAME}.so\"\n"
                  "_FINGERPRINT = 0x%016" PRIX64 "\n"
                  "_Real: TypeAlias = np.%s\n_CReal: TypeAlias = ctypes.%s\n",
                  request->name, request->links_runtime ? "-loptgen " : "", fingerprint,
                  request->is_single ? "float32" : "float64",
                  request->is_single ? "c_float" : "c_double");
}

static const char *statuses(Context *ctx) {
    Text out = {.ctx = ctx};
    for (og_status status = OG_OPTIMAL; status < OG_RUNNING; status++)
        text_printf(&out, "    \"%s\",\n", og_status_name(status));
    return out.bytes;
}

Text write_python_module(const Solver *solver, const SolverRequest *request, SolverFiles *files) {
    const Model *model = solver->model;
    Context *ctx = model->ctx;
    /* Of all the code, since a library of an older model may well have the same sizes. */
    const uint64_t fingerprint = hash_bytes(files->header.bytes, files->header.length) ^
                                 hash_bytes(files->source.bytes, files->source.length);
    const Fields inputs = fields_for(model, &model->input_families),
                 variables = fields_for(model, &model->variable_families),
                 constraints = fields_for(model, &model->constraint_families);
    const Region regions[] = {
        {"needs", ""},
        {"fingerprint", format(ctx, "        0x%016" PRIX64 "ULL,\n", fingerprint)},
        {"head", heading(model, request->name)},
        {"constants", constants(ctx, request, fingerprint)},
        {"statuses", statuses(ctx)},
        {"inputs", inputs.attributes.bytes},
        {"variables", variables.attributes.bytes},
        {"constraints", constraints.attributes.bytes},
        {"input_shapes", inputs.shapes.bytes},
        {"variable_shapes", variables.shapes.bytes},
        {"constraint_shapes", constraints.shapes.bytes},
        {"parameters", text_string(&inputs.parameters)},
        {"changes", solver->sensed ? text_string(&inputs.changes) : ""},
        {"search", bounds_objective(solver) ? NULL : ""},
        {"error", bounds_error(solver) ? NULL : ""},
        {"rates", solver->sensed ? NULL : ""},
        {"ranges", solver->has_ranges ? NULL : ""},
        {NULL, NULL}};
    Text module = {.ctx = ctx};
    fill_template(&module, "templates/interface/module.py", request->name, regions);
    fill_template(&files->source, "templates/interface/layout.c", request->name, regions);
    return module;
}
