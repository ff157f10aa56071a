/* A model as files of coefficients give it: named columns and rows, and the entries between them. */
#ifndef OPTGEN_FLAT_H
#define OPTGEN_FLAT_H

#include "model/model.h"

/* A column or a row. */
typedef struct {
    const char *name;
    Place place;
    double lower, upper;
    bool is_integer, is_semicontinuous; /* of a column; the latter may also be zero */
} FlatLine;

enum { NO_COLUMN = -1 };

/* value times two columns, or one if `second` is NO_COLUMN, or none; added to a row. */
typedef struct {
    int row, column, second;
    double value;
    Place place;
} FlatEntry;

typedef struct {
    Context *ctx;
    Place beginning;
    LIST(FlatLine) columns, rows;
    LIST(FlatEntry) entries;
    int objective; /* which row that is, or -1 */
    double constant;
    bool maximizes;
} Flat;

/* Each column and row becomes a scalar under its own name. Frees the entries. */
Model *model_from_flat(Flat *flat);

#endif
