/* Names that come into being by standing in a table, so that no declaration catches a slip. */
#ifndef OPTGEN_LABELS_H
#define OPTGEN_LABELS_H

#include "support/hash.h"
#include "support/source.h"

typedef struct {
    Context *ctx;
    const char *noun; /* what a label is taken for */
    StringSet spellings;
    LIST(const char *) first_labels; /* with each of those */
    Text plain;
    bool has_warned_of_twins;
} Labels;

/* Warn if a new label may be another's twin, or that of a row of sums, or holds what cannot be seen. */
void doubt_label(Labels *labels, const char *label, Place place);
bool is_label_of_sums(const char *label, size_t length);

#endif
