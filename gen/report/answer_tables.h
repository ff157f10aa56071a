/* An answer's tables, for text and for pages. */
#ifndef OPTGEN_ANSWER_TABLES_H
#define OPTGEN_ANSWER_TABLES_H

#include "report/grid.h"
#include "report/outcome.h"

typedef struct {
    const Outcome *o;
    Context *ctx;
    int most_rows, most_columns, most_members; /* the last, of one declaration in a list */
    bool is_shortened;
    LIST(Grid) grids;
} Tables;

/* A variable or a constraint. */
typedef struct {
    double value, lower, upper, multiplier;
} Line;

/* The point and its multipliers, or the certificate that there is none. */
Tables tables_of(const Outcome *o, bool shows_all, int most_members);
Grid table_of_rates(Tables *t);
/* The bounds that a Farkas certificate uses, and whether its conflict is irreducible. Returns whether
 * the table was shortened. */
bool write_conflict_details(Text *out, const Outcome *o, int most_rows);
Line line_of(const Outcome *o, const Families *families, int index);
static inline bool has_multipliers(const Outcome *o) {
    return o->status == OG_OPTIMAL && o->model->has_objective;
}

#endif
