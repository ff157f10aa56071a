/* Files as UTF-8 text, however they were saved. */
#ifndef OPTGEN_FILE_H
#define OPTGEN_FILE_H

#include "read/decode.h"
#include "support/source.h"

#include <zlib.h>

/* Read `path`, or standard input for "-". The code page may be NULL. */
Source *read_file(Context *ctx, const char *path, const char *code_page);
/* Its two steps. The first undoes gzip alone, and the second takes over the bytes. */
Text read_bytes(Context *ctx, const char *path);
Source *source_of_bytes(Decoder decoder, Text bytes);

/* For lines.c as well. The last gives NULL if there is none. */
const char *name_of_file(const char *path);
gzFile open_for_reading(Context *ctx, const char *path);
const char *fault_in_reading(gzFile file);

/* Blank out all of a Markdown source but its fenced `opt` blocks, so that places stay true. */
void keep_model_blocks(Context *ctx, Source *source);

struct cmark_node;
bool is_model_block(struct cmark_node *node);

#endif
