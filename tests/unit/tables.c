/* Packed tables read back, and loops are found where there are some. */
#include "../expect.h"
#include "emit/loops.h"
#include "emit/pack.h"
#include "runtime/base.h"
#include "runtime/packed.h"

enum { COUNT = 6000 };

static void test_packing(Context *ctx, void *unused) {
    (void)unused;
    static int values[COUNT], again[COUNT];
    for (int period = 1; period < 200; period += 13) {
        for (int k = 0; k < COUNT; k++)
            values[k] = (int)(99 * og_scatter(k % period)) + k / period * (k % period % 3);
        values[COUNT / 2] = -7;
        const Ints code = pack_ints(ctx, values, COUNT);
        EXPECT(code.count > 0);
        if (code.count) og_unpack(again, COUNT, code.items);
        EXPECT(memcmp(values, again, sizeof values) == 0);
    }
    for (int k = 0; k < COUNT; k++) values[k] = (int)(1e6 * og_scatter(k));
    EXPECT(pack_ints(ctx, values, COUNT).count == 0);
}

static void test_loops(void) {
    enum { A = 5, B = 4, C = 3 };
    int index[A * B * C];
    double data[A * B * C];
    for (int k = 0; k < A * B * C; k++) {
        index[k] = 100 * (k / (B * C)) + 10 * (k / C % B) - k % C + 7;
        data[k] = og_scatter(k / C % B);
    }
    Column columns[] = {{index, NULL}, {NULL, data}};
    const Nest nest = find_nest(&(Columns){columns, 2, 2}, A * B * C);
    EXPECT(nest.count == 3 && nest.length[0] == A && nest.length[1] == B);
    const ColumnForm affine = column_form(&nest, columns[0]),
                     table = column_form(&nest, columns[1]);
    EXPECT(affine.is_affine && affine.base == 7 && affine.step[0] == 100 && affine.step[2] == -1);
    EXPECT(!table.is_affine && table.size == B && table.depth == 2 &&
           instance_of_entry(&nest, &table, 2) == 2 * C);
}

int main(void) {
    Context ctx = {0};
    EXPECT(context_run(&ctx, test_packing, NULL));
    context_free(&ctx);
    test_loops();
    return failures > 0;
}
