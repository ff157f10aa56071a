/* Drafts of files and child processes, which must not outlive the run however it ends. */
#ifndef OPTGEN_LEFTOVERS_H
#define OPTGEN_LEFTOVERS_H

#include <signal.h>
#include <sys/types.h>

/* On this a child of optgen's own discards its leftovers, and ends without a word. */
#define DISMISSAL SIGUSR1

/* It must stay where it is until it is kept or discarded. */
typedef struct Leftover {
    const char *path; /* or NULL */
    pid_t process;    /* a child of optgen's own; or minus another program that leads a group */
    struct Leftover *next;
} Leftover;

void note_leftover(Leftover *leftover);
/* These two do nothing unless it is noted. The second suits context_defer(). */
void keep_leftover(Leftover *leftover);
void discard_leftover(void *leftover);
/* The newest first. Safe in a signal's handler. */
void discard_all_leftovers(void);
/* For a new child: they are its parent's. */
void disown_leftovers(void);

#endif
