/* The lines of an MPS file, cut into fields: by columns in the fixed format, else at blanks. */
#ifndef OPTGEN_CARDS_H
#define OPTGEN_CARDS_H

#include "support/source.h"

#include <string.h>
#include <strings.h>

enum { MOST_FIELDS = 6 };

typedef struct {
    const char *text; /* it does not end after its length */
    Place place;
} CardField;

typedef struct {
    CardField field[MOST_FIELDS + 1]; /* those that are not blank, and the first one too many */
    int count;
    bool is_indented;
    bool skips_name; /* it is blank where the fixed format has the first name */
    Place place;
} Card;

typedef struct {
    Context *ctx;
    const Source *source;
    const char *next;
    bool is_fixed;
} Deck;

Deck open_deck(Context *ctx, const Source *source);
/* The first line that leaves the fixed format's columns, or NOWHERE. */
Place first_free_line(const Source *source);
/* The next line that is neither blank nor a comment. False at the end of the file. */
bool next_card(Deck *deck, Card *card);
/* Letter case does not count. */
static inline bool field_is(CardField field, const char *word) {
    return strlen(word) == field.place.length && (*field.text | ' ') == (*word | ' ') &&
           strncasecmp(field.text, word, field.place.length) == 0;
}
const char *field_string(const Deck *deck, CardField field);
/* An error unless the field is a number. From 1e30 on it is infinite. */
double field_number(const Deck *deck, CardField field);
bool field_is_number(CardField field);

#endif
