/* `optgen solve --batch` and `--starts`. */
#include "cli/solve.h"

#include "batch/dispatch.h"
#include "cli/destination.h"
#include "jit/compiler.h"
#include "read/file.h"

#include <inttypes.h>
#include <stdio.h>
#include <unistd.h>

static void solve_alone(Outcome *o, const void *options) { solve_model(o, options, seconds_now()); }

/* Compiling takes seconds, so it must spare more than that. The choice must not depend on the workers. */
static bool is_worth_compiling(const Model *model, const Feed *feed) {
    if (!feed->lines) return feed->size * model->graph.nodes.count > 3e6;
    double lines = 0;
    for (const char *at = feed->opening.bytes; *at; at++) lines += *at == '\n';
    return feed->size * lines / fmax((double)feed->opening.length, 1) * model->graph.nodes.count >
           3e6;
}

/* Only the first rank has the rows. It tells the others how they begin, and whether to compile. */
static void begin_batch(Batch *b, Feed *feed, const Options *options, const Ranks *ranks) {
    Message opening = {.text = {.ctx = b->ctx}};
    if (ranks && ranks->rank) {
        receive_from_first_rank(ranks, &opening);
    } else {
        *feed =
            options->batch ? feed_of_file(b->ctx, options->batch) : feed_of_starts(options->starts);
        opening.envelope.uses_cc =
            options->cc || (is_worth_compiling(b->model, feed) && has_compiler(b->ctx));
        text_add(&opening.text, text_string(&feed->opening));
    }
    b->settings.uses_cc = opening.envelope.uses_cc;
    const int lines = !options->batch
                          ? 0
                          : read_headings(b, source_add(b->ctx, name_of_file(options->batch),
                                                        opening.text.bytes, opening.text.length));
    if (!options->batch) require_valid_inputs(b->model);
    prepare_solver(b);
    if (ranks && ranks->rank) return;
    opening.envelope.uses_cc = b->settings.uses_cc;
    if (ranks) send_to_other_ranks(ranks, &opening);
    if (lines) skip_lines(feed, lines);
}

/* Of all that a result depends on, but the rows. */
static uint64_t key_of(const Batch *b, const Options *options) {
    const BatchSettings *s = &b->settings;
    const Wishes *w = &s->wishes;
    Text all = {.ctx = b->ctx};
    text_printf(&all, "%s %a %a %d %d %d %d %d %d %d %d %a %a %d %s %s %s %s %s %d", OPTGEN_VERSION,
                s->tolerance, s->time_limit, s->max_iterations, s->starts, s->seed, s->json, s->all,
                b->chunk_rows, w->factor, w->relaxes, w->room, w->gap, s->has_rows,
                w->method ? w->method : "", w->form ? w->form : "",
                w->line_search ? w->line_search : "",
                options->read.source ? options->read.source : "",
                options->read.target ? options->read.target : "", options->read.is_undirected);
    EACH (const char *, constant, w->constants) text_printf(&all, " %s", *constant);
    uint64_t key = hash_bytes(all.bytes, all.length);
    for (const Source *source = b->ctx->sources; source; source = source->next)
        if (!options->batch || strcmp(source->name, name_of_file(options->batch)) != 0)
            key = hash_mix(key, hash_bytes(source->text, source->length));
    return key;
}

static ExitCode sum_up(const Batch *b, const Tally *tally, double seconds) {
    const int64_t rows = rows_in(tally);
    const char *separator = ":";
    ExitCode worst = EXIT_ANSWER;
    fprintf(stderr, "%" PRId64 " %s%s in %.3g s", rows, b->settings.has_rows ? "row" : "start",
            rows == 1 ? "" : "s", seconds);
    for (int status = 0; status < STATUS_SLOTS; status++) {
        if (!tally->by_status[status]) continue;
        fprintf(
            stderr, "%s %" PRId64 " %s", separator, tally->by_status[status],
            status_word(&(Outcome){.model = b->model, .status = status, .is_out_of_time = true}));
        separator = ",";
        if (exit_code_for(status) > worst) worst = exit_code_for(status);
    }
    fputs("\n", stderr);
    return tally->by_status[OG_INVALID_INPUT] ? EXIT_BAD_MODEL : worst;
}

/* The best start is solved once more, for all that an answer holds. */
static ExitCode report_best_start(Batch *b, const Tally *tally, const Options *options) {
    if (tally->best_row)
        fprintf(stderr, "%" PRId64 " reached the best, first start %" PRId64 "\n",
                tally->equally_good, tally->best_row);
    const double began = seconds_now();
    begin_chunk(b);
    Outcome o = solve_in_full(b, tally->best_row ? (int)tally->best_row - 1 : 0);
    o.seconds.solve = seconds_now() - began;
    Options printing = *options;
    printing.output = NULL;
    return report_outcome(&o, &printing);
}

ExitCode run_batch(Context *ctx, const Options *options) {
    const double began = seconds_now();
    Ranks *ranks = join_ranks(ctx);
    const bool is_first = !ranks || !ranks->rank,
               is_json = options->output ? !ends_with(options->output, ".csv") : options->json;
    if (!is_first) ctx->show_warning = NULL;
    const char *mark = is_json ? BATCH_JSON_MARK : BATCH_CSV_MARK,
               *path = options->output && is_first
                           ? require_writable(ctx, options, options->output, mark)
                           : NULL;
    if (path) require_unread(ctx, options, format(ctx, "%s.part", path));
    Batch b = {ctx,
               {options->wishes, options->tolerance, options->time_limit, options->max_iterations,
                options->starts, options->seed, options->batch != NULL, is_json, options->all,
                false, options->cc, solve_alone, options},
               read_model(ctx, &options->read)};
    Feed feed;
    Text heading = {.ctx = ctx};
    begin_batch(&b, &feed, options, ranks);
    add_heading_row(&b, &heading);
    if (!is_first) {
        serve_first_rank(&b, ranks);
        leave_ranks(ranks);
        return EXIT_ANSWER;
    }
    Ledger ledger = options->batch || options->output
                        ? open_ledger(ctx, path, key_of(&b, options), &heading, options->force)
                        : (Ledger){ctx, .file = -1};
    if (!dispatch(new_crew(&b, options->jobs ? options->jobs : usable_cores(), ranks), &feed,
                  &ledger)) {
        fprintf(stderr, "interrupted after %" PRId64 "; %s\n", rows_in(&ledger.done.tally),
                options->output ? "the same command goes on from there"
                                : "with -o FILE, a run can be resumed");
        return EXIT_NONE_FOUND;
    }
    if (path) require_replaceable(ctx, options, path, mark); /* hours may have passed */
    close_ledger(&ledger);
    if (ranks) send_to_other_ranks(ranks, &(Message){.text = {.ctx = ctx}});
    if (ranks) leave_ranks(ranks);
    const ExitCode worst = sum_up(&b, &ledger.done.tally, seconds_now() - began);
    return options->batch ? worst : report_best_start(&b, &ledger.done.tally, options);
}
