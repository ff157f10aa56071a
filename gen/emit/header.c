/* Structures with the model's names and shapes, an example of their use, and lists of members. */
#include "emit/header.h"

#include "emit/reserved.h"
#include "emit/spelling.h"
#include "emit/splice.h"
#include "support/plural.h"

#include <math.h>

const char *file_heading(const Model *model, const char *more) {
    Text out = {.ctx = model->ctx};
    const char *file = base_name(source_position(model->ctx, model->beginning).source->name);
    add_comment(
        &out, 0,
        format(model->ctx,
               "%s" OPTGEN_VERSION " from %s. Edit the model, not this file.\n"
               "This code is yours, without conditions (SPDX-License-Identifier: MIT-0).%s%s",
               &GENERATED_MARK[sizeof "/*"], file, *more ? "\n\n" : "", more));
    return out.bytes;
}

/* `[3][4]` for a product of sets, `[7]` for any other; or with `first`, `[0][0]`. */
static void add_shape(Text *out, const Set *domain, bool first) {
    if (domain->kind != SET_PRODUCT) text_printf(out, "[%d]", first ? 0 : (int)domain->size);
    else
        EACH (Set *, factor, domain->factors) add_shape(out, *factor, first);
}

static const char *shape_of(Text *scratch, const Set *domain, bool first) {
    scratch->length = 0;
    text_add(scratch, "");
    add_shape(scratch, domain, first);
    return scratch->bytes;
}

typedef struct {
    const char *declarations;
    const char *example; /* a member of the first field, or NULL */
    bool has_unions;
} Fields;

/* Where a program has the name as a macro, the field has another. */
static void add_guarded_field(Text *out, Namer *names, const char *name, const char *shape) {
    text_printf(out, "#ifdef %s\n    double %s%s;\n#else\n    double %s%s;\n#endif\n", name,
                claim_name(names, format(out->ctx, "%s_", name)), shape, name, shape);
}

static Fields fields_for(const Model *model, const char *solver, const Namer *taken,
                         const Families *families, bool is_documented, bool may_be_empty) {
    static const char *const own[] = {"objective", "duals", "reduced_costs", "iterations",
                                      "culprit"};
    Context *ctx = model->ctx;
    Namer names = {.ctx = ctx, .outer = taken};
    for (int i = 0; i < COUNT_OF(own) && families == &model->variable_families; i++)
        reserve_name(&names, own[i]);
    /* First names come first, so that none depends on a second one. */
    const char **first = NEW_ARRAY(ctx, const char *, families->count);
    for (int f = 0; f < families->count; f++)
        if (families->items[f].count) first[f] = claim_name(&names, families->items[f].name);
    Fields fields = {0};
    Text out = {.ctx = ctx}, shape = {.ctx = ctx};
    for (int f = 0; f < families->count; f++) {
        const Family *family = &families->items[f];
        if (!family->count) continue;
        const bool is_spelt = strcmp(spelt_out(ctx, family->name), family->name) != 0;
        const char *name = is_spelt ? claim_local(&names, family->name) : first[f],
                   *sizes = shape_of(&shape, family->domain, false);
        if (is_documented) add_comment(&out, 4, statement_text(model, family, 160));
        if (is_spelt)
            text_printf(&out, "    %s_EITHER(%s%s, %s%s);\n", upper_case(ctx, solver), name, sizes,
                        first[f], sizes);
        else if (may_be_macro(name)) add_guarded_field(&out, &names, name, sizes);
        else text_printf(&out, "    double %s%s;\n", name, sizes);
        fields.has_unions |= is_spelt;
        if (!fields.example)
            fields.example = format(ctx, "%s%s", name, shape_of(&shape, family->domain, true));
    }
    fields.declarations = out.length || may_be_empty
                              ? text_string(&out)
                              : "    double unused; /* C has no empty structures */\n";
    return fields;
}

static const char *introduction(const Solver *solver, const SolverRequest *request,
                                Footprint footprint, const char *input, const char *variable) {
    const Model *model = solver->model;
    const char *n = request->name;
    Text out = {.ctx = model->ctx};
    text_printf(&out,
                "    #include \"%s.h\"\n\n    static %s_workspace work;\n    %s_inputs in;\n    "
                "%s_solution out;\n\n    %s_init(&work, &in);\n",
                n, n, n, n, n);
    if (input)
        text_printf(&out, "    in.%s = %g;\n", input,
                    isfinite(model->inputs.items[0]) ? model->inputs.items[0] : 1);
    text_printf(&out, "    if (%s_solve(&work, &in, &out) == %s_OPTIMAL)\n        use(out.%s);\n\n",
                n, upper_case(model->ctx, n), variable ? variable : "objective");
    text_printf(&out, "Compile %s.c as C99, best with -O2 -march=native, and link with %s-lm.\n\n",
                n, request->links_runtime ? "-loptgen " : "");
    text_printf(&out, "Model: %s; %d variables, %d constraints, %d inputs\n", class_of(solver),
                model->variables.count, model->constraints.count, model->inputs.count);
    if (solver->smooth->logic_sources.count)
        text_printf(&out, "Logic: rewritten as %s\n",
                    counted(out.ctx, solver->smooth->logic_sources.count, "linear constraint"));
    if (solver->smooth->kink_variables)
        text_printf(&out, "Kinks: abs, max and min are rewritten, with %s\n",
                    counted(out.ctx, solver->smooth->kink_variables, "more variable"));
    text_printf(&out, "Method: %s (%s)\nWhy: %s\n", solver->method->name, solver->method->title,
                solver->reason);
    if (solver->factor) text_printf(&out, "KKT: %s\n", solver->factor);
    const size_t bytes = (request->is_single ? 4 : 8) * (footprint.reals + footprint.answer) +
                         4 * footprint.ints + 32;
    text_printf(&out,
                "Workspace: %zu kB, in %s precision\nStack: at most %zu bytes when optimised, "
                "besides libm's",
                (bytes + 999) / 1000, request->is_single ? "single" : "double", footprint.stack);
    return out.bytes;
}

void write_header(Text *out, const Solver *solver, const Plan *public, const SolverRequest *request,
                  Footprint footprint) {
    const Model *model = solver->model;
    const char *upper = upper_case(model->ctx, request->name);
    const struct {
        const char *name;
        size_t value;
    } sizes[] = {{"VARIABLES", (size_t)model->variables.count},
                 {"CONSTRAINTS", (size_t)model->constraints.count},
                 {"INPUTS", (size_t)model->inputs.count},
                 {"JACOBIAN_ENTRIES", (size_t) public->sparsity.jacobian.count},
                 {"HESSIAN_ENTRIES", (size_t) public->sparsity.hessian.count},
                 {"WORKSPACE_REALS", footprint.reals},
                 {"WORKSPACE_INTS", footprint.ints},
                 {"WORKSPACE_ANSWER", footprint.answer},
                 {"STACK_BYTES", footprint.stack}};
    Text constants = {.ctx = model->ctx};
    for (int i = 0; i < COUNT_OF(sizes); i++) {
        if (sizes[i].value > INT32_MAX)
            fail(model->ctx, model->beginning,
                 "the solver needs a workspace of more than 2^31 numbers");
        text_printf(&constants, "    %s_%s = %zu%s\n", upper, sizes[i].name, sizes[i].value,
                    i + 1 < COUNT_OF(sizes) ? "," : "");
    }
    Namer taken = {.ctx = model->ctx};
    reserve_public_names(&taken, "templates/interface/solver.h", request->name);
    if (bounds_objective(solver)) reserve_name(&taken, "objective_bound");
    if (bounds_error(solver)) reserve_name(&taken, "error_bound");
    const Fields inputs =
        fields_for(model, request->name, &taken, &model->input_families, true, false);
    const Fields variables =
        fields_for(model, request->name, &taken, &model->variable_families, true, true);
    const Fields duals =
        fields_for(model, request->name, &taken, &model->constraint_families, true, false);
    const Region regions[] = {
        {"head", file_heading(model, introduction(solver, request, footprint, inputs.example,
                                                  variables.example))},
        {"sizes", constants.bytes},
        {"unions", inputs.has_unions || variables.has_unions || duals.has_unions ? NULL : ""},
        {"inputs", inputs.declarations},
        {"point", fields_for(model, request->name, &taken, &model->variable_families, false, false)
                      .declarations},
        {"duals", duals.declarations},
        {"variables", variables.declarations},
        {"search", bounds_objective(solver) ? NULL : ""},
        {"error", bounds_error(solver) ? NULL : ""},
        {"rates", solver->sensed ? NULL : ""},
        {"ranges", solver->has_ranges ? NULL : ""},
        {NULL, NULL}};
    fill_template(out, "templates/interface/solver.h", request->name, regions);
}

static void add_member_list(Text *out, const Model *model, const char *list,
                            const Families *families) {
    Text name = {.ctx = model->ctx};
    text_printf(out, "static const char *const %s[] = {", list);
    size_t line = 0;
    EACH (Family, family, *families)
        for (int member = 0; member < family->count; member++) {
            const bool breaks = !line || out->length - line > 72;
            text_add(out, breaks ? "\n    " : " ");
            if (breaks) line = out->length;
            name.length = 0;
            add_member_name(&name, model, family, member);
            add_c_string(out, name.bytes);
            text_add(out, ",");
        }
    text_add(out, line ? " NULL};\n" : "NULL};\n");
}

void write_main(Text *out, const Solver *solver, const SolverRequest *request) {
    const Model *model = solver->model;
    const char *n = request->name;
    Text names = {.ctx = model->ctx};
    add_member_list(&names, model, "input_names", &model->input_families);
    add_member_list(&names, model, "variable_names", &model->variable_families);
    add_member_list(&names, model, "constraint_names", &model->constraint_families);
    text_printf(&names,
                "static const char method[] = \"%s\", model_class[] = \"%s\";\nenum { "
                "HAS_OBJECTIVE = %d };\n",
                solver->method->name, class_of(solver), model->has_objective);
    const char *how = format(model->ctx, "    cc -O2 %s_main.c %s.c %s-lm -o %s && ./%s --help", n,
                             n, request->links_runtime ? "-loptgen " : "", n, n);
    const Region regions[] = {{"head", file_heading(model, how)},
                              {"names", names.bytes},
                              {"search", bounds_objective(solver) ? NULL : ""},
                              {"error", bounds_error(solver) ? NULL : ""},
                              {"rates", solver->sensed ? NULL : ""},
                              {"ranges", solver->has_ranges ? NULL : ""},
                              {NULL, NULL}};
    fill_template(out, "templates/interface/main.c", n, regions);
}
