/* Addresses in generated code: an array's own name, and an index formula or an index table. */
#include "emit/writer.h"

#include <stdlib.h>

static const char *const array_names[ARRAY_COUNT] = {[ARRAY_VARIABLE] = "at",
                                                     [ARRAY_OBJECTIVE] = "objective",
                                                     [ARRAY_ROW] = "rows",
                                                     [ARRAY_GRADIENT] = "gradient",
                                                     [ARRAY_JACOBIAN] = "jacobian",
                                                     [ARRAY_HESSIAN] = "hessian",
                                                     [ARRAY_OBJECTIVE_WEIGHT] = "objective_weight",
                                                     [ARRAY_ROW_WEIGHT] = "row_weight",
                                                     [ARRAY_PARAMETER] = "reals",
                                                     [ARRAY_LIMIT] = "limits",
                                                     [ARRAY_SHARED] = "shared",
                                                     [ARRAY_SHARED_WEIGHT] = "shared_weight",
                                                     [ARRAY_LINK] = "by_shared",
                                                     [ARRAY_SLOPE] = "shared_slope",
                                                     [ARRAY_CURVE] = "shared_curve",
                                                     [ARRAY_SUMS] = "sums",
                                                     [ARRAY_NORMALS] = "og_normals"};

static Alias *name_families(Writer *w, const Families *families) {
    Alias *aliases = NEW_ARRAY(w->ctx, Alias, families->count);

    for (int f = 0; f < families->count && w->is_literate; f++) {
        const char *name = families->items[f].name;

        const int number = string_intern(w->ctx, &w->family_names, name, strlen(name));
        if (number == w->family_aliases.count)
            PUSH(w->ctx, w->family_aliases, claim_local(&w->names, name));
        aliases[f].name = w->family_aliases.items[number];
    }
    return aliases;
}

void writer_switch(Writer *w, const Plan *plan) {
    w->plan = plan;
    w->variables = name_families(w, &plan->model->variable_families);
    w->inputs = name_families(w, &plan->model->input_families);
}

Writer *writer_new(const Plan *plan, bool is_hosted, const Namer *outer) {
    Context *ctx = plan->model->ctx;
    Writer *w = NEW(ctx, Writer);
    *w = (Writer){ctx, plan, !is_hosted, {ctx, outer}, .declarations = {ctx}};
    w->tables = (Tables){plan->model, &w->names, is_hosted, 0, plan->offset[ARRAY_COUNT]};
    for (int a = 0; a < ARRAY_COUNT; a++) reserve_name(&w->names, array_names[a]);
    reserve_name(&w->names, "ints");
    reserve_name(&w->names, "level");
    writer_switch(w, plan);
    for (int loop = 0; loop < MOST_LOOPS; loop++)
        w->counter[loop] = claim_name(&w->names, (const char *[]){"i", "j", "k"}[loop]);
    return w;
}

const char *use_array(Writer *w, Array array) {
    if (array > ARRAY_PARAMETER && !w->is_used[array])
        text_printf(&w->declarations, "    double *%s = %s;\n", array_names[array],
                    table_pointer(w->ctx, (TableName){"reals", w->plan->offset[array]}));
    w->is_used[array] = true;
    return array_names[array];
}

static const char *affine_code(const Writer *w, const int *step, int base) {
    Text code = {.ctx = w->ctx};
    for (int loop = 0; loop < MOST_LOOPS; loop++) {
        if (!step[loop]) continue;
        text_add(&code, step[loop] < 0 ? (code.length ? " - " : "-") : code.length ? " + " : "");
        if (abs(step[loop]) != 1) text_printf(&code, "%d * ", abs(step[loop]));
        text_add(&code, w->counter[loop]);
    }
    if (!code.length) text_printf(&code, "%d", base);
    else if (base) text_printf(&code, " %c %d", base < 0 ? '-' : '+', abs(base));
    const char *string = copy_string(w->ctx, code.bytes, code.length);
    release(w->ctx, code.bytes);
    return string;
}

static const char *table_entry(const Writer *w, const Nest *nest, const ColumnForm *form,
                               TableName table) {
    int step[MOST_LOOPS] = {0};
    for (int loop = nest->count - 1, stride = 1; loop >= 0; loop--) {
        if (!form->varies[loop]) continue;
        step[loop] = stride;
        stride *= nest->length[loop];
    }
    return format(w->ctx, "%s[%s]", table.array, affine_code(w, step, table.offset));
}

const Family *family_read(const Writer *w, Array array, const int *index, int count) {
    const Model *model = w->plan->model;
    if (array != ARRAY_VARIABLE && (array != ARRAY_PARAMETER || index[0] >= model->inputs.count))
        return NULL;
    const Family *family = family_of(
        array == ARRAY_VARIABLE ? &model->variable_families : &model->input_families, index[0]);
    for (int k = 0; k < count; k++)
        if (index[k] < family->first || index[k] >= family->first + family->count) return NULL;
    return family;
}

static const char *use_family(Writer *w, Array array, const Family *family) {
    const Model *model = w->plan->model;
    Alias *alias = array == ARRAY_VARIABLE ? &w->variables[family - model->variable_families.items]
                                           : &w->inputs[family - model->input_families.items];
    if (alias->declared_in == w->function) return alias->name;
    alias->declared_in = w->function;
    const TableName place = {use_array(w, array), family->first};
    if (family->domain->dimension)
        text_printf(&w->declarations, "    const double *%s = %s;\n", alias->name,
                    table_pointer(w->ctx, place));
    else
        text_printf(&w->declarations, "    const double %s = %s[%d];\n", alias->name, place.array,
                    place.offset);
    return alias->name;
}

Access access_array(Writer *w, const Nest *nest, Array array, const int *index) {
    const Family *family = w->is_literate ? family_read(w, array, index, instances_of(nest)) : NULL;
    const char *name = family ? use_family(w, array, family) : use_array(w, array);
    if (array == ARRAY_OBJECTIVE_WEIGHT || (family && !family->domain->dimension))
        return (Access){name, 0, true};
    const int first = family ? family->first : 0;
    const ColumnForm form = column_form(nest, (Column){index, NULL});
    if (form.is_affine)
        return (Access){
            format(w->ctx, "%s[%s]", name, affine_code(w, form.step, form.base - first)),
            form.depth, w->is_literate};
    int *values = NEW_ARRAY(w->ctx, int, form.size);
    for (int k = 0; k < form.size; k++)
        values[k] = index[instance_of_entry(nest, &form, k)] - first;
    const TableName table =
        int_table(&w->tables, format(w->ctx, "%s_index", name), values, form.size);
    return (Access){format(w->ctx, "%s[%s]", name, table_entry(w, nest, &form, table)), form.depth,
                    false};
}

Access access_numbers(Writer *w, const Nest *nest, const double *numbers) {
    const ColumnForm form = column_form(nest, (Column){NULL, numbers});
    if (form.is_affine)
        return (Access){format(w->ctx, "(double)(%s)", affine_code(w, form.step, form.base)),
                        form.depth, false};
    double *values = NEW_ARRAY(w->ctx, double, form.size);
    for (int k = 0; k < form.size; k++) values[k] = numbers[instance_of_entry(nest, &form, k)];
    return (Access){table_entry(w, nest, &form, real_table(&w->tables, "data", values, form.size)),
                    form.depth, w->is_literate};
}
