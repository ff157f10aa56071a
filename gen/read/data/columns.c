/* The long layout: columns of subscripts, and a column for each parameter. */
#include "read/data/sheet.h"

#include <string.h>

typedef struct {
    int keys[MOST_INDICES];
    int array; /* among the gifts, or -1 if it has subscripts */
} Column;

/* The row of headings, indexed so that no column takes a pass over the others. */
typedef struct {
    Sheet *s;
    Entity *const *owners;
    int leading;           /* columns before the first that has an owner */
    StringSet others;      /* the caseless headings of those that have none */
    Ints first_columns;    /* of each of these */
    StringSet with_column; /* the names of the entities that a heading stands for */
} Layout;

static Layout layout_of(Sheet *s, Entity *const *owners) {
    Layout l = {s, owners};
    for (int column = 0; column < s->csv.cells.count; column++) {
        const Entity *named = entity_named_in(s, column);
        if (named) string_add(s->ctx, &l.with_column, named->name);
        if (owners[column]) continue;
        l.leading += l.leading == column;
        const Text *heading =
            caseless(&s->gifts->headings, cell_text(s, csv_cell(&s->csv, column)));
        if (string_add(s->ctx, &l.others, heading->bytes)) PUSH(s->ctx, l.first_columns, column);
    }
    return l;
}

/* The first that is named after the subscript's set or its index, or -1. */
static int column_named_after(const Layout *l, const Entity *entity, int k) {
    int first = -1;
    for (int is_of_set = 0; is_of_set < 2; is_of_set++) {
        const char *name = subscript_name(entity, k, is_of_set);
        if (!name || subscript_named(l->s, entity, name) != k) continue;
        const Text *heading = caseless(&l->s->gifts->headings, name);
        const int found = string_find(&l->others, heading->bytes, heading->length);
        if (found >= 0 && (first < 0 || ITEM(l->first_columns, found) < first))
            first = ITEM(l->first_columns, found);
    }
    return first;
}

static void warn_of_turned_ends(const Sheet *s, const Entity *entity, const int *keys) {
    const CsvCell first = csv_cell(&s->csv, keys[0]);
    if (csv_is_among(first, "to target destination") &&
        csv_is_among(csv_cell(&s->csv, keys[1]), "from source origin"))
        warn(s->ctx, first.place,
             "this column comes first, so it is the first subscript of '%s'; to choose, head the "
             "columns with the names of its indices",
             entity->name);
}

/* The columns of an entity's subscripts: those that are named so, or else the first that name no parameter.
 * False if its values go by the order of the rows. */
static bool find_key_columns(const Layout *l, const Entity *entity, int *keys) {
    const Sheet *s = l->s;
    int named = 0, spare = 0;
    for (int k = 0; k < entity->arity; k++) {
        keys[k] = column_named_after(l, entity, k);
        named += keys[k] >= 0;
    }
    /* pandas numbers its rows in a first column without a heading. */
    for (int column = l->leading > entity->arity && !csv_cell(&s->csv, 0).length, k = 0;
         column < l->leading && named + spare < entity->arity; column++) {
        bool is_taken = false;
        for (int other = 0; other < entity->arity; other++) is_taken |= keys[other] == column;
        if (is_taken) continue;
        while (keys[k] >= 0) k++;
        keys[k] = column;
        spare++;
    }
    if ((named + spare || entity->arity > 1) && named + spare < entity->arity)
        fail_at_entity(s->scope, csv_cell(&s->csv, 0).place, entity,
                       format(s->ctx, "'%s' needs %d columns of subscripts before it", entity->name,
                              entity->arity));
    if (spare >= 2 && !named) warn_of_turned_ends(s, entity, keys);
    return named + spare == entity->arity;
}

static void refuse_stray_column(const Layout *l, int column, bool is_key) {
    const Sheet *s = l->s;
    const CsvCell heading = csv_cell(&s->csv, column);
    const char *name = cell_text(s, heading), *meant = likely_name(&s->gifts->headings, name);
    const Entity *entity = meant ? find_entity(s->scope, meant) : NULL;
    if (entity && !entity->definition && !entity_named_in(s, column) &&
        (!is_key || subscript_named(s, entity, name) < 0) &&
        string_find(&l->with_column, meant, strlen(meant)) < 0)
        fail(s->ctx, heading.place, "'%s' is not declared; did you mean '%s'?", name, meant);
    if (csv_looks_like_number(heading))
        fail(s->ctx, heading.place,
             "this row has names, as headings have, but a number too; a list is name,value");
    if (!is_key && heading.length)
        warn(s->ctx, heading.place, "the model has no use for the column '%s'", name);
}

static Column *plan_columns(Sheet *s, Entity *const *owners) {
    const int width = s->csv.cells.count;
    const Layout layout = layout_of(s, owners);
    Column *columns = NEW_ARRAY(s->ctx, Column, width);
    bool *is_key = NEW_ARRAY(s->ctx, bool, width);
    for (int column = 0; column < width; column++) {
        Entity *entity = owners[column];
        const Place place = csv_cell(&s->csv, column).place;
        if (!entity) continue;
        begin_giving(s->scope, entity, place);
        columns[column].array =
            find_key_columns(&layout, entity, columns[column].keys) ? -1 : s->gifts->arrays.count;
        if (columns[column].array >= 0) PUSH(s->ctx, s->gifts->arrays, (DataArray){entity, place});
        for (int k = 0; k < entity->arity && columns[column].array < 0; k++)
            is_key[columns[column].keys[k]] = true;
    }
    for (int column = 0; column < width; column++)
        if (!owners[column]) refuse_stray_column(&layout, column, is_key[column]);
    return columns;
}

void read_members(Sheet *s, Entity *set, bool has_headings) {
    const Place place = csv_cell(&s->csv, 0).place;
    const int width = has_headings ? max_int(s->csv.cells.count, set->dimension) : set->dimension;
    if (set->arity)
        fail_at_entity(s->scope, place, set,
                       "a table cannot give a family of sets; JSON and .dat files can");
    const Layout layout = layout_of(s, NEW_ARRAY(s->ctx, Entity *, s->csv.cells.count));
    for (int column = set->dimension; column < width; column++)
        refuse_stray_column(&layout, column, false);
    begin_giving(s->scope, set, place);
    Set *members = give_set(s->scope, set, &(Atom){0}, place);
    Labels labels = {s->ctx, "member"};
    for (bool has_row = !has_headings || next_row_within(s, width); has_row;
         has_row = next_row_within(s, width)) {
        Atom tuple[MOST_INDICES];
        const Place row = csv_cell(&s->csv, 0).place;
        for (int k = 0; k < set->dimension; k++) tuple[k] = cell_subscript(s, k);
        if (!add_from_table(s->scope, members, tuple, set->dimension, &labels, row))
            fail(s->ctx, row, "this member of '%s' is listed twice", set->name);
    }
}

void read_columns(Sheet *s, Entity *const *owners) {
    const int width = s->csv.cells.count, first_array = s->gifts->arrays.count;
    const Column *columns = plan_columns(s, owners);
    while (next_row_within(s, width))
        for (int column = 0; column < width; column++) {
            Entity *entity = owners[column];
            Atom tuple[MOST_INDICES];
            if (entity && columns[column].array >= 0)
                PUSH(s->ctx, s->gifts->arrays.items[columns[column].array].cells,
                     cell_value(s, column, entity));
            if (!entity || columns[column].array >= 0) continue;
            for (int k = 0; k < entity->arity; k++)
                tuple[k] = cell_subscript(s, columns[column].keys[k]);
            give_cell(s, entity, tuple, column);
        }
    for (int k = first_array; k < s->gifts->arrays.count; k++)
        PUSH(s->ctx, s->gifts->arrays.items[k].shape, s->gifts->arrays.items[k].cells.count);
}
