/* One kernel as C: its loops, a local for each value that is used twice or has a name in the model,
 * computed in the outermost loop that can, and its stores. */
#include "emit/writer.h"

#include "algebra/print.h"

#include <limits.h>
#include <string.h>

enum { LARGEST_FORMULA = 24 /* nodes */, MOST_QUOTED = 8 /* statements */ };

typedef struct {
    Expr same; /* itself, or for a name what it stands for */
    int uses, size, depth;
    bool is_local, is_written;
    const Family *named;
    const char *code; /* of a leaf or a local */
} Value;

typedef struct {
    Writer *w;
    Kernel *kernel;
    Graph *g;
    Nest nest;
    bool by_level;
    int indent; /* of the outermost loop */
    Value *value;
    Namer names;
    StringSet quoted; /* the named expressions whose statements have been shown */
    int locals;
    const char *joint_memory;
    Text lines[MOST_LOOPS + 1]; /* by the number of open loops */
} KernelWriter;

static Value *value_of(const KernelWriter *k, Expr e) { return &k->value[k->value[e].same]; }
static int indent_at(const KernelWriter *k, int depth) {
    return k->indent + 4 * (k->nest.count ? depth : 1);
}

static void choose_nest(KernelWriter *k, Stage stage, const Ints *order) {
    Columns columns = {0};
    EACH (Expr, e, *order) {
        const Node *node = node_of(k->g, *e);
        if (node->op != OP_VAR && node->op != OP_INPUT) continue;
        const Slot *slot = &k->kernel->slots.items[node->index];
        PUSH(k->w->ctx, columns, (Column){slot->index, slot->number});
    }
    EACH (Store, store, k->kernel->stores[stage])
        PUSH(k->w->ctx, columns, (Column){store->index, NULL});
    const int count = k->kernel->count;
    k->nest = k->by_level ? (Nest){count > 1, {count}} : find_nest(&columns, count);
    release(k->w->ctx, columns.items);
}

static void count_uses(KernelWriter *k, Stage stage, const Ints *order) {
    EACH (Expr, e, *order) {
        const Node *node = node_of(k->g, *e);
        k->value[*e].same = node->op == OP_NAMED ? k->value[node->u].same : *e;
        if (node->op == OP_NAMED) {
            if (node->index >= 0 && k->w->is_literate)
                value_of(k, *e)->named = &k->w->plan->model->named_families.items[node->index];
            continue;
        }
        for (int a = 0; a < arity_of(node); a++)
            value_of(k, node->arg[a])->uses += 1 + (a == 0 && c_repeats_argument(k->g, *e));
    }
    EACH (Store, store, k->kernel->stores[stage]) value_of(k, store->value)->uses++;
}

static void place_leaf(KernelWriter *k, const Node *node, Value *value) {
    const Slot *slot = &k->kernel->slots.items[node->index];
    const Access access = slot->array == ARRAY_NUMBERS
                              ? access_numbers(k->w, &k->nest, slot->number)
                              : access_array(k->w, &k->nest, slot->array, slot->index);
    value->code = access.code;
    value->depth =
        k->by_level ? k->nest.count : access.depth; /* a shared value may not be ready before */
    value->is_local = value->uses > 1 && !access.is_simple;
}

static void hoist(const KernelWriter *k, Expr e, int user_depth) {
    Value *value = value_of(k, e);
    if (value->depth < user_depth && arity_of(node_of(k->g, k->value[e].same)))
        value->is_local = true;
}

static void choose_locals(KernelWriter *k, const Ints *order) {
    EACH (Expr, e, *order) {
        const Node *node = node_of(k->g, *e);
        Value *value = &k->value[*e];
        if (node->op == OP_VAR || node->op == OP_INPUT) place_leaf(k, node, value);
        if (node->op == OP_NAMED || !arity_of(node)) continue;
        if (op_is_joint((Op)node->op)) k->joint_memory = use_array(k->w, ARRAY_NORMALS);
        for (int a = 0; a < arity_of(node); a++)
            value->depth = max_int(value->depth, value_of(k, node->arg[a])->depth);
        value->size = 1;
        for (int a = 0; a < arity_of(node); a++) {
            hoist(k, node->arg[a], value->depth);
            if (!value_of(k, node->arg[a])->is_local)
                value->size += value_of(k, node->arg[a])->size;
        }
        value->is_local = value->uses > 1 || value->named || value->size > LARGEST_FORMULA;
    }
}

static const char *code_of(void *user, Expr e) { return value_of(user, e)->code; }

static void add_formula(KernelWriter *k, Text *out, Expr e) {
    print_expression(&(Printer){k->g, out, true, code_of, k, INT_MAX, k->joint_memory}, e);
}

/* The identifier that a value's code begins with, if that says something about it. */
static const char *stem_of(const KernelWriter *k, Expr e) {
    const Value *value = value_of(k, e);
    const Node *node = node_of(k->g, k->value[e].same);
    const bool is_read = (node->op == OP_VAR || node->op == OP_INPUT) &&
                         k->kernel->slots.items[node->index].array != ARRAY_NUMBERS;
    return value->code && (is_read || value->named)
               ? copy_string(k->w->ctx, value->code, strcspn(value->code, "["))
               : NULL;
}

static const char *local_name(KernelWriter *k, Expr e) {
    Context *ctx = k->w->ctx;
    const Node *node = node_of(k->g, e);
    if (!k->w->is_literate) return format(ctx, "t%d", ++k->locals);
    if (k->value[e].named) return claim_local(&k->names, k->value[e].named->name);
    const char *stem = stem_of(k, arity_of(node) == 1 || node->op == OP_POW ? node->u : e);
    if (stem && !arity_of(node)) return claim_name(&k->names, format(ctx, "%s_here", stem));
    if (stem && op_is_function((Op)node->op))
        return claim_name(&k->names, format(ctx, "%s_%s", operators[node->op].name, stem));
    if (stem && node->op == OP_POW && node->v == TWO)
        return claim_name(&k->names, format(ctx, "%s_squared", stem));
    return claim_name(&k->names, format(ctx, "t%d", ++k->locals));
}

static void add_statement(const KernelWriter *k, int depth, Text *lines, Text *code,
                          const char *remark) {
    const int indent = indent_at(k, depth);
    if (remark && indent + code->length + strlen(remark) > 92) {
        add_comment(lines, indent, remark);
    } else if (remark) {
        text_add(code, " /* ");
        add_comment_text(code, remark);
        text_add(code, " */");
    }
    if (k->w->is_literate) add_code_line(lines, indent, code->bytes);
    else text_printf(lines, "%s\n", code->bytes);
    release(k->w->ctx, code->bytes);
}

static void quote_statement(const KernelWriter *k, Text *out, int indent, const Family *statement) {
    add_comment(out, indent, statement_text(k->w->plan->model, statement, 400));
}

static void write_local(KernelWriter *k, Expr e) {
    Value *value = &k->value[e];
    const char *name = local_name(k, e);
    Text code = {.ctx = k->w->ctx};
    text_printf(&code, "const double %s = ", name);
    add_formula(k, &code, e);
    text_add(&code, ";");
    if (value->named && arity_of(node_of(k->g, e)) &&
        string_add(k->w->ctx, &k->quoted, value->named->name))
        quote_statement(k, &k->lines[value->depth], indent_at(k, value->depth), value->named);
    add_statement(k, value->depth, &k->lines[value->depth], &code, NULL);
    value->code = name;
}

static const char *slot_label(const KernelWriter *k, int s) {
    const Slot *slot = &k->kernel->slots.items[s];
    const Family *family = family_read(k->w, slot->array, slot->index, k->kernel->count);
    if (family && k->kernel->count == 1)
        return member_name(k->w->plan->model, &k->w->plan->model->variable_families,
                           slot->index[0]);
    return family ? family->name : slot->array == ARRAY_SHARED ? "shared" : "variable";
}

static const char *row_label(const KernelWriter *k, int output) {
    const Store *row = &k->kernel->stores[STAGE_VALUES].items[output];
    const Model *model = k->w->plan->model;
    if (row->array == ARRAY_SHARED) return "shared";
    if (row->array != ARRAY_ROW) return k->kernel->statements.items[output]->name;
    const Family *family = family_of(&model->constraint_families, row->index[0]);
    if (k->kernel->count == 1)
        return member_name(model, &model->constraint_families, row->index[0]);
    return family == family_of(&model->constraint_families, row->index[k->kernel->count - 1])
               ? family->name
               : "row";
}

static const char *store_remark(const KernelWriter *k, const Store *store) {
    if (!k->w->is_literate) return NULL;
    if (store->by[1] >= 0)
        return format(k->w->ctx, "by %s and %s", slot_label(k, store->by[0]),
                      slot_label(k, store->by[1]));
    if (store->by[0] >= 0)
        return format(k->w->ctx, "%s by %s", row_label(k, store->output),
                      slot_label(k, store->by[0]));
    return k->kernel->statements.count > 1 && store->array != ARRAY_SHARED
               ? row_label(k, store->output)
               : NULL;
}

static bool is_unwritten(const void *user, Expr e) {
    return !((const KernelWriter *)user)->value[e].is_written;
}

static void write_store(KernelWriter *k, const Store *store, Ints *order) {
    order->count = 0;
    graph_walk(k->g, &store->value, 1, is_unwritten, k, order);
    EACH (Expr, e, *order) {
        if (k->value[*e].is_local && !k->value[*e].is_written) write_local(k, *e);
        k->value[*e].is_written = true;
    }
    Text code = {.ctx = k->w->ctx};
    text_printf(&code, "%s %s ", access_array(k->w, &k->nest, store->array, store->index).code,
                store->assigns ? "=" : "+=");
    add_formula(k, &code, store->value);
    text_add(&code, ";");
    add_statement(k, k->nest.count, &k->lines[k->nest.count], &code, store_remark(k, store));
}

static void quote_statements(const KernelWriter *k, Text *out) {
    const Family *const *statements = k->kernel->statements.items;
    for (int s = 0, quoted = 0; s < k->kernel->statements.count && quoted < MOST_QUOTED; s++) {
        if (s && statements[s] == statements[s - 1]) continue;
        quote_statement(k, out, k->indent, statements[s]);
        quoted++;
    }
    if (k->kernel->count > 1 && statements[0]->place.start && statements[0]->count == 1 &&
        k->kernel->stores[STAGE_VALUES].items[0].array == ARRAY_ROW &&
        k->kernel->stores[STAGE_VALUES].items[0].index[0] !=
            k->kernel->stores[STAGE_VALUES].items[0].index[k->kernel->count - 1])
        add_comment(out, k->indent, "and other constraints with terms of the same form");
}

static void open_loop(KernelWriter *k, Text *out, int loop) {
    const char *counter = k->w->counter[loop], *from = "0",
               *to = format(k->w->ctx, "%d", k->nest.length[loop]);
    if (k->by_level) {
        const TableName start =
            int_table(&k->w->tables, "level_start", k->kernel->level_start, k->w->levels + 1);
        from = format(k->w->ctx, "%s[level + %d]", start.array, start.offset);
        to = format(k->w->ctx, "%s[level + %d]", start.array, start.offset + 1);
    }
    text_printf(out, "%*sfor (int %s = %s; %s < %s; %s++) {\n", k->indent + 4 * loop, "", counter,
                from, counter, to, counter);
}

static void write_loops(KernelWriter *k, Text *out) {
    const bool has_block = !k->nest.count || k->lines[0].length;
    if (has_block && k->by_level)
        text_printf(out, "%*sif (level == %d) {\n", k->indent, "", k->kernel->level);
    else if (has_block) text_printf(out, "%*s{\n", k->indent, "");
    const int margin = has_block && k->nest.count ? 4 : 0;
    Text body = {.ctx = k->w->ctx};
    for (int depth = 0; depth <= k->nest.count; depth++) {
        if (depth) open_loop(k, &body, depth - 1);
        text_add(&body, text_string(&k->lines[depth]));
        release(k->w->ctx, k->lines[depth].bytes);
    }
    for (int loop = k->nest.count - 1; loop >= 0; loop--)
        text_printf(&body, "%*s}\n", k->indent + 4 * loop, "");
    for (const char *line = text_string(&body), *end; (end = strchr(line, '\n')); line = end + 1)
        text_printf(out, "%*s%.*s\n", margin, "", (int)(end - line), line);
    if (has_block) text_printf(out, "%*s}\n", k->indent, "");
    release(k->w->ctx, body.bytes);
}

void write_kernel(Writer *w, Text *out, Kernel *kernel, Stage stage, bool by_level) {
    if (!kernel->stores[stage].count) return;
    KernelWriter k = {w,
                      kernel,
                      &kernel->graph,
                      .by_level = by_level,
                      .indent = by_level ? 8 : 4,
                      .names = {w->ctx, &w->names}};
    k.value = NEW_ARRAY(w->ctx, Value, k.g->nodes.count);
    for (int depth = 0; depth <= MOST_LOOPS; depth++) k.lines[depth].ctx = w->ctx;
    Ints roots = {0}, order = {0};
    EACH (Store, store, kernel->stores[stage]) PUSH(w->ctx, roots, store->value);
    graph_walk(k.g, roots.items, roots.count, NULL, NULL, &order);
    choose_nest(&k, stage, &order);
    count_uses(&k, stage, &order);
    choose_locals(&k, &order);
    EACH (Expr, root, roots) hoist(&k, *root, k.nest.count);
    EACH (Store, store, kernel->stores[stage]) write_store(&k, store, &order);
    if (w->is_literate) quote_statements(&k, out);
    write_loops(&k, out);
    release(w->ctx, roots.items);
    release(w->ctx, order.items);
    release(w->ctx, k.value);
}
