/* The formats of files. To add one, write its reader and give it a row in formats.c. */
#ifndef OPTGEN_FORMATS_H
#define OPTGEN_FORMATS_H

#include "model/network.h"
#include "read/data/data.h"
#include "read/read.h"

typedef struct {
    const char *endings;     /* with spaces between them */
    const char *noun;        /* for messages */
    bool keeps_joined_words; /* see tidy.h */

    /* A format has the readers for what it can hold. */
    Syntax *(*read_statements)(Context *ctx, Source *source);
    void (*read_data)(Gifts *gifts, const Source *source);
    void (*read_graph)(Network *network, const Source *source, const ReadRequest *request);
    /* A whole model without parameters: as text, or as bytes that need not be text. */
    Model *(*read_flat)(Context *ctx, const Source *source);
    Model *(*read_flat_bytes)(const char *path, Text bytes, const char *code_page);
} Format;

/* Of the request's file number `k`, by --format or by its name. An error if it cannot stand there. */
const Format *format_of_file(Context *ctx, const ReadRequest *request, int k);

#endif
