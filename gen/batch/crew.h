/* The workers: processes of this machine, or the other ranks of an MPI job. */
#ifndef OPTGEN_CREW_H
#define OPTGEN_CREW_H

#include "batch/batch.h"
#include "batch/ranks.h"
#include "support/leftovers.h"

typedef struct {
    Leftover child;   /* its process is 0 until it is needed */
    int socket, rank; /* rank 0 is a process */
    int chunks;       /* that it has yet to answer */
    bool has_grown;
} Worker;

typedef struct {
    Batch *batch;
    Ranks *ranks; /* or NULL */
    LIST(Worker) workers;
} Crew;

int usable_cores(void); /* cores.c */
/* It lives as long as the context. With ranks, each is one worker, whatever `jobs` is. */
Crew *new_crew(Batch *b, int jobs, Ranks *ranks);
/* False if no worker can take them yet. */
bool assign(Crew *crew, Message *rows);
/* False if no results have come within a moment. */
bool collect(Crew *crew, Message *results);
/* What a rank other than the first does: it has its own process solve each chunk, until an empty one comes. */
void serve_first_rank(Batch *b, Ranks *ranks);

#endif
