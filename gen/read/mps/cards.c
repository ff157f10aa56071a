/* Only the fixed format allows blanks in names, so a file counts as fixed only if all of its lines
 * keep to the columns. A program counts those in bytes, and an editor in characters and tab stops,
 * so a line may do either. Blank fields are dropped in both formats. */
#include "read/mps/cards.h"

#include "support/decimal.h"
#include "support/rational.h"
#include "support/unicode.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { LONGEST_NUMBER = 400, SEQUENCE_COLUMN = 72, TAB_STOP = 8 };

static const struct {
    int from, to;
} fixed_fields[MOST_FIELDS] = {{1, 3}, {4, 12}, {14, 22}, {24, 36}, {39, 47}, {49, 61}};

enum { IN_WORD, BLANK, LINE_END };
static const unsigned char kinds[256] = {
    [' '] = BLANK,     ['\t'] = BLANK,    ['\f'] = BLANK,   ['\x1A'] = BLANK,
    ['\0'] = LINE_END, ['\n'] = LINE_END, ['\r'] = LINE_END};

static int kind_of(char c) { return kinds[(unsigned char)c]; }
static bool is_blank(char c) { return kind_of(c) == BLANK; }

static CardField field_at(const Deck *deck, const char *from, const char *to) {
    while (from < to && is_blank(*from)) from++;
    while (from < to && is_blank(to[-1])) to--;
    const uint32_t offset = (uint32_t)(from - deck->source->text);
    return (CardField){from, {deck->source->base + offset, (uint32_t)(to - from)}};
}

/* A line without its comment, and the byte at which each of its columns begins. */
typedef struct {
    const char *text;
    int start[SEQUENCE_COLUMN + 1];
} Ruler;

static Ruler ruler_for(const char *line, int length, bool counts_bytes) {
    Ruler ruler = {line};
    for (int column = 0, at = 0; column <= SEQUENCE_COLUMN; column++) {
        /* A `$` at the start of the third or the fifth field begins a comment. */
        if (at < length && line[at] == '$' &&
            (column == fixed_fields[2].from || column == fixed_fields[4].from))
            length = at;
        ruler.start[column] = at;
        if (at >= length) continue;
        if (counts_bytes || (line[at] >= ' ' && line[at] <= '~')) at++;
        else if (line[at] != '\t' || (column + 1) % TAB_STOP == 0)
            at += (int)character_length(line + at);
    }
    return ruler;
}

static CardField fixed_field(const Deck *deck, const Ruler *ruler, int k) {
    return field_at(deck, ruler->text + ruler->start[fixed_fields[k].from],
                    ruler->text + ruler->start[fixed_fields[k].to]);
}

static bool keeps_to_columns(const Deck *deck, const Ruler *ruler) {
    for (int k = 0, column = 0; k <= MOST_FIELDS; k++) {
        const int next = k < MOST_FIELDS ? fixed_fields[k].from : SEQUENCE_COLUMN;
        for (int at = ruler->start[column]; at < ruler->start[next]; at++)
            if (!is_blank(ruler->text[at])) return false;
        if (k == MOST_FIELDS) break;
        const CardField field = fixed_field(deck, ruler, k);
        if (memchr(field.text, '\t', field.place.length)) return false;
        column = fixed_fields[k].to;
    }
    return true;
}

/* False if the line keeps to the columns in neither way. */
static bool finds_ruler(const Deck *deck, const char *line, int length, Ruler *ruler) {
    *ruler = ruler_for(line, length, true);
    if (!memchr(line, '\t', (size_t)ruler->start[SEQUENCE_COLUMN]) && keeps_to_columns(deck, ruler))
        return true;
    *ruler = ruler_for(line, length, false);
    return keeps_to_columns(deck, ruler);
}

/* A sense or an objective's name may stand anywhere on its line. */
static void cut_by_columns(const Deck *deck, const char *line, int length, Card *card) {
    Ruler ruler;
    if (!finds_ruler(deck, line, length, &ruler)) return;
    card->count = 0;
    for (int k = 0; k < MOST_FIELDS; k++) {
        const CardField field = fixed_field(deck, &ruler, k);
        if (field.place.length) card->field[card->count++] = field;
    }
}

/* Returns the line's end. */
static const char *cut_at_blanks(const Deck *deck, const char *at, Card *card) {
    const char *text = deck->source->text;
    for (card->count = 0; card->count <= MOST_FIELDS;) {
        while (is_blank(*at)) at++;
        const char *from = at;
        while (kind_of(*at) == IN_WORD) at++;
        if (from == at) return at;
        if (*from == '$' && card->count >= 2 && (at - from == 1 || card->count > 4)) break;
        card->field[card->count++] = (CardField){
            from, {deck->source->base + (uint32_t)(from - text), (uint32_t)(at - from)}};
    }
    return at + strcspn(at, "\r\n");
}

/* No two writers agree on the columns of such a line. */
static bool is_marker(const Card *card) {
    return card->count >= 2 && field_is(card->field[card->count - 2], "'MARKER'");
}

static int indentation(const char *line, const char *first) {
    int column = 0;
    for (; line < first && column < SEQUENCE_COLUMN; line++)
        column += *line == '\t' ? TAB_STOP - column % TAB_STOP : 1;
    return column;
}

bool next_card(Deck *deck, Card *card) {
    while (*deck->next) {
        const char *line = deck->next, *end = cut_at_blanks(deck, line, card);
        deck->next = *end ? end + 1 : end;
        if (!card->count || *line == '*') continue;
        card->is_indented = is_blank(*line);
        card->skips_name = indentation(line, card->field[0].text) >= fixed_fields[1].to;
        card->place = field_at(deck, card->field[0].text, end).place;
        if (deck->is_fixed && card->is_indented && !is_marker(card))
            cut_by_columns(deck, line, (int)(end - line), card);
        if (deck->is_fixed && !card->is_indented && card->count > 2) {
            card->field[1] = field_at(deck, card->field[1].text, end); /* a heading has one name */
            card->count = 2;
        }
        if (card->count) return true;
    }
    return false;
}

/* A short line of the free format may lie within one field, but then it lacks the others. */
Place first_free_line(const Source *source) {
    Deck deck = {NULL, source, source->text};
    bool in_columns = false, in_words = false;
    for (Card card; next_card(&deck, &card);) {
        if (!card.is_indented) {
            in_columns = field_is(card.field[0], "COLUMNS");
            in_words = card.place.length >= 3 && strncasecmp(card.field[0].text, "OBJ", 3) == 0;
            continue;
        }
        if (is_marker(&card)) continue;
        const char *line = card.field[0].text;
        while (line > deck.source->text && is_blank(line[-1])) line--;
        const int length = (int)(card.field[0].text - line) + (int)card.place.length;
        Ruler ruler;
        if (!finds_ruler(&deck, line, length, &ruler) && !in_words) return card.place;
        const CardField row = fixed_field(&deck, &ruler, 2), value = fixed_field(&deck, &ruler, 3);
        if (in_columns && !(row.place.length && value.place.length)) return card.place;
        if (value.place.length && memchr(value.text, ' ', value.place.length)) return card.place;
    }
    return NOWHERE;
}

/* Where no name has a blank, cutting at blanks reads both formats. */
static bool has_spaced_name(Deck deck) {
    deck.is_fixed = true;
    bool in_names = false;
    for (Card card; next_card(&deck, &card);) {
        if (!card.is_indented)
            in_names = field_is(card.field[0], "ROWS") || field_is(card.field[0], "COLUMNS");
        for (int k = 0; card.is_indented && k < card.count; k++)
            if (memchr(card.field[k].text, ' ', card.field[k].place.length) &&
                (in_names || card.count > 2))
                return true;
    }
    return false;
}

/* Whether a blank stands between two other characters. Each of those becomes a byte of ones. */
static bool has_gap(const char eight[8]) {
    const uint64_t ones = 0x0101010101010101U, low = 0x7F * ones;
    uint64_t word;
    memcpy(&word, eight, sizeof word);
    word ^= ' ' * ones;
    const uint64_t filled = ((((word & low) + low) | word) >> 7 & ones) * 0xFF;
    return (filled + (filled & (0 - filled))) & filled;
}

/* The same for a line whose bytes need not be its columns. */
static bool has_gap_in_columns(const Deck *deck, const char *line, int length) {
    if (ascii_length(line, (size_t)length) == (size_t)length && !memchr(line, '\t', (size_t)length))
        return false;
    const Ruler ruler = ruler_for(line, length, false);
    for (int k = 0; k < MOST_FIELDS; k++) {
        const CardField name = fixed_field(deck, &ruler, k);
        if (memchr(name.text, ' ', name.place.length)) return true;
    }
    return false;
}

/* A quick look that settles most files. */
static bool may_have_spaced_name(const Deck *deck) {
    const Source *source = deck->source;
    const bool is_plain =
        ascii_length(source->text, source->length) == source->length && !strchr(source->text, '\t');
    const int *starts = source->line_starts.items, lines = source->line_starts.count;
    for (int k = 0; k < lines; k++) {
        char line[48];
        const int length = (k + 1 < lines ? starts[k + 1] : (int)source->length) - starts[k];
        const char *text = source->text + starts[k];
        if (!is_blank(*text)) continue;
        if (!is_plain && has_gap_in_columns(deck, text, (int)strcspn(text, "\r\n"))) return true;
        int kept = min_int(length, sizeof line);
        while (kind_of(text[kept - 1]) == LINE_END) kept--;
        memset(line, ' ', sizeof line);
        memcpy(line, text, (size_t)kept);
        if (has_gap(line + fixed_fields[1].from) || has_gap(line + fixed_fields[2].from) ||
            has_gap(line + fixed_fields[4].from))
            return true;
    }
    return false;
}

Deck open_deck(Context *ctx, const Source *source) {
    Deck deck = {ctx, source, source->text};
    deck.is_fixed =
        may_have_spaced_name(&deck) && !first_free_line(source).length && has_spaced_name(deck);
    return deck;
}

const char *field_string(const Deck *deck, CardField field) {
    return copy_string(deck->ctx, field.text, field.place.length);
}

/* NaN if it is none. Fortran writes the exponent with a D. */
static double parse_unusual_number(CardField field, char digits[LONGEST_NUMBER + 1]) {
    char *end;
    if (field.place.length > LONGEST_NUMBER) return NAN;
    respell_number(field.text, field.place.length, digits);
    if (strpbrk(digits, "xX")) return NAN;
    for (char *exponent = digits; (exponent = strpbrk(exponent, "dD"));) *exponent = 'e';
    const double value = strtod(digits, &end);
    return *end ? NAN : fabs(value) >= 1e30 ? copysign(HUGE_VAL, value) : value;
}

bool field_is_number(CardField field) {
    char digits[LONGEST_NUMBER + 1];
    return !isnan(parse_unusual_number(field, digits));
}

double field_number(const Deck *deck, CardField field) {
    char digits[LONGEST_NUMBER + 1];
    double value;
    if (read_short_decimal(field.text, field.place.length, &value) && fabs(value) < 1e30 &&
        !is_exact_mode(deck->ctx))
        return value;
    value = parse_unusual_number(field, digits);
    if (isnan(value))
        fail(deck->ctx, field.place, "expected a number, not '%s'", field_string(deck, field));
    if (!is_exact_mode(deck->ctx) || isinf(value)) return value;
    return handle_of_text(deck->ctx, digits, field.place);
}
