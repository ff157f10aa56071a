/* The list changes by one store at a time, so that a signal's handler always finds it whole. */
#include "support/leftovers.h"

#include <stdatomic.h>
#include <stddef.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static Leftover *newest;

void note_leftover(Leftover *leftover) {
    leftover->next = newest;
    atomic_signal_fence(memory_order_seq_cst);
    newest = leftover;
}

static Leftover **link_to(const Leftover *leftover) {
    Leftover **link = &newest;
    while (*link && *link != leftover) link = &(*link)->next;
    return link;
}

void keep_leftover(Leftover *leftover) {
    Leftover **link = link_to(leftover);
    if (*link) *link = leftover->next;
    atomic_signal_fence(memory_order_seq_cst);
}

/* It has about a second to remove its own drafts. */
static void end_process(pid_t process) {
    enum { NAP = 200000 /* ns */, MOST_NAPS = 5000 };
    kill(process, process < 0 ? SIGTERM : DISMISSAL);
    for (int naps = 0; waitpid(process, NULL, WNOHANG) == 0; naps++) {
        if (naps == MOST_NAPS) kill(process, SIGKILL);
        nanosleep(&(struct timespec){.tv_nsec = NAP}, NULL);
    }
}

void discard_leftover(void *leftover) {
    Leftover *l = leftover;
    if (!*link_to(l)) return;
    if (l->process) end_process(l->process);
    if (l->path) unlink(l->path);
    keep_leftover(l);
}

void discard_all_leftovers(void) {
    while (newest) discard_leftover(newest);
}

void disown_leftovers(void) { newest = NULL; }
