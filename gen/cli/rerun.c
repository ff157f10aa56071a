/* `optgen solve --watch`: each solve is a process of its own, so that a save can end it and nothing piles up. */
#include "cli/solve.h"

#include "support/hash.h"
#include "support/interrupt.h"

#include <errno.h>
#include <poll.h>
#include <stdio.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static void pause_briefly(void) { nanosleep(&(struct timespec){.tv_nsec = 50000000}, NULL); }

/* Editors write in place, or put a new file in the old one's stead. */
static uint64_t state_of(const Words *files) {
    uint64_t state = 0;
    EACH (const char *, path, *files) {
        struct stat about = {0};
        stat(*path, &about);
        const uint64_t parts[] = {about.st_ino, (uint64_t)about.st_size,
                                  (uint64_t)about.st_mtim.tv_sec, (uint64_t)about.st_mtim.tv_nsec};
        state = hash_mix(state, hash_bytes(parts, sizeof parts));
    }
    return state;
}

/* Whether the solve has ended by itself. */
static bool has_ended(Context *ctx, Leftover *solve) {
    int status;
    if (waitpid(solve->process, &status, WNOHANG) != solve->process) return false;
    keep_leftover(solve);
    struct pollfd out = {STDOUT_FILENO};
    if (poll(&out, 1, 0) > 0 && out.revents & (POLLERR | POLLHUP))
        fail(ctx, NOWHERE, "nothing reads the answers any more");
    if (interruption) return true;
    if (WIFSIGNALED(status))
        fprintf(stderr, "optgen: error: the solve was ended: %s\n", strsignal(WTERMSIG(status)));
    fputs("waiting for a change; Ctrl-C ends\n", stderr);
    return true;
}

ExitCode run_on_each_save(Context *ctx, const Options *options) {
    Options once = *options;
    Words files = {0};
    once.watches = false;
    EACH (const char *, path, options->read.files) PUSH(ctx, files, *path);
    if (options->batch) PUSH(ctx, files, options->batch);
    EACH (const char *, path, files)
        if (strcmp(*path, "-") == 0) fail_command(ctx, "--watch needs files, not standard input");
    postpone_signal(SIGINT);
    postpone_signal(SIGTERM);
    for (int run = 0; !interruption; run++) {
        uint64_t seen = state_of(&files);
        if (run) fputs(isatty(STDERR_FILENO) ? "\033[H\033[2J" : "\n", stderr);
        Leftover solve;
        const pid_t process = start_child(&solve);
        if (process < 0) fail(ctx, NOWHERE, "cannot start a solve: %s", strerror(errno));
        if (!process) return run_solve(ctx, &once);
        for (bool is_done = false; !interruption && state_of(&files) == seen; pause_briefly())
            is_done = is_done || has_ended(ctx, &solve);
        discard_leftover(&solve);
        for (; !interruption && state_of(&files) != seen; pause_briefly())
            seen = state_of(&files); /* until it is whole */
    }
    return EXIT_ANSWER;
}
