/* A linear inequality, multiplied out: the sum of factor * variable is at most `limit`. */
#ifndef OPTGEN_HALFSPACE_H
#define OPTGEN_HALFSPACE_H

#include "algebra/linear.h"
#include "model/model.h"

/* Factors and limits may depend on inputs. */
typedef struct {
    int variable;
    Expr factor;
} VariableTerm;

typedef struct {
    LIST(VariableTerm) terms;
    Expr limit;
} Halfspace;
typedef LIST(Halfspace) Halfspaces;

/* sign * body <= sign * bound, for a body of degree 0 or 1. A fixed variable counts as its value. */
Halfspace halfspace_of(const Model *model, Expander *expander, Expr body, Expr bound, double sign);
Expr left_side_of(Graph *g, const Halfspace *h);
/* If the left side moves in whole steps, scale it so that they are 1, lower the limit to the last
 * step that is within it (or, if `is_strict`, below it), and return true. */
bool round_to_steps(Model *model, Halfspace *h, bool is_strict);
/* The largest whole number up to `limit`, where rounding errors are forgiven. */
Expr whole_part(Graph *g, Expr limit);

/* Doubles that stand for decimals miss a whole number by less than this. */
#define WHOLE_TOLERANCE 1e-9

#endif
