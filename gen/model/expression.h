/* Evaluating syntax. What is known now becomes a number, a string or a set; what depends on
 * variables or inputs becomes a node of the model's graph. */
#ifndef OPTGEN_EXPRESSION_H
#define OPTGEN_EXPRESSION_H

#include "model/scope.h"

Value evaluate(Scope *scope, Frame *frame, Syntax *syntax);
double evaluate_number(Scope *scope, Frame *frame, Syntax *syntax);
/* A condition: the number 1 or 0, or a node that is worth one of them. */
Value evaluate_condition(Scope *scope, Frame *frame, Syntax *syntax);
void evaluate_subscripts(Scope *scope, Frame *frame, const Syntax *list, Atom *tuple);
/* A tuple, or a single value as a tuple of one. */
void evaluate_tuple(Scope *scope, Frame *frame, Syntax *syntax, Atom *tuple);

/* An operator on numbers or nodes. A result that is not a number is an error at `place`. */
Value operate(Scope *scope, Op op, Value u, Value v, Place place);
Value compare(Scope *scope, int token, Value u, Value v, Place place);
/* Whether a value lies in a set, or in an interval `[a, b]`. */
Value lies_in(Scope *scope, Frame *frame, Value value, Syntax *set, Place place);
void evaluate_interval(Scope *scope, Frame *frame, const Syntax *interval, Value *ends);

#endif
