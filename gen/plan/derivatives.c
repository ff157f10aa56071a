/* Differentiates each kernel once, and finds for each instance where its results belong. */
#include "plan/derivatives.h"

#include "algebra/derive.h"
#include "algebra/evaluate.h"
#include "runtime/base.h"

typedef struct {
    Context *ctx;
    Model *model;
    Program *program;
    int n, m, shared;
    bool has_branches;
    Sparse matrix[ARRAY_COUNT];
} Differentiation;

static Expr weight_slot(const Differentiation *d, Kernel *kernel, const Store *output) {
    const Array array = output->array == ARRAY_OBJECTIVE ? ARRAY_OBJECTIVE_WEIGHT
                        : output->array == ARRAY_ROW     ? ARRAY_ROW_WEIGHT
                                                         : ARRAY_SHARED_WEIGHT;
    PUSH(d->ctx, kernel->slots, (Slot){array, output->index, NULL});
    return ex_input(&kernel->graph, kernel->slots.count - 1);
}

static void differentiate_kernel(const Differentiation *d, Kernel *kernel) {
    Graph *g = &kernel->graph;
    const int count = kernel->stores[STAGE_VALUES].count;
    const Store *rows = kernel->stores[STAGE_VALUES].items;
    Output *outputs = NEW_ARRAY(d->ctx, Output, count);
    for (int r = 0; r < count; r++)
        outputs[r] = (Output){rows[r].value, weight_slot(d, kernel, &rows[r]), ONE};
    const Derivatives jacobian = derive_jacobian(g, outputs, count);
    EACH (Derivative, entry, jacobian) {
        const Array of = rows[entry->row].array;
        const Array array = kernel->slots.items[entry->column].array == ARRAY_SHARED ? ARRAY_LINK
                            : of == ARRAY_OBJECTIVE ? ARRAY_GRADIENT
                            : of == ARRAY_ROW       ? ARRAY_JACOBIAN
                                                    : ARRAY_SLOPE;
        PUSH(d->ctx, kernel->stores[STAGE_FIRST],
             (Store){array, NULL, entry->value, false, entry->row, {entry->column, -1}});
    }
    /* A shared value that only an untaken branch uses has the weight zero, and may be undefined. */
    for (int r = 0; r < count && d->has_branches; r++)
        if (rows[r].array == ARRAY_SHARED)
            outputs[r].needed = ex_binary(g, OP_NE, outputs[r].weight, ZERO);
    const Derivatives hessian = derive_hessian(g, outputs, count);
    EACH (Derivative, entry, hessian) {
        const bool is_direct = kernel->slots.items[entry->row].array == ARRAY_VARIABLE &&
                               kernel->slots.items[entry->column].array == ARRAY_VARIABLE;
        PUSH(d->ctx, kernel->stores[STAGE_SECOND],
             (Store){is_direct ? ARRAY_HESSIAN : ARRAY_CURVE,
                     NULL,
                     entry->value,
                     false,
                     -1,
                     {entry->column, entry->row}});
    }
    release(d->ctx, outputs);
}

/* The row and column of a store's entry in instance k. */
static void coordinates(const Differentiation *d, const Kernel *kernel, const Store *store, int k,
                        int *row, int *column) {
    const Slot *first = &kernel->slots.items[store->by[0]];
    *column = first->index[k];
    if (store->output >= 0) {
        const Store *output = &kernel->stores[STAGE_VALUES].items[store->output];
        *row = output->index[k];
        if (store->array == ARRAY_LINK && output->array != ARRAY_SHARED)
            *row += d->shared + (output->array == ARRAY_OBJECTIVE ? d->m : 0);
        return;
    }
    const Slot *second = &kernel->slots.items[store->by[1]];
    const int a = *column + (first->array == ARRAY_SHARED ? d->n : 0);
    const int b = second->index[k] + (second->array == ARRAY_SHARED ? d->n : 0);
    *row = max_int(a, b);
    *column = min_int(a, b);
}

static Array rows_behind(Array array) {
    return array == ARRAY_GRADIENT   ? ARRAY_OBJECTIVE
           : array == ARRAY_JACOBIAN ? ARRAY_ROW
           : array == ARRAY_SLOPE    ? ARRAY_SHARED
                                     : ARRAY_VARIABLE;
}

static Stage stage_of(Array array) {
    return array == ARRAY_HESSIAN || array == ARRAY_CURVE ? STAGE_SECOND : STAGE_FIRST;
}

/* The entries that generated code writes itself. */
static Sparse direct_pattern(const Differentiation *d, Array array, int rows) {
    Entries entries = {0};
    const LinearTable *table = &d->program->linear[rows_behind(array)];
    for (int r = 0; r < table->row.count; r++)
        for (int p = table->start.items[r]; p < table->start.items[r + 1]; p++)
            add_entry(d->ctx, &entries, table->row.items[r], table->column.items[p]);
    EACH (Kernel, kernel, d->program->kernels)
        EACH (Store, store, kernel->stores[stage_of(array)])
            for (int k = 0, row, column; store->array == array && k < kernel->count; k++) {
                coordinates(d, kernel, store, k, &row, &column);
                add_entry(d->ctx, &entries, row, column);
            }
    return sparse_from(d->ctx, rows, &entries);
}

static double row_length(const Sparse *matrix, int row) {
    return matrix->start[row + 1] - matrix->start[row];
}

/* A pattern takes long to reach the limit, so what it is sure to hold is counted first. */
static void foresee_nonzeros(const Differentiation *d, double least) {
    enum { BYTES_PER_NONZERO = 20 }; /* its column and value, here and in the KKT matrix */
    require_nonzeros(d->ctx, least);
    require_memory(d->ctx, NOWHERE, BYTES_PER_NONZERO * least, "the model's derivatives");
}

static double least_jacobian(const Differentiation *d, const Sparsity *s) {
    double least = 0;
    for (int r = 0; r < d->m; r++) {
        double longest = 0;
        EACH_IN_ROW (e, s->link, d->shared + r)
            longest = fmax(longest, row_length(&s->slope, s->link.column[e]));
        least += longest;
    }
    return least;
}

/* Curvature between two shared values joins each variable of one to each of the other. */
static double least_hessian(const Differentiation *d, const Sparsity *s) {
    const Sparse *curve = &d->matrix[ARRAY_CURVE];
    double least = 0;
    for (int a = 0; a < d->shared; a++)
        EACH_IN_ROW (p, *curve, d->n + a)
            if (curve->column[p] >= d->n)
                least = fmax(least, row_length(&s->slope, a) *
                                        row_length(&s->slope, curve->column[p] - d->n) / 2);
    return least;
}

/* Each row also has the columns of the shared values that it is linked to. */
static Sparse first_pattern(const Differentiation *d, Array array, int rows, int first_link) {
    Sparse direct = direct_pattern(d, array, rows);
    if (!d->shared) return direct;
    const Sparse *link = &d->matrix[ARRAY_LINK];
    RowBuilder total = begin_rows(d->ctx, rows, d->n);
    const Sparse *slope = array == ARRAY_SLOPE ? &total.done : &d->matrix[ARRAY_SLOPE];
    for (int r = 0; r < rows; r++) {
        EACH_IN_ROW (e, *link, first_link + r)
            EACH_IN_ROW (p, *slope, link->column[e]) add_column(&total, slope->column[p]);
        EACH_IN_ROW (p, direct, r) add_column(&total, direct.column[p]);
        end_row(&total);
    }
    sparse_free(d->ctx, &direct);
    return end_rows(&total);
}

static void mirror_curve(const Differentiation *d, Sparsity *s) {
    const Sparse *lower = &d->matrix[ARRAY_CURVE];
    Entries both = {0};
    for (int r = 0; r < lower->rows; r++)
        EACH_IN_ROW (p, *lower, r) {
            add_entry(d->ctx, &both, r, lower->column[p]);
            add_entry(d->ctx, &both, lower->column[p], r);
        }
    s->curve = sparse_from(d->ctx, lower->rows, &both);
    s->curve_count = lower->count;
    s->curve_entry = NEW_ARRAY(d->ctx, int, s->curve.count);
    for (int r = 0; r < lower->rows; r++)
        EACH_IN_ROW (p, s->curve, r)
            s->curve_entry[p] =
                sparse_find(lower, max_int(r, s->curve.column[p]), min_int(r, s->curve.column[p]));
}

/* Add to Hessian row i what row k of the curvature reaches. */
static void add_curved_columns(const Differentiation *d, const Sparsity *s, RowBuilder *total,
                               int k, int *reached) {
    const int i = total->done.rows;
    EACH_IN_ROW (p, s->curve, k) {
        const int b = s->curve.column[p];
        if (b <= i) add_column(total, b);
        if (b < d->n || reached[b - d->n] == i) continue;
        reached[b - d->n] = i;
        EACH_IN_ROW (q, s->slope, b - d->n) {
            if (s->slope.column[q] > i) break;
            add_column(total, s->slope.column[q]);
        }
    }
}

static Sparse second_pattern(const Differentiation *d, Sparsity *s) {
    Sparse direct = direct_pattern(d, ARRAY_HESSIAN, d->n);
    if (!d->shared) return direct;
    mirror_curve(d, s);
    s->user = sparse_transpose(d->ctx, &s->slope, d->n, &s->user_entry);
    RowBuilder total = begin_rows(d->ctx, d->n, d->n);
    int *reached = filled_ints(d->ctx, d->shared, -1);
    for (int i = 0; i < d->n; i++) {
        EACH_IN_ROW (p, direct, i) add_column(&total, direct.column[p]);
        add_curved_columns(d, s, &total, i, reached);
        EACH_IN_ROW (p, s->user, i)
            add_curved_columns(d, s, &total, d->n + s->user.column[p], reached);
        end_row(&total);
    }
    release(d->ctx, reached);
    sparse_free(d->ctx, &direct);
    return end_rows(&total);
}

static int place_of(const Differentiation *d, Array array, int row, int column) {
    return array == ARRAY_GRADIENT ? column : sparse_find(&d->matrix[array], row, column);
}

static void locate_stores(const Differentiation *d, Kernel *kernel, Stage stage) {
    EACH (Store, store, kernel->stores[stage]) {
        store->index = NEW_ARRAY(d->ctx, int, kernel->count);
        for (int k = 0, row, column; k < kernel->count; k++) {
            coordinates(d, kernel, store, k, &row, &column);
            store->index[k] = place_of(d, store->array, row, column);
        }
    }
}

/* A linear table's derivatives are constants, which an array starts from. */
static void place_constants(const Differentiation *d, Array array) {
    const LinearTable *table = &d->program->linear[rows_behind(array)];
    const int size = array == ARRAY_GRADIENT ? d->n : d->matrix[array].count;
    if (!table->row.count) return;
    double *initial = d->program->initial[STAGE_FIRST][array] = NEW_ARRAY(d->ctx, double, size);
    og_fill(initial, NAN, size);
    for (int r = 0; r < table->row.count; r++)
        for (int p = table->start.items[r]; p < table->start.items[r + 1]; p++)
            initial[place_of(d, array, table->row.items[r], table->column.items[p])] =
                table->coefficient.items[p];
}

/* Every node's value a little off the start, where zeros are less likely to be accidents. */
static double *values_near_start(const Differentiation *d, double *x) {
    const Model *model = d->model;
    double *value = NEW_ARRAY(d->ctx, double, model->graph.nodes.count);
    double *inputs = NEW_ARRAY(d->ctx, double, model->inputs.count);
    for (int i = 0; i < model->inputs.count; i++)
        inputs[i] = isfinite(model->inputs.items[i]) ? model->inputs.items[i] : 1;
    evaluate_graph(&model->graph, NULL, inputs, value);
    for (int j = 0; j < d->n; j++) {
        const Variable *v = &model->variables.items[j];
        x[j] = og_clamp(value[v->start] + 1e-3, value[v->lower] + 1e-3, value[v->upper] - 1e-3);
    }
    evaluate_graph(&model->graph, x, inputs, value);
    og_copy(x + d->n, inputs, model->inputs.count);
    release(d->ctx, inputs);
    return value;
}

static double slot_value(const Differentiation *d, const Slot *slot, int k, const double *x,
                         const double *value) {
    const int inputs = d->model->inputs.count;
    if (slot->array == ARRAY_NUMBERS) return slot->number[k];
    const int index = slot->index[k];
    if (slot->array == ARRAY_SHARED) return value[d->program->shared.items[index]];
    if (slot->array != ARRAY_PARAMETER) return slot->array == ARRAY_VARIABLE ? x[index] : 1;
    return index < inputs ? x[d->n + index] : value[d->program->derived.items[index - inputs]];
}

static double *typical_jacobian(const Differentiation *d) {
    const int count = d->matrix[ARRAY_JACOBIAN].count;
    const double *constants = d->program->initial[STAGE_FIRST][ARRAY_JACOBIAN];
    double *typical = NEW_ARRAY(d->ctx, double, count),
           *x = NEW_ARRAY(d->ctx, double, d->n + d->model->inputs.count);
    double *value = values_near_start(d, x);
    for (int p = 0; constants && p < count; p++)
        typical[p] = isnan(constants[p]) ? 0 : constants[p];
    EACH (Kernel, kernel, d->program->kernels) {
        Graph part = kernel->graph; /* up to the last node that the Jacobian needs */
        part.nodes.count = 0;
        EACH (Store, store, kernel->stores[STAGE_FIRST])
            if (store->array == ARRAY_JACOBIAN)
                part.nodes.count = max_int(part.nodes.count, store->value + 1);
        double *slots = NEW_ARRAY(d->ctx, double, kernel->slots.count + part.nodes.count),
               *local = slots + kernel->slots.count;
        for (int k = 0; k < kernel->count && part.nodes.count; k++) {
            for (int s = 0; s < kernel->slots.count; s++)
                slots[s] = slot_value(d, &kernel->slots.items[s], k, x, value);
            evaluate_graph(&part, slots, slots, local);
            EACH (Store, store, kernel->stores[STAGE_FIRST])
                if (store->array == ARRAY_JACOBIAN) typical[store->index[k]] += local[store->value];
        }
        release(d->ctx, slots);
    }
    release(d->ctx, x);
    release(d->ctx, value);
    return typical;
}

static bool *varying_entries(const Differentiation *d, const Sparsity *s) {
    bool *varies = NEW_ARRAY(d->ctx, bool, s->jacobian.count);
    EACH (Kernel, kernel, d->program->kernels) {
        int depends = ON_VARIABLES;
        EACH (Slot, slot, kernel->slots) depends |= slot->array == ARRAY_PARAMETER ? ON_INPUTS : 0;
        EACH (Store, store, kernel->stores[STAGE_FIRST])
            if (store->array == ARRAY_JACOBIAN &&
                node_of(&kernel->graph, store->value)->depends & depends)
                for (int k = 0; k < kernel->count; k++) varies[store->index[k]] = true;
    }
    for (int i = 0; d->shared && i < d->m; i++)
        EACH_IN_ROW (link, s->link, d->shared + i)
            EACH_IN_ROW (p, s->slope, s->link.column[link])
                varies[sparse_find(&s->jacobian, i, s->slope.column[p])] = true;
    return varies;
}

Sparsity differentiate_program(Model *model, Program *program) {
    Differentiation d = {model->ctx,
                         model,
                         program,
                         model->variables.count,
                         model->constraints.count,
                         .shared = program->shared.count};
    EACH (Node, node, model->graph.nodes) d.has_branches |= node->op == OP_IF;
    EACH (Kernel, kernel, program->kernels) differentiate_kernel(&d, kernel);

    Sparsity s = {.in_objective = NEW_ARRAY(d.ctx, bool, d.n)};
    if (d.shared) {
        s.link = d.matrix[ARRAY_LINK] = direct_pattern(&d, ARRAY_LINK, d.shared + d.m + 1);
        s.slope = d.matrix[ARRAY_SLOPE] = first_pattern(&d, ARRAY_SLOPE, d.shared, 0);
        d.matrix[ARRAY_CURVE] = direct_pattern(&d, ARRAY_CURVE, d.n + d.shared);
        foresee_nonzeros(&d,
                         fmax(fmax(least_jacobian(&d, &s), least_hessian(&d, &s)), s.slope.count));
    }
    s.jacobian = d.matrix[ARRAY_JACOBIAN] = first_pattern(&d, ARRAY_JACOBIAN, d.m, d.shared);
    s.hessian = d.matrix[ARRAY_HESSIAN] = second_pattern(&d, &s);
    Sparse gradient = first_pattern(&d, ARRAY_GRADIENT, 1, d.shared + d.m);
    for (int p = 0; p < gradient.count; p++) s.in_objective[gradient.column[p]] = true;
    sparse_free(d.ctx, &gradient);

    EACH (Kernel, kernel, program->kernels) {
        locate_stores(&d, kernel, STAGE_FIRST);
        locate_stores(&d, kernel, STAGE_SECOND);
    }
    place_constants(&d, ARRAY_GRADIENT);
    place_constants(&d, ARRAY_JACOBIAN);
    place_constants(&d, ARRAY_SLOPE);
    s.typical = typical_jacobian(&d);
    s.varies = varying_entries(&d, &s);
    return s;
}
