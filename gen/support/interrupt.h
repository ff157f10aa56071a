/* Ctrl-C and the other signals that end a run. Unless one is postponed, it discards the leftovers,
 * is reported, and then ends the process as it would have, so that a shell's loop or Make stops too. */
#ifndef OPTGEN_INTERRUPT_H
#define OPTGEN_INTERRUPT_H

#include "support/leftovers.h"

/* The postponed signal that has come, or 0. It stays set. */
extern volatile sig_atomic_t interruption;

/* For main(). */
void handle_signals(void);
/* From now on this signal only sets `interruption`, and breaks off a system call that waits. A
 * second one is not postponed. */
void postpone_signal(int number);
void stop_postponing(void);
/* For a command that has no use for a solve that was cut short. */
void end_if_interrupted(void);

/* Between these two, every signal waits. */
void hold_signals(void);
void release_signals(void);

/* fork(). The parent has the child as a leftover, and the child postpones nothing. */
pid_t start_child(Leftover *child);
/* Where no jump is safe: discard the leftovers, print this line, and exit as for a bad file. */
_Noreturn void end_at_once(const char *diagnostic);

#endif
