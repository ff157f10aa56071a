/* The text of the files that were read, places in it, and diagnostics that point at them. */
#ifndef OPTGEN_SOURCE_H
#define OPTGEN_SOURCE_H

#include "support/text.h"

/* A stretch of text. All sources share one line of offsets, on which 0 is nowhere. */
typedef struct {
    uint32_t start, length;
} Place;
#define NOWHERE ((Place){0, 0})

typedef struct Source {
    const char *name;
    const char *text; /* as the user sees it, for messages */
    const char *code; /* what is parsed: the same length, with any prose blanked out */
    uint32_t base, length;
    bool is_argument; /* a piece of the command line, so that a fault in it is a bad command */
    const char *
        guesses; /* the characters that rest on a guess at its code page, until one has had a warning */
    unsigned doubted_kinds; /* a bit for each CharacterKind that has had its warning */
    int warnings;
    Ints line_starts;
    uint32_t
        counted_to; /* the last offset whose column was asked for, so that a long line is not recounted */
    int counted_width;
    struct Source *next;
} Source;

typedef struct {
    const Source *source; /* NULL for nowhere */
    int line, column;
} Position;

/* `text` ends with a zero byte after `length`, and must outlive the context's use. */
Source *source_add(Context *ctx, const char *name, const char *text, size_t length);
/* Give the newest source another text and code. */
void source_rewrite(Context *ctx, const char *text, const char *code, size_t length);
/* NULL for nowhere. */
Source *source_of(const Context *ctx, Place place);
Position source_position(const Context *ctx, Place place);
/* The code at `place`; it does not end there. */
const char *source_code(const Context *ctx, Place place);
/* The code at `place` on one line, without comments, cut to about `width` bytes. */
const char *source_excerpt(Context *ctx, Place place, size_t width);
/* The `#` comments just above a statement and at the end of its last line, as one line. */
const char *source_comment(Context *ctx, Place place);
/* `file:line`, without the file's folder. */
const char *source_label(Context *ctx, Place place);
const char *base_name(const char *path);
Place place_join(Place first, Place last);

/* Append `file:line:column: severity: message` and the source line with a caret. */
void diagnostic_add(Text *out, Place place, const char *severity, const char *message);

/* The sentence of the last failure, without its place. */
const char *failure_text(Context *ctx);

/* A file gets only so many. */
void warn(Context *ctx, Place place, const char *pattern, ...) PRINTF_LIKE(3, 4);
_Noreturn void fail(Context *ctx, Place place, const char *pattern, ...) PRINTF_LIKE(3, 4);
/* Fail with a note that gives the way out. The note may have a place, or be NULL. */
_Noreturn void fail_with_note(Context *ctx, Place place, const char *message, Place note_place,
                              const char *note);
_Noreturn void fail_command(Context *ctx, const char *pattern, ...) PRINTF_LIKE(2, 3);

#endif
