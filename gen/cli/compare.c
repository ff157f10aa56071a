/* `optgen solve --method a,b,c`: each method solves the same model, and one table has them all. */
#include "cli/solve.h"

#include "report/grid.h"
#include "support/output.h"

/* One slow method should not hold up the table. */
enum { USUAL_SECONDS = 10 };

typedef struct {
    Options options;
    Outcome outcome;
    const char *refusal; /* the diagnostic, if the method does not take the model */
} Entrant;
typedef LIST(Entrant) Entrants;

static Entrants run_all(Context *ctx, const Options *options, Model *model) {
    Entrants entrants = {0};
    EACH (const char *, name, options->compared) {
        Entrant e = {*options, {.model = model, .tolerance = options->tolerance}};
        e.options.wishes.method = *name;
        if (isinf(options->time_limit)) e.options.time_limit = USUAL_SECONDS;
        if (!try_to_solve(&e.outcome, &e.options)) e.refusal = ctx->message;
        PUSH(ctx, entrants, e);
        if (!e.refusal && e.outcome.status == OG_STOPPED && !e.outcome.is_out_of_time) break;
    }
    return entrants;
}

/* The diagnostic's own words, without its place and its notes. */
static const char *reason_of(Context *ctx, const char *diagnostic) {
    const char *mark = strstr(diagnostic, "error: "),
               *reason = mark ? mark + strlen("error: ") : diagnostic;
    return copy_string(ctx, reason, strcspn(reason, "\n"));
}

static void add_entrant_json(Json *json, Context *ctx, const Entrant *e) {
    const Outcome *o = &e->outcome;
    json_text(json, "method", e->options.wishes.method);
    json_text(json, "status", e->refusal ? "refused" : status_word(o));
    if (e->refusal || o->message)
        json_text(json, "message", e->refusal ? reason_of(ctx, e->refusal) : o->message);
    if (e->refusal) return;
    json_bool(json, "global", o->is_global);
    json_number(json, "objective", o->answer.objective);
    json_number(json, "iterations", o->answer.iterations);
    if (o->solver->plan->has_derivatives) add_evaluations(json, o->evaluations);
    json_number(json, "seconds", rint(o->seconds.solve * 1e9) / 1e9);
    json_by_member(json, "variables", o->model, &o->model->variable_families, o->answer.x);
}

static void print_comparison_json(Context *ctx, const Entrants *entrants) {
    Json json = json_begin(ctx);
    json_open(&json, "methods", '[');
    EACH (Entrant, e, *entrants) {
        json_open(&json, NULL, '{');
        add_entrant_json(&json, ctx, e);
        json_close(&json, '}');
    }
    json_close(&json, ']');
    json_end(&json);
}

static int shown_variables(const Model *model) {
    return model->variables.count <= 3 ? model->variables.count : 0;
}

static void add_entrant_row(Grid *grid, const Outcome *o) {
    Context *ctx = grid->ctx;
    const bool has_figures = exit_code_of(o) != EXIT_NO_ANSWER && has_point(o);
    const double counts[] = {o->evaluations.values, o->evaluations.gradients,
                             o->evaluations.hessians};
    grid_add(grid, o->solver->method->name);
    grid_add(grid, status_word(o));
    grid_add(grid, has_figures && o->model->has_objective
                       ? format(ctx, "%.9g", o->answer.objective + 0.0)
                       : "");
    for (int j = 0; j < shown_variables(o->model); j++)
        grid_add(grid, has_figures ? format(ctx, "%.7g", o->answer.x[j] + 0.0) : "");
    grid_add(grid, format(ctx, "%d", o->answer.iterations));
    for (int k = 0; k < COUNT_OF(counts); k++)
        grid_add(grid, o->solver->plan->has_derivatives ? format(ctx, "%.0f", counts[k]) : "");
    grid_add(grid, format(ctx, "%.3f", 1e3 * o->seconds.solve));
}

static void print_comparison_text(const Model *model, const Entrants *entrants,
                                  bool lists_refusals) {
    static const char *const before[] = {"method", "result", "objective"};
    static const char *const after[] = {"iterations", "values", "gradients", "Hessians", "ms"};
    Context *ctx = model->ctx;
    Grid grid = {.ctx = ctx};
    Text out = {.ctx = ctx}, refusals = {.ctx = ctx};
    for (int k = 0; k < COUNT_OF(before); k++) grid_add(&grid, before[k]);
    for (int j = 0; j < shown_variables(model); j++)
        grid_add(&grid, member_name(model, &model->variable_families, j));
    for (int k = 0; k < COUNT_OF(after); k++) grid_add(&grid, after[k]);
    grid.columns = grid.cells.count;
    EACH (Entrant, e, *entrants)
        if (!e->refusal) add_entrant_row(&grid, &e->outcome);
        else if (lists_refusals)
            text_printf(&refusals, "%s: %s\n", e->options.wishes.method,
                        reason_of(ctx, e->refusal));
    grid_write(&grid, &out);
    Text page = {.ctx = ctx};
    text_printf(&page, "%s%s%s", out.bytes + 1, refusals.length ? "\nRefused:\n" : "",
                text_string(&refusals));
    flush_text(&page);
}

/* The exit code is that of the most telling result. */
ExitCode run_comparison(Context *ctx, const Options *options) {
    Model *model = read_model(ctx, &options->read);
    require_valid_inputs(model);
    const Entrants entrants = run_all(ctx, options, model);
    int best = -1;
    EACH (Entrant, e, entrants)
        if (!e->refusal && (best < 0 || (int)exit_code_of(&e->outcome) < best))
            best = (int)exit_code_of(&e->outcome);
    if (best < 0) context_abort(ctx, ctx->failure, ctx->message);
    if (options->json) print_comparison_json(ctx, &entrants);
    else
        print_comparison_text(model, &entrants,
                              options->all || strcmp(options->wishes.method, "all") != 0);
    return (ExitCode)best;
}
