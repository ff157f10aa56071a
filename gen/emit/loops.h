/* Recovers nested loops from a kernel's columns, so that indices become formulas such as
 * `4 * i + j` and a table is only as large as the loops that it really depends on. */
#ifndef OPTGEN_LOOPS_H
#define OPTGEN_LOOPS_H

#include "support/context.h"

enum { MOST_LOOPS = 3 };

/* A value for each instance of a kernel. */
typedef struct {
    const int *ints; /* or */
    const double *reals;
} Column;
typedef LIST(Column) Columns;

typedef struct {
    int count;
    int length[MOST_LOOPS]; /* outermost first */
} Nest;

/* How a column varies with the loops. */
typedef struct {
    bool is_affine; /* whole numbers, base + sum of step * counter */
    bool varies[MOST_LOOPS];
    int base, step[MOST_LOOPS];
    int depth; /* how many loops must be open before it is known */
    int size;  /* of its table, if it is not affine */
} ColumnForm;

int instances_of(const Nest *nest);
Nest find_nest(const Columns *columns, int instances);
ColumnForm column_form(const Nest *nest, Column column);
/* The instance that gives entry k of a column's table. */
int instance_of_entry(const Nest *nest, const ColumnForm *form, int k);

#endif
