/* `optgen solve`: read, plan, compile, run, check, report. */
#include "cli/solve.h"

#include "cli/destination.h"
#include "cli/solve_exact.h"
#include "cli/watch.h"
#include "jit/blas.h"
#include "jit/count.h"
#include "jit/run.h"
#include "read/network/graph_file.h"
#include "report/answer_csv.h"
#include "report/classical.h"
#include "report/network/program.h"
#include "report/ranging.h"
#include "support/printable.h"
#include "templates/sensitivity/sensitivity.h"

static void run_method(Outcome *o, const Loaded *loaded, const Options *options, double began) {
    Context *ctx = o->model->ctx;
    const Solver *solver = o->solver;
    const int spent = o->answer.iterations;
    o->answer = new_answer(solver);
    Watch watch;
    begin_watch(&watch, o, options, began);
    const og_options settings = {
        options->tolerance, max_int(iteration_limit(solver, options->max_iterations) - spent, 0),
        watch_iterate, &watch};
    const double before = seconds_now();
    const og_pool pool = pool_for(ctx, solver->need);
    o->graph = solver->network ? view_of_program(solver) : NULL;
    o->status = loaded->solve(&loaded->problem, &settings, pool, &o->answer);
    if (solver->has_ranges && o->status == OG_OPTIMAL)
        o->ranges = find_ranges(o->model, &loaded->problem, pool);
    if (o->graph) o->graph->net = og_network_in(&loaded->problem, pool);
    else release_pool(ctx, pool);
    o->seconds.solve += seconds_now() - before;
    end_watch(&watch);
    o->answer.iterations += spent;
}

static void attempt(Outcome *o, const Wishes *wishes, const Options *options, double began) {
    const double before = seconds_now();
    Solver *solver = o->solver = plan_solver(o->model, wishes);
    if (options->trace && !solver->method->traces)
        fail_command(o->model->ctx,
                     "the form '%s' has no iterates to trace; form=factored takes the same steps",
                     solver->method->form);
    if (options->sensitivities) plan_sensitivities(solver);
    Loaded loaded = load_solver(solver, options->cc);
    offer_blas(o->model->ctx, &loaded.problem.kkt.fronts);
    count_evaluations(&loaded.problem.model, &o->evaluations);
    o->seconds.compile += loaded.compile_seconds;
    o->seconds.generate += seconds_now() - before - loaded.compile_seconds;
    run_method(o, &loaded, options, began);
    verify_outcome(o);
    /* A conflict may have shown before the method ran. */
    if (o->graph) o->graph->status = o->graph->net.cycle_length < 0 ? OG_RUNNING : o->status;
}

/* What optgen chose by itself and has failed makes way for the most general choice. */
static bool widen_wishes(const Outcome *o, Wishes *wishes) {
    if (o->solver->classical && o->solver->classical->shape != LINEAR_EQUALITIES) return false;
    if (o->status == OG_WORKSPACE_FULL && wishes->room < 1000) {
        wishes->room = 4 * fmax(wishes->room, 1);
        return true;
    }
    const bool is_refused = o->status == OG_NOT_CONVEX || o->status == OG_INVALID_INPUT;
    if (!is_refused && o->status != OG_NUMERICAL_ERROR && o->status != OG_LOCALLY_INFEASIBLE)
        return false;
    if (o->solver->network) return wishes->avoids_networks = !wishes->method;
    if (o->solver->method == &methods[DUAL_SIMPLEX] && !wishes->method && !is_refused) {
        wishes->method = methods[CONVEX_IPM].name;
        return true;
    }
    if (o->solver->method == &methods[CONVEX_IPM] && !wishes->form &&
        wishes->factor != OG_COLUMNS) {
        wishes->form = methods[NONLINEAR_IPM].form;
        return true;
    }
    if (is_refused || wishes->factor != ANY_FORM ||
        o->solver->plan->described.problem.kkt.form != OG_STAGES)
        return false;
    wishes->factor = OG_FRONTS;
    return true;
}

static void find_rates(Outcome *o) {
    Context *ctx = o->model->ctx;
    const Solver *solver = o->solver;
    const int n = solver->smooth->variables.count, m = solver->smooth->constraints.count,
              inputs = o->model->inputs.count;
    if ((double)inputs * (n + m) > most_allowed(ctx, LIMIT_NONZEROS))
        fail_at_limit(ctx, o->model->beginning, LIMIT_NONZEROS,
                      "%d inputs have too many sensitivities to report", inputs);
    const Loaded loaded = load_in_process(solver->sensed);
    const og_pool pool = pool_for(ctx, solver->sensed_need);
    const bool is_factorised = og_sensitivity_factor(&loaded.problem, pool, o->model->inputs.items,
                                                     &o->answer) == OG_OPTIMAL;
    double *change = NEW_ARRAY(ctx, double, inputs + n);
    o->rates = NEW_ARRAY(ctx, og_answer, inputs);
    for (int i = 0; i < inputs && is_factorised; change[i++] = 0) {
        og_answer rate = {NEW_ARRAY(ctx, double, n), NEW_ARRAY(ctx, double, m), change + inputs};
        change[i] = 1;
        if (og_sensitivity_solve(&loaded.problem, pool, change, &rate) == OG_OPTIMAL)
            o->rates[i] = rate;
    }
}

void solve_model(Outcome *o, const Options *options, double began) {
    Wishes wishes = options->wishes;
    do attempt(o, &wishes, options, began);
    while (widen_wishes(o, &wishes));
    if (o->status != OG_INVALID_INPUT) return;
    refuse_for_finding(o);
    if (o->answer.finding == OG_CYCLE_FILLS)
        fail(o->model->ctx, o->model->beginning,
             "'%s' ignores capacities, but here a cycle of negative cost fills them; "
             "network-simplex takes this model",
             o->solver->method->name);
    fail(o->model->ctx, o->model->beginning,
         "a coefficient, a bound or a start value of this model is undefined");
}

typedef struct {
    const Options *options;
    Text text;
} Table;

static void save_table(Context *ctx, void *table) {
    const Table *t = table;
    write_destinations(ctx, t->options,
                       &(Destination){t->options->output, ANSWER_CSV_MARK, &t->text}, 1);
}

/* The file and standard output each get the answer, even if the other fails. */
typedef struct {
    Outcome *outcome;
    const Options *options;
} Attempt;

static void make_attempt(Context *ctx, void *attempt) {
    const Attempt *a = attempt;
    (void)ctx;
    solve_model(a->outcome, a->options, seconds_now());
}

bool try_to_solve(Outcome *o, const Options *options) {
    return context_run(o->model->ctx, make_attempt, &(Attempt){o, options});
}

ExitCode report_outcome(const Outcome *o, const Options *options) {
    Context *ctx = o->model->ctx;
    Table table = {options, options->output || options->csv ? answer_as_csv(o) : (Text){0}};
    const bool is_saved = !options->output || context_run(ctx, save_table, &table);
    if (!is_saved) show_text(ctx->message);
    if (options->csv) flush_data(&table.text);
    else if (options->json) print_answer_json(o);
    else print_answer_text(o, options->all);
    show_diagnostic(ctx, o->message_place, o->status == OG_EVALUATION_ERROR ? "error" : "note",
                    o->message);
    return is_saved ? exit_code_of(o) : EXIT_BAD_MODEL;
}

ExitCode run_solve(Context *ctx, const Options *options) {
    if (options->watches) return run_on_each_save(ctx, options);
    if (options->batch || options->starts) return run_batch(ctx, options);
    if (options->output) require_writable(ctx, options, options->output, ANSWER_CSV_MARK);
    if (options->read.is_exact) return run_exact_solve(ctx, options);
    if (options->compared.count) return run_comparison(ctx, options);
    const double began = seconds_now();
    Network *network =
        is_graph_file(ctx, &options->read) ? read_network(ctx, &options->read) : NULL;
    if (network && !options->output && !options->csv && needs_no_model(network, options))
        return solve_graph(network, options, began);
    Outcome o = {.model = network ? model_from_network(network, &options->read)
                                  : read_model(ctx, &options->read),
                 .tolerance = options->tolerance};
    require_valid_inputs(o.model);
    o.seconds.read = seconds_now() - began;
    solve_model(&o, options, began);
    if (options->sensitivities && o.status == OG_OPTIMAL) find_rates(&o);
    return report_outcome(&o, options);
}
