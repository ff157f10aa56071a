/* Runs the passes that turn rows into a program, and plans how its arrays are first written. */
#include "plan/terms.h"

#include <math.h>

/* Nodes of code beyond which a finer split is tried. It slows evaluation, but irregular data
 * inside large terms can otherwise give every term a shape of its own. */
enum { LONG_CODE = 2500 };
enum { STRAIGHT_CODE = 400 }; /* nodes and terms */

static Split split_with(Model *model, const Rows *rows, int active, int first_free, Grain grain) {
    Split split = {model->ctx, model, &model->graph, active, .grain = grain};
    split_rows(&split, rows, first_free);
    group_terms(&split);
    return split;
}

static void fill_linear_tables(const Split *split, Program *program) {
    Context *ctx = split->ctx;
    int last_row = -1;
    EACH (Term, term, split->terms) {
        if (term->group >= 0) continue;
        const Row *row = &split->rows.items[term->row];
        LinearTable *table = &program->linear[row->array];
        if (!table->start.count) PUSH(ctx, table->start, 0);
        if (term->row != last_row) {
            PUSH(ctx, table->row, row->index);
            PUSH(ctx, table->start, 0);
        }
        last_row = term->row;
        PUSH(ctx, table->column, node_of(split->g, term->node)->index);
        PUSH(ctx, table->coefficient, term->coefficient);
        LAST(table->start) = table->column.count;
    }
}

static bool is_single(const Split *split, int row) {
    int variables = 0;
    for (int t = split->first_term.items[row]; t < split->first_term.items[row + 1]; t++) {
        const Expr e = split->terms.items[t].node;
        if (has_variables(split->g, e)) variables += op_of(split->g, e) == OP_VAR ? 1 : 2;
    }
    return variables == 1;
}

/* Shared values and linear tables are walked through indices. In a small model that costs more
 * than the arithmetic, so there one straight piece of code takes their place. */
static void straighten_if_small(Split *split, const Rows *rows, int first_free) {
    bool is_indirect = split->shared.count > 0;
    EACH (Term, term, split->terms) is_indirect |= term->group < 0;
    if (!is_indirect || split->active != ON_VARIABLES || split->terms.count > STRAIGHT_CODE) return;
    Split whole = {split->ctx, split->model, split->g, split->active,
                   .grain = {UINT8_MAX - 1, UINT8_MAX - 1}};
    split_rows(&whole, rows, first_free);
    const bool fits = group_as_one(&whole, STRAIGHT_CODE);
    split_free(fits ? split : &whole);
    if (fits) *split = whole;
}

Program build_program(Model *model, const Rows *rows, int active, int first_free) {
    Program program = {.levels = 1};
    if (!rows->count) return program;
    Split split = split_with(model, rows, active, first_free, (Grain){8, 120});
    const int size = model->graph.nodes.count > LONG_CODE ? code_size(&split) : 0;
    if (size > LONG_CODE) {
        Split finer = split_with(model, rows, active, first_free, (Grain){2, 24});
        const bool is_better = code_size(&finer) < size / 2;
        split_free(is_better ? &split : &finer);
        if (is_better) split = finer;
    }
    straighten_if_small(&split, rows, first_free);
    fill_linear_tables(&split, &program);
    build_kernels(&split, &program);
    program.levels = split.levels;
    program.shared = split.shared;
    program.derived = split.derived;
    program.is_single = NEW_ARRAY(model->ctx, bool, rows->count);
    for (int row = 0; row < rows->count; row++) program.is_single[row] = is_single(&split, row);
    split_free(&split);
    return program;
}

static double *initial_of(Context *ctx, Program *program, Stage stage, Array array, int size) {
    if (!program->initial[stage][array]) {
        program->initial[stage][array] = NEW_ARRAY(ctx, double, size);
        for (int i = 0; i < size; i++) program->initial[stage][array][i] = NAN;
    }
    return program->initial[stage][array];
}

/* A store assigns if, in every instance, it is the first to write to its place. `writer` records
 * who was first at each place: a store, or for a table or an initial value the marker. */
static void find_first_writers(Program *program, Stage stage, Array array, const Store **writer) {
    EACH (Kernel, kernel, program->kernels) {
        EACH (Store, store, kernel->stores[stage])
            if (store->array == array)
                store->assigns = !(stage == STAGE_VALUES && program->is_scheduled);
        for (int k = 0; k < kernel->count; k++)
            EACH (Store, store, kernel->stores[stage]) {
                if (store->array != array) continue;
                if (writer[store->index[k]]) store->assigns = false;
                else writer[store->index[k]] = store;
            }
    }
}

void plan_initial_values(Context *ctx, Program *program, Stage stage, const int *sizes) {
    static const Store written = {.assigns = true};
    for (Array array = 0; array < ARRAY_COUNT; array++) {
        if (!sizes[array]) continue;
        double *initial = initial_of(ctx, program, stage, array, sizes[array]);
        const Store **writer = NEW_ARRAY(ctx, const Store *, sizes[array]);
        for (int i = 0; i < sizes[array]; i++)
            if (!isnan(initial[i])) writer[i] = &written;
        if (stage == STAGE_VALUES)
            EACH (int, row, program->linear[array].row) writer[*row] = &written;
        find_first_writers(program, stage, array, writer);
        /* Nothing writes the inputs, which stay as they are. */
        for (int i = 0; i < sizes[array]; i++)
            if (writer[i] ? !writer[i]->assigns : array != ARRAY_PARAMETER) initial[i] = 0;
        release(ctx, writer);
    }
}
