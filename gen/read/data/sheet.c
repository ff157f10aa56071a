/* Cells as names, subscripts and values. */
#include "read/data/sheet.h"

#include "model/resolve.h"

const char *cell_text(const Sheet *s, CsvCell cell) {
    return copy_string(s->ctx, cell.text, cell.length);
}

Entity *entity_named_in(const Sheet *s, int column) {
    Atom tuple[MOST_INDICES];
    int count;
    Entity *entity =
        find_member(&s->gifts->headings, cell_text(s, csv_cell(&s->csv, column)), tuple, &count);
    return entity && !count && entity->kind <= ENTITY_VARIABLE ? entity : NULL;
}

static Value item_in(Sheet *s, CsvCell cell) {
    return csv_looks_like_number(cell) ? number_value(csv_number(&s->csv, cell))
                                       : string_value(s->scope, cell_text(s, cell));
}

Atom cell_subscript(Sheet *s, int column) {
    const CsvCell cell = csv_cell(&s->csv, column);
    if (!cell.length) fail(s->ctx, cell.place, "a subscript is missing here");
    return to_atom(s->scope, item_in(s, cell), cell.place);
}

Cell cell_value(Sheet *s, int column, const Entity *entity) {
    const CsvCell cell = csv_cell(&s->csv, column);
    if (!cell.length) return (Cell){{VALUE_NONE}, cell.place};
    return (Cell){entity->is_symbolic ? item_in(s, cell) : number_value(csv_number(&s->csv, cell)),
                  cell.place};
}

void give_cell(Sheet *s, Entity *entity, const Atom *tuple, int column) {
    give_member(s->gifts, entity, tuple, cell_value(s, column, entity));
}

bool next_row_within(Sheet *s, int width) {
    if (!csv_next_row(&s->csv)) return false;
    if (s->csv.cells.count > width)
        fail(s->ctx, csv_cell(&s->csv, width).place,
             "this row has %d cells, but the table has %d columns", s->csv.cells.count, width);
    return true;
}

const char *subscript_name(const Entity *entity, int k, bool is_of_set) {
    const Syntax *domain = entity->declaration->a;
    if (!domain || domain->items.count != entity->arity) return NULL;
    const Syntax *item = domain->items.items[k], *set = is_binding(item) ? item->b : item;
    if (is_of_set) return set->kind == SYN_NAME ? set->text : NULL;
    return is_binding(item) ? item->a->text : NULL;
}

int subscript_named(const Sheet *s, const Entity *entity, const char *heading) {
    int found = -1;
    for (int k = 0; k < entity->arity; k++) {
        const char *set = subscript_name(entity, k, true),
                   *index = subscript_name(entity, k, false);
        if (!(set && are_alike(&s->gifts->headings, set, heading)) &&
            !(index && are_alike(&s->gifts->headings, index, heading)))
            continue;
        if (found >= 0) return -1;
        found = k;
    }
    return found;
}
