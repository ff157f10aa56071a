/* Ctrl-C only sets a flag, which the next iterate sees. A second one ends the program. */
#include "cli/patience.h"

#include "support/context.h"
#include "support/interrupt.h"

#include <stdio.h>
#include <unistd.h>

static const char clear_line[] = "\r\033[K";

Patience begin_patience(double time_limit, double began) {
    postpone_signal(SIGINT);
    return (Patience){began + time_limit, began + 0.5, began, isatty(STDERR_FILENO)};
}

bool has_run_out(Patience *patience) {
    patience->now = seconds_now();
    return interruption || is_past_deadline(patience);
}

bool begins_progress_line(Patience *patience) {
    if (!patience->has_terminal || patience->now <= patience->next_progress) return false;
    fputs(clear_line, stderr);
    patience->next_progress = patience->now + 0.1;
    return patience->shows_progress = true;
}

void end_patience(const Patience *patience) {
    stop_postponing();
    if (patience->shows_progress) fputs(clear_line, stderr);
}
