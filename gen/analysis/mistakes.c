/* What is often a slip of the model's author. */
#include "analysis/analysis.h"

#include "algebra/evaluate.h"
#include "analysis/narrowing.h"
#include "model/kinks.h"

enum { MOST_OF_A_KIND = 5, MOST_SAMPLES = 200 };
static const double widest_spread = 1e8;

/* The first row that uses each node, plus 2; or 0. */
static int *first_users(Model *model) {
    int *user = NEW_ARRAY(model->ctx, int, model->graph.nodes.count);
    for (int row = model->constraints.count - 1; row >= -1; row--)
        user[root_of_row(model, row)] = row + 2;
    EACH (Pair, pair, model->pairs) user[pair->partner] = pair->constraint + 2;
    for (Expr e = model->graph.nodes.count - 1; e >= 0; e--) {
        const Node *node = node_of(&model->graph, e);
        for (int k = 0; k < arity_of(node) && user[e]; k++)
            if (!user[node->arg[k]] || user[e] < user[node->arg[k]]) user[node->arg[k]] = user[e];
    }
    return user;
}

static void find_unused_variables(Analysis *a, const int *user) {
    const Model *model = a->model;
    bool *is_used = NEW_ARRAY(a->ctx, bool, model->variables.count);
    int found = 0;
    for (Expr e = 0; e < model->graph.nodes.count; e++)
        if (op_of(&model->graph, e) == OP_VAR && user[e])
            is_used[node_of(&model->graph, e)->index] = true;
    EACH (Family, family, model->variable_families) {
        Ints unused = {0};
        for (int j = family->first; j < family->first + family->count; j++)
            if (!is_used[j]) PUSH(a->ctx, unused, -1 - j);
        if (unused.count && found++ < 4 * MOST_OF_A_KIND)
            add_reason(a->ctx, &a->mistakes, "unused variable", family->place,
                       "%s %s in no constraint, and not in the objective",
                       names_text(model, &unused), unused.count > 1 ? "are" : "is");
    }
}

typedef struct {
    double size;
    int row, variable;
} Extreme;

static void find_bad_scaling(Analysis *a, const double *value) {
    Model *model = a->model;
    Extreme least = {HUGE_VAL}, most = {0};
    Gradient gradient = {0};
    for (int row = -1; row < model->constraints.count && gradient.work < THOROUGHLY; row++) {
        evaluate_sparse_gradient(&model->graph, value, root_of_row(model, row), &gradient);
        const bool is_linear = node_of(&model->graph, root_of_row(model, row))->degree == 1;
        for (int k = 0; k < gradient.variables.count; k++) {
            const Extreme entry = {fabs(gradient.slopes.items[k]), row,
                                   gradient.variables.items[k]};
            if (is_linear && entry.size > 0 && entry.size < least.size) least = entry;
            if (isfinite(entry.size) && entry.size > most.size) most = entry;
        }
    }
    if (most.size <= widest_spread * fmin(least.size, 1) && least.size >= 1 / widest_spread) return;
    const bool has_both = isfinite(least.size) && least.size < 1 && least.size < most.size;
    add_reason(a->ctx, &a->mistakes, "bad scaling", place_in_row(model, most.row, NO_EXPR),
               "%s changes by %.2g for each unit of %s%s; other units would bring such numbers "
               "nearer to 1",
               row_name(model, most.row), most.size, variable_name(model, most.variable),
               has_both ? format(a->ctx, ", but %s by %.2g for each unit of %s",
                                 row_name(model, least.row), least.size,
                                 variable_name(model, least.variable))
                        : "");
}

static void find_undefined_start(Analysis *a, const double *value) {
    Model *model = a->model;
    const Family *cited = NULL;
    for (int row = -1, found = 0; row < model->constraints.count && found < MOST_OF_A_KIND; row++) {
        const Expr root = root_of_row(model, row);
        const Family *family =
            row < 0 ? &model->objective_family : family_of(&model->constraint_families, row);
        const bool tests_slopes =
            node_of(&model->graph, root)->degree > 2 && (row < 1000 || row == family->first);
        const Expr cause =
            family == cited ? NO_EXPR : find_undefined(&model->graph, value, root, tests_slopes);
        if (cause == NO_EXPR) continue;
        add_reason(
            a->ctx, &a->mistakes, "undefined at the start", place_in_row(model, row, cause),
            "%s %s at the start, where it needs %s%s; give its variables a start value with :=",
            row_name(model, row), isfinite(value[root]) ? "has no derivative" : "is undefined",
            isfinite(value[root]) ? "the slope of " : "", operation_text(model, value, cause));
        cited = family;
        found++;
    }
}

/* Corners come first, and then the sides' zeros and centres. */
static const char *failure_in_box(Analysis *a, Expr e) {
    Model *model = a->model;
    Ints order = {0}, variables = {0};
    graph_walk(&model->graph, &e, 1, NULL, NULL, &order);
    EACH (Expr, each, order)
        if (op_of(&model->graph, *each) == OP_VAR)
            PUSH(a->ctx, variables, node_of(&model->graph, *each)->index);
    double *x = NEW_ARRAY(a->ctx, double, model->variables.count + variables.count),
           *shown = x + model->variables.count;
    double *value = NEW_ARRAY(a->ctx, double, model->graph.nodes.count);
    for (int trial = 0, draws = 0;
         trial < MOST_SAMPLES && (double)trial * model->graph.nodes.count < THOROUGHLY / 4.0;
         trial++) {
        for (int k = 0; k < variables.count; k++) {
            const Interval side = a->box[variables.items[k]];
            const double choices[] = {0,
                                      -1,
                                      1,
                                      isinf(side.low) ? -10 : side.low,
                                      isinf(side.high) ? 10 : side.high,
                                      rint(6 * og_scatter(draws++))};
            const int choice =
                trial < COUNT_OF(choices) ? trial : (int)(3 * og_scatter(draws++) + 3);
            shown[k] = x[variables.items[k]] = og_clamp(choices[choice], side.low, side.high);
        }
        evaluate_graph(&model->graph, x, model->inputs.items, value);
        if (!isfinite(value[e]) && find_undefined(&model->graph, value, e, false) == e)
            return format(a->ctx, "at (%s) it needs %s", point_text(model, &variables, shown),
                          operation_text(model, value, e));
    }
    return NULL;
}

static bool is_new_place(const Reasons *reasons, int first, Place place) {
    for (int k = first; k < reasons->count; k++)
        if (reasons->items[k].place.start == place.start) return false;
    return reasons->count - first < MOST_OF_A_KIND;
}

/* A branch that guards its own operation is left alone. */
static void find_undefined_in_box(Analysis *a, const int *user) {
    Model *model = a->model;
    Conditions c = conditions_of(model, ALL_ROWS);
    const int first = a->mistakes.count;
    add_objective(&c, model);
    enclose(c.g, &c.order, (Leaves){a->box, c.inputs}, c.range);
    EACH (Expr, e, c.order) {
        const Node *node = node_of(c.g, *e);
        if (!c.is_required[*e] || !(flaws_of_node(node, c.range) & MAY_FAIL)) continue;
        const Place place = place_in_row(model, user[*e] - 2, *e);
        if (!is_new_place(&a->mistakes, first, place)) continue;
        const char *witness = failure_in_box(a, *e), *name = row_name(model, user[*e] - 2);
        if (witness)
            add_reason(a->ctx, &a->mistakes, "undefined within the bounds", place,
                       "%s is undefined within the bounds: %s", name, witness);
        else
            add_reason(
                a->ctx, &a->mistakes, "perhaps undefined", place,
                "it is unknown whether the '%s' in %s is defined everywhere within the bounds",
                operators[node->op].name, name);
    }
    end_conditions(&c);
}

/* Those that are rewritten do no harm. */
static void find_kinks(Analysis *a) {
    Model *model = lift_kinks(a->model);
    const int *user = first_users(model), first = a->mistakes.count;
    const Interval *range =
        enclose_graph(&model->graph, (Leaves){box_of_bounds(model, model->inputs.items, true),
                                              model->inputs.items});
    for (Expr e = 0; e < model->graph.nodes.count; e++) {
        const Node *node = node_of(&model->graph, e);
        const int row = user[e] - 2;
        if (!user[e] || op_is_joint((Op)node->op) ||
            (row >= 0 && model->constraints.items[row].is_logical))
            continue;
        const int flaws = flaws_of_node(node, range);
        if (!(flaws & (MAY_KINK | MAY_JUMP)) || flaws & MAY_FAIL) continue;
        const Place place =
            row < a->model->constraints.count ? place_in_row(model, row, e) : node->place;
        if (!is_new_place(&a->mistakes, first, place)) continue;
        add_reason(a->ctx, &a->mistakes, flaws & MAY_KINK ? "kink" : "jump", place,
                   "'%s' may %s within the bounds and cannot be rewritten, but the methods need a "
                   "smooth model",
                   operators[node->op].name, flaws & MAY_KINK ? "have a kink" : "switch or jump");
    }
}

void find_mistakes(Analysis *a) {
    const int *user = first_users(a->model);
    double *x = start_of(a->model);
    for (int j = 0; j < a->model->variables.count; j++)
        x[j] = og_clamp(x[j], a->box[j].low, a->box[j].high);
    const double *value = values_at(a->model, x);
    find_unused_variables(a, user);
    find_bad_scaling(a, value);
    find_undefined_start(a, value);
    find_undefined_in_box(a, user);
    find_kinks(a);
}
