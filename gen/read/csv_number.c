/* Numbers as spreadsheets show them. A table has one decimal mark, which its plain cases give away. */
#include "read/csv.h"

#include "support/decimal.h"
#include "support/rational.h"
#include "support/unicode.h"

#include <ctype.h>
#include <string.h>

enum { LONGEST_NUMBER = 400, LONGEST_SHOWN = 40, GROUP = 3 };

typedef struct {
    char digits[LONGEST_NUMBER]; /* as C writes them */
    size_t length;
    double value;
    char mark;         /* the decimal mark that it has or implies, or 0 */
    int32_t separator; /* of its thousands, or 0 */
    int32_t currency;
    bool is_percentage;
} Amount;

static size_t digits_at(const char *at) { return strspn(at, "0123456789"); }

static bool reads_as_number(CsvCell cell, Amount *a) {
    if (cell.length >= LONGEST_NUMBER) return false;
    a->length = respell_number(cell.text, cell.length, a->digits);
    a->separator = a->currency = 0;
    a->mark = 0;
    a->is_percentage = false;
    for (char *c = a->digits; *c; c++) {
        if (*c == ',' || *c == '.') a->mark = *c;
        if (*c == ',') *c = '.';
    }
    return read_decimal(a->digits, a->length, &a->value);
}

static const char *after_currency(const char *at, Amount *a) {
    if (a->currency || character_kind(code_point(at)) != CHARACTER_CURRENCY) return at;
    a->currency = code_point(at);
    at += character_length(at);
    return at + strspn(at, " ");
}

static const char *take(const char *at, size_t length, Amount *a) {
    memcpy(a->digits + a->length, at, length);
    a->digits[a->length += length] = '\0';
    return at + length;
}

static bool may_part_thousands(int32_t code) {
    return code == ',' || code == '.' || code == '\'' || code == U'’' || code == ' ' ||
           code == 0xA0 || code == 0x2007 || code == 0x2009 || code == 0x202F;
}

/* A lone comma or point is left to be the decimal mark. */
static const char *take_whole_part(const char *at, Amount *a) {
    const size_t first = digits_at(at);
    const int32_t separator = code_point(at + first);
    const size_t step = character_length(at + first) + GROUP;
    size_t groups = 0;
    const char *end = at + first;
    if (first && first <= GROUP && *at != '0' && may_part_thousands(separator))
        for (; code_point(end) == separator && digits_at(end + step - GROUP) == GROUP; end += step)
            groups++;
    const bool is_mark = separator == ',' || separator == '.';
    at = take(at, first, a);
    if (!groups || (groups == 1 && is_mark && *end != ',' && *end != '.')) return at;
    a->separator = separator;
    if (is_mark) a->mark = separator == ',' ? '.' : ',';
    while (at < end) at = take(at + step - GROUP, GROUP, a);
    return at;
}

static bool reads_as_amount(CsvCell cell, Amount *a) {
    if (reads_as_number(cell, a)) return true;
    if (cell.length >= LONGEST_NUMBER) return false;
    char text[LONGEST_NUMBER];
    respell_number(cell.text, cell.length, text);
    a->length = 0;
    a->mark = 0;
    const char *at = after_currency(text, a);
    at = after_currency(take(at, *at == '-' || *at == '+', a), a);
    at = take_whole_part(at, a);
    if ((*at == ',' || *at == '.') && *at != a->separator) {
        a->mark = *at;
        take(".", 1, a);
        at = take(at + 1, digits_at(at + 1), a);
    }
    at = after_currency(at + strspn(at, " "), a);
    a->is_percentage = *at == '%';
    return !at[a->is_percentage] && read_decimal(a->digits, a->length, &a->value);
}

bool csv_looks_like_number(CsvCell cell) {
    Amount a;
    const bool is_word =
        cell.length && isalpha((unsigned char)*cell.text) && (*cell.text | ' ') != 'i';
    return !is_word && reads_as_number(cell, &a); /* but `inf` is a number */
}

bool csv_looks_like_amount(CsvCell cell) {
    Amount a;
    return reads_as_amount(cell, &a);
}

/* As 1,234 or 12.500, where the mark may stand between thousands. */
static bool has_doubtful_mark(const Amount *a) {
    const char *first = a->digits + (*a->digits == '-' || *a->digits == '+');
    const size_t whole = digits_at(first);
    return !a->separator && whole && whole <= GROUP && *first != '0' &&
           first + whole + 1 + GROUP == a->digits + a->length && first[whole] == '.' &&
           digits_at(first + whole + 1) == GROUP;
}

/* The decimal mark of the first plain case further down in the cell's column, or 0. */
static char mark_below(const Csv *csv, CsvCell cell) {
    int column = 0;
    while (column < csv->cells.count && csv->cells.items[column].text != cell.text) column++;
    Csv below = csv_ahead(csv);
    Amount a;
    char mark = 0;
    while (!mark && csv_next_row(&below))
        if (reads_as_amount(csv_cell(&below, column), &a) && a.mark && !has_doubtful_mark(&a))
            mark = a.mark;
    release(csv->ctx, below.cells.items);
    return mark;
}

static const char *shown(const Csv *csv, CsvCell cell) {
    size_t length = cell.length < LONGEST_SHOWN ? cell.length : LONGEST_SHOWN;
    while (length < cell.length && !character_length(cell.text + length)) length++;
    return copy_string(csv->ctx, cell.text, length);
}

/* Semicolons go with decimal commas and the other separators with points. Prices seldom have three
 * decimals. */
static void settle_mark(Csv *csv, CsvCell cell, const Amount *a) {
    if (csv->decimal_mark)
        fail(csv->ctx, cell.place,
             "'%s' has the decimal mark '%c'%s, but an earlier number has '%c'; use one decimal "
             "mark, and no thousands separators",
             shown(csv, cell), a->mark, a->separator ? " by its thousands" : "", csv->decimal_mark);
    const bool is_usual = (a->mark == ',') == (csv->separator == ';') && !a->currency;
    if (!is_usual && has_doubtful_mark(a) && mark_below(csv, cell) != a->mark)
        fail(csv->ctx, cell.place,
             "the %s in '%s' may mark decimals or thousands; use a decimal %s, and no %s",
             a->mark == ',' ? "comma" : "point", shown(csv, cell),
             csv->separator == ';' ? "comma" : "point",
             a->currency ? "currency signs or thousands separators" : "thousands separators");
    csv->decimal_mark = a->mark;
}

static _Noreturn void refuse(const Csv *csv, CsvCell cell) {
    const char last = cell.text[cell.length - 1];
    const bool is_negative =
        (*cell.text == '(' && last == ')') || (isdigit((unsigned char)*cell.text) && last == '-');
    fail(csv->ctx, cell.place, "'%s' is not a number; %s", shown(csv, cell),
         is_negative ? "write a negative one with a minus before it"
                     : "write it without units or thousands separators");
}

double csv_number(Csv *csv, CsvCell cell) {
    Amount a;
    /* Most cells are bare, and have the mark that is known or none. */
    if (read_short_decimal(cell.text, cell.length, &a.value) &&
        (csv->decimal_mark == '.' || !memchr(cell.text, '.', cell.length)))
        return as_read(csv->ctx, a.value, cell.text, cell.length, cell.place);
    if (!cell.length) fail(csv->ctx, cell.place, "a number is missing here");
    if (!reads_as_amount(cell, &a)) refuse(csv, cell);
    if (a.separator == ' ' && csv->cells.count == 1)
        fail(csv->ctx, cell.place,
             "'%s' may be one number or several; leave out the spaces, or separate cells by commas",
             shown(csv, cell));
    if (a.is_percentage)
        fail(csv->ctx, cell.place,
             "'%s' may mean %.15g or %.15g; write the one that the model expects", shown(csv, cell),
             a.value, a.value / 100);
    if (a.currency && csv->currency && a.currency != csv->currency)
        fail(csv->ctx, cell.place,
             "'%s' is in another currency than an earlier number; write them without their signs",
             shown(csv, cell));
    if (a.currency) csv->currency = a.currency;
    if (a.mark && a.mark != csv->decimal_mark) settle_mark(csv, cell, &a);
    return as_read(csv->ctx, a.value, a.digits, a.length, cell.place);
}

bool csv_may_be_one_column(const Csv *csv) {
    /* A quote would show that the writer knew of the separator. */
    if (csv->separator != ',' || strchr(csv->at, '"')) return false;
    Csv whole = csv_ahead(csv);
    whole.separator = '\t';
    bool has_comma = false, are_numbers = true;
    Amount a;
    while (are_numbers && csv_next_row(&whole)) {
        const CsvCell cell = csv_cell(&whole, 0);
        are_numbers = whole.cells.count == 1 && reads_as_number(cell, &a) && a.mark != '.' &&
                      isdigit((unsigned char)cell.text[cell.length - 1]) && *cell.text != ',';
        has_comma |= are_numbers && a.mark;
    }
    release(csv->ctx, whole.cells.items);
    return are_numbers && has_comma;
}

void csv_take_as_one_column(Csv *csv, Place heading) {
    csv->separator = '\t';
    warn(csv->ctx, heading,
         "under this single heading, commas are taken as decimal marks; a first line 'sep=;' says "
         "so");
}
