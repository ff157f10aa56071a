/* Each doubt is only a warning, since the label may be meant as it stands. */
#include "read/labels.h"

#include "support/unicode.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

bool is_label_of_sums(const char *label, size_t length) {
    static const char *const words[] = {"total", "totals", "subtotal", "grand total",
                                        "sum",   "summe",  "gesamt",   "somme",
                                        "suma",  "totale", "totaal"};
    length -= length && label[length - 1] == ':';
    if (!length || !isalpha((unsigned char)label[length - 1])) return false;
    for (int k = 0; k < COUNT_OF(words); k++)
        if ((*label | ' ') == *words[k] && strlen(words[k]) == length &&
            strncasecmp(label, words[k], length) == 0)
            return true;
    return false;
}

/* Without its letter case, accents, blanks and a last full stop. */
static void spell_plainly(Text *plain, const char *label) {
    plain->length = 0;
    add_bare_letters(plain, label);
    size_t length = 0;
    for (const char *c = plain->bytes; *c; c++)
        if (*c != ' ' && (*c != '.' || c[1])) plain->bytes[length++] = *c;
    plain->length = length;
}

static void look_for_twin(Labels *l, const char *label, Place place) {
    l->plain.ctx = l->ctx;
    spell_plainly(&l->plain, label);
    if (display_width(l->plain.bytes, l->plain.length) < 3) return;
    const int known = string_intern(l->ctx, &l->spellings, l->plain.bytes, l->plain.length);
    if (known == l->first_labels.count) {
        PUSH(l->ctx, l->first_labels, label);
        return;
    }
    const char *first = ITEM(l->first_labels, known);
    l->has_warned_of_twins = strcmp(first, label) != 0;
    if (l->has_warned_of_twins)
        warn(l->ctx, place, "'%s' and '%s' are taken for two %ss", label, first, l->noun);
}

void doubt_label(Labels *l, const char *label, Place place) {
    const size_t length = strlen(label);
    const char *invisible = find_character(label, length, CHARACTER_INVISIBLE);
    if (invisible)
        warn(l->ctx, place, "%s is taken as part of the %s '%s'",
             character_label(l->ctx, invisible), l->noun, label);
    if (is_label_of_sums(label, length))
        warn(l->ctx, place, "'%s' is taken for a %s; if it heads sums, delete them", label,
             l->noun);
    if (strncmp(label, "```", 3) == 0)
        warn(l->ctx, place, "this fence of Markdown is taken for a %s", l->noun);
    if (!l->has_warned_of_twins) look_for_twin(l, label, place);
}
