/* The planning passes in order, and the og_problem that sums up their results. */
#include "plan/plan.h"

#include "plan/classify.h"
#include "plan/pairing.h"

#define NUMBER(path, number)                                                                       \
    (plan->problem.path = (number), add_field(plan, (Field){#path, false, (number), NULL}))
#define TABLE(path, items, count)                                                                  \
    (plan->problem.path = (items), add_field(plan, (Field){#path, true, (count), (items)}))
#define PATTERN(path, sparse)                                                                      \
    (plan->problem.path = (og_pattern){(sparse).start, (sparse).column},                           \
     add_pattern(plan, #path, &(sparse)))

static void add_field(Plan *plan, Field field) { PUSH(plan->model->ctx, plan->fields, field); }

static void add_pattern(Plan *plan, const char *path, const Sparse *sparse) {
    Context *ctx = plan->model->ctx;
    add_field(plan, (Field){format(ctx, "%s.start", path), true, sparse->rows + 1, sparse->start});
    add_field(plan, (Field){format(ctx, "%s.column", path), true, sparse->count, sparse->column});
}

static void plan_model_program(Plan *plan) {
    Model *model = plan->model;
    Rows rows = {0};
    EACH (Family, family, model->constraint_families)
        for (int i = family->first; i < family->first + family->count; i++)
            PUSH(model->ctx, rows,
                 (Row){model->constraints.items[i].body, ARRAY_ROW, i, 0, family});
    PUSH(model->ctx, rows,
         (Row){model->objective, ARRAY_OBJECTIVE, 0, 0, &model->objective_family});
    plan->program = build_program(model, &rows, ON_VARIABLES, model->inputs.count);
    plan->sparsity = differentiate_program(model, &plan->program);
    release(model->ctx, rows.items);
}

/* The limits in their order: those that are numbers go straight to `constants`. */
typedef struct {
    const Model *model;
    Reals constants;
    Rows rows;
} Limits;

static void add_limit(Limits *limits, Expr e, const Family *statement) {
    const Graph *g = &limits->model->graph;
    if (!is_constant(g, e))
        PUSH(g->ctx, limits->rows, (Row){e, ARRAY_LIMIT, limits->constants.count, 0, statement});
    PUSH(g->ctx, limits->constants, is_constant(g, e) ? node_of(g, e)->value : NAN);
}

static void plan_preparation(Plan *plan) {
    static const Family derived = {.name = "values computed from inputs"},
                        checks = {.name = "conditions on inputs"};
    Model *model = plan->model;
    Limits limits = {.model = model};
    for (int part = 0; part < 3; part++)
        EACH (Family, family, model->variable_families)
            for (int j = family->first; j < family->first + family->count; j++) {
                const Variable *v = &model->variables.items[j];
                add_limit(&limits, part == 0 ? v->lower : part == 1 ? v->upper : v->start, family);
            }
    for (int part = 0; part < 2; part++)
        EACH (Family, family, model->constraint_families)
            for (int i = family->first; i < family->first + family->count; i++)
                add_limit(&limits,
                          part ? model->constraints.items[i].upper
                               : model->constraints.items[i].lower,
                          family);
    EACH (Check, check, model->checks) add_limit(&limits, check->condition, &checks);
    int parameters = model->inputs.count;
    EACH (Expr, e, plan->program.derived)
        PUSH(model->ctx, limits.rows, (Row){*e, ARRAY_PARAMETER, parameters++, 0, &derived});

    plan->prepare = build_program(model, &limits.rows, ON_INPUTS, parameters);
    plan->prepare.initial[STAGE_VALUES][ARRAY_LIMIT] = limits.constants.items;
    plan->size[ARRAY_PARAMETER] = parameters + plan->prepare.shared.count;
    plan->size[ARRAY_LIMIT] = limits.constants.count;
    release(model->ctx, limits.rows.items);
}

static void plan_writes(Plan *plan, Program *program, Stage stage, unsigned arrays) {
    int sizes[ARRAY_COUNT];
    for (int a = 0; a < ARRAY_COUNT; a++) sizes[a] = arrays >> a & 1 ? plan->size[a] : 0;
    plan_initial_values(plan->model->ctx, program, stage, sizes);
}

static void lay_out_arrays(Plan *plan) {
    const Sparsity *s = &plan->sparsity;
    const int n = plan->model->variables.count, shared = plan->program.shared.count;
    int *size = plan->size;
    size[ARRAY_OBJECTIVE] = 1;
    size[ARRAY_ROW] = plan->model->constraints.count;
    size[ARRAY_GRADIENT] = n;
    size[ARRAY_JACOBIAN] = s->jacobian.count;
    size[ARRAY_HESSIAN] = s->hessian.count;
    size[ARRAY_SHARED] = size[ARRAY_SHARED_WEIGHT] = shared;
    size[ARRAY_LINK] = s->link.count;
    size[ARRAY_SLOPE] = s->slope.count;
    size[ARRAY_CURVE] = s->curve_count;
    size[ARRAY_SUMS] = shared ? 2 * n + shared : 0;
    for (int a = ARRAY_PARAMETER; a < ARRAY_COUNT; a++)
        plan->offset[a + 1] = plan->offset[a] + size[a];

    plan_writes(plan, &plan->prepare, STAGE_VALUES, 1U << ARRAY_PARAMETER | 1U << ARRAY_LIMIT);
    plan_writes(plan, &plan->program, STAGE_VALUES,
                1U << ARRAY_OBJECTIVE | 1U << ARRAY_ROW | 1U << ARRAY_SHARED);
    plan_writes(plan, &plan->program, STAGE_FIRST,
                1U << ARRAY_GRADIENT | 1U << ARRAY_JACOBIAN | 1U << ARRAY_LINK | 1U << ARRAY_SLOPE);
    plan_writes(plan, &plan->program, STAGE_SECOND, 1U << ARRAY_HESSIAN | 1U << ARRAY_CURVE);
}

static void describe_model(Plan *plan) {
    const Model *model = plan->model;
    const Sparsity *s = &plan->sparsity;
    NUMBER(model.variables, model->variables.count);
    NUMBER(model.constraints, model->constraints.count);
    NUMBER(model.inputs, model->inputs.count);
    NUMBER(model.checks, model->checks.count);
    NUMBER(model.jacobian_entries, s->jacobian.count);
    NUMBER(model.hessian_entries, s->hessian.count);
    NUMBER(model.maximizes, model->maximizes);
    NUMBER(model.limits_at, plan->offset[ARRAY_LIMIT]);
    PATTERN(model.jacobian, s->jacobian);
    PATTERN(model.hessian, s->hessian);
    NUMBER(model.chain.shared, plan->program.shared.count);
    if (!plan->program.shared.count) return;
    PATTERN(model.chain.link, s->link);
    PATTERN(model.chain.slope, s->slope);
    PATTERN(model.chain.user, s->user);
    TABLE(model.chain.user_entry, s->user_entry, s->user.count);
    PATTERN(model.chain.curve, s->curve);
    TABLE(model.chain.curve_entry, s->curve_entry, s->curve.count);
    NUMBER(model.chain.link_at, plan->offset[ARRAY_LINK]);
    NUMBER(model.chain.slope_at, plan->offset[ARRAY_SLOPE]);
    NUMBER(model.chain.curve_at, plan->offset[ARRAY_CURVE]);
    NUMBER(model.chain.shared_weight_at, plan->offset[ARRAY_SHARED_WEIGHT]);
    NUMBER(model.chain.sums_at, plan->offset[ARRAY_SUMS]);
}

Plan *plan_derivatives(Model *model) {
    Plan *plan = NEW(model->ctx, Plan);
    plan->model = model;
    if (!model->has_objective) model->objective_family.name = "no objective";
    plan_model_program(plan);
    plan_preparation(plan);
    lay_out_arrays(plan);
    describe_model(plan);
    return plan;
}

static void describe_reduction(Plan *plan) {
    const Reduced *r = &plan->reduced;
    const bool is_convex = has_convex_region(plan->model, NULL);
    bool has_objective = false;
    EACH (int, j, r->variables) has_objective |= plan->sparsity.in_objective[*j];
    NUMBER(reduced.n, r->variables.count);
    NUMBER(reduced.m, r->rows.count);
    NUMBER(reduced.inequalities, r->inequalities);
    NUMBER(reduced.j_entries, r->jacobian.count);
    NUMBER(reduced.h_entries, r->hessian.count);
    NUMBER(reduced.bound_rows, r->bound_rows.count);
    NUMBER(reduced.idle_rows, r->idle_rows.count);
    NUMBER(reduced.has_objective, has_objective);
    NUMBER(reduced.has_convex_region, is_convex);
    TABLE(reduced.x_source, r->variables.items, r->variables.count);
    TABLE(reduced.row_source, r->rows.items, r->rows.count);
    TABLE(reduced.j_source, r->jacobian_source.items, r->jacobian.count);
    TABLE(reduced.h_source, r->hessian_source.items, r->hessian.count);
    PATTERN(reduced.j, r->jacobian);
    PATTERN(reduced.h, r->hessian);
    TABLE(reduced.bound_row, r->bound_rows.items, r->bound_rows.count);
    TABLE(reduced.idle_row, r->idle_rows.items, r->idle_rows.count);
}

static void plan_kkt(Plan *plan) {
    Context *ctx = plan->model->ctx;
    const Reduced *r = &plan->reduced;
    const int n = r->variables.count;
    Entries entries = {0};
    for (int i = 0; i < n; i++)
        EACH_IN_ROW (p, r->hessian, i) add_entry(ctx, &entries, i, r->hessian.column[p]);
    for (int i = 0; i < r->rows.count; i++)
        EACH_IN_ROW (p, r->jacobian, i) add_entry(ctx, &entries, n + i, r->jacobian.column[p]);
    int *partner = pair_equalities(ctx, r, plan->sparsity.typical);
    plan->factorisation = plan_factorisation(ctx, n + r->rows.count, &entries, partner);
    release(ctx, partner);

    const Factorisation *f = &plan->factorisation;
    NUMBER(kkt.order, f->plan.order);
    NUMBER(kkt.fronts, f->plan.fronts);
    NUMBER(kkt.largest_front, f->plan.largest_front);
    NUMBER(kkt.factor_room, f->plan.factor_room);
    NUMBER(kkt.member_room, f->plan.member_room);
    NUMBER(kkt.stack_room, f->plan.stack_room);
    NUMBER(kkt.deepest_stack, f->plan.deepest_stack);
    TABLE(kkt.shape, f->plan.shape, f->shape.count);
    TABLE(kkt.member, f->plan.member, f->member.count);
    TABLE(kkt.into, f->plan.into, f->into.count);
    TABLE(kkt.source, f->plan.source, f->source.count);
    TABLE(kkt.cell, f->plan.cell, f->cell.count);
}

Plan *plan_solver(Model *model, const Method *method) {
    Plan *plan = plan_derivatives(model);
    plan->method = method;
    plan->reduced = reduce_model(model, &plan->program, &plan->sparsity);
    describe_reduction(plan);
    plan_kkt(plan);
    method->measure(&plan->problem, &plan->need);
    return plan;
}
