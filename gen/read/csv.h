/* Tables as spreadsheets and people save them, row by row. */
#ifndef OPTGEN_CSV_H
#define OPTGEN_CSV_H

#include "support/source.h"

/* Without its quotes and its padding. The text does not end with a zero. */
typedef struct {
    const char *text;
    size_t length;
    Place place;
} CsvCell;

typedef struct {
    Context *ctx;
    const Source *source;
    const char *at;
    char separator;      /* a comma, a semicolon, a tab or a bar, as the first rows have it */
    char decimal_mark;   /* the one that has been met, or 0 */
    int32_t currency;    /* likewise */
    int margin;          /* empty columns on the left, which do not count */
    LIST(CsvCell) cells; /* of the current row, without the empty ones at its end */
} Csv;

Csv csv_open(Context *ctx, const Source *source);
/* Skips empty rows. False at the end. */
bool csv_next_row(Csv *csv);
/* A reader of its own for the rows to come. */
Csv csv_ahead(const Csv *csv);
/* Leave out the first columns if they are empty in all rows to come. */
void csv_skip_margin(Csv *csv);
/* Whether a cell of the row ends as a quoted one would that began on an earlier line. */
bool csv_has_unopened_quote(const Csv *csv);
/* Beyond the row's end, or for a negative column, an empty cell. */
CsvCell csv_cell(const Csv *csv, int column);
/* A name such as A[1,2], which commas may have cut into `*width` cells. */
const char *csv_bracketed_name(const Csv *csv, int column, int *width);
/* Whether csv_next_row() would skip the line. */
bool csv_is_blank_line(const char *line, char separator);
/* Whether the cell is one of the words, which are separated by spaces. Case, and a unit in brackets, are free. */
bool csv_is_among(CsvCell cell, const char *words);

/* csv_number.c. A number is bare. An amount may have thousands, a currency or a percent sign. */
bool csv_looks_like_number(CsvCell cell);
bool csv_looks_like_amount(CsvCell cell);
/* An error if the cell is no amount, or if it could be either of two. */
double csv_number(Csv *csv, CsvCell cell);
/* Whether the rows to come are numbers of which some have a decimal comma, although that is the
 * separator. A spreadsheet saves a single column so. */
bool csv_may_be_one_column(const Csv *csv);
/* Read them so, with a warning. */
void csv_take_as_one_column(Csv *csv, Place heading);

#endif
