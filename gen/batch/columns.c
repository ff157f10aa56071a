/* Which input each column of the rows holds. */
#include "batch/batch.h"

#include "algebra/evaluate.h"
#include "model/entity.h"
#include "read/data/headings.h"
#include "read/network/graph_file.h"

#include <strings.h>

enum { LABEL = -1 };

/* What the headings are looked up in. */
typedef struct {
    Batch *b;
    Headings headings;
    StringSet members; /* of a graph's inputs, in their order */
    bool *has_column;  /* by input */
} Finder;

/* A graph has no entities. As with --set, a length is also a cost. */
static int graph_input_named(Finder *f, const char *name) {
    const Model *model = f->b->model;
    for (int i = f->members.strings.count; i < model->inputs.count; i++)
        string_add(model->ctx, &f->members, member_name(model, &model->input_families, i));
    const size_t stem = strcspn(name, "[");
    const char *word = copy_string(model->ctx, name, stem);
    EACH (Family, family, model->input_families)
        if (strcasecmp(word, family->name) == 0 ||
            (strcasecmp(word, "cost") == 0 &&
             strcmp(family->name, cost_word(SHORTEST_PATHS)) == 0)) {
            name = format(model->ctx, "%s%s", family->name, name + stem);
            const int input = string_find(&f->members, name, strlen(name));
            return input < 0 ? LABEL : input;
        }
    return LABEL;
}

static int input_named(Finder *f, const char *name, Place place) {
    Batch *b = f->b;
    Scope *scope = b->model->scope;
    if (!scope) return graph_input_named(f, name);
    Atom tuple[MOST_INDICES];
    int count;
    Entity *entity = find_member(&f->headings, name, tuple, &count);
    if (!entity || entity->kind != ENTITY_PARAMETER) return LABEL;
    if (!entity->is_input)
        fail_at_entity(scope, place, entity,
                       format(b->ctx,
                              "'%s' shapes the solver; for it to change by rows, give --input %s",
                              entity->name, entity->name));
    if (count != entity->arity)
        fail_at_entity(scope, place, entity,
                       format(b->ctx, "'%s' takes %d subscript%s, and a column for each member",
                              entity->name, entity->arity, entity->arity == 1 ? "" : "s"));
    require_member(scope, entity, tuple, place);
    const Family *family = family_for(scope, entity);
    return family->first + (int)set_find(family->domain, tuple);
}

static void examine_label(Finder *f, const char *name, Place place, bool is_heading) {
    Batch *b = f->b;
    const Scope *scope = b->model->scope;
    const char *stem = copy_string(b->ctx, name, strcspn(name, "[")),
               *meant = scope ? likely_name(&f->headings, stem) : NULL;
    const Entity *entity = scope ? find_entity(scope, stem) : NULL;
    if (entity && entity->kind == ENTITY_VARIABLE)
        fail_at_entity(scope, place, entity, "a column holds an input, not a variable");
    if (meant) fail(b->ctx, place, "'%s' is not declared; did you mean '%s'?", name, meant);
    if (is_heading && *name &&
        !csv_is_among((CsvCell){name, strlen(name)}, "id name label case scenario"))
        warn(b->ctx, place, "'%s' is no input, so its column is only copied to the results", name);
}

/* False if the row names no input. */
static bool take_headings(Finder *f, Csv *csv) {
    Batch *b = f->b;
    bool has_any = false;
    LIST(Place) places = {0};
    b->column_inputs.count = b->labels.count = 0;
    for (int column = 0, width; column < csv->cells.count; column += width) {
        const Place place = csv_cell(csv, column).place;
        const char *name = csv_bracketed_name(csv, column, &width);
        const int input = input_named(f, name, place);
        PUSH(b->ctx, b->column_inputs, input);
        if (input == LABEL) {
            PUSH(b->ctx, b->labels, name);
            PUSH(b->ctx, places, place);
            continue;
        }
        if (f->has_column[input]) fail(b->ctx, place, "'%s' has a column already", name);
        has_any = f->has_column[input] = true;
    }
    for (int k = 0; k < places.count && (has_any || places.count > 1); k++)
        examine_label(f, b->labels.items[k], places.items[k], has_any);
    return has_any;
}

/* An input without a column has its default, which may be a formula in those with one. */
static void find_defaults(Batch *b, const bool *has_column) {
    Model *model = b->model;
    for (int i = 0; i < model->inputs.count && model->scope; i++) {
        if (has_column[i]) continue;
        const Family *family = family_of(&model->input_families, i);
        Atom tuple[MOST_INDICES];
        set_member(family->domain, i - family->first, tuple);
        const Value value =
            stated_value(model->scope, find_entity(model->scope, family->name), tuple);
        if (value.kind == VALUE_EXPR) PUSH(b->ctx, b->derived, (DerivedInput){i, value.expr});
        if (value.kind == VALUE_NONE)
            fail(b->ctx, family->place, "the input %s has neither a column nor a default",
                 member_name(model, &model->input_families, i));
    }
}

typedef struct {
    const Batch *b;
    Csv *csv;
} Opening;

/* Labels have no say, since one such as 1.2 need be no number. */
static void find_decimal_mark(Context *ctx, void *opening) {
    const Ints *inputs = &((Opening *)opening)->b->column_inputs;
    Csv *csv = ((Opening *)opening)->csv;
    (void)ctx;
    while (!csv->decimal_mark && csv_next_row(csv))
        for (int k = 0; k < inputs->count && !csv->decimal_mark; k++)
            if (inputs->items[k] != LABEL && csv_looks_like_amount(csv_cell(csv, k)))
                csv_number(csv, csv_cell(csv, k));
}

int read_headings(Batch *b, const Source *opening) {
    Csv csv = csv_open(b->ctx, opening);
    if (!b->model->inputs.count)
        fail_with_note(b->ctx, b->model->beginning,
                       "a batch changes a model's inputs, and this has none", NOWHERE,
                       "declare them with 'input', or make a parameter one with --input NAME");
    Finder f = {
        b, {b->model->scope}, .has_column = NEW_ARRAY(b->ctx, bool, b->model->inputs.count)};
    do {
        if (!csv_next_row(&csv))
            fail(b->ctx, (Place){opening->base, 1},
                 "no heading of this table names an input, such as %s",
                 member_name(b->model, &b->model->input_families, 0));
    } while (!take_headings(&f, &csv));
    const int lines = source_position(b->ctx, LAST(csv.cells).place).line;
    find_defaults(b, f.has_column);
    if (b->column_inputs.count == 1 && csv_may_be_one_column(&csv))
        csv_take_as_one_column(&csv, LAST(csv.cells).place);
    context_run(b->ctx, find_decimal_mark, &(Opening){b, &csv});
    b->separator = csv.separator;
    b->decimal_mark = csv.decimal_mark;
    return lines;
}

static void set_input(Batch *b, int input, double value) {
    b->model->inputs.items[input] = value;
    if (b->solver) b->solver->smooth->inputs.items[input] = value;
}

void take_inputs(Batch *b, Csv *row) {
    if (row->cells.count > b->column_inputs.count)
        fail(row->ctx, NOWHERE, "this row has %d cells, but the table has %d columns",
             row->cells.count, b->column_inputs.count);
    if (csv_has_unopened_quote(row))
        fail(row->ctx, NOWHERE,
             "this quote was never opened; a cell cannot hold a line break here");
    row->currency = 0; /* no row may see another's */
    for (int column = 0; column < b->column_inputs.count; column++) {
        const int input = b->column_inputs.items[column];
        const CsvCell cell = csv_cell(row, column);
        if (input != LABEL && !cell.length)
            fail(row->ctx, NOWHERE, "%s has no value",
                 member_name(b->model, &b->model->input_families, input));
        if (input != LABEL) set_input(b, input, csv_number(row, cell));
    }
    EACH (DerivedInput, d, b->derived)
        set_input(b, d->input, NAN); /* none may see the last row's */
    EACH (DerivedInput, d, b->derived)
        set_input(b, d->input, evaluate_one(&b->model->graph, d->value, b->model->inputs.items));
    if (b->model->is_graph) require_graph_numbers(row->ctx, b->model);
}
