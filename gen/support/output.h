/* Writing to files and to standard output, with every failure reported. */
#ifndef OPTGEN_OUTPUT_H
#define OPTGEN_OUTPUT_H

#include "support/leftovers.h"
#include "support/text.h"

/* Like `mkdir -p`. False, with errno set, if the folder is not there afterwards. */
bool make_folders(Context *ctx, const char *path, unsigned mode);
/* The path up to its last slash, with the slash; it may be empty. */
const char *folder_of(Context *ctx, const char *path);
/* Up to `most` bytes of a plain file, as they are. There are none if it cannot be read. */
Text file_opening(Context *ctx, const char *path, size_t most);
bool file_begins_with(Context *ctx, const char *path, const char *mark);
/* False, with errno set, if not all could be written. */
bool write_all(int file, const char *bytes, size_t length);
/* With the reason that errno holds. */
_Noreturn void fail_to_write(Context *ctx, const char *path);
/* An open file takes the permissions of the one at `path`, and its owners where that is allowed. */
void take_permissions(int file, const char *path);

/* A file with this text, beside `path`. It goes with the context unless it is kept. */
Leftover *write_draft(const char *path, const Text *text, unsigned mode);
/* Put it in its place. False, with errno set, if that fails. */
bool settle_draft(Leftover *draft, const char *path);

typedef struct {
    const char *path;
    const Text *text;
} OutputFile;

/* Readers see an old file or the whole new one, and a failure or a signal leaves all the old ones.
 * A link is replaced, not followed. `mode` is for a new file, before the umask. */
void write_files(const OutputFile *files, int count, unsigned mode);
void write_file(const char *path, const Text *text);

/* Send text for a person to standard output, made printable, and empty it. */
void flush_text(Text *text);
/* The same for text that a program will read. Only a terminal gets it changed. */
void flush_data(Text *text);

#endif
