/* One solver serves all rows, each from a cold start. A row that it cannot settle is solved again alone. */
#include "batch/batch.h"

static void plan(Context *ctx, void *batch) {
    Batch *b = batch;
    (void)ctx;
    b->solver = plan_solver(b->model, &b->settings.wishes);
}

static void load(Context *ctx, void *batch) {
    Batch *b = batch;
    (void)ctx;
    b->loaded = load_solver(b->solver, b->settings.uses_cc);
    b->quick = new_quick_check(b->solver, b->settings.uses_cc);
}

/* About a few milliseconds' work, as far as the model's size tells. */
static int rows_per_chunk(const Batch *b) {
    if (!b->solver || !b->settings.has_rows) return 1;
    const double effort = (b->solver->plan->has_derivatives ? 30 : 1) *
                          (is_search(b->solver) ? 300 : 1) * fmax(b->settings.starts, 1);
    return (int)og_clamp(3e5 / (effort * b->model->graph.nodes.count), 1, 256);
}

void prepare_solver(Batch *b) {
    b->settings.wishes.solves_once = !b->settings.has_rows;
    if (!context_run(b->ctx, plan, b) &&
        (b->ctx->failure == EXIT_BAD_COMMAND || b->settings.starts || b->settings.wishes.method))
        context_abort(b->ctx, b->ctx->failure, b->ctx->message);
    b->chunk_rows = rows_per_chunk(b);
    if (!b->solver) return;
    if (!context_run(b->ctx, load, b)) {
        if (!b->settings.uses_cc || b->settings.insists_on_cc)
            context_abort(b->ctx, b->ctx->failure, b->ctx->message);
        warn(b->ctx, NOWHERE, "going on with libtcc, which is slower: %s", failure_text(b->ctx));
        b->settings.uses_cc = false;
        load(b->ctx, b);
    }
    b->pool = pool_for(b->ctx, b->solver->need);
    b->fresh_reals = NEW_ARRAY(b->ctx, double, b->solver->plan->offset[ARRAY_COUNT]);
    og_copy(b->fresh_reals, b->loaded.problem.model.reals, b->solver->plan->offset[ARRAY_COUNT]);
    b->answer = new_answer(b->solver);
    b->best = new_answer(b->solver);
}

void begin_chunk(Batch *b) {
    if (!b->solver) return;
    og_copy(b->loaded.problem.model.reals, b->fresh_reals, b->solver->plan->offset[ARRAY_COUNT]);
    if (!b->solver->method->keeps_memory) return;
    memset(b->pool.reals, 0, b->solver->need.real_count * sizeof(double));
    memset(b->pool.ints, 0, b->solver->need.int_count * sizeof(int));
    if (b->solver->method->init) b->solver->method->init(&b->loaded.problem, b->pool);
}

static int is_past_limit(void *deadline, const og_progress *progress) {
    (void)progress;
    return seconds_now() >= *(const double *)deadline;
}

static void run_method(Batch *b, Outcome *o, int start) {
    const BatchSettings *s = &b->settings;
    const Model *smooth = b->solver->smooth;
    double deadline = isinf(s->time_limit) ? HUGE_VAL : seconds_now() + s->time_limit;
    const og_options options = {s->tolerance, iteration_limit(b->solver, s->max_iterations),
                                isinf(deadline) ? NULL : is_past_limit, &deadline};
    o->answer = (og_answer){b->answer.x, b->answer.duals, b->answer.reduced_costs,
                            .start = start ? OG_GUESS : OG_COLD, .culprit = -1};
    og_fill(o->answer.x, 0, smooth->variables.count);
    og_fill(o->answer.duals, 0, smooth->constraints.count);
    og_fill(o->answer.reduced_costs, 0, smooth->variables.count);
    if (start) draw_start(smooth, s->seed, start, o->answer.x);
    og_copy(b->loaded.problem.model.reals, b->model->inputs.items, b->model->inputs.count);
    o->status = b->loaded.solve(&b->loaded.problem, &options, b->pool, &o->answer);
    o->is_out_of_time = o->status == OG_STOPPED;
}

static bool is_settled(og_status status) {
    return exit_code_for(status) != EXIT_NONE_FOUND || status == OG_STOPPED ||
           status == OG_ITERATION_LIMIT;
}

Outcome solve_from(Batch *b, int start) {
    const Outcome blank = {b->solver, b->model, OG_INVALID_INPUT,
                           .tolerance = b->settings.tolerance, .skips_globality = true};
    Outcome o = blank;
    if (b->solver) run_method(b, &o, start);
    if (o.status == OG_OPTIMAL && b->quick && passes_quickly(b->quick, &o)) return o;
    require_valid_inputs(b->model);
    if (o.status != OG_INVALID_INPUT) verify_outcome(&o);
    release(b->ctx, o.value);
    o.value = NULL;
    if (is_settled(o.status) || (b->settings.starts && o.status != OG_INVALID_INPUT)) return o;
    o = blank;
    b->settings.solve_alone(&o, b->settings.user);
    return o;
}

Outcome solve_in_full(Batch *b, int start) {
    Outcome o = {b->solver, b->model, .tolerance = b->settings.tolerance};
    count_evaluations(&b->loaded.problem.model, &o.evaluations);
    run_method(b, &o, start);
    if (o.status == OG_INVALID_INPUT) b->settings.solve_alone(&o, b->settings.user);
    else verify_outcome(&o);
    return o;
}

static bool is_better(const Outcome *a, const Outcome *b) {
    if (a->status == OG_UNBOUNDED) return true;
    if (a->status != OG_OPTIMAL || b->status != OG_OPTIMAL) return a->status == OG_OPTIMAL;
    return sense_of(a->model) * (b->answer.objective - a->answer.objective) >
           1e-6 * fmax(fabs(b->answer.objective), 1);
}

Outcome solve_row(Batch *b) {
    Outcome best = solve_from(b, 0);
    for (int start = 1; start < b->settings.starts && exit_code_of(&best) != EXIT_NO_ANSWER;
         start++) {
        if (best.answer.x == b->answer.x) { /* the next solve needs other memory */
            const og_answer spare = b->best;
            b->best = b->answer;
            b->answer = spare;
        }
        const Outcome o = solve_from(b, start);
        if (is_better(&o, &best)) best = o;
    }
    return best;
}
