/* Values and gradients of the graph's expressions, in rationals. The graph has no inputs. */
#ifndef OPTGEN_INTERPRET_H
#define OPTGEN_INTERPRET_H

#include "algebra/graph.h"
#include "exact/fraction.h"

typedef struct {
    Graph *g;
    mpq_ptr value, adjoint;
    bool *is_known;
    mpq_ptr origin; /* zeros, two for each variable, for read_affine() */
    Ints order;     /* the nodes of the last expression */
} Interpreter;

/* It knows only the nodes that the graph has now. */
Interpreter *interpreter_for(Graph *g);
/* NULL if the value is undefined or irrational. It holds until the next call. */
Fraction exact_value(Interpreter *in, Expr root, mpq_srcptr x);
/* The same, in a copy that lasts. */
Fraction kept_value(Interpreter *in, Expr root, mpq_srcptr x);
/* The same for many, in one pass over what they share. */
Fraction *kept_values(Interpreter *in, const Ints *roots, mpq_srcptr x);
/* As exact_value(), and add `weight` times the gradient of a polynomial or a quotient of such. */
Fraction add_exact_gradient(Interpreter *in, Expr root, mpq_srcptr x, Fraction weight,
                            mpq_ptr gradient);

#endif
