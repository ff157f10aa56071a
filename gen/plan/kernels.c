/* Sorts elements by shape, and makes a kernel of each shape. A shape is an element with its
 * variables and numbers left open. A number that turns out the same in all instances is put back. */
#include "plan/terms.h"

#include <math.h>
#include <string.h>

/* Up to this many levels each have loops of their own. */
enum { MOST_UNROLLED_LEVELS = 5, OPEN_NUMBER = -1 };

/* One element: its shape as a list of codes, and what fills the openings. */
typedef struct {
    Split *split;
    Ints order, code;
    Ints indices; /* of what it reads, then of the rows that it writes */
    Reals numbers;
} Encoding;

typedef struct {
    Ints code;
    int element; /* the first instance */
    int count, nodes;
    Ints indices, levels;
    Reals numbers;
} Shape;

typedef struct {
    LIST(Shape) shapes;
    HashIndex index;
} Shapes;

static bool is_scheduled(const Split *split) { return split->levels > MOST_UNROLLED_LEVELS; }

static Array array_read_for(const Split *split, Expr e) {
    if (!has_variables(split->g, e)) return ARRAY_PARAMETER;
    return op_of(split->g, e) == OP_VAR ? ARRAY_VARIABLE : ARRAY_SHARED;
}

/* A small exponent belongs to the shape: it becomes multiplications. */
static bool is_structural(const Graph *g, const Node *node, int a) {
    const double halves = 2 * node_of(g, node->arg[a])->value;
    return node->op == OP_POW && a == 1 && fabs(halves) <= 16 && halves == rint(halves);
}

/* Indexed statements keep their loops apart, so that each loop has its source. Statements without
 * an index are grouped by shape alone. */
static int statement_code(const Family *statement) {
    return statement->count > 1 ? (int)statement->place.start : 0;
}

/* So do indexed variables and inputs, which keeps their names and makes their indices regular. */
static int family_code(const Model *model, const Node *node) {
    if (node->op != OP_VAR && node->op != OP_INPUT) return 0;
    const Families *families =
        node->op == OP_VAR ? &model->variable_families : &model->input_families;
    const Family *family = family_of(families, node->index);
    return family->count > 1 ? (int)(family - families->items) + 1 : 0;
}

static void encode_node(Encoding *encoding, Expr e) {
    const Split *split = encoding->split;
    const Node *node = node_of(split->g, e);
    if (is_read(split, e)) {
        PUSH(split->ctx, encoding->code,
             OP_COUNT + (int)array_read_for(split, e) +
                 ARRAY_COUNT * family_code(split->model, node));
        PUSH(split->ctx, encoding->indices,
             arity_of(node) ? split->info.items[e].slot : node->index);
        return;
    }
    PUSH(split->ctx, encoding->code, node->op);
    if (node->op == OP_NAMED && node->index >= 0)
        PUSH(split->ctx, encoding->code,
             -2 - statement_code(&split->model->named_families.items[node->index]));
    for (int a = 0; a < arity_of(node); a++) {
        int code = split->info.items[node->arg[a]].mark;
        if (is_constant(split->g, node->arg[a])) {
            const double value = node_of(split->g, node->arg[a])->value;
            code = is_structural(split->g, node, a) ? (int)(2 * value) - 20 : OPEN_NUMBER;
            if (code == OPEN_NUMBER) PUSH(split->ctx, encoding->numbers, value);
        }
        PUSH(split->ctx, encoding->code, code);
    }
}

static void encode_element(Encoding *encoding, const int *terms, int count) {
    Split *split = encoding->split;
    encoding->code.count = encoding->indices.count = encoding->numbers.count = 0;
    open_terms(split, terms, count, &encoding->order);
    int local = 0;
    EACH (Expr, e, encoding->order) {
        if (is_constant(split->g, *e)) continue;
        encode_node(encoding, *e);
        split->info.items[*e].mark = local++;
    }
    for (int k = 0; k < count; k++) {
        const Term *term = &split->terms.items[terms[k]];
        const Row *row = &split->rows.items[term->row];
        if (k == 0 || split->terms.items[terms[k - 1]].row != term->row) {
            PUSH(split->ctx, encoding->code, -2 - (int)row->array);
            PUSH(split->ctx, encoding->code, statement_code(row->statement));
            PUSH(split->ctx, encoding->code, is_scheduled(split) ? 0 : row->level);
            PUSH(split->ctx, encoding->indices, row->index);
        }
        PUSH(split->ctx, encoding->code,
             term->node == ONE ? OPEN_NUMBER : split->info.items[term->node].mark);
        PUSH(split->ctx, encoding->numbers, term->coefficient);
    }
    close_terms(split, terms, count);
}

static Shape *shape_for(Shapes *all, const Encoding *encoding, int element) {
    Context *ctx = encoding->split->ctx;
    const size_t bytes = (size_t)encoding->code.count * sizeof(int);
    const uint64_t hash = hash_bytes(encoding->code.items, bytes);
    EACH_MATCH (match, &all->index, hash) {
        Shape *shape = &ITEM(all->shapes, match.id);
        if (shape->code.count == encoding->code.count &&
            memcmp(shape->code.items, encoding->code.items, bytes) == 0)
            return shape;
    }
    Shape shape = {.element = element, .nodes = encoding->order.count + encoding->numbers.count};
    EACH (int, code, encoding->code) PUSH(ctx, shape.code, *code);
    hash_add(ctx, &all->index, hash, all->shapes.count);
    PUSH(ctx, all->shapes, shape);
    return &LAST(all->shapes);
}

/* Instances, and so shapes, come in the order of their levels. */
static Shapes sort_by_shape(Split *split, const Sparse *elements, bool keeps_instances) {
    Context *ctx = split->ctx;
    Entries entries = {0};
    for (int e = 0; e < elements->rows; e++)
        add_entry(ctx, &entries, element_level(split, elements, e), e);
    Sparse by_level = sparse_from(ctx, split->levels, &entries);
    Shapes all = {0};
    Encoding encoding = {.split = split};
    for (int k = 0; k < by_level.count; k++) {
        const int e = by_level.column[k];
        encode_element(&encoding, elements->column + elements->start[e],
                       elements->start[e + 1] - elements->start[e]);
        Shape *shape = shape_for(&all, &encoding, e);
        shape->count++;
        if (!keeps_instances) continue;
        EACH (int, index, encoding.indices) PUSH(ctx, shape->indices, *index);
        EACH (double, number, encoding.numbers) PUSH(ctx, shape->numbers, *number);
        PUSH(ctx, shape->levels, element_level(split, elements, e));
    }
    RELEASE_ALL(ctx, encoding.order.items, encoding.code.items, encoding.indices.items,
                encoding.numbers.items);
    sparse_free(ctx, &by_level);
    hash_clear(ctx, &all.index);
    return all;
}

static void free_shapes(Context *ctx, Shapes *all) {
    EACH (Shape, shape, all->shapes) {
        RELEASE_ALL(ctx, shape->code.items, shape->indices.items, shape->levels.items,
                    shape->numbers.items);
    }
    release(ctx, all->shapes.items);
}

int code_size(Split *split) {
    Sparse elements = list_elements(split);
    Shapes all = sort_by_shape(split, &elements, false);
    int size = 0;
    EACH (Shape, shape, all.shapes) size += shape->nodes;
    free_shapes(split->ctx, &all);
    sparse_free(split->ctx, &elements);
    return size;
}

/* Building one kernel takes the openings in the order that encode_element() gave them. */
typedef struct {
    Split *split;
    const Shape *shape;
    Kernel *kernel;
    int next_index, next_number;
} Builder;

static int *take_index_column(Builder *b) {
    const int count = b->shape->count, stride = b->shape->indices.count / count;
    int *column = NEW_ARRAY(b->split->ctx, int, count);
    for (int k = 0; k < count; k++) column[k] = b->shape->indices.items[k * stride + b->next_index];
    b->next_index++;
    return column;
}

static Expr take_number(Builder *b) {
    Context *ctx = b->split->ctx;
    Kernel *kernel = b->kernel;
    const int count = b->shape->count, stride = b->shape->numbers.count / count;
    double *column = NEW_ARRAY(ctx, double, count);
    bool is_uniform = true;
    for (int k = 0; k < count; k++) {
        column[k] = b->shape->numbers.items[k * stride + b->next_number];
        is_uniform &= column[k] == column[0];
    }
    b->next_number++;
    Expr known = is_uniform ? ex_number(&kernel->graph, column[0]) : NO_EXPR;
    for (int s = 0; s < kernel->slots.count && known == NO_EXPR; s++) {
        const double *other = kernel->slots.items[s].number;
        int same = 0;
        while (other && same < count && other[same] == column[same]) same++;
        if (same == count) known = ex_input(&kernel->graph, s);
    }
    if (known != NO_EXPR) {
        release(ctx, column);
        return known;
    }
    PUSH(ctx, kernel->slots, (Slot){ARRAY_NUMBERS, NULL, column});
    return ex_input(&kernel->graph, kernel->slots.count - 1);
}

static Expr copy_node(Builder *b, Expr e) {
    const Split *split = b->split;
    Kernel *kernel = b->kernel;
    const Node *node = node_of(split->g, e);
    if (is_read(split, e)) {
        const Slot slot = {array_read_for(split, e), take_index_column(b), NULL};
        PUSH(split->ctx, kernel->slots, slot);
        return (slot.array == ARRAY_PARAMETER ? ex_input : ex_variable)(&kernel->graph,
                                                                        kernel->slots.count - 1);
    }
    Expr arguments[3] = {ZERO, ZERO, ZERO};
    for (int a = 0; a < arity_of(node); a++) {
        if (!is_constant(split->g, node->arg[a]))
            arguments[a] = split->info.items[node->arg[a]].mark;
        else if (!is_structural(split->g, node, a)) arguments[a] = take_number(b);
        else arguments[a] = ex_number(&kernel->graph, node_of(split->g, node->arg[a])->value);
    }
    if (node->op != OP_NAMED) return ex_apply(&kernel->graph, (Op)node->op, arguments);
    const bool has_one_name =
        node->index >= 0 &&
        (kernel->count == 1 || split->model->named_families.items[node->index].count > 1);
    return has_one_name ? ex_named(&kernel->graph, arguments[0], node->index) : arguments[0];
}

static void build_kernel(Builder *b, const int *terms, int count) {
    Split *split = b->split;
    Kernel *kernel = b->kernel;
    Ints order = {0};
    graph_init(&kernel->graph, split->ctx, false);
    open_terms(split, terms, count, &order);
    EACH (Expr, e, order)
        if (!is_constant(split->g, *e)) split->info.items[*e].mark = copy_node(b, *e);
    close_terms(split, terms, count);
    release(split->ctx, order.items);
    for (int k = 0; k < count; k++) {
        const Term *term = &split->terms.items[terms[k]];
        const Row *row = &split->rows.items[term->row];
        if (k == 0 || split->terms.items[terms[k - 1]].row != term->row) {
            const Store store = {row->array, take_index_column(b),     ZERO,
                                 false,      kernel->statements.count, {-1, -1}};
            PUSH(split->ctx, kernel->stores[STAGE_VALUES], store);
            PUSH(split->ctx, kernel->statements, row->statement);
        }
        const Expr node = term->node == ONE ? ONE : split->info.items[term->node].mark;
        const Expr product = ex_mul(&kernel->graph, take_number(b), node);
        Store *output = &LAST(kernel->stores[STAGE_VALUES]);
        output->value = ex_add(&kernel->graph, output->value, product);
    }
}

static int *level_starts(const Split *split, const Shape *shape) {
    int *start = NEW_ARRAY(split->ctx, int, split->levels + 1);
    EACH (int, level, shape->levels) start[*level + 1]++;
    for (int level = 0; level < split->levels; level++) start[level + 1] += start[level];
    return start;
}

void build_kernels(Split *split, Program *program) {
    Sparse elements = list_elements(split);
    Shapes all = sort_by_shape(split, &elements, true);
    program->is_scheduled = is_scheduled(split);
    EACH (Shape, shape, all.shapes) {
        Kernel kernel = {.count = shape->count,
                         .level = element_level(split, &elements, shape->element)};
        if (program->is_scheduled) kernel.level_start = level_starts(split, shape);
        const int *start = elements.start + shape->element;
        build_kernel(&(Builder){split, shape, &kernel, 0, 0}, elements.column + start[0],
                     start[1] - start[0]);
        PUSH(split->ctx, program->kernels, kernel);
    }
    free_shapes(split->ctx, &all);
    sparse_free(split->ctx, &elements);
}
