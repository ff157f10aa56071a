/* A worker's job. Each line is a row, so that a stray quote spoils no other. */
#include "batch/batch.h"

#include <inttypes.h>
#include <stdio.h>

typedef struct {
    Batch *b;
    Csv *row; /* NULL for a start */
    int64_t number;
    Outcome outcome;
} Job;

static void read_row(Context *scratch, void *job) {
    Job *j = job;
    (void)scratch;
    csv_next_row(j->row);
    take_inputs(j->b, j->row);
}

static void solve(Context *ctx, void *job) {
    Job *j = job;
    (void)ctx;
    j->outcome = j->row ? solve_row(j->b) : solve_from(j->b, (int)j->number - 1);
}

static void finish_row(Job *j, const char *fault, int64_t line, Message *results) {
    Batch *b = j->b;
    if (!fault && !context_run(b->ctx, solve, j)) fault = failure_text(b->ctx);
    const Outcome *o = fault ? NULL : &j->outcome;
    const double minimum =
        o && b->model->has_objective ? sense_of(b->model) * o->answer.objective : 0;
    count_row(&results->envelope.tally, j->number, o ? o->status : OG_INVALID_INPUT, minimum);
    add_result(b, &results->text, j->number++, j->row, o, o ? o->message : fault);
    if (fault && !*results->envelope.first_fault)
        snprintf(results->envelope.first_fault, sizeof results->envelope.first_fault,
                 "%" PRId64 ": %s", line, fault);
}

static void solve_lines(Context *scratch, Batch *b, const Message *rows, Message *results) {
    char *text = rows->text.bytes;
    Csv csv = {scratch, source_add(scratch, "", text, rows->text.length),
               .separator = b->separator};
    Job j = {b, &csv, rows->envelope.first_row};
    int64_t line = rows->envelope.first_line;
    for (char *at = text, *end; (end = strchr(at, '\n')); at = end + 1, line++) {
        *end = '\0';
        csv.at = at;
        csv.decimal_mark = b->decimal_mark;
        if (at < end)
            finish_row(&j, context_run(scratch, read_row, &j) ? NULL : failure_text(scratch), line,
                       results);
    }
}

void solve_chunk(Batch *b, const Message *rows, Message *results) {
    Context scratch = {0};
    results->envelope = rows->envelope;
    results->text.length = 0;
    begin_chunk(b);
    if (b->settings.has_rows) solve_lines(&scratch, b, rows, results);
    else
        finish_row(&(Job){b, NULL, rows->envelope.first_row}, NULL, rows->envelope.first_row,
                   results);
    context_free(&scratch);
}
