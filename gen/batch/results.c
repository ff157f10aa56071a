/* A row's result, as a line of CSV or of JSON. */
#include "batch/batch.h"

#include "report/answer_csv.h"
#include "support/decimal.h"
#include "write/names.h"

static const char *as_it_is(Context *ctx, const char *name) {
    (void)ctx;
    return name;
}

static void add_keys(Batch *b, const Families *families, int count) {
    const char **names = NEW_ARRAY(b->ctx, const char *, count);
    for (int index = 0; index < count; index++)
        names[index] = member_name(b->model, families, index);
    rename_all(&(NameBook){b->ctx, as_it_is}, names, count);
    for (int index = 0; index < count; index++) {
        Text key = {.ctx = b->ctx};
        add_json_string(&key, names[index]);
        PUSH(b->ctx, b->keys, format(b->ctx, "%s%s: ", index ? ", " : "", key.bytes));
        release(b->ctx, key.bytes);
    }
}

static void add_headings(Text *out, const char *const *headings, int count) {
    for (int k = 0; k < count; k++) {
        add_csv_text(out, headings[k], strlen(headings[k]));
        text_add(out, ",");
    }
}

/* No heading or key is used twice. The table's own come first, then the model's, then the labels. */
void add_heading_row(Batch *b, Text *out) {
    static const char *const own[] = {"row", "status", "objective", "iterations", "message"};
    const Model *model = b->model;
    const int n = model->variables.count, m = model->constraints.count;
    NameBook book = {b->ctx, as_it_is};
    if (b->settings.json) {
        rename_all(&book, b->labels.items, b->labels.count);
        add_keys(b, &model->variable_families, n);
        add_keys(b, &model->constraint_families, m);
        return;
    }
    LIST(const char *) members = {0};
    for (int j = 0; j < n; j++)
        PUSH(b->ctx, members, member_name(model, &model->variable_families, j));
    for (int i = 0; i < m && b->settings.all; i++)
        PUSH(b->ctx, members,
             format(b->ctx, "dual %s", member_name(model, &model->constraint_families, i)));
    for (int k = 0; k < COUNT_OF(own); k++) fresh_name(&book, own[k]);
    rename_all(&book, members.items, members.count);
    rename_all(&book, b->labels.items, b->labels.count);
    text_add(out, BATCH_CSV_MARK);
    add_headings(out, b->labels.items, b->labels.count);
    text_add(out, "objective,iterations,");
    add_headings(out, members.items, members.count);
    text_add(out, "message\n");
}

/* `values` may be NULL. */
static void add_cells(Text *out, const double *values, int count) {
    char *first = text_room(out, (size_t)count * DECIMAL_ROOM), *at = first;
    for (int k = 0; k < count; k++) {
        if (values && isfinite(values[k])) at += write_rounded_decimal(at, values[k]);
        *at++ = ',';
    }
    *at = '\0';
    out->length += (size_t)(at - first);
}

static void add_json_number(Text *out, double value) {
    char digits[DECIMAL_ROOM];
    if (isfinite(value)) text_add_bytes(out, digits, (size_t)write_rounded_decimal(digits, value));
    else text_add(out, "null");
}

static void add_object(Text *out, const char *key, const char *const *keys, const double *values,
                       int count) {
    text_add(out, key);
    for (int k = 0; k < count; k++) {
        text_add(out, keys[k]);
        add_json_number(out, values[k]);
    }
    text_add(out, "}");
}

static void add_labels(const Batch *b, Text *out, const Csv *row) {
    for (int column = 0, label = 0; row && label < b->labels.count; column++) {
        if (b->column_inputs.items[column] >= 0) continue;
        const CsvCell cell = csv_cell(row, column);
        if (b->settings.json) {
            text_add(out, label ? ", " : ", \"labels\": {");
            add_json_string(out, b->labels.items[label]);
            text_add(out, ": ");
            add_json_string(out, copy_string(row->ctx, cell.text, cell.length));
        } else {
            add_csv_text(out, cell.text, cell.length);
        }
        label++;
        text_add(out, !b->settings.json ? "," : label == b->labels.count ? "}" : "");
    }
}

static void add_json_result(const Batch *b, Text *out, const Outcome *o, bool has_x,
                            const char *message) {
    const int n = b->model->variables.count;
    text_add(out, ", \"objective\": ");
    add_json_number(out, has_x ? o->answer.objective : NAN);
    if (o) text_printf(out, ", \"iterations\": %d", o->answer.iterations);
    if (has_x) add_object(out, ", \"variables\": {", b->keys.items, o->answer.x, n);
    if (has_x)
        add_object(out, ", \"duals\": {", b->keys.items + n, o->answer.duals,
                   b->model->constraints.count);
    if (message) text_add(out, ", \"message\": ");
    if (message) add_json_string(out, message);
    text_add(out, "}");
}

void add_result(Batch *b, Text *out, int64_t number, const Csv *row, const Outcome *o,
                const char *message) {
    const bool has_x = o && exit_code_of(o) != EXIT_NO_ANSWER && has_point(o),
               is_json = b->settings.json;
    text_add(out, is_json ? "{\"row\": " : "");
    add_json_number(out, (double)number);
    text_add(out, is_json ? ", \"status\": \"" : ",");
    text_add(out, o ? status_word(o) : og_status_name(OG_INVALID_INPUT));
    text_add(out, is_json ? "\"" : ",");
    add_labels(b, out, row);
    if (is_json) {
        add_json_result(b, out, o, has_x, message);
    } else {
        add_cells(
            out,
            (double[]){has_x ? o->answer.objective : NAN, o ? (double)o->answer.iterations : NAN},
            2);
        add_cells(out, has_x ? o->answer.x : NULL, b->model->variables.count);
        add_cells(out, has_x ? o->answer.duals : NULL,
                  b->settings.all ? b->model->constraints.count : 0);
        if (message) add_csv_text(out, message, strlen(message));
    }
    text_add(out, "\n");
}
