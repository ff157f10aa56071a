/* From the segments to a model. */
#include "read/nl/nl.h"

#include "read/nl/names.h"
#include "read/nl/operators.h"
#include "read/nl/segments.h"

static Family numbered_family(Context *ctx, const char *name, Place place, int from, int count) {
    Set *domain = NEW(ctx, Set);
    *domain = set_range(from, from + count - 1, 1);
    return (Family){name, place, domain, 0, count};
}

/* The format counts the variables of the objectives from the very first, with the constraints' among
 * them. JuMP leaves those out, which shows where an objective has a variable past the count. */
static int end_of_objectives_group(const NlHeader *h, const Segments *found) {
    const int *end = h->group_end;
    if (found->objectives_reach <= end[NONLINEAR_IN_OBJECTIVES])
        return max_int(end[NONLINEAR_IN_OBJECTIVES], end[NONLINEAR_IN_CONSTRAINTS]);
    return end[NONLINEAR_IN_CONSTRAINTS] - end[NONLINEAR_IN_BOTH] + end[NONLINEAR_IN_OBJECTIVES];
}

static void mark_integers(Model *model, const NlHeader *h, const Segments *found) {
    for (int group = 0, start = 0, end; group < NL_GROUPS; group++, start = end) {
        end = group == NONLINEAR_IN_OBJECTIVES ? end_of_objectives_group(h, found)
                                               : h->group_end[group];
        if (!h->integers[group]) continue;
        if (start < 0 || end > h->variables || h->integers[group] > end - start)
            fail(model->ctx, h->place_of_integers,
                 "these counts of integer variables do not fit those of nonlinear ones");
        for (int j = end - h->integers[group]; j < end; j++)
            ITEM(model->variables, j).is_integer = true;
    }
}

static void add_variables(Model *model, const NlHeader *h, const Segments *found,
                          const char **names) {
    Graph *g = &model->graph;
    const Set *scalar = set_unit(g->ctx);
    const int first_binary = h->variables - h->integers[LINEAR];
    for (int j = 0; j < h->variables; j++) {
        const NlColumn *column = &found->columns[j];
        const bool is_binary = j >= first_binary && j < first_binary + h->binaries;
        PUSH(g->ctx, model->variables,
             (Variable){ex_number(g, is_binary ? fmax(column->lower, 0) : column->lower),
                        ex_number(g, is_binary ? fmin(column->upper, 1) : column->upper),
                        ex_number(g, column->start)});
        if (names)
            PUSH(g->ctx, model->variable_families, (Family){names[j], column->place, scalar, j, 1});
    }
    if (!names)
        PUSH(g->ctx, model->variable_families,
             numbered_family(g->ctx, "x", NOWHERE, 0, h->variables));
    mark_integers(model, h, found);
}

static void add_defined_variables(Model *model, const NlHeader *h, const Segments *found) {
    if (!h->defined) return;
    PUSH(model->ctx, model->named_families,
         numbered_family(model->ctx, "defined", found->place_of_defined, h->variables, h->defined));
    for (int k = 0; k < h->defined; k++)
        PUSH(model->ctx, model->named, (Named){0, k, ITEM(found->defined, k)});
}

static Expr body_of(Graph *g, const NlRow *row) {
    g->place = row->place;
    return ex_add(g, row->nonlinear, row->linear);
}

/* In a pair, the variable's bounds are the constraint, and the row is its partner. */
static Constraint constraint_for(Model *model, const NlRow *row) {
    Graph *g = &model->graph;
    const Expr body = body_of(g, row);
    if (!row->partner)
        return (Constraint){body, ex_number(g, row->lower), ex_number(g, row->upper)};
    const Variable *z = &ITEM(model->variables, row->partner - 1);
    PUSH(g->ctx, model->pairs, (Pair){model->constraints.count, body});
    return (Constraint){ex_variable(g, row->partner - 1),
                        row->sides & COMPLEMENTS_LOWER ? z->lower : ex_number(g, -HUGE_VAL),
                        row->sides & COMPLEMENTS_UPPER ? z->upper : ex_number(g, HUGE_VAL)};
}

static Constraint logic_for(Graph *g, const NlRow *row) {
    const Expr condition = as_condition(g, body_of(g, row));
    return (Constraint){condition, ONE, ex_number(g, HUGE_VAL),
                        .is_logical = has_variables(g, condition)};
}

static void add_constraints(Model *model, const NlHeader *h, const Segments *found,
                            const char **names) {
    Graph *g = &model->graph;
    const Set *scalar = set_unit(g->ctx);
    for (int i = 0; i < h->constraints + h->logicals; i++) {
        const NlRow *row = &found->constraints[i];
        const bool is_logical = i >= h->constraints;
        const Constraint c = is_logical ? logic_for(g, row) : constraint_for(model, row);
        const char *name = names        ? names[i]
                           : is_logical ? format(g->ctx, "L%d", i - h->constraints)
                                        : format(g->ctx, "C%d", i);
        PUSH(g->ctx, model->constraints, c);
        PUSH(g->ctx, model->constraint_families, (Family){name, row->place, scalar, i, 1});
    }
}

static void set_objective(Model *model, const NlRow *row, const char *name) {
    model->has_objective = true;
    model->maximizes = row->maximizes;
    model->objective = body_of(&model->graph, row);
    model->objective_family = (Family){name, row->place, set_unit(model->ctx), 0, 1};
}

Model *read_nl_model(Scanner *s, const char *path, const NlHeader *header, int objective) {
    Context *ctx = s->ctx;
    Model *model = NEW(ctx, Model);
    *model = (Model){.ctx = ctx, .beginning = {s->source->base, 0}};
    graph_init(&model->graph, ctx, true);
    model->graph.keeps_signs = true;
    const Segments found = read_nl_segments(s, header, &model->graph);
    const int constraints = header->constraints + header->logicals,
              rows = constraints + header->objectives;
    const char **row_names = read_nl_names(s, path, "row", rows, rows);
    add_variables(
        model, header, &found,
        read_nl_names(s, path, "col", header->variables, header->variables + header->defined));
    add_defined_variables(model, header, &found);
    add_constraints(model, header, &found, row_names);
    if (objective >= 0)
        set_objective(model, &found.objectives[objective],
                      row_names ? row_names[constraints + objective]
                                : format(ctx, "O%d", objective));
    model->graph.keeps_signs = false;
    return model;
}

Model *read_nl(const char *path, Text bytes, const char *code_page) {
    Scanner s = scanner_for(path, bytes);
    s.code_page = code_page;
    const NlHeader header = read_nl_header(&s);
    return read_nl_model(&s, path, &header, header.objectives ? 0 : -1);
}
