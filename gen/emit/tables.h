/* The constant tables that generated code reads. Equal tables are stored once. */
#ifndef OPTGEN_TABLES_H
#define OPTGEN_TABLES_H

#include "emit/names.h"
#include "model/model.h"

/* Entry k of a table is `array[offset + k]` in C. */
typedef struct {
    const char *array;
    int offset;
} TableName;

typedef struct {
    TableName name;
    int count;
    const int *ints; /* or */
    const double *reals;
    bool is_pooled; /* it lies in the model's memory */
    Ints packed;
} ConstantTable;

/* A hosted solver's tables all lie in the model's memory, which the host fills, so the compiler
 * never sees them. A vendored solver has static arrays, but unpacks long regular ones at first. */
typedef struct {
    const Model *model;
    Namer *namer;
    bool is_hosted;
    int int_count, real_count; /* the end of the model's memory so far */
    LIST(ConstantTable) tables;
    HashIndex index;
} Tables;

/* The values must stay as they are while the tables are in use. */
TableName int_table(Tables *tables, const char *hint, const int *values, int count);
TableName real_table(Tables *tables, const char *hint, const double *values, int count);
/* The table as a C pointer. */
const char *table_pointer(Context *ctx, TableName name);

void write_static_tables(const Tables *tables, Text *out);
/* Statements that fill `ints` from the packed tables. */
void write_unpacking(const Tables *tables, Text *out);
void fill_hosted_tables(const Tables *tables, int *ints, double *reals);

#endif
