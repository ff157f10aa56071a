/* The convexity of a model's functions on the box of its variables' bounds. */
#ifndef OPTGEN_PROVER_H
#define OPTGEN_PROVER_H

#include "algebra/curvature.h"
#include "algebra/polynomial.h"
#include "model/model.h"

typedef enum { UNKNOWN, YES, NO } Verdict;

/* What a proof may use besides the rules of curvature.h. */
enum { BY_ROUNDED_FORM = RULE_COUNT, BY_HESSIAN_BOUNDS, BY_SAMPLE, ALL_RULES };

/* How much work is allowed for, in evaluations of a node, besides what the model's size asks for. */
enum { IN_PASSING = 300000, THOROUGHLY = 20000000 };

typedef struct {
    Model *model;
    const Interval *box;
    Interval *range;
    Facts *facts;
    Expansion expansion;
    double effort;
    bool seeks_witnesses;
    int *owner; /* scratch, by variable */
    /* Whether the last function was found strictly convex in each variable; or NULL. */
    bool *is_curved;
} Prover;

typedef struct {
    Verdict verdict;
    int rule;
    Expr term;              /* that the verdict hangs on, or NO_EXPR */
    bool is_flat_somewhere; /* along a line, and so not strictly convex */
    /* For NO: two points in these variables; or with `to` NULL, a direction of this second derivative. */
    Ints variables;
    double *from, *to, curvature;
} Curving;

/* `with_rows` lets a linear constraint on one variable count as a bound. With `inputs` NULL, here and below,
 * all must hold whatever they are. */
Interval *box_of_bounds(Model *model, const double *inputs, bool with_rows);
Prover *new_prover(Model *model, const double *inputs, const Interval *box, double effort);
void end_prover(Prover *prover);
/* What lies between two bounds. One that is huge counts as none. */
Interval between_bounds(const Interval *range, Expr lower, Expr upper);
/* Whether sign * root is convex. */
Curving examine_function(Prover *prover, Expr root, int sign);

#endif
