/* Copies the runtime and the templates, which are embedded in the program, into generated files. */
#ifndef OPTGEN_SPLICE_H
#define OPTGEN_SPLICE_H

#include "emit/names.h"

typedef struct {
    const char *path;
    const unsigned char *text;
} EmbeddedFile;
extern const EmbeddedFile embedded_files[]; /* ends with a NULL path; the build writes it */

const char *embedded_text(const char *path);

/* A template's comment, from its first line to its closing mark, as Markdown. A heading of the first rank goes down one. */
void add_comment_prose(Text *page, const char *line, const char *end);

typedef struct {
    Text out;
    const Namer *avoided; /* identifiers that get a `_`; may be NULL */
    StringSet done;
} Splicer;

/* Append each file that is not there yet, without its includes, its guard and its regions. */
void splice_files(Splicer *splicer, const char *const *paths);
/* What a template's identifier, or a path of fields, becomes in that. */
const char *spliced_name(Context *ctx, const char *name, const Namer *avoided);

/* A template's lines from a comment `@name` to the next comment `@end` are a region. What stands
 * there lets the template compile by itself. Another `@name` also ends a region. */
typedef struct {
    const char *name;
    const char *text; /* NULL keeps the template's own */
} Region;

/* Append a template with `solver_` and `SOLVER_` turned into the solver's name and its regions
 * replaced. The list of regions ends with a NULL name. */
void fill_template(Text *out, const char *path, const char *name, const Region *regions);
/* Reserve each identifier that fill_template() would give the solver's prefix. */
void reserve_public_names(Namer *namer, const char *path, const char *name);
const char *upper_case(Context *ctx, const char *name);

#endif
