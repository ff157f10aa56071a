/* Watches a running solve: the trace, the progress line, the time limit and Ctrl-C. */
#ifndef OPTGEN_WATCH_H
#define OPTGEN_WATCH_H

#include "cli/options.h"
#include "report/outcome.h"

typedef struct {
    Outcome *outcome;
    const Options *options;
    double deadline, next_progress;
    bool has_terminal, shows_progress;
    Iterate best;
    Text line;
} Watch;

/* The time limit counts from `began`. */
void begin_watch(Watch *watch, Outcome *outcome, const Options *options, double began);
/* An og_options monitor, whose `user` is the watch. */
int watch_iterate(void *user, const og_progress *progress);
/* If the solve was stopped, its answer becomes the best point that it passed. */
void end_watch(Watch *watch);

#endif
