/* Convexity by the rules of composition. What the rules cannot prove is unknown, never assumed. */
#ifndef OPTGEN_CURVATURE_H
#define OPTGEN_CURVATURE_H

#include "algebra/graph.h"

/* An affine node is both convex and concave. */
enum { CONVEX = 1, CONCAVE = 2, NONNEGATIVE = 4, NONPOSITIVE = 8 };

/* What is proved of each node, given the signs that hold for each variable and input. */
uint8_t *prove_curvature(const Graph *g, const uint8_t *variable_signs, const uint8_t *input_signs);
uint8_t sign_of_range(double lower, double upper);

#endif
