/* FILE.resume is one line: a mark with the format's number, then the fields of Progress as hexadecimal words. */
#include "batch/ledger.h"

#include "read/file.h"
#include "support/interrupt.h"
#include "support/output.h"
#include "support/printable.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#define RESUME_MARK "optgen batch 1"
enum { WORDS = sizeof(Progress) / sizeof(uint64_t) };

static const char *part_of(const Ledger *ledger) {
    return format(ledger->ctx, "%s.part", ledger->path);
}
static const char *note_of(const Ledger *ledger) {
    return format(ledger->ctx, "%s.resume", ledger->path);
}

static _Noreturn void fail_to_record(const Ledger *ledger) {
    fail_to_write(ledger->ctx, ledger->path ? part_of(ledger) : "the results");
}

static bool read_progress(Ledger *ledger) {
    if (!file_begins_with(ledger->ctx, note_of(ledger), RESUME_MARK " ")) return false;
    uint64_t words[WORDS];
    const char *at = read_file(ledger->ctx, note_of(ledger), NULL)->text + strlen(RESUME_MARK);
    for (int k = 0; k < WORDS; k++) {
        char *end;
        words[k] = strtoull(at, &end, 16);
        if (end == at) return false;
        at = end;
    }
    memcpy(&ledger->done, words, sizeof words);
    return true;
}

static void append(Ledger *ledger, const Text *text) {
    Text shown = {.ctx = ledger->ctx};
    if (ledger->is_terminal) add_printable(&shown, text_string(text));
    const Text *sent = ledger->is_terminal ? &shown : text;
    if (ledger->file >= 0 && !write_all(ledger->file, sent->bytes, sent->length))
        fail_to_record(ledger);
    release(ledger->ctx, shown.bytes);
    ledger->done.bytes += (int64_t)text->length;
}

Ledger open_ledger(Context *ctx, const char *path, uint64_t key, const Text *heading,
                   bool restarts) {
    Ledger ledger = {ctx, path, path ? -1 : STDOUT_FILENO, {key}, !path && isatty(STDOUT_FILENO)};
    if (!path) {
        append(&ledger, heading);
        return ledger;
    }
    struct stat about;
    if (!restarts && stat(note_of(&ledger), &about) == 0 &&
        !file_begins_with(ctx, note_of(&ledger), RESUME_MARK))
        fail(ctx, NOWHERE, "%s exists, and optgen did not write it; --force replaces it",
             note_of(&ledger));
    if (lstat(part_of(&ledger), &about) == 0 && !S_ISREG(about.st_mode))
        fail(ctx, NOWHERE, "%s exists, and is not a plain file", part_of(&ledger));
    ledger.file =
        open(part_of(&ledger), O_WRONLY | O_CREAT | O_APPEND | O_NOFOLLOW | O_CLOEXEC, 0666);
    if (ledger.file < 0 || fstat(ledger.file, &about) != 0) fail_to_record(&ledger);
    if (fcntl(ledger.file, F_SETLK, &(struct flock){.l_type = F_WRLCK}) != 0 &&
        (errno == EAGAIN || errno == EACCES))
        fail(ctx, NOWHERE, "another run is writing %s", part_of(&ledger));
    const bool resumes = !restarts && about.st_size > 0;
    if (resumes &&
        !(read_progress(&ledger) && ledger.done.key == key && ledger.done.bytes <= about.st_size))
        fail_with_note(
            ctx, NOWHERE,
            format(ctx,
                   "%s is not from a run with this model, these options and this version of optgen",
                   part_of(&ledger)),
            NOWHERE, "--force starts again, and replaces it");
    if (ftruncate(ledger.file, ledger.done.bytes) != 0) fail_to_record(&ledger);
    take_permissions(ledger.file, path);
    if (!resumes) save_progress(&ledger);
    if (!ledger.done.bytes) append(&ledger, heading);
    return ledger;
}

void enter_results(Ledger *ledger, const Message *results) {
    append(ledger, &results->text);
    add_tally(&ledger->done.tally, &results->envelope.tally);
    ledger->done.digest = results->envelope.digest;
    ledger->done.chunks++;
}

static void write_progress(Context *scratch, void *saved) {
    Ledger ledger = *(const Ledger *)saved;
    ledger.ctx = scratch;
    if (ledger.done.bytes && fsync(ledger.file) != 0) fail_to_record(&ledger);
    uint64_t words[WORDS];
    Text line = {.ctx = scratch};
    memcpy(words, &ledger.done, sizeof words);
    text_add(&line, RESUME_MARK);
    for (int k = 0; k < WORDS; k++) text_printf(&line, " %" PRIx64, words[k]);
    text_add(&line, "\n");
    write_file(note_of(&ledger), &line);
}

/* It may be called for days, so its memory is its own. */
void save_progress(const Ledger *ledger) {
    Context scratch = {0};
    const bool is_saved = !ledger->path || context_run(&scratch, write_progress, (void *)ledger);
    const char *message = is_saved ? NULL : format(ledger->ctx, "%s", scratch.message);
    context_free(&scratch);
    if (message) context_abort(ledger->ctx, EXIT_BAD_MODEL, message);
}

void close_ledger(const Ledger *ledger) {
    if (!ledger->path) return;
    hold_signals();
    const bool is_placed = close(ledger->file) == 0 && rename(part_of(ledger), ledger->path) == 0;
    if (is_placed) unlink(note_of(ledger));
    release_signals();
    if (!is_placed) fail_to_record(ledger);
}
