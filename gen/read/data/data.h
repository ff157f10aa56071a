/* A model's data: statements, tables and JSON. */
#ifndef OPTGEN_DATA_H
#define OPTGEN_DATA_H

#include "read/data/headings.h"
#include "read/labels.h"

/* statement.c: one `set` or `param` statement of a data section. */
void read_data(Scope *scope, Place statement);

/* Values that have no subscripts but their places in an array, by rows. */
typedef struct {
    Entity *entity;
    Place place;
    Ints shape;
    LIST(Cell) cells;            /* VALUE_NONE leaves one to the default */
    bool may_begin_with_heading; /* that is a number */
} DataArray;

typedef struct {
    Entity *entity;
    Place place;
} Mention;

/* What tables and JSON leave to be settled once all other data and settings are known. */
typedef struct {
    Scope *scope;
    Headings headings;
    LIST(DataArray) arrays;
    LIST(Mention) mentions; /* in their order, with or without a value; they may make sets */
    LIST(Atom) subscripts;  /* of each, one after another */
} Gifts;

void read_table(Gifts *gifts, const Source *source); /* table.c */
void read_json(Gifts *gifts, const Source *source);  /* json.c */

/* gifts.c. An error unless the entity can take data. */
void begin_giving(Scope *scope, Entity *entity, Place place);
void give(Scope *scope, Entity *entity, const Atom *tuple, Value value, Place place);
/* A set that is given here, without members so far. */
Set *give_set(Scope *scope, Entity *entity, const Atom *tuple, Place place);
/* A cell without a value leaves the member to its default. */
void give_member(Gifts *gifts, Entity *entity, const Atom *tuple, Cell cell);
/* False if the set has the member. One that is a doubtful label gets a warning. */
bool add_from_table(Scope *scope, Set *set, const Atom *tuple, int dimension, Labels *labels,
                    Place place);
void warn_of_numeric_heading(Context *ctx, const Entity *entity, Place place);
/* Sets and sizes that have no data of their own follow from the parameters over them; then arrays get their subscripts. */
void settle_gifts(Gifts *gifts);

#endif
