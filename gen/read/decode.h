/* The one place where bytes become text: well-formed UTF-8, spelt as tidy.h says. */
#ifndef OPTGEN_DECODE_H
#define OPTGEN_DECODE_H

#include "support/text.h"

typedef struct {
    const char *name;        /* of the file */
    const char *code_page;   /* for text that is not Unicode, or NULL to guess */
    bool keeps_joined_words; /* see tidy.h */

    const struct WideEncoding *wide; /* NULL unless it is UTF-16 or UTF-32 */
    size_t decoded;                  /* bytes, so far */
    bool is_in_code_page;
    char *guesses; /* the characters that have last rested on a guess, or NULL */
} Decoder;

/* A bad command unless the system can convert from it. */
void require_code_page(Context *ctx, const char *name);
/* Look at the file's first bytes. An error if they are those of an archive or a document. */
void begin_decoding(Decoder *decoder, Text first);
/* Where the last whole line ends, if that is past `from`; or 0. */
size_t end_of_whole_lines(const Decoder *decoder, Text bytes, size_t from);
/* Takes over whole lines, or the file's rest. */
Text decode(Decoder *decoder, Text bytes);
/* For a name from elsewhere, such as the command line, that must match those in files. */
const char *decoded_string(Context *ctx, const char *string);

#endif
