/* A model with linear constraints and an objective of degree two at most, as matrices. */
#ifndef OPTGEN_QUADRATIC_H
#define OPTGEN_QUADRATIC_H

#include "algebra/linear.h"
#include "model/model.h"

/* factor * atom, at a place in a matrix. */
typedef struct {
    int row, column;
    Expr atom;
    double factor;
} Coefficient;
typedef LIST(Coefficient) Coefficients;

/* Minimise x'Hx / 2 + g'x + constant. A long sum that is squared may have become a variable of its
 * own, with a row that defines it; those follow the model's. Lists are sorted by row and column. */
typedef struct {
    Model *model;
    Expander expander;
    int variables, rows;
    Coefficients hessian;  /* the lower triangle */
    Coefficients cost;     /* a variable's is in its row */
    Coefficients jacobian; /* a row's constant is in the column NO_VARIABLE */
    Expr constant;
} Quadratic;

/* NULL if the model is no such program, or too large once it is multiplied out. */
Quadratic *as_quadratic(Model *model);
/* The reason for that NULL, to a method that takes an objective of this degree. */
const char *why_no_program(const Model *model, int degree);
/* Sort by row and column, and add up those with the same atom. No column is below -1. */
void merge_coefficients(Context *ctx, Coefficients *list, int rows, int columns);
/* Where each row begins in a sorted list, and the end. */
int *row_starts(Context *ctx, const Coefficients *list, int rows);

#endif
