/* The fields of an .nl file. Its two forms have the same ones: as words on lines, or as bytes. */
#ifndef OPTGEN_NL_SCANNER_H
#define OPTGEN_NL_SCANNER_H

#include "support/source.h"

enum { NL_HEADER_LINES = 10 };

typedef struct {
    Context *ctx;
    const Source *source; /* of a binary file only the header, which is text */
    const char *first, *at, *end;
    const char *field, *field_end; /* the last one read */
    bool is_binary;                /* from here on */
    bool is_big_endian;
    const char *code_page; /* of the files of names beside it, or NULL */
} Scanner;

Scanner scanner_for(const char *path, Text bytes);

bool is_at_file_end(Scanner *s);
bool is_at_line_end(Scanner *s);
/* The character that begins a line. */
char scan_letter(Scanner *s);
/* From 0 to `most`. `what` completes "expected ..." in a message. */
int scan_count(Scanner *s, int most, const char *what);
/* A count of things that are to follow, which must have room in the rest of the file. */
int scan_length(Scanner *s, const char *what);
/* With a sign; of 2 or 4 bytes in a binary file. */
int scan_integer(Scanner *s, int bytes);
double scan_number(Scanner *s); /* may be infinite */
double scan_finite(Scanner *s);
const char *scan_name(Scanner *s);
/* Only a comment may be left on the line. */
void finish_line(Scanner *s);
void skip_line(Scanner *s);

/* From `start` to the end of the last field. A binary file has none past its header. */
Place place_since(const Scanner *s, const char *start);
/* Fail at the field that begins at `start`: by its line, or in a binary file by its offset. */
_Noreturn void fail_at_field(const Scanner *s, const char *start, const char *pattern, ...)
    PRINTF_LIKE(3, 4);

#endif
