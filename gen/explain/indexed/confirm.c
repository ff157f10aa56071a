/* Derived formulas are evaluated as the model's own are, with the multipliers declared as parameters and the
 * derivatives by named expressions as further named expressions. */
#include "explain/indexed/lagrangian.h"

#include "algebra/evaluate.h"
#include "model/entity.h"
#include "model/expression.h"
#include "model/resolve.h"
#include "runtime/base.h"

enum { MOST_SAMPLES = 48 }; /* of each declaration: its first, its last, and some between */

/* A formula, ready to be evaluated for each member of a statement. */
static Syntax *resolved(Workshop *shop, const Statement *s, Syntax *formula, Entity *owner) {
    Copier c = {shop, .is_for_showing = true};
    Syntax *braces = braces_of(shop->ctx, copy_clauses(&c, s->clauses));
    Syntax *copy = copy_syntax(&c, formula);
    Resolver r = {shop->scope, owner};
    open_indexing(&r, braces);
    resolve(&r, copy);
    return copy;
}

static Frame frame_at(Scope *scope, Entity *entity, int member) {
    Atom tuple[MOST_INDICES];
    set_member(domain_of(scope, entity), member, tuple);
    return frame_for(entity, tuple);
}

static bool is_settled(const Syntax *clause) {
    return !binds_dummies(clause) && !mentions_unknown(clause);
}

bool prune_conditions(Workshop *shop, const Statement *target, Clauses *clauses) {
    Scope *scope = shop->scope;
    const int members = countable(scope, domain_of(scope, target->entity), NOWHERE);
    bool *is_out = NEW_ARRAY(shop->ctx, bool, members);
    int left = members, kept = 0, k = 0;
    for (; k < clauses->count && left && is_settled(clauses->items[k]); k++) {
        Syntax *condition = resolved(shop, target, clauses->items[k], NULL);
        int failures = 0;
        for (int member = 0; member < members; member++) {
            if (is_out[member]) continue;
            Frame frame = frame_at(scope, target->entity, member);
            const Value holds = evaluate_condition(scope, &frame, condition);
            is_out[member] = holds.kind == VALUE_NUMBER && holds.number == 0;
            failures += is_out[member] || holds.kind != VALUE_NUMBER;
            left -= is_out[member];
        }
        if (failures) clauses->items[kept++] = clauses->items[k];
    }
    while (k < clauses->count) clauses->items[kept++] = clauses->items[k++];
    clauses->count = kept;
    release(shop->ctx, is_out);
    return left > 0;
}

static double weight_of_row(const Model *model, int i) {
    return model->constraints.items[i].is_dropped ? 0 : 1 + og_scatter(i) / 2;
}

static Entity *declare_weight(Scope *scope, const Statement *s) {
    Context *ctx = scope->ctx;
    Entity *weight = NEW(ctx, Entity);
    Syntax *declaration = NEW(ctx, Syntax);
    *declaration = (Syntax){SYN_DECLARATION, .a = s->entity->declaration->a};
    *weight = (Entity){s->entity->kind == ENTITY_NAMED ? ENTITY_NAMED : ENTITY_PARAMETER,
                       s->weight->text,
                       declaration,
                       .arity = s->entity->arity,
                       .domain = domain_of(scope, s->entity),
                       .family = -1};
    weight->known.keys.dimension = weight->given.keys.dimension = weight->pinned.keys.dimension =
        weight->arity;
    string_add(ctx, &scope->names, weight->name);
    PUSH(ctx, scope->entities, weight);
    return weight;
}

static void declare_weights(Lagrangian *l) {
    Scope *scope = l->shop.scope;
    EACH (Statement, s, l->statements) {
        if (s->entity->kind == ENTITY_NAMED) declare_weight(scope, s);
        if (s->entity->kind != ENTITY_CONSTRAINT) continue;
        Entity *multiplier = declare_weight(scope, s);
        const Family *family = family_for(scope, s->entity);
        for (int k = 0; k < family->count; k++) {
            Atom tuple[MOST_INDICES];
            set_member(family->domain, k, tuple);
            table_cell(scope->ctx, &multiplier->given, tuple)->value =
                number_value(weight_of_row(scope->model, family->first + k));
        }
    }
    EACH (Statement, s, l->statements) {
        if (s->entity->kind != ENTITY_NAMED) continue;
        Entity *weight = find_entity(scope, s->weight->text);
        weight->definition = resolved(&l->shop, s, s->derivative, weight);
    }
}

/* Away from ties and kinks, and within the bounds where they leave room. */
static double *point_near(const Model *model, const double *x) {
    double *limit = values_at(model, NULL),
           *near = NEW_ARRAY(model->ctx, double, model->variables.count);
    for (int j = 0; j < model->variables.count; j++) {
        const Variable *v = &model->variables.items[j];
        const double above = limit[v->upper] - x[j], below = x[j] - limit[v->lower];
        const double room = fmin(fmax(above, below), fmax(fabs(x[j]), 0.01));
        near[j] = x[j] + (above >= below ? 0.01 : -0.01) * (0.6 + og_scatter(j) / 2) *
                             (room > 0 ? room : 1e-3);
    }
    release(model->ctx, limit);
    return near;
}

static double *gradient_at(const Model *model, const double *value, bool absolute) {
    double *adjoint = NEW_ARRAY(model->ctx, double, model->graph.nodes.count);
    double *gradient = NEW_ARRAY(model->ctx, double, model->variables.count);
    if (model->has_objective) adjoint[model->objective] = 1;
    for (int i = 0; i < model->constraints.count; i++)
        adjoint[model->constraints.items[i].body] += (absolute ? 1 : -1) * weight_of_row(model, i);
    evaluate_gradient(&model->graph, value, adjoint, absolute, gradient);
    release(model->ctx, adjoint);
    return gradient;
}

static int next_sample(int member, int count) {
    const int third = MOST_SAMPLES / 3;
    if (count <= MOST_SAMPLES || member < third || member >= count - third) return member + 1;
    return min_int(member + count / third, count - third);
}

void confirm_lagrangian(Lagrangian *l, const double *x) {
    Scope *scope = l->shop.scope;
    Model *model = scope->model;
    Context *ctx = scope->ctx;
    Ints variables = {0}, formulas = {0};
    declare_weights(l);
    EACH (Statement, s, l->statements) {
        if (s->entity->kind != ENTITY_VARIABLE) continue;
        Syntax *formula = resolved(&l->shop, s, s->derivative, NULL);
        const Family family = *family_for(scope, s->entity);
        for (int k = 0; k < family.count; k = next_sample(k, family.count)) {
            Frame frame = frame_at(scope, s->entity, k);
            PUSH(ctx, formulas, to_expr(scope, evaluate(scope, &frame, formula), NOWHERE));
            PUSH(ctx, variables, family.first + k);
        }
    }
    const double *value = values_at(model, point_near(model, x));
    const double *gradient = gradient_at(model, value, false),
                 *size = gradient_at(model, value, true);
    for (int k = 0; k < variables.count; k++) {
        const int j = variables.items[k];
        if (!isfinite(gradient[j])) continue;
        if (!(fabs(value[formulas.items[k]] - gradient[j]) <= 1e-7 * size[j] + 1e-10))
            fail(ctx, NOWHERE, "the formula for %s could not be confirmed",
                 member_name(model, &model->variable_families, j));
        l->confirmed++;
    }
    if (!l->confirmed)
        fail(ctx, NOWHERE,
             variables.count ? "the derivatives are undefined near the last point"
                             : "there are no variables");
}
