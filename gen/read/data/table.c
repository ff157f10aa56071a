/* CSV as data. The first row that makes sense decides the layout; any before it are a title. */
#include "read/data/sheet.h"

#include "read/decode.h"
#include "support/decimal.h"

#include <string.h>

enum { MOST_TITLE_ROWS = 8 };

/* `name,value` in each row, where a name may be a member such as x[2]. */
static Entity *member_in_row(const Sheet *s, Atom *tuple, int *width) {
    int count;
    const char *name = csv_bracketed_name(&s->csv, 0, width);
    Entity *entity = find_member(&s->gifts->headings, name, tuple, &count);
    const bool is_whole = entity && entity->kind != ENTITY_SET && entity->kind <= ENTITY_VARIABLE &&
                          count == entity->arity;
    return is_whole ? entity : NULL;
}

static bool begins_list(const Sheet *s) {
    Atom tuple[MOST_INDICES];
    int width;
    const Entity *entity = member_in_row(s, tuple, &width);
    return entity && s->csv.cells.count > width &&
           (csv_looks_like_amount(csv_cell(&s->csv, width)) ||
            (entity->is_symbolic && !entity_named_in(s, width)));
}

/* Its name or its value may have a slip, so that the row would pass for a title. */
static bool may_be_of_list(const Sheet *s) {
    Atom tuple[MOST_INDICES];
    int width;
    const Entity *entity = member_in_row(s, tuple, &width);
    return (entity && s->csv.cells.count > width) ||
           csv_looks_like_amount(csv_cell(&s->csv, width));
}

static void read_list(Sheet *s) {
    if (s->doubtful_row) { /* it was no title after all */
        s->csv.at = s->doubtful_row;
        csv_next_row(&s->csv);
    }
    do {
        Atom tuple[MOST_INDICES];
        int width;
        Entity *entity = member_in_row(s, tuple, &width);
        const CsvCell first = csv_cell(&s->csv, 0);
        if (!entity) {
            const Entity *declared = find_declared(
                s->scope, copy_string(s->ctx, first.text, strcspn(cell_text(s, first), "[")),
                first.place);
            fail_at_entity(s->scope, first.place, declared,
                           "a row of this list gives one value, after a name such as a or b[1]");
        }
        if (csv_looks_like_amount(csv_cell(&s->csv, width + 1)))
            fail(s->ctx, csv_cell(&s->csv, width + 1).place,
                 "a row of this list gives one value, but here is a second");
        begin_giving(s->scope, entity, first.place);
        give_cell(s, entity, tuple, width);
    } while (csv_next_row(&s->csv));
}

static bool has_only_numbers(const Csv *csv, int from) {
    for (int column = from; column < csv->cells.count; column++)
        if (!csv_looks_like_amount(csv_cell(csv, column))) return false;
    return true;
}

static Csv row_below(const Sheet *s) {
    Csv below = csv_ahead(&s->csv);
    csv_next_row(&below);
    return below;
}

/* The first row has the second subscripts, and the first column the first, unless the corner names the second set. */
static void read_matrix(Sheet *s, Entity *entity) {
    const int width = s->csv.cells.count;
    const CsvCell corner = csv_cell(&s->csv, 0);
    const bool is_turned = subscript_named(s, entity, cell_text(s, corner)) == 1;
    const Csv below = row_below(s);
    Atom *labels = NEW_ARRAY(s->ctx, Atom, width);
    if (!corner.length && has_only_numbers(&s->csv, 1) &&
        csv_looks_like_amount(csv_cell(&below, 0)) && !csv_cell(&below, 1).length)
        warn(s->ctx, corner.place,
             "the first row and column are taken as subscripts, not as values");
    begin_giving(s->scope, entity, corner.place);
    for (int column = 1; column < width; column++) labels[column] = cell_subscript(s, column);
    while (next_row_within(s, width))
        for (int column = 1; column < width; column++) {
            const Atom pair[] = {labels[column], cell_subscript(s, 0), labels[column]};
            give_cell(s, entity, pair + !is_turned, column);
        }
}

/* Whether the cells after the first could be a set's members, and not the headings of a long table. */
static bool has_labels(const Sheet *s, const Entity *entity) {
    for (int column = 1; column < s->csv.cells.count; column++) {
        const CsvCell cell = csv_cell(&s->csv, column);
        const Entity *named = entity_named_in(s, column);
        if ((named && named->arity == 2 && named->kind == ENTITY_PARAMETER) ||
            subscript_named(s, entity, cell_text(s, cell)) >= 0 ||
            csv_is_among(cell, "from to source target origin destination value values"))
            return false;
    }
    return entity->arity == 2 && entity->kind != ENTITY_SET && s->csv.cells.count > 1;
}

static bool is_year(double value) { return value >= 1900 && value <= 2100 && value == (int)value; }

/* Over a single column, pandas writes 0 and people write a year. */
static bool may_be_heading(const Sheet *s) {
    const Csv below = row_below(s);
    const CsvCell first = csv_cell(&s->csv, 0), second = csv_cell(&below, 0);
    double number, next;
    if (s->csv.cells.count > 1 || below.cells.count != 1 ||
        !read_decimal(first.text, first.length, &number) || memchr(first.text, '.', first.length))
        return false;
    return number == 0 ||
           (is_year(number) && !(read_decimal(second.text, second.length, &next) && is_year(next)));
}

static void read_bare_numbers(Sheet *s, Entity *entity) {
    const int width = s->csv.cells.count;
    DataArray array = {entity, csv_cell(&s->csv, 0).place,
                       .may_begin_with_heading = may_be_heading(s)};
    const bool may_have_decimals =
        width == 2 && entity->arity == 1 && csv_may_be_one_column(&s->csv);
    if (may_have_decimals)
        fail(
            s->ctx, array.place,
            "these commas may mark decimals or columns; put '%s' above one column, or two headings "
            "above two",
            entity->name);
    int rows = 0;
    bool counts_columns = width > 1;
    for (int column = 0; column < width; column++)
        counts_columns &= csv_number(&s->csv, csv_cell(&s->csv, column)) == column;
    if (counts_columns) warn(s->ctx, array.place, "this row is taken as values, not as headings");
    begin_giving(s->scope, entity, array.place);
    do {
        if (s->csv.cells.count < width)
            fail(s->ctx, csv_cell(&s->csv, width).place, "this row is shorter than the first");
        for (int column = 0; column < width; column++)
            PUSH(s->ctx, array.cells, cell_value(s, column, entity));
        rows++;
    } while (next_row_within(s, width));
    if (entity->arity > 1 || (rows > 1 && width > 1)) PUSH(s->ctx, array.shape, rows);
    PUSH(s->ctx, array.shape, array.shape.count ? width : rows * width);
    PUSH(s->ctx, s->gifts->arrays, array);
}

/* Three columns of numbers may be a matrix, or two subscripts and a value. */
static bool is_matrix_of_namesake(const Sheet *s) {
    const Csv below = row_below(s);
    if (!has_labels(s, s->namesake) || has_only_numbers(&s->csv, 0) ||
        (csv_cell(&below, 1).length && !csv_looks_like_amount(csv_cell(&below, 1)) &&
         !s->namesake->is_symbolic))
        return false;
    if (s->csv.cells.count != 3 || !csv_cell(&s->csv, 0).length || has_only_numbers(&s->csv, 1))
        return true;
    fail(s->ctx, csv_cell(&s->csv, 0).place,
         "this may be a list or a matrix; write '%s' over the values of a list, or in the corner "
         "of a matrix",
         s->namesake->name);
}

/* No heading names an entity, but the file does. */
static bool read_namesake(Sheet *s, Entity **owners) {
    Entity *entity = s->namesake;
    const int width = s->csv.cells.count;
    const Csv below = row_below(s);
    const bool is_bare = has_only_numbers(&s->csv, 0);
    if (!is_bare && width == 1 && below.cells.count > 1) return false;
    if (entity->kind == ENTITY_SET) {
        if (!is_bare && !has_only_numbers(&below, 0))
            fail(s->ctx, csv_cell(&s->csv, 0).place,
                 "this may be a heading or a member; put the set's name, '%s', in the first cell",
                 entity->name);
        if (is_bare && may_be_heading(s) && *csv_cell(&s->csv, 0).text != '0')
            warn_of_numeric_heading(s->ctx, entity, csv_cell(&s->csv, 0).place);
        read_members(s, entity, !is_bare);
    } else if (is_bare) {
        read_bare_numbers(s, entity);
    } else if (width == entity->arity + 1 || width == 1 ||
               csv_is_among(csv_cell(&s->csv, width - 1), "value values")) {
        if (csv_looks_like_amount(csv_cell(&s->csv, width - 1)))
            fail(s->ctx, csv_cell(&s->csv, 0).place,
                 "this table needs a row of headings, with '%s' over the values", entity->name);
        owners[width - 1] = entity;
        read_columns(s, owners);
    } else {
        return false;
    }
    return true;
}

/* A constant of the model, such as T, may be meant as the heading of subscripts. */
static bool can_own_column(const Entity *entity) {
    return entity && entity->kind != ENTITY_SET &&
           (entity->arity || !entity->definition || entity->kind == ENTITY_VARIABLE);
}

static bool is_title(const Sheet *s, const Csv *below) {
    const Entity *set = entity_named_in(s, 0);
    return s->csv.cells.count == 1 && below->cells.count > 1 && !has_only_numbers(&s->csv, 0) &&
           !(set && set->kind == ENTITY_SET && set->dimension == below->cells.count);
}

/* Further columns may hold remarks, unless the file's name claims them. */
static bool heads_members(const Sheet *s, const Entity *set) {
    if (!set || set->kind != ENTITY_SET) return false;
    for (int column = set->dimension; column < s->csv.cells.count; column++)
        if ((s->namesake && s->namesake != set) || entity_named_in(s, column)) return false;
    return true;
}

/* One row of two numbers under a title is a vector. */
static bool heads_decimal_commas(const Sheet *s) {
    const Entity *entity = entity_named_in(s, 0);
    if (s->csv.cells.count > 1 || !can_own_column(entity) || entity->arity > 1 ||
        !csv_may_be_one_column(&s->csv))
        return false;
    Csv below = row_below(s);
    return entity != s->namesake || !entity->arity || csv_next_row(&below);
}

static bool read_from_here(Sheet *s) {
    if (heads_decimal_commas(s)) csv_take_as_one_column(&s->csv, csv_cell(&s->csv, 0).place);
    const int width = s->csv.cells.count;
    Entity **owners = NEW_ARRAY(s->ctx, Entity *, width), *corner = entity_named_in(s, 0);
    Sheet below = *s;
    below.csv = row_below(s);
    int named = 0;
    for (int column = 0; column < width; column++) {
        owners[column] =
            can_own_column(entity_named_in(s, column)) ? entity_named_in(s, column) : NULL;
        named += owners[column] != NULL;
    }
    bool has_matrix_column = false;
    for (int column = 0; column < width; column++)
        has_matrix_column |= owners[column] && owners[column]->arity == 2;
    if (is_title(s, &below.csv) || (!named && !begins_list(s) && begins_list(&below))) return false;
    if (begins_list(s)) read_list(s);
    else if (owners[0] && has_labels(s, owners[0])) read_matrix(s, owners[0]);
    else if (s->namesake && !has_matrix_column && (!named || !csv_cell(&s->csv, 0).length) &&
             is_matrix_of_namesake(s))
        read_matrix(s, s->namesake);
    else if (named) read_columns(s, owners);
    else if (heads_members(s, corner)) read_members(s, corner, true);
    else return s->namesake && read_namesake(s, owners);
    return true;
}

void read_table(Gifts *gifts, const Source *source) {
    Scope *scope = gifts->scope;
    const char *file = decoded_string(scope->ctx, base_name(source->name));
    Sheet s = {gifts, scope, scope->ctx, csv_open(scope->ctx, source),
               find_loosely(&gifts->headings, copy_string(scope->ctx, file, strcspn(file, ".")))};
    if (s.namesake && s.namesake->kind > ENTITY_VARIABLE) s.namesake = NULL;
    csv_skip_margin(&s.csv);
    const char *at = s.csv.at, *first = at;
    for (int row = 0; row < MOST_TITLE_ROWS && csv_next_row(&s.csv); row++, at = s.csv.at) {
        const Place headings = csv_cell(&s.csv, 0).place;
        const int given = gifts->mentions.count;
        const bool is_last = !s.csv.at[strspn(s.csv.at, " \t\r\n")] && !has_only_numbers(&s.csv, 0);
        if (read_from_here(&s)) {
            if (is_last && gifts->mentions.count == given)
                warn(s.ctx, headings, "the table has no rows under these headings");
            return;
        }
        if (s.namesake && s.csv.cells.count > 2) break; /* its next row would pass for headings */
        if (!s.doubtful_row && may_be_of_list(&s)) s.doubtful_row = at;
    }
    if (at == first && !s.csv.cells.count)
        fail(scope->ctx, (Place){source->base, 1}, "this table is empty: it has no headings");
    fail_with_note(scope->ctx, (Place){source->base, 1},
                   "no heading of this table names a set or a parameter of the model", NOWHERE,
                   "write a parameter's name over its column, or in the corner of its matrix, or "
                   "name the file after it");
}
