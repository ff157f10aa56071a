/* `optgen solve`: read, plan, compile, run, check, report. */
#include "cli/watch.h"

#include "jit/load.h"

#include <stdio.h>

static void run_method(Outcome *o, const Loaded *loaded, const Options *options, double began) {
    Context *ctx = o->model->ctx;
    const int n = o->model->variables.count, m = o->model->constraints.count;
    o->answer = (og_answer){.x = NEW_ARRAY(ctx, double, n),
                            .duals = NEW_ARRAY(ctx, double, m),
                            .reduced_costs = NEW_ARRAY(ctx, double, n)};
    const og_pool pool = {NEW_ARRAY(ctx, double, o->plan->need.real_count),
                          NEW_ARRAY(ctx, int, o->plan->need.int_count), 0, 0};
    Watch watch;
    begin_watch(&watch, o, options, began);
    const og_options settings = {options->tolerance, iteration_limit(options, o->plan->method),
                                 watch_iterate, &watch};
    const double before = seconds_now();
    o->status = loaded->solve(&loaded->problem, &settings, pool, &o->answer);
    o->seconds.solve = seconds_now() - before;
    end_watch(&watch);
    release(ctx, pool.reals);
    release(ctx, pool.ints);
    if (o->status == OG_INVALID_INPUT)
        fail(ctx, o->model->beginning, "a bound or a start value of this model is undefined");
}

ExitCode run_solve(Context *ctx, const Options *options) {
    const double began = seconds_now();
    Outcome o = {.model = read_model(ctx, &options->read), .tolerance = options->tolerance};
    require_valid_inputs(o.model);
    o.seconds.read = seconds_now() - began;
    o.plan = plan_solver(o.model, choose_method(o.model, options->method, options->relax));
    const Loaded loaded = options->cc ? load_compiled(o.plan) : load_in_process(o.plan);
    o.seconds.compile = loaded.compile_seconds;
    o.seconds.generate = seconds_now() - began - o.seconds.read - o.seconds.compile;
    run_method(&o, &loaded, options, began);
    verify_outcome(&o);
    if (options->json) print_answer_json(&o);
    else print_answer_text(&o, options->all);
    if (o.message) {
        Text note = {.ctx = ctx};
        diagnostic_add(&note, o.message_place, o.status == OG_EVALUATION_ERROR ? "error" : "note",
                       o.message);
        fputs(note.bytes, stderr);
    }
    return exit_code_of(&o);
}
