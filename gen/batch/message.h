/* A chunk of rows on its way to a worker, or its results on their way back. */
#ifndef OPTGEN_MESSAGE_H
#define OPTGEN_MESSAGE_H

#include "runtime/base.h"
#include "support/text.h"

enum { STATUS_SLOTS = 32 };

typedef struct {
    int64_t by_status[STATUS_SLOTS]; /* rows, by og_status */
    int64_t best_row, equally_good;  /* among the optimal and unbounded; or 0 */
    double best;                     /* its objective, as a minimum */
} Tally;

typedef struct {
    int64_t chunk, first_row, first_line; /* rows count from 1 */
    int64_t rows, bytes;
    uint64_t digest; /* of all the input up to the end of this chunk */
    Tally tally;
    char first_fault[240]; /* `line: message` of its first invalid row */
    bool uses_cc;          /* in the opening, which the first rank sends to the others */
    bool has_grown;        /* its worker, which is to be replaced */
} Envelope;

typedef struct {
    Envelope envelope;
    Text text;
} Message;

void count_row(Tally *tally, int64_t row, og_status status, double minimum);
/* `later` has the rows after those of `sum`. */
void add_tally(Tally *sum, const Tally *later);
int64_t rows_in(const Tally *tally);

/* Over a socket. False if the other end is gone. */
bool send_message(int socket, Message *message);
bool receive_message(int socket, Message *message);

#endif
