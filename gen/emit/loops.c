/* The outermost loop is cut in two for as long as that shrinks the tables. */
#include "emit/loops.h"

#include <math.h>

enum { MOST_CANDIDATES = 6 };

static double value_at(Column column, int k) {
    return column.ints ? column.ints[k] : column.reals[k];
}

static int stride_of(const Nest *nest, int loop) {
    int stride = 1;
    for (int inner = loop + 1; inner < nest->count; inner++) stride *= nest->length[inner];
    return stride;
}

int instances_of(const Nest *nest) { return stride_of(nest, -1); }

static bool is_small_integer(double value) { return fabs(value) < 1e9 && value == (int)value; }

ColumnForm column_form(const Nest *nest, Column column) {
    const int instances = instances_of(nest);
    ColumnForm form = {.is_affine = is_small_integer(value_at(column, 0)) &&
                                    is_small_integer(value_at(column, instances - 1)),
                       .size = 1};
    for (int loop = 0; loop < nest->count; loop++) {
        const int stride = stride_of(nest, loop), block = stride * nest->length[loop];
        const double step = value_at(column, stride) - value_at(column, 0);
        form.is_affine &= is_small_integer(step * nest->length[loop]) && is_small_integer(step);
        for (int first = 0; first < instances && (form.is_affine || !form.varies[loop]);
             first += block)
            for (int k = first + stride; k < first + block; k++) {
                const double here = value_at(column, k), before = value_at(column, k - stride);
                form.varies[loop] |= here != before;
                form.is_affine &= here == before + step;
            }
        form.step[loop] = form.is_affine ? (int)step : 0;
        if (!form.varies[loop]) continue;
        form.depth = loop + 1;
        form.size *= nest->length[loop];
    }
    form.base = form.is_affine ? (int)value_at(column, 0) : 0;
    return form;
}

int instance_of_entry(const Nest *nest, const ColumnForm *form, int k) {
    int instance = 0;
    for (int loop = nest->count - 1; loop >= 0; loop--) {
        if (!form->varies[loop]) continue;
        instance += k % nest->length[loop] * stride_of(nest, loop);
        k /= nest->length[loop];
    }
    return instance;
}

static double table_entries(const Nest *nest, const Columns *columns) {
    double entries = 0;
    EACH (Column, column, *columns) {
        const ColumnForm form = column_form(nest, *column);
        entries += form.is_affine ? 0 : form.size;
    }
    return entries;
}

/* Where the column first breaks its progression along the outermost loop. */
static int first_break(const Nest *nest, Column column) {
    const int stride = stride_of(nest, 0);
    const double step = value_at(column, stride) - value_at(column, 0);
    int k = 2;
    while (k < nest->length[0] &&
           value_at(column, k * stride) - value_at(column, (k - 1) * stride) == step)
        k++;
    return k;
}

static Nest cut_outermost(const Nest *nest, int inner) {
    Nest cut = {nest->count + 1, {nest->length[0] / inner, inner}};
    for (int loop = 1; loop < nest->count; loop++) cut.length[loop + 1] = nest->length[loop];
    return cut;
}

Nest find_nest(const Columns *columns, int instances) {
    Nest best = {instances > 1, {instances}};
    double least = instances > 3 ? table_entries(&best, columns) : 0;
    for (int loops = 1; loops < MOST_LOOPS && best.count == loops && least > 0; loops++) {
        const Nest nest = best;
        int tried[MOST_CANDIDATES], count = 0;
        EACH (Column, column, *columns) {
            const int inner = first_break(&nest, *column);
            bool is_new =
                count < MOST_CANDIDATES && inner < nest.length[0] && nest.length[0] % inner == 0;
            for (int i = 0; i < count; i++) is_new &= tried[i] != inner;
            if (!is_new) continue;
            tried[count++] = inner;
            const Nest cut = cut_outermost(&nest, inner);
            const double entries = table_entries(&cut, columns);
            if (entries >= least) continue;
            best = cut;
            least = entries;
        }
    }
    return best;
}
