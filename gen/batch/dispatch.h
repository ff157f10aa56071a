/* The loop of the first process: chunks go out as workers fall idle, and results are entered in order. */
#ifndef OPTGEN_DISPATCH_H
#define OPTGEN_DISPATCH_H

#include "batch/crew.h"
#include "batch/feed.h"
#include "batch/ledger.h"

/* False if a signal has ended it early. The progress is then saved, as after a failure. */
bool dispatch(Crew *crew, Feed *feed, Ledger *ledger);

#endif
