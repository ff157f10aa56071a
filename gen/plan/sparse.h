/* Sparsity patterns by rows. */
#ifndef OPTGEN_SPARSE_H
#define OPTGEN_SPARSE_H

#include "support/limit.h"

/* Fail if a matrix of derivatives is known to have so many nonzeros, and may not. */
void require_nonzeros(Context *ctx, double count);

typedef struct {
    int rows, count;
    int *start, *column; /* each row's columns are sorted and distinct */
} Sparse;

/* Entries in any order, perhaps repeated. */
typedef struct {
    Ints row, column;
} Entries;

void add_entry(Context *ctx, Entries *entries, int row, int column);
/* Frees the entries. */
Sparse sparse_from(Context *ctx, int rows, Entries *entries);
/* The place of an entry that is there. */
int sparse_find(const Sparse *matrix, int row, int column);
/* If `origin` is not NULL it receives, for each new entry, its place in `matrix`. */
Sparse sparse_transpose(Context *ctx, const Sparse *matrix, int columns, int **origin);
void sparse_free(Context *ctx, Sparse *matrix);

#define EACH_IN_ROW(p, matrix, row)                                                                \
    for (int p = (matrix).start[row]; p < (matrix).start[(row) + 1]; p++)

/* Builds a pattern one row after another, from columns in any order. */
typedef struct {
    Context *ctx;
    Sparse done;
    Ints column;
    int *last_row; /* for each column */
} RowBuilder;

RowBuilder begin_rows(Context *ctx, int rows, int columns);
void add_column(RowBuilder *builder, int column);
void end_row(RowBuilder *builder);
Sparse end_rows(RowBuilder *builder);

#endif
