/* ## The model, as a method sees it
 *
 * $$ \min f(x) \quad\text{subject to}\quad c_l \le c(x) \le c_u, \quad x_l \le x \le x_u. $$
 *
 * Four generated functions compute everything. Each takes the model's own memory: `ints` holds
 * index tables, and `reals` the inputs, all that is computed from them, and scratch. */
#ifndef OG_MODEL_H
#define OG_MODEL_H

#include "base.h"

/* A sparse matrix by rows: row i has the entries start[i] to start[i + 1] - 1, sorted by column. */
typedef struct {
    const int *start, *column;
} og_pattern;

/* Of a lower triangle, where it ends its row. */
static inline double og_diagonal_entry(og_pattern lower, const double *value, int i) {
    const int last = lower.start[i + 1] - 1;
    return last >= lower.start[i] && lower.column[last] == i ? value[last] : 0;
}

/* Long sums and widely used named expressions are *shared values* $v$: the generated code treats
 * them as variables, and chain.c completes the derivatives. Fields that end in `_at` are offsets
 * into `reals`. */
typedef struct {
    int shared;
    og_pattern link;  /* partials by v; its rows are the shared values, the constraints, then f */
    og_pattern slope; /* dv/dx */
    og_pattern user;  /* its transpose, with each entry's place in `slope` */
    const int *user_entry;
    og_pattern curve; /* the second partials by (x, v) that involve v, in both triangles */
    const int *curve_entry;
    int link_at, slope_at, curve_at, shared_weight_at, sums_at;
} og_chain;

typedef struct {
    int variables, constraints, inputs, checks;
    int convexity_checks; /* the last so many of the checks */
    int jacobian_entries, hessian_entries;
    int maximizes;
    int limits_at; /* where `prepare` leaves x_l, x_u, the start, c_l, c_u and the checks' results */
    og_pattern jacobian, hessian; /* the Hessian's lower triangle */
    og_chain chain;

    const int *ints;
    double *reals; /* begins with the inputs */
    void (*prepare)(const int *ints, double *reals);
    /* Where there are shared values, each of these needs the one before it at the same point. */
    void (*values)(const int *ints, double *reals, const double *x, double *f, double *c);
    void (*first)(const int *ints, double *reals, const double *x, double *gradient,
                  double *jacobian);
    void (*second)(const int *ints, double *reals, const double *x, double f_weight,
                   const double *c_weight, double *hessian);
} og_model;

/* The model's min and max, through which a NaN passes. */
static inline double og_lesser(double a, double b) { return a < b || isnan(a) ? a : b; }
static inline double og_greater(double a, double b) { return a > b || isnan(a) ? a : b; }

/* result[row[r]] = row r of a sparse matrix, times x. */
static inline void og_linear_rows(int rows, const int *row, const int *start, const int *column,
                                  const double *coefficient, const double *x, double *result) {
    for (int r = 0; r < rows; r++) {
        double a = 0, b = 0, c = 0, d = 0; /* four sums do not wait for one another */
        int p = start[r];
        for (const int end = start[r + 1]; p + 3 < end; p += 4) {
            a += coefficient[p] * x[column[p]];
            b += coefficient[p + 1] * x[column[p + 1]];
            c += coefficient[p + 2] * x[column[p + 2]];
            d += coefficient[p + 3] * x[column[p + 3]];
        }
        for (; p < start[r + 1]; p++) a += coefficient[p] * x[column[p]];
        result[row[r]] = (a + b) + (c + d);
    }
}

/* Run `prepare` on the inputs. They are invalid if one is NaN, breaks a condition of the model, or
 * leaves a bound or a start value undefined. Returns OG_RUNNING if all is well. */
OG_API og_status og_model_prepare(const og_model *model);
/* `first` and `second` with the chain rule applied. */
OG_API void og_model_first(const og_model *model, const double *x, double *gradient,
                           double *jacobian);
OG_API void og_model_second(const og_model *model, const double *x, double f_weight,
                            const double *c_weight, double *hessian);

#endif
