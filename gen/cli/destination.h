/* The files that a command writes, and which of the user's it may replace. */
#ifndef OPTGEN_DESTINATION_H
#define OPTGEN_DESTINATION_H

#include "cli/options.h"
#include "support/output.h"

typedef struct {
    const char *path;
    const char *mark; /* how such a file begins if optgen wrote it */
    const Text *text; /* it may be filled in later */
} Destination;
typedef LIST(Destination) Destinations;

/* Without --force, only an empty file or one with the mark may be replaced, and neither if it is
 * read-only or was read. Returns the path to write to, which for a link is its target. */
const char *require_replaceable(Context *ctx, const Options *options, const char *path,
                                const char *mark);
/* The same, and its folder must take files: a long solve should not be in vain. */
const char *require_writable(Context *ctx, const Options *options, const char *path,
                             const char *mark);
/* An error if the file is one that the command reads. */
void require_unread(Context *ctx, const Options *options, const char *path);
void require_folder(Context *ctx, const char *folder);

/* All or none. They are examined once more, since hours may have passed. */
void write_destinations(Context *ctx, const Options *options, const Destination *files, int count);
void report_files(Context *ctx, const Options *options, const Destination *files, int count);

#endif
