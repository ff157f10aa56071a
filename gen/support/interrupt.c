/* Flags hold signals back, not masks: BLAS and MPI have threads, any of which may get one. */
#include "support/interrupt.h"

#include "support/context.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

volatile sig_atomic_t interruption;
static volatile sig_atomic_t postponed; /* a bit for each signal */
static volatile sig_atomic_t is_holding, held;

static void say(const char *line) {
    const ssize_t written = write(STDERR_FILENO, line, strlen(line));
    (void)written; /* there is nowhere to report that */
}

static _Noreturn void end_by_signal(int number) {
    hold_signals();
    discard_all_leftovers();
    if (number == SIGINT) say("optgen: interrupted\n");
    else if (number != DISMISSAL) say("optgen: terminated\n");
    sigset_t own;
    sigemptyset(&own);
    sigaddset(&own, number);
    signal(number, SIG_DFL);
    sigprocmask(SIG_UNBLOCK, &own, NULL);
    raise(number);
    _exit(128 + number); /* a container's first process survives that */
}

static void take_signal(int number) {
    static const double echo = 0.1; /* seconds; `timeout` signals its child, and then the group */
    static double first_came;
    if (is_holding) {
        held = number;
    } else if (!interruption && postponed >> number & 1) {
        first_came = seconds_now();
        interruption = number;
    } else if (number != interruption || seconds_now() > first_came + echo) {
        end_by_signal(number);
    }
}

void handle_signals(void) {
    struct sigaction action = {.sa_handler = take_signal}, hangup;
    sigfillset(&action.sa_mask);
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    sigaction(DISMISSAL, &action, NULL);
    sigaction(SIGHUP, NULL, &hangup);
    if (hangup.sa_handler != SIG_IGN) sigaction(SIGHUP, &action, NULL); /* as under nohup */
    /* A closed pipe and a file too large are then failed writes, which get their messages. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    signal(SIGCHLD, SIG_DFL); /* were it ignored, a compiler's status would be lost */
}

void postpone_signal(int number) { postponed |= 1 << number; }

void stop_postponing(void) { postponed = 0; }

void end_if_interrupted(void) {
    if (interruption) end_by_signal(interruption);
}

void hold_signals(void) { is_holding = true; }

void release_signals(void) {
    is_holding = false;
    const int number = held, cause = errno;
    held = 0;
    if (number) take_signal(number);
    errno = cause;
}

pid_t start_child(Leftover *child) {
    hold_signals();
    const pid_t process = fork();
    *child = (Leftover){.process = process > 0 ? process : 0};
    if (process > 0) note_leftover(child);
    if (process == 0) {
        disown_leftovers();
        stop_postponing();
    }
    release_signals();
    return process;
}

void end_at_once(const char *diagnostic) {
    hold_signals();
    discard_all_leftovers();
    say(diagnostic);
    _exit(EXIT_BAD_MODEL);
}
