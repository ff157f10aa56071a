/* Storing, naming and writing constant tables. */
#include "emit/tables.h"

#include "algebra/print.h"
#include "emit/pack.h"
#include "emit/spelling.h"

#include <math.h>
#include <string.h>

enum { SHORTEST_PACKED = 2000 };

/* A table that repeats a parameter of the model takes its name. */
static const char *name_for_reals(const Model *model, const ConstantTable *table,
                                  const char *hint) {
    EACH (Datum, datum, model->data)
        if (datum->values.count == table->count &&
            memcmp(datum->values.items, table->reals, (size_t)table->count * sizeof(double)) == 0)
            return datum->name;
    return hint;
}

static void place_table(Tables *all, ConstantTable *table, const char *hint) {
    Context *ctx = all->model->ctx;
    if (!all->is_hosted && table->ints && table->count >= SHORTEST_PACKED)
        table->packed = pack_ints(ctx, table->ints, table->count);
    table->is_pooled = all->is_hosted || table->packed.count;
    if (table->is_pooled) {
        int *end = table->ints ? &all->int_count : &all->real_count;
        if (*end > INT32_MAX - table->count)
            fail(ctx, all->model->beginning, "the model needs more than 2^31 table entries");
        table->name = (TableName){table->ints ? "ints" : "reals", *end};
        *end += table->count;
        return;
    }
    if (table->reals) hint = name_for_reals(all->model, table, hint);
    table->name.array = claim_name(all->namer, format(ctx, "table_%s", spelt_out(ctx, hint)));
}

static TableName intern_table(Tables *all, ConstantTable table, const char *hint) {
    const void *values = table.ints ? (const void *)table.ints : table.reals;
    const size_t bytes = (size_t)table.count * (table.ints ? sizeof(int) : sizeof(double));
    const uint64_t hash = hash_bytes(values, bytes);
    EACH_MATCH (match, &all->index, hash) {
        const ConstantTable *old = &all->tables.items[match.id];
        const void *old_values = table.ints ? (const void *)old->ints : old->reals;
        if (old_values && old->count == table.count && memcmp(old_values, values, bytes) == 0)
            return old->name;
    }
    place_table(all, &table, hint);
    hash_add(all->model->ctx, &all->index, hash, all->tables.count);
    PUSH(all->model->ctx, all->tables, table);
    return table.name;
}

/* C has no empty arrays, so an empty table gets one entry. */
TableName int_table(Tables *tables, const char *hint, const int *values, int count) {
    static const int none[1];
    return intern_table(tables,
                        (ConstantTable){.ints = count ? values : none, .count = max_int(count, 1)},
                        count ? hint : "empty");
}

TableName real_table(Tables *tables, const char *hint, const double *values, int count) {
    static const double none[1];
    return intern_table(tables,
                        (ConstantTable){.reals = count ? values : none, .count = max_int(count, 1)},
                        count ? hint : "empty");
}

const char *table_pointer(Context *ctx, TableName name) {
    return name.offset ? format(ctx, "%s + %d", name.array, name.offset) : name.array;
}

static void write_array(Text *out, const char *name, const int *ints, const double *reals,
                        int count) {
    assert(ints || reals);
    Text code = {.ctx = out->ctx};
    text_printf(&code, "static const %s %s[%d] = {", ints ? "int" : "double", name, count);
    for (int i = 0; i < count; i++) {
        if (ints) text_add_number(&code, ints[i]);
        else if (reals[i] == -HUGE_VAL) text_add(&code, "OG_MINUS_INFINITY");
        else print_c_number(&code, reals[i]);
        text_add(&code, i + 1 < count ? ", " : "};");
    }
    add_code_line(out, 0, code.bytes);
    release(out->ctx, code.bytes);
}

void write_static_tables(const Tables *tables, Text *out) {
    EACH (ConstantTable, table, tables->tables) {
        if (!table->is_pooled)
            write_array(out, table->name.array, table->ints, table->reals, table->count);
        else
            write_array(out, format(out->ctx, "og_packed_%d", table->name.offset),
                        table->packed.items, NULL, table->packed.count);
    }
}

void write_unpacking(const Tables *tables, Text *out) {
    EACH (ConstantTable, table, tables->tables)
        if (table->is_pooled)
            text_printf(out, "    og_unpack(work->%s, %d, og_packed_%d);\n",
                        table_pointer(out->ctx, table->name), table->count, table->name.offset);
}

void fill_hosted_tables(const Tables *tables, int *ints, double *reals) {
    EACH (ConstantTable, table, tables->tables) {
        if (table->ints)
            memcpy(ints + table->name.offset, table->ints, (size_t)table->count * sizeof(int));
        else
            memcpy(reals + table->name.offset, table->reals, (size_t)table->count * sizeof(double));
    }
}
