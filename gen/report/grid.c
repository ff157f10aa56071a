/* Widths are counted in characters, so that accented names line up. */
#include "report/grid.h"

#include <string.h>

void grid_add(Grid *grid, const char *cell) { PUSH(grid->ctx, grid->cells, cell); }

Grid grid_under(Context *ctx, const char *const *heading) {
    Grid grid = {ctx};
    for (; heading[grid.columns]; grid.columns++) grid_add(&grid, heading[grid.columns]);
    return grid;
}

void grid_end_row(Grid *grid) {
    while (grid->cells.count % grid->columns) grid_add(grid, "");
}

static int width_of(const char *cell) { return display_width(cell, strlen(cell)); }

bool grid_uses_column(const Grid *grid, int column) {
    for (int k = grid->columns + column; k < grid->cells.count; k += grid->columns)
        if (*grid->cells.items[k]) return true;
    return false;
}

void grid_write(const Grid *grid, Text *out) {
    if (grid->cells.count <= grid->columns) return;
    int *width = NEW_ARRAY(grid->ctx, int, grid->columns);
    for (int k = grid->cells.count - 1; k >= 0; k--)
        if (k >= grid->columns || width[k])
            width[k % grid->columns] =
                max_int(width[k % grid->columns], width_of(grid->cells.items[k]));
    text_add(out, "\n");
    for (int k = 0; k < grid->cells.count; k++) {
        const int column = k % grid->columns,
                  padding = width[column] - width_of(grid->cells.items[k]);
        if (!column) text_printf(out, "%s%*s", grid->cells.items[k], max_int(padding, 0), "");
        else if (width[column]) text_printf(out, "%*s%s", padding + 3, "", grid->cells.items[k]);
        if (column + 1 < grid->columns) continue;
        while (out->bytes[out->length - 1] == ' ') out->length--;
        text_add(out, "\n");
    }
    release(grid->ctx, width);
}

int next_shown(int item, int count, int most) {
    const int last = most / 4;
    return count > most && item + 1 == most - last - 1 ? count - last : item + 1;
}

int grid_advance(Grid *grid, int item, int count, int most, bool *is_shortened) {
    const int next = next_shown(item, count, most);
    if (next == item + 1) return next;
    grid_add(grid, format(grid->ctx, "... %d more", next - item - 1));
    grid_end_row(grid);
    *is_shortened = true;
    return next;
}
