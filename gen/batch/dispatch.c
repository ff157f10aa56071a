/* Results that come early wait in a ring. When that is full, workers wait for the slow chunk, so memory stays constant. */
#include "batch/dispatch.h"

#include "support/interrupt.h"
#include "support/printable.h"

#include <inttypes.h>
#include <stdio.h>
#include <unistd.h>

enum { SLOTS_PER_WORKER = 16, MOST_WARNINGS = 5, BAR_WIDTH = 30 };

typedef struct {
    Crew *crew;
    Feed *feed;
    Ledger *ledger;
    Message *ring, spare, next; /* the last has rows that wait for a worker, or none */
    int slots, warnings;
    int64_t sent;
    double began, began_at, next_bar, next_save;
    bool shows_bar;
} Desk;

static void clear_bar(Desk *d) {
    if (d->shows_bar) fputs("\r\033[K", stderr);
    d->shows_bar = false;
}

static void show_bar(Desk *d, double now) {
    const Feed *feed = d->feed;
    const int64_t rows = rows_in(&d->ledger->done.tally);
    clear_bar(d);
    d->shows_bar = true;
    d->next_bar = now + 0.2;
    if (feed->size > 0 && feed->next.first_row > 1) {
        const double all =
                         (double)(feed->next.first_row - 1) * fmax(feed->size / feed->consumed, 1),
                     share = (double)rows / all;
        for (int k = 0; k < BAR_WIDTH; k++) fputc(k < share * BAR_WIDTH ? '#' : '.', stderr);
        fprintf(stderr, " %3.0f%%, ", 100 * share);
        if ((double)rows > d->began_at)
            fprintf(stderr, "%.0f s to go, ",
                    (now - d->began) * (all - (double)rows) / ((double)rows - d->began_at));
    }
    fprintf(stderr, "%" PRId64 " done", rows);
}

static void skip_what_is_done(Desk *d) {
    const Progress *done = &d->ledger->done;
    if (!done->chunks) return;
    while (d->sent < done->chunks && next_chunk(d->feed, d->crew->batch, &d->spare)) d->sent++;
    if (d->sent < done->chunks || d->spare.envelope.digest != done->digest)
        fail_with_note(d->ledger->ctx, NOWHERE,
                       format(d->ledger->ctx, "the rows have changed since %s.part was begun",
                              d->ledger->path),
                       NOWHERE, "--force starts again, and replaces it");
    fprintf(stderr, "resuming after row %" PRId64 "\n", rows_in(&done->tally));
}

/* False once there are no more. */
static bool hand_out(Desk *d) {
    for (; d->sent < d->ledger->done.chunks + d->slots && !interruption; d->sent++) {
        if (!d->next.envelope.rows && !next_chunk(d->feed, d->crew->batch, &d->next)) return false;
        if (!assign(d->crew, &d->next)) break;
        d->next.envelope.rows = 0;
    }
    return true;
}

static void file_results(Desk *d) {
    Message *slot = &d->ring[d->spare.envelope.chunk % d->slots];
    const Message emptied = *slot;
    *slot = d->spare;
    d->spare = emptied;
}

static void enter_ready_results(Desk *d) {
    for (Message *next; (next = &d->ring[d->ledger->done.chunks % d->slots])->envelope.rows;
         next->envelope.rows = 0) {
        if (!d->ledger->path) clear_bar(d);
        enter_results(d->ledger, next);
        if (!*next->envelope.first_fault || d->warnings++ >= MOST_WARNINGS) continue;
        const char *fault = next->envelope.first_fault, *colon = strchr(fault, ':');
        clear_bar(d);
        show_text(format(d->ledger->ctx, "%s:%.*s: warning%s\n", d->feed->name,
                         (int)(colon - fault), fault, colon));
    }
}

static void run_desk(Context *ctx, void *desk) {
    Desk *d = desk;
    const Progress *done = &d->ledger->done;
    (void)ctx;
    for (bool has_more = true; (has_more || done->chunks < d->sent) && !interruption;) {
        has_more = has_more && hand_out(d);
        const int64_t before = done->chunks;
        enter_ready_results(d);
        if (done->chunks == before && before < d->sent && collect(d->crew, &d->spare))
            file_results(d);
        const double now = seconds_now();
        if (now > d->next_bar) show_bar(d, now);
        if (now < d->next_save) continue;
        save_progress(d->ledger);
        d->next_save = seconds_now() + 5;
    }
}

static void save(Context *ctx, void *ledger) {
    (void)ctx;
    save_progress(ledger);
}

bool dispatch(Crew *crew, Feed *feed, Ledger *ledger) {
    Context *ctx = ledger->ctx;
    const int slots = SLOTS_PER_WORKER * crew->workers.count;
    const double began = seconds_now();
    Desk d = {crew,
              feed,
              ledger,
              NEW_ARRAY(ctx, Message, slots),
              {.text = {.ctx = ctx}},
              {.text = {.ctx = ctx}},
              slots,
              .began = began,
              .began_at = (double)rows_in(&ledger->done.tally),
              .next_bar = isatty(STDERR_FILENO) ? began + 0.3 : HUGE_VAL,
              .next_save = began + 5};
    for (int k = 0; k < slots; k++) d.ring[k] = d.spare;
    skip_what_is_done(&d);
    postpone_signal(SIGINT);
    postpone_signal(SIGTERM);
    postpone_signal(SIGHUP);
    const bool has_failed = !context_run(ctx, run_desk, &d);
    clear_bar(&d);
    /* A signal breaks off the wait for rows, or ends their source early, so it overrules all else. */
    if (interruption) save_progress(ledger);
    stop_postponing();
    if (interruption || !has_failed) return !interruption;
    const char *message = ctx->message;
    context_run(ctx, save, ledger); /* on a full disk the last note stays */
    context_abort(ctx, EXIT_BAD_MODEL, message);
}
