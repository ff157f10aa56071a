/* The course of an exact solve: its steps, their trace, and the limits that may end it. */
#ifndef OPTGEN_COURSE_H
#define OPTGEN_COURSE_H

#include "exact/dictionary.h"

#include <signal.h>

typedef enum { NOT_STOPPED, OUT_OF_ITERATIONS, OUT_OF_TIME, INTERRUPTED } Stop;

typedef struct {
    mpq_ptr x;
    const char *entering, *leaving; /* in the step that led here, or NULL */
    int phase;                      /* 0 if the method has only one */
} ExactIterate;

/* Set the model's variables from a dictionary's point. */
typedef void Locate(const void *user, const Dictionary *d, mpq_ptr x);

typedef struct {
    Context *ctx;
    Place place; /* of the model */
    int most_iterations;
    double deadline;
    const volatile sig_atomic_t *is_interrupted;
    bool prints, prints_all, records; /* the trace */
    bool keeps_text;                  /* in `out`, instead of printing it */

    int variables, iterations, phase;
    bool is_aside; /* in an LP that only serves a proof, and is neither traced nor counted */
    mpq_ptr x;     /* after the last whole step */
    Locate *locate;
    const void *user;
    LIST(ExactIterate) trace;
    Stop stop;
    Text out;
} Course;

/* If a limit is reached, set `stop` and leave by context_abort(). `user` is a Course. */
void keep_to_limits(void *user);
/* Follow this dictionary from now on. With `locate` NULL, x stays where it is. */
void follow(Course *course, const Dictionary *d, Locate *locate, const void *user);
/* One iteration: move_to(), and a pivot unless the row is NO_ROW. */
void take_step(Course *course, Dictionary *d, int row, int column, Fraction target);
/* A remark in the printed trace; the second shows the dictionary before it. */
void remark(Course *course, const char *pattern, ...) PRINTF_LIKE(2, 3);
void conclude(Course *course, const Dictionary *d, const char *pattern, ...) PRINTF_LIKE(3, 4);

/* Whether a dictionary is small enough to be printed, and to be worked by a textbook's rules. It
 * may have two objectives and an auxiliary column besides. */
enum { PAPER_ROWS = 40, PAPER_COLUMNS = 40 };
bool fits_on_paper(const Dictionary *d);

/* The bases that a method has met since it last made progress. */
typedef struct {
    LIST(uint64_t) hashes;
    HashIndex index;
} Visited;

/* Note a basis. True if it was noted before. */
bool is_revisited(Context *ctx, Visited *visited, uint64_t hash);
void forget_visits(Context *ctx, Visited *visited);

#endif
