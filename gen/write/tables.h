/* The sets and parameters of a model that is being written. All sets here are listed ones. */
#ifndef OPTGEN_WRITE_TABLES_H
#define OPTGEN_WRITE_TABLES_H

#include "model/model.h"
#include "write/names.h"

typedef struct {
    const char *name;
    const Set *members;
} Indexed;

typedef struct {
    const Model *model; /* whose strings the sets hold */
    NameBook names;
    Text sets, parameters, data; /* the declarations, and the data section */
    LIST(Indexed) known;
} Tables;

/* Words, such as subscripts, one for each place of a tuple. */
typedef struct {
    const char *word[MOST_INDICES];
    int count;
} Subscripts;

/* `name[i,j]`, or just the name. */
const char *subscripted(Context *ctx, const char *name, const Subscripts *subscripts);
const char *atom_literal(const Tables *t, Atom atom);
bool is_small_integer(Atom atom);
/* The distinct tuples that remain when only the places in the bit mask are kept. */
Set *projection(Context *ctx, const Set *set, unsigned places);
void project_tuple(const Atom *tuple, int dimension, unsigned places, Atom *kept);

/* The functions below declare the sets that they need, and name new ones after the Indexed. */

/* `i in 1..3, j in CITY` or `(i,j) in ROAD`. Without indices, `1..3, CITY` or `ROAD`. */
const char *indexing_over(Tables *t, Indexed set, const Subscripts *indices);
/* `(i,j) in ROAD`, in which an index that is bound already selects a slice. */
const char *membership(Tables *t, Indexed set, const Subscripts *indices);
/* What tells the members of `part` from the others of `whole`, such as `i in 2..9 and j = 1`. */
const char *condition_for(Tables *t, Indexed part, const Set *whole, const Subscripts *indices);
/* Declares a parameter with a value for each member, and returns its name. */
const char *declare_table(Tables *t, Indexed keys, const double *values);

#endif
