/* A table that is being read as data, at its current row. */
#ifndef OPTGEN_SHEET_H
#define OPTGEN_SHEET_H

#include "read/csv.h"
#include "read/data/data.h"

typedef struct {
    Gifts *gifts;
    Scope *scope;
    Context *ctx;
    Csv csv;
    Entity *namesake;         /* of the file, or NULL */
    const char *doubtful_row; /* the first that was skipped although it has a name and a number */
} Sheet;

const char *cell_text(const Sheet *s, CsvCell cell);
/* An entity that could take data, named without subscripts. */
Entity *entity_named_in(const Sheet *s, int column);
Atom cell_subscript(Sheet *s, int column);
/* An empty cell leaves its member to the default. */
Cell cell_value(Sheet *s, int column, const Entity *entity);
void give_cell(Sheet *s, Entity *entity, const Atom *tuple, int column);
bool next_row_within(Sheet *s, int width);
/* The name of a subscript's set or of its index, or NULL. */
const char *subscript_name(const Entity *entity, int k, bool is_of_set);
/* The subscript that a heading stands for, by the name of its set or its index; or -1. */
int subscript_named(const Sheet *s, const Entity *entity, const char *heading);

/* columns.c: `owners` has the entity whose values each column holds, or NULL. */
void read_columns(Sheet *s, Entity *const *owners);
/* A set's members under the current row, whose further columns are of no use. */
void read_members(Sheet *s, Entity *set, bool has_headings);

#endif
