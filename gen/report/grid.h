/* Text tables whose columns fit their contents. The first column is flush left, the rest right. */
#ifndef OPTGEN_GRID_H
#define OPTGEN_GRID_H

#include "support/text.h"

typedef struct {
    Context *ctx;
    int columns;
    LIST(const char *) cells; /* by rows; the first row is the heading */
} Grid;

/* With this heading, which ends in NULL. */
Grid grid_under(Context *ctx, const char *const *heading);
#define GRID(ctx, ...) grid_under(ctx, (const char *const[]){__VA_ARGS__, NULL})
void grid_add(Grid *grid, const char *cell);
/* Fill the current row with empty cells. */
void grid_end_row(Grid *grid);
/* Append a blank line and the grid, without the columns that have only a heading. */
void grid_write(const Grid *grid, Text *out);

/* Whether any cell below the heading has text. */
bool grid_uses_column(const Grid *grid, int column);

/* The next of `count` items to show after `item`, where only the first and last few are shown
 * of more than `most`. It skips ahead exactly where an ellipsis belongs. */
int next_shown(int item, int count, int most);
/* The same for rows. Where it skips, it adds a row that says so, and sets `*is_shortened`. */
int grid_advance(Grid *grid, int item, int count, int most, bool *is_shortened);

#endif
