/* The rows of a file, or the numbers of the starts, cut into chunks. */
#ifndef OPTGEN_FEED_H
#define OPTGEN_FEED_H

#include "batch/batch.h"
#include "read/lines.h"

typedef struct {
    const char *name;
    Lines *lines;    /* NULL for starts */
    Text opening;    /* the first lines, which have the headings */
    size_t taken;    /* of those */
    double size;     /* of the file, or the number of starts; 0 if it is not known */
    double consumed; /* in the same unit */
    Envelope next;
    bool has_warned; /* of a row of sums */
} Feed;

Feed feed_of_file(Context *ctx, const char *path, const char *code_page);
Feed feed_of_starts(int starts);
void skip_lines(Feed *feed, int count);
/* False after the last. */
bool next_chunk(Feed *feed, const Batch *b, Message *rows);

#endif
