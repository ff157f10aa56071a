/* The program: one command, in one context. */
#include "cli/options.h"

#include "cli/ampl.h"
#include "support/heap.h"
#include "support/interrupt.h"
#include "support/printable.h"

#include <fcntl.h>
#include <unistd.h>

typedef struct {
    int count;
    char **words;
    ExitCode result;
} Invocation;

static void run(Context *ctx, void *argument) {
    static ExitCode (*const commands[])(Context *, const Options *) = {
        [COMMAND_GENERATE] = run_generate, [COMMAND_SOLVE] = run_solve,
        [COMMAND_DERIVE] = run_derive,     [COMMAND_METHODS] = run_methods,
        [COMMAND_EXPORT] = run_export,     [COMMAND_DUAL] = run_dual,
        [COMMAND_CHECK] = run_check,       [COMMAND_HELP] = run_help,
        [COMMAND_VERSION] = run_version,   [COMMAND_EXPLAIN] = run_explain};
    Invocation *call = argument;
    if (is_ampl_call(call->count, call->words)) {
        call->result = run_ampl(ctx, call->count, call->words);
        return;
    }
    const Options options = parse_options(ctx, call->count, call->words);
    call->result = commands[options.command](ctx, &options);
}

/* The next file to be opened would take a closed stream's number, and get its text. What takes the
 * number instead is open the wrong way round, so that using it still fails. */
static void occupy_closed_streams(void) {
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
        if (fcntl(stream, F_GETFD) < 0)
            open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
}

int main(int count, char **words) {
    Context ctx = {.show_warning = show_text};
    Invocation call = {count, words, EXIT_ANSWER};
    keep_freed_memory();
    occupy_closed_streams();
    handle_signals();
    if (!context_run(&ctx, run, &call)) {
        show_text(ctx.message);
        call.result = ctx.failure;
    }
    context_free(&ctx);
    return (int)call.result;
}
