/* Where results go. Those for FILE grow in FILE.part, and FILE.resume says how much of that is safe. */
#ifndef OPTGEN_LEDGER_H
#define OPTGEN_LEDGER_H

#include "batch/message.h"

typedef struct {
    uint64_t key;    /* of the model, its data, the options and optgen's version */
    uint64_t digest; /* of the rows so far */
    int64_t chunks, bytes;
    Tally tally;
} Progress;

typedef struct {
    Context *ctx;
    const char *path; /* NULL for standard output */
    int file;         /* -1 if results are not kept */
    Progress done;
    bool is_terminal;
} Ledger;

/* It goes on from an earlier run with the same key, unless it `restarts`. Otherwise it begins with the heading. */
Ledger open_ledger(Context *ctx, const char *path, uint64_t key, const Text *heading,
                   bool restarts);
/* The next chunk's. */
void enter_results(Ledger *ledger, const Message *results);
void save_progress(const Ledger *ledger);
void close_ledger(const Ledger *ledger);

#endif
