/* RFC 4180, with any of four separators, and without the blanks around a cell. */
#include "read/csv.h"

#include "support/doubts.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum { SAMPLED_ROWS = 40, MOST_PIECES = 20 };

#define SEPARATORS "\t;|,"

static bool ends_row(char c) { return c == '\n' || c == '\r' || !c; }

static bool is_comment(const char *line) {
    return line[0] == '#' && (line[1] == ' ' || ends_row(line[1]));
}

/* How many of the first rows have the commonest number of this separator, other than none. A quote
 * within a cell, as for inches, opens nothing. */
static int agreeing_rows(const char *at, char separator) {
    int counts[SAMPLED_ROWS] = {0}, rows = 0, most = 0;
    char last = '\n'; /* of those that are not spaces */
    for (bool is_quoted = false; *at && rows < SAMPLED_ROWS; at++) {
        is_quoted ^= *at == '"' && (is_quoted || strchr("\"\r\n" SEPARATORS, last));
        counts[rows] += *at == separator && !is_quoted;
        rows += ends_row(*at) && !is_quoted && counts[rows];
        if (*at != ' ') last = *at;
        if (ends_row(*at) && at[1] == '#') at += strcspn(at + 1, "\r\n");
    }
    for (int i = 0; i < SAMPLED_ROWS && counts[i]; i++) {
        int same = 0;
        for (int k = 0; k < SAMPLED_ROWS; k++) same += counts[k] == counts[i];
        most = max_int(most, same);
    }
    return most;
}

/* Excel's line `sep=;`, which another spreadsheet may have quoted or filled up with empty cells. */
static bool takes_named_separator(Csv *csv) {
    const bool is_quoted = *csv->at == '"';
    const char *word = csv->at + is_quoted;
    if (strncasecmp(word, "sep=", 4) != 0 || ends_row(word[4]) || (is_quoted && word[5] != '"'))
        return false;
    const char *end = word + 5 + is_quoted;
    end += strspn(end, (char[]){word[4], ' ', '\0'});
    if (!ends_row(*end)) return false;
    csv->separator = word[4];
    csv->at = end;
    return true;
}

Csv csv_open(Context *ctx, const Source *source) {
    Csv csv = {ctx, source, source->text, ','};
    if (takes_named_separator(&csv)) return csv;
    /* A separator that the first rows lack must not be sought in all the rest. */
    size_t sampled = 0;
    for (int row = 0; row < SAMPLED_ROWS && csv.at[sampled]; row++) {
        sampled += strcspn(csv.at + sampled, "\r\n");
        sampled += strspn(csv.at + sampled, "\r\n");
    }
    const char *sample = copy_string(ctx, csv.at, sampled);
    int most = 0;
    for (const char *candidate = SEPARATORS; *candidate; candidate++) {
        const int rows = agreeing_rows(sample, *candidate);
        if (rows > most) csv.separator = *candidate;
        most = max_int(most, rows);
    }
    return csv;
}

static Place place_of(const Csv *csv, const char *from, const char *to) {
    return (Place){csv->source->base + (uint32_t)(from - csv->source->text), (uint32_t)(to - from)};
}

static bool is_blank(const Csv *csv, char c) {
    return (c == ' ' || c == '\t') && c != csv->separator;
}

static void skip_blanks(Csv *csv) {
    while (is_blank(csv, *csv->at)) csv->at++;
}

static CsvCell trimmed(const Csv *csv, CsvCell cell) {
    for (; cell.length && is_blank(csv, *cell.text); cell.length--) cell.text++;
    while (cell.length && is_blank(csv, cell.text[cell.length - 1])) cell.length--;
    return cell;
}

static CsvCell take_quoted(Csv *csv) {
    const char *open = csv->at, *close = open + 1;
    size_t doubled = 0;
    for (; (close = strchr(close, '"')) && close[1] == '"'; close += 2) doubled++;
    if (!close) fail(csv->ctx, place_of(csv, open, open + 1), "this quote is never closed");
    CsvCell cell = {open + 1, (size_t)(close - open - 1) - doubled, place_of(csv, open, close + 1)};
    if (doubled) {
        char *text = arena_take(csv->ctx, cell.length + 1), *to = text;
        for (const char *from = open + 1; from < close; from += *from == '"' ? 2 : 1) *to++ = *from;
        cell.text = text;
    }
    csv->at = close + 1;
    skip_blanks(csv);
    if (*csv->at != csv->separator && !ends_row(*csv->at))
        fail(csv->ctx, place_of(csv, csv->at, csv->at + 1),
             "a cell goes on after its closing quote; a quote inside a cell is written twice");
    return cell;
}

static CsvCell take_cell(Csv *csv) {
    skip_blanks(csv);
    if (*csv->at == '"') return trimmed(csv, take_quoted(csv));
    const char *first = csv->at, *end = first;
    while (*end != csv->separator && !ends_row(*end)) end++;
    CsvCell cell = {first, (size_t)(end - first)};
    if (end > first && is_blank(csv, end[-1])) cell = trimmed(csv, cell);
    csv->at = end;
    cell.place = place_of(csv, first, first + cell.length);
    return cell;
}

bool csv_next_row(Csv *csv) {
    for (csv->cells.count = 0; !csv->cells.count;) {
        while (*csv->at == '\n' || *csv->at == '\r') csv->at++;
        if (!*csv->at) return false;
        if (is_comment(csv->at)) {
            csv->at += strcspn(csv->at, "\r\n");
            continue;
        }
        for (int k = 0; k < csv->margin && *csv->at == csv->separator; k++) csv->at++;
        do {
            const CsvCell cell = take_cell(csv);
            if (csv->source->guesses) doubt_code_page(csv->ctx, cell.place);
            PUSH(csv->ctx, csv->cells, cell);
        } while (*csv->at == csv->separator && ++csv->at);
        if (csv->cells.count == 1 && LAST(csv->cells).place.length)
            break; /* `""` is a row of one column */
        while (csv->cells.count && !LAST(csv->cells).length) csv->cells.count--;
    }
    return true;
}

Csv csv_ahead(const Csv *csv) {
    Csv ahead = *csv;
    memset(&ahead.cells, 0, sizeof ahead.cells);
    return ahead;
}

void csv_skip_margin(Csv *csv) {
    const char separator[] = {csv->separator, '\0'};
    size_t margin = SIZE_MAX;
    for (const char *line = csv->at; *line && margin; line += strspn(line, "\r\n")) {
        const size_t empty = strspn(line, separator);
        if (empty < margin && !csv_is_blank_line(line, csv->separator)) margin = empty;
        line += strcspn(line, "\r\n");
    }
    csv->margin = margin == SIZE_MAX ? 0 : (int)margin;
}

bool csv_has_unopened_quote(const Csv *csv) {
    EACH (CsvCell, cell, csv->cells)
        if (cell->length && cell->place.length == cell->length &&
            memchr(cell->text, '"', cell->length) == cell->text + cell->length - 1)
            return true;
    return false;
}

CsvCell csv_cell(const Csv *csv, int column) {
    if (column >= 0 && column < csv->cells.count) return csv->cells.items[column];
    return (CsvCell){"", 0, place_of(csv, csv->at, csv->at)};
}

const char *csv_bracketed_name(const Csv *csv, int column, int *width) {
    const CsvCell first = csv_cell(csv, column);
    const char *name = copy_string(csv->ctx, first.text, first.length), *joined = name;
    *width = 1;
    for (int k = 1; k < MOST_PIECES && column + k < csv->cells.count && strchr(joined, '[') &&
                    !strchr(joined, ']');
         k++) {
        const CsvCell next = csv_cell(csv, column + k);
        joined = format(csv->ctx, "%s,%.*s", joined, (int)next.length, next.text);
        if (ends_with(joined, "]")) *width = k + 1;
    }
    return *width > 1 ? joined : name;
}

bool csv_is_blank_line(const char *line, char separator) {
    const Csv csv = {.separator = separator};
    if (is_comment(line)) return true;
    if (line[0] == '"' && line[1] == '"' && ends_row(line[2])) return false;
    for (size_t blank; !ends_row(*line); line += blank) {
        blank = *line == separator                 ? 1
                : line[0] == '"' && line[1] == '"' ? 2
                                                   : is_blank(&csv, *line);
        if (!blank) return false;
    }
    return true;
}

bool csv_is_among(CsvCell cell, const char *words) {
    size_t length = 0;
    while (length < cell.length && cell.text[length] != '(' && cell.text[length] != '[') length++;
    while (length && cell.text[length - 1] == ' ') length--;
    for (size_t size; *words; words += size + (words[size] == ' ')) {
        size = strcspn(words, " ");
        size_t same = 0;
        while (size == length && same < size &&
               words[same] ==
                   (cell.text[same] == ' ' ? '_' : tolower((unsigned char)cell.text[same])))
            same++;
        if (size == length && same == size) return true;
    }
    return false;
}
