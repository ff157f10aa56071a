/* Shrinking a box to where some conditions can hold. Ranges go up the graph, meet the conditions, and come
 * down again through each operation's inverse (Benhamou and others, 1999). */
#ifndef OPTGEN_NARROWING_H
#define OPTGEN_NARROWING_H

#include "algebra/interval.h"
#include "model/model.h"

typedef struct {
    Expr node;
    Interval allowed;
    int row; /* that it comes from */
} Condition;

typedef struct {
    Graph *g;
    const double *inputs;
    LIST(Condition) list;
    Ints order;
    Interval *range;   /* of each node, wherever in the box the conditions hold */
    bool *is_required; /* it has a value there, and is not in a branch that may not be taken */
    double work;       /* so far, in nodes */
} Conditions;

typedef enum { NO_ROWS, LINEAR_ROWS, ALL_ROWS } Rows;

Conditions conditions_of(Model *model, Rows rows);
/* As a last condition, of the row -1, that allows any value. */
void add_objective(Conditions *c, const Model *model);
/* After the nodes in the list have changed. What they allow may change at any time. */
void prepare_conditions(Conditions *c);
/* False if they hold nowhere in the box. It goes on while that pays, for about so much work. */
bool narrows(Conditions *c, Interval *box, int variables, double effort);
/* The same, but it also cuts the box. False is a proof. */
bool may_hold(Conditions *c, const Interval *box, int variables, double effort);
/* Of the operations, where the conditions hold. */
int flaws_under(const Conditions *c);
void end_conditions(Conditions *c);
Interval *copy_box(Context *ctx, const Interval *box, int count);

#endif
