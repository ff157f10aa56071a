/* How reasons and reports name a model's parts. Row -1 is the objective. In a list that holds both
 * constraints and variables, a variable is -1 - its number. */
#ifndef OPTGEN_WORDS_H
#define OPTGEN_WORDS_H

#include "model/model.h"

static inline Expr root_of_row(const Model *model, int row) {
    return row < 0 ? model->objective : model->constraints.items[row].body;
}
const char *row_name(const Model *model, int row);
/* Where the node was written, if that is in the row's statement; else the statement. */
Place place_in_row(const Model *model, int row, Expr e);
const char *variable_name(const Model *model, int j);
/* Of a constraint or a variable. */
const char *listed_name(const Model *model, int member);
/* `a, b and c`, of the first few. */
const char *names_text(const Model *model, const Ints *members);
/* `x = 1, y = 2`, of the first few. `variables` may be NULL, for all. */
const char *point_text(const Model *model, const Ints *variables, const double *values);
/* A node that has no value, with those of its arguments: `log(-1)`. */
const char *operation_text(const Model *model, const double *value, Expr e);

#endif
