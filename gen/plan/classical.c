/* One test says whether a method takes a model, so a refusal can name those that do. */
#include "plan/classical.h"

#include "plan/classify.h"
#include "plan/linear.h"
#include "plan/reduce.h"
#include "plan/squares.h"
#include "plan/tape.h"
#include "support/limit.h"
#include "support/plural.h"

const Classical *classical_named(const char *name) {
    for (const Classical *c = classical_methods; name && c < classical_methods + CLASSICAL_COUNT;
         c++)
        if (strcmp(name, c->method.name) == 0) return c;
    return NULL;
}

static bool is_for_equations(Shape shape) { return shape <= FIXED_POINT_EQUATIONS; }

/* A method for constraints is shown at work on all of them, and an equation in one unknown is solved by its method. */
static Reduced reduce_for(const Plan *plan, Shape shape) {
    return reduce_model(plan->model, &plan->program, &plan->sparsity,
                        is_for_equations(shape) ? SINGLE_EQUATIONS
                        : shape >= CONSTRAINED  ? ALL_SINGLE_ROWS
                                                : NO_SINGLE_ROWS);
}

static const char *row_name(const Model *model, int i) {
    return member_name(model, &model->constraint_families, i);
}

/* Fills in og_classical_plan's `unknown`. Returns the first equation that gives none of its own, or -1. */
static int match_unknowns(const Model *model, const Reduced *r, int *unknown) {
    int *place = filled_ints(model->ctx, model->variables.count, -1);
    for (int k = 0; k < r->variables.count; k++) place[r->variables.items[k]] = k;
    for (int i = 0; i < r->rows.count; i++) {
        const int side = model->constraints.items[r->rows.items[i]].lone_side,
                  j = side > 0 ? side - 1 : -1 - side;
        if (!side || place[j] < 0) return r->rows.items[i];
        unknown[i] = side > 0 ? place[j] : -1 - place[j];
        place[j] = -1;
    }
    return -1;
}

static const char *fault_of_equations(const Model *model, const Reduced *r, Shape shape) {
    Context *ctx = model->ctx;
    const int n = r->variables.count, m = r->rows.count;
    if (model->has_objective) return "the model has an objective";
    if (r->inequalities)
        return format(ctx, "'%s' is an inequality", row_name(model, r->rows.items[0]));
    if (!m || !n || (shape != ANY_EQUATIONS && m != n) || (shape == ONE_EQUATION && m != 1))
        return format(ctx, "the model has %s in %s", counted(ctx, m, "equation"),
                      counted(ctx, n, "unknown"));
    const int unmatched =
        shape == FIXED_POINT_EQUATIONS ? match_unknowns(model, r, NEW_ARRAY(ctx, int, m)) : -1;
    return unmatched < 0 ? NULL
                         : format(ctx, "no side of '%s' is an unknown of its own",
                                  row_name(model, unmatched));
}

static const char *fault_of_objective(const Model *model, const Reduced *r, Shape shape) {
    if (!model->has_objective) return "the model has no objective";
    if (r->rows.count)
        return format(model->ctx, "'%s' is a constraint", row_name(model, r->rows.items[0]));
    if (shape == ONE_VARIABLE && r->variables.count != 1)
        return format(model->ctx, "the objective has %s",
                      counted(model->ctx, r->variables.count, "free variable"));
    return shape == SUM_OF_SQUARES && !count_squares(model) ? "the objective has other terms"
                                                            : NULL;
}

static bool is_straight(const Model *model, int i) {
    return node_of(&model->graph, model->constraints.items[i].body)->degree <= 1;
}

static const char *fault_of_rows(const Model *model, const Reduced *r, Shape shape) {
    for (int i = r->inequalities; i < r->rows.count && shape == LINEAR_EQUALITIES; i++)
        if (!is_straight(model, r->rows.items[i]))
            return format(model->ctx, "'%s' is a nonlinear equation",
                          row_name(model, r->rows.items[i]));
    return NULL;
}

static bool is_absent(const Graph *g, Expr bound) {
    return is_constant(g, bound) && !(fabs(node_of(g, bound)->value) < OG_NO_BOUND);
}

/* Inputs and constraints may still fail to give a bound, which the solve then finds. */
static const char *fault_of_bounds(const Model *model, const Reduced *r) {
    const Variable *v = &model->variables.items[r->variables.items[0]];
    const bool lacks_lower = is_absent(&model->graph, v->lower),
               lacks_upper = is_absent(&model->graph, v->upper);
    if (r->bound_rows.count || (!lacks_lower && !lacks_upper)) return NULL;
    return format(model->ctx, "'%s' has no %s",
                  member_name(model, &model->variable_families, r->variables.items[0]),
                  !lacks_lower   ? "upper bound"
                  : !lacks_upper ? "lower bound"
                                 : "bounds");
}

static Expr enclosed_function(const Model *model, const Reduced *r) {
    return model->has_objective ? model->objective
                                : model->constraints.items[r->rows.items[0]].body;
}

/* A variable without a derivative would stay at its start, and a proof would say nothing of its other values. */
static const char *fault_of_enclosure(Model *model, const Reduced *r) {
    Graph *g = &model->graph;
    const Expr function = enclosed_function(model, r);
    Ints order = {0};
    graph_walk(g, &function, 1, NULL, NULL, &order);
    EACH (Expr, e, order) {
        const Node node = *node_of(g, *e);
        if (node.op == OP_JOINT) return "interval arithmetic has no rule for a probability";
        if (node.op != OP_VAR || node.index == r->variables.items[0]) continue;
        const Variable *v = &model->variables.items[node.index];
        if (v->lower != v->upper && derivative_by(g, function, node.index) == ZERO)
            return format(model->ctx, "'%s' counts too, through a condition or a rounding",
                          member_name(model, &model->variable_families, node.index));
    }
    return NULL;
}

/* NULL if the method takes the model. */
static const char *fault_of(Model *model, const Reduced *r, const Classical *c) {
    const char *fault = is_for_equations(c->shape) ? fault_of_equations(model, r, c->shape)
                        : c->shape < CONSTRAINED   ? fault_of_objective(model, r, c->shape)
                                                   : fault_of_rows(model, r, c->shape);
    if (fault) return fault;
    if (c->needs & NEEDS_SQUARE_MATRIX &&
        r->variables.count > most_allowed(model->ctx, LIMIT_DENSE))
        return format(model->ctx,
                      "its dense matrix holds at most %g variables, and the model has %d (%s)",
                      most_allowed(model->ctx, LIMIT_DENSE), r->variables.count,
                      way_past_limit(model->ctx, LIMIT_DENSE));
    if (c->needs & NEEDS_ENCLOSURE && (fault = fault_of_enclosure(model, r))) return fault;
    return c->needs & NEEDS_BOUNDS ? fault_of_bounds(model, r) : NULL;
}

/* Methods for constraints take nearly anything, and are named only where no simpler one does. */
static const char *other_methods(const Plan *plan, const char *refused, int unmet) {
    Text list = {.ctx = plan->model->ctx};
    const char *last = refused;
    Reduced r = {0};
    bool has_simpler = false;
    for (const Classical *c = classical_methods; c < classical_methods + CLASSICAL_COUNT; c++) {
        if (c == classical_methods || c->shape != c[-1].shape) r = reduce_for(plan, c->shape);
        if (strcmp(c->method.name, last) == 0 || strcmp(c->method.name, refused) == 0 ||
            c->needs & unmet || (has_simpler && c->shape >= CONSTRAINED) ||
            fault_of(plan->model, &r, c))
            continue;
        has_simpler |= c->shape < CONSTRAINED;
        text_printf(&list, "%s, ", last = c->method.name);
    }
    return format(list.ctx, "these methods take it: %ssqp and ipm", text_string(&list));
}

_Noreturn void refuse_classical(const Solver *solver, const char *reason, int unmet) {
    const Model *model = solver->model;
    const Method *method = solver->method;
    const Place place = model->has_objective ? model->objective_family.place
                        : model->constraint_families.count
                            ? model->constraint_families.items[0].place
                            : model->beginning;
    fail_with_note(model->ctx, place,
                   format(model->ctx, "'%s' takes %s, but %s", method->name, method->takes, reason),
                   NOWHERE, other_methods(solver->plan, method->name, unmet));
}

/* The first form that takes the model. A refusal speaks of the last that is for its kind. */
static void choose_form(Solver *solver, const Wishes *wishes) {
    const char *refusal = NULL;
    for (const Classical *c = classical_methods; c < classical_methods + CLASSICAL_COUNT; c++) {
        if (!allows_method(wishes, &c->method) ||
            (refusal && c->shape >= ONE_VARIABLE && !solver->model->has_objective))
            continue;
        const Reduced r = reduce_for(solver->plan, c->shape);
        solver->classical = c;
        solver->method = &c->method;
        if (!(refusal = fault_of(solver->smooth, &r, c))) return;
    }
    refuse_classical(solver, refusal, 0);
}

static void describe_constants(Description *d, const Classical *c, const Wishes *wishes) {
    double *constants = NEW_ARRAY(d->ctx, double, MOST_CONSTANTS);
    int count = 0;
    for (; count < MOST_CONSTANTS && c->constants[count].name; count++)
        constants[count] = wished_constant(d->ctx, wishes, &c->constants[count]);
    if (count) REALS(d, classical.constant, constants, count);
    const int rule = wished_line_search(wishes, c);
    if (c->shape >= CONSTRAINED && rule == OG_UNIT_STEPS)
        fail_command(d->ctx, "'%s' needs a line search, since a unit step may leave the region",
                     c->method.name);
    if (is_for_equations(c->shape) && rule > OG_ARMIJO)
        fail_command(d->ctx,
                     "for equations the line search is armijo, which halves the step, or none");
    NUMBER(d, classical.line_search, rule == NO_LINE_SEARCH ? OG_ARMIJO : rule);
}

static void describe_enclosure(Description *d, Model *model, const Reduced *r,
                               const Wishes *wishes) {
    Graph *g = &model->graph;
    const int j = r->variables.items[0];
    const Expr origin = enclosed_function(model, r);
    describe_tape(d, g, origin, model->has_objective ? origin : derivative_by(g, origin, j), j);
    NUMBER(d, classical.most_pieces,
           (int)fmin((wishes->solves_once ? 1e6 : 1e3) * fmax(wishes->room, 1), 1e8));
}

static void describe_rows(Description *d, const Model *model, const Reduced *r, Shape shape,
                          const Wishes *wishes) {
    const int m = r->rows.count;
    int *table = NEW_ARRAY(d->ctx, int, m);
    if (shape == FIXED_POINT_EQUATIONS) {
        match_unknowns(model, r, table);
        TABLE(d, classical.unknown, table, m);
    } else if (shape == LINEAR_EQUALITIES) {
        for (int i = 0; i < m; i++) table[i] = is_straight(model, r->rows.items[i]);
        TABLE(d, classical.is_straight, table, m);
        describe_factor_room(d, wishes, 2 * m + 1,
                             2 * (r->jacobian.count + m) + r->variables.count + 1);
    }
}

void plan_classical(Solver *solver, const Wishes *wishes) {
    Context *ctx = solver->model->ctx;
    solver->plan = plan_derivatives(solver->smooth);
    choose_form(solver, wishes);
    const Classical *c = solver->classical;
    const int rows = solver->smooth->constraints.count;
    if (c->shape == SUM_OF_SQUARES)
        solver->plan = plan_derivatives(solver->smooth = with_residual_rows(solver->smooth));
    Description *d = &solver->plan->described;
    const Reduced r = reduce_for(solver->plan, c->shape);
    describe_reduction(solver->plan, &r);
    describe_constants(d, c, wishes);
    describe_rows(d, solver->smooth, &r, c->shape, wishes);
    NUMBER(d, classical.is_convex,
           d->problem.reduced.has_convex_region && has_convex_objective(solver->smooth, NULL));
    NUMBER(d, classical.squares, solver->smooth->constraints.count - rows);
    if (c->needs & NEEDS_ENCLOSURE) describe_enclosure(d, solver->smooth, &r, wishes);
    if (wishes->factor != ANY_FORM && (wishes->factor != OG_FRONTS || !(c->needs & NEEDS_FACTOR)))
        fail_command(ctx, "'%s' has no factor by %s", c->method.name, factor_names[wishes->factor]);
    if (c->needs & NEEDS_FACTOR)
        solver->factor = plan_reduced_kkt(solver->plan, &r, OG_FRONTS).summary;
    solver->max_iterations = c->max_iterations;
    solver->reason = "it was asked for";
}
