/* The table of targets. Low limits keep each run short. */
#include "targets.h"

#include "batch/feed.h"
#include "cli/solve.h"
#include "support/limit.h"
#include "support/output.h"

#include <fcntl.h>
#include <ftw.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MOST_WORDS = 8 };

struct Target {
    const char *name, *file;
    ExitCode (*command)(Context *, const Options *);
    const char *words[MOST_WORDS]; /* the command line, but for the file */
    const char *second_file;       /* takes what follows the input's first form feed */
};

static ExitCode only_read(Context *ctx, const Options *options) {
    read_model(ctx, &options->read);
    return EXIT_ANSWER;
}

static void solve_alone(Outcome *o, const void *options) { solve_model(o, options, seconds_now()); }

/* What a batch and its workers do, without the processes between them. */
static ExitCode solve_rows(Context *ctx, const Options *options) {
    Batch b = {ctx,
               {options->wishes, options->tolerance, 1, 20, .has_rows = true,
                .solve_alone = solve_alone, .user = options},
               read_model(ctx, &options->read)};
    Feed feed = feed_of_file(ctx, options->batch, NULL);
    Text opening = {.ctx = ctx};
    text_add(&opening, text_string(&feed.opening));
    const int lines = read_headings(&b, source_add(ctx, feed.name, opening.bytes, opening.length));
    prepare_solver(&b);
    if (lines) skip_lines(&feed, lines);
    Message rows = {.text = {.ctx = ctx}}, results = rows;
    add_heading_row(&b, &results.text);
    while (next_chunk(&feed, &b, &rows)) solve_chunk(&b, &rows, &results);
    return EXIT_ANSWER;
}

#define TAKES_DATA FUZZ_FOLDER "/takes_data.opt"
#define BRIEFLY "--max-iter=20", "--time-limit=1"
static const Target targets[] = {
    {"model", "input.opt", only_read, {"solve"}},
    {"dat", "input.dat", only_read, {"solve", TAKES_DATA}},
    {"table", "input.csv", only_read, {"solve", TAKES_DATA}},
    {"json", "input.json", only_read, {"solve", TAKES_DATA}},
    {"rows", "input.csv", solve_rows, {"solve", TAKES_DATA, "--batch"}},
    {"mps", "input.mps", only_read, {"solve"}},
    {"lp", "input.lp", only_read, {"solve"}},
    {"nl", "input.nl", only_read, {"solve"}},
    {"dimacs", "input.min", run_solve, {"solve", BRIEFLY}},
    {"edges", "input.csv", run_solve, {"solve", BRIEFLY}, "supplies.csv"},
    {"markdown", "input.md", run_explain, {"explain", "-o", "page.html", BRIEFLY}},
    {"generate", "input.opt", run_generate, {"generate", "--main", "--python"}},
    {"solve", "input.opt", run_solve, {"solve", BRIEFLY}},
};

static const char limits[] = "memory=3e8,file=1e6,members=500,listed=500,steps=2e4,operations=1e4,"
                             "nonzeros=1e5,events=20,string=200";

static char scratch[PATH_MAX];

static int remove_entry(const char *path, const struct stat *about, int kind, struct FTW *walk) {
    (void)about, (void)kind, (void)walk;
    return remove(path);
}

static void remove_scratch(void) { nftw(scratch, remove_entry, 4, FTW_DEPTH | FTW_PHYS); }

static _Noreturn void give_up(const char *why) {
    fprintf(stderr, "fuzz: %s\n", why);
    abort();
}

const Target *begin_target(const char *name) {
    const char *parent = getenv("TMPDIR");
    snprintf(scratch, sizeof scratch, "%s/optgen-fuzz-XXXXXX", parent ? parent : "/tmp");
    if (!mkdtemp(scratch) || chdir(scratch) != 0) give_up("there is no scratch folder");
    atexit(remove_scratch);
    for (int k = 0; name && k < COUNT_OF(targets); k++)
        if (strcmp(targets[k].name, name) == 0) return &targets[k];
    for (int k = 0; k < COUNT_OF(targets); k++) puts(targets[k].name);
    exit(EXIT_BAD_COMMAND);
}

typedef struct {
    const Target *target;
    bool has_second_file;
    ExitCode result;
} Run;

static void run_command(Context *ctx, void *argument) {
    Run *run = argument;
    char *words[MOST_WORDS + 4] = {"optgen"};
    int count = 1;
    for (const char *const *word = run->target->words; *word; word++)
        words[count++] = (char *)*word;
    words[count++] = (char *)run->target->file;
    if (run->has_second_file) words[count++] = (char *)run->target->second_file;
    set_limits(ctx, limits);
    const Options options = parse_options(ctx, count, words);
    run->result = run->target->command(ctx, &options);
}

static bool is_utf8(const char *text) {
    for (size_t length; (length = character_length(text));) text += length;
    return !*text;
}

static void judge_message(const char *message) {
    const char *uncompiled = "optgen: error: libtcc cannot compile";
    const char *fault = !strstr(message, "error: ")              ? "the refusal gives no reason"
                        : strstr(message, uncompiled) == message ? "the generated C is wrong"
                        : !is_utf8(message)                      ? "the message is not UTF-8"
                                                                 : NULL;
    if (!fault) return;
    fputs(message, stderr);
    give_up(fault);
}

static void save(const char *path, const uint8_t *bytes, size_t length) {
    const int file = open(path, O_WRONLY | O_CREAT | O_TRUNC, 0600);
    if (file < 0 || !write_all(file, (const char *)bytes, length) || close(file) != 0)
        give_up("the input cannot be saved");
}

ExitCode run_target(const Target *target, const uint8_t *bytes, size_t length) {
    const uint8_t *feed = target->second_file && length ? memchr(bytes, '\f', length) : NULL;
    const size_t first = feed ? (size_t)(feed - bytes) : length;
    save(target->file, bytes, first);
    if (feed) save(target->second_file, feed + 1, length - first - 1);
    Context ctx = {0};
    Run run = {target, feed != NULL, EXIT_ANSWER};
    if (!context_run(&ctx, run_command, &run)) {
        judge_message(ctx.message);
        run.result = ctx.failure;
    }
    context_free(&ctx);
    return run.result;
}
