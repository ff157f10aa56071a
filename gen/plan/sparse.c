/* Building and turning sparsity patterns, in linear time but for sorting each row. */
#include "plan/sparse.h"

void require_nonzeros(Context *ctx, double count) {
    if (count > most_allowed(ctx, LIMIT_NONZEROS))
        fail_at_limit_with_advice(
            ctx, NOWHERE, LIMIT_NONZEROS, "the model's derivatives have too many nonzeros",
            "a long sum that many rows or a nonlinear function use makes them dense; give it a "
            "variable of its own, with a constraint that defines it");
}

void add_entry(Context *ctx, Entries *entries, int row, int column) {
    if (entries->row.count == entries->row.capacity) require_nonzeros(ctx, entries->row.count);
    PUSH(ctx, entries->row, row);
    PUSH(ctx, entries->column, column);
}

/* start[r + 1] becomes the beginning of row r, to be advanced as that row is filled. */
static int *row_cursors(Context *ctx, int rows, const int *row, int count) {
    int *start = NEW_ARRAY(ctx, int, rows + 2);
    for (int e = 0; e < count; e++) start[row[e] + 2]++;
    for (int r = 0; r < rows; r++) start[r + 2] += start[r + 1];
    return start;
}

Sparse sparse_from(Context *ctx, int rows, Entries *entries) {
    const int count = entries->row.count;
    require_nonzeros(ctx, count);
    Sparse m = {rows, 0, row_cursors(ctx, rows, entries->row.items, count),
                NEW_ARRAY(ctx, int, count)};
    for (int e = 0; e < count; e++)
        m.column[m.start[entries->row.items[e] + 1]++] = entries->column.items[e];
    for (int r = 0, from = 0; r < rows; r++) {
        const int end = m.start[r + 1];
        sort_ints(m.column + from, end - from);
        for (; from < end; from++)
            if (m.count == m.start[r] || m.column[m.count - 1] != m.column[from])
                m.column[m.count++] = m.column[from];
        m.start[r + 1] = m.count;
    }
    release(ctx, entries->row.items);
    release(ctx, entries->column.items);
    *entries = (Entries){0};
    return m;
}

int sparse_find(const Sparse *matrix, int row, int column) {
    int low = matrix->start[row], high = matrix->start[row + 1] - 1;
    while (low < high) {
        const int middle = low + (high - low) / 2;
        if (matrix->column[middle] < column) low = middle + 1;
        else high = middle;
    }
    return low;
}

Sparse sparse_transpose(Context *ctx, const Sparse *matrix, int columns, int **origin) {
    Sparse t = {columns, matrix->count, row_cursors(ctx, columns, matrix->column, matrix->count),
                NEW_ARRAY(ctx, int, matrix->count)};
    if (origin) *origin = NEW_ARRAY(ctx, int, matrix->count);
    for (int r = 0; r < matrix->rows; r++)
        EACH_IN_ROW (p, *matrix, r) {
            const int place = t.start[matrix->column[p] + 1]++;
            t.column[place] = r;
            if (origin) (*origin)[place] = p;
        }
    return t;
}

void sparse_free(Context *ctx, Sparse *matrix) {
    release(ctx, matrix->start);
    release(ctx, matrix->column);
    *matrix = (Sparse){0};
}

RowBuilder begin_rows(Context *ctx, int rows, int columns) {
    return (RowBuilder){
        ctx, {.start = NEW_ARRAY(ctx, int, rows + 1)}, .last_row = filled_ints(ctx, columns, -1)};
}

void add_column(RowBuilder *builder, int column) {
    if (builder->last_row[column] == builder->done.rows) return;
    builder->last_row[column] = builder->done.rows;
    PUSH(builder->ctx, builder->column, column);
    builder->done.column = builder->column.items;
}

void end_row(RowBuilder *builder) {
    Sparse *done = &builder->done;
    require_nonzeros(builder->ctx, builder->column.count);
    if (done->column) sort_ints(done->column + done->count, builder->column.count - done->count);
    done->start[++done->rows] = done->count = builder->column.count;
}

Sparse end_rows(RowBuilder *builder) {
    release(builder->ctx, builder->last_row);
    if (!builder->done.column) builder->done.column = NEW_ARRAY(builder->ctx, int, 0);
    return builder->done;
}
