/* A mean or a covariance is an expression, or the bare name of a parameter that has the subscripts for it. */
#include "model/chance/normals.h"

#include "algebra/arithmetic.h"
#include "model/entity.h"
#include "model/expression.h"

#include <math.h>
#include <string.h>

/* How many subscripts an argument has left open. */
static int open_subscripts(const Syntax *argument) {
    return argument->kind == SYN_NAME && argument->entity && !argument->items.count
               ? argument->entity->arity
               : 0;
}

void resolve_distribution(Resolver *r, Syntax *call) {
    Context *ctx = r->scope->ctx;
    const int arity = r->owner->arity;
    if (call->kind != SYN_CALL || strcmp(call->text, "normal") != 0 || call->items.count != 2)
        fail(ctx, call->place,
             "the distribution is written normal(MEAN, COVARIANCE); no other is supported");
    if (2 * arity > MOST_INDICES)
        fail(ctx, r->owner->declaration->a->place,
             "a random variable may have at most %d subscripts", MOST_INDICES / 2);
    for (int k = 0; k < 2; k++) {
        Syntax *argument = call->items.items[k];
        const Entity *named = argument->kind == SYN_NAME && !argument->items.count
                                  ? find_entity(r->scope, argument->text)
                                  : NULL;
        if (named && named->arity && named->kind == ENTITY_PARAMETER) resolve_target(r, argument);
        else resolve(r, argument);
        const int open = open_subscripts(argument);
        if (open && open != arity && !(k && open == 2 * arity))
            fail_at_entity(r->scope, argument->place, argument->entity,
                           format(ctx, "'%s' has %d subscripts, but the %s of '%s' has %d",
                                  argument->text, open, k ? "covariance" : "mean", r->owner->name,
                                  (1 + k) * arity));
    }
}

static Expr argument_for(Scope *scope, const Entity *entity, int k, const Atom *tuple) {
    Syntax *argument = entity->declaration->b->items.items[k];
    Frame frame = frame_for(entity, tuple);
    const Value value = open_subscripts(argument)
                            ? member_value(scope, argument->entity, tuple, argument->place)
                            : evaluate(scope, &frame, argument);
    const Expr e = to_expr(scope, value, argument->place);
    if (node_of(&scope->model->graph, e)->depends & ON_RANDOMS)
        fail(scope->ctx, argument->place,
             "a mean or a covariance cannot be random; write 'var NAME = ...' for a sum of random "
             "variables");
    if (value.kind == VALUE_NUMBER && !isfinite(value.number))
        fail(scope->ctx, argument->place, "this is not finite for %s",
             tuple_name(scope, entity, tuple));
    return e;
}

Value normal_value(Scope *scope, Entity *entity, const Atom *tuple) {
    Graph *g = &scope->model->graph;
    if (is_exact_mode(scope->ctx))
        fail(scope->ctx, entity->declaration->name_place, "--exact cannot take random variables");
    const Expr mean = argument_for(scope, entity, 0, tuple);
    Normal normal = {entity};
    memcpy(normal.tuple, tuple, (size_t)entity->arity * sizeof *tuple);
    const int number = scope->normals.count;
    PUSH(scope->ctx, scope->normals, normal);
    const Expr variance = covariance_of(scope, number, number);
    if (known_value(g, variance, NAN) < 0)
        fail(scope->ctx, entity->declaration->b->items.items[1]->place,
             "the variance of %s is negative", tuple_name(scope, entity, tuple));
    return expr_value(scope, graph_intern(g, OP_RANDOM, mean, ex_number(g, number), ZERO));
}

static Expr matrix_entry(Scope *scope, const Normal *row, const Normal *column) {
    const size_t bytes = (size_t)row->entity->arity * sizeof(Atom);
    Atom both[MOST_INDICES];
    memcpy(both, row->tuple, bytes);
    memcpy(both + row->entity->arity, column->tuple, bytes);
    return argument_for(scope, row->entity, 1, both);
}

Expr covariance_of(Scope *scope, int first, int second) {
    Graph *g = &scope->model->graph;
    const Normal a = scope->normals.items[first], b = scope->normals.items[second];
    const Syntax *matrix = a.entity->declaration->b->items.items[1];
    if (a.entity != b.entity) return ZERO;
    if (open_subscripts(matrix) <= a.entity->arity)
        return first == second ? argument_for(scope, a.entity, 1, a.tuple) : ZERO;
    const Expr entry = matrix_entry(scope, &a, &b), mirrored = matrix_entry(scope, &b, &a);
    if (entry == mirrored) return entry;
    const Value unit = number_value(0),
                gap = operate(scope, OP_ABS, expr_value(scope, ex_sub(g, entry, mirrored)), unit,
                              matrix->place);
    const Value limit = expr_value(scope, ex_scale(g, 1e-9, ex_unary(g, OP_ABS, entry)));
    const Value is_symmetric = operate(scope, OP_LE, gap, limit, matrix->place);
    const char *subject =
        format(scope->ctx, "the covariance of %s and %s (which is the same both ways)",
               tuple_name(scope, a.entity, a.tuple), tuple_name(scope, a.entity, b.tuple));
    if (is_symmetric.kind == VALUE_NUMBER && is_symmetric.number == 0)
        fail(scope->ctx, matrix->place, "'%s' has two values for %s", matrix->text, subject);
    if (first < second) require_condition(scope, is_symmetric, matrix->place, subject);
    return entry;
}

/* Cholesky's elimination on the members that are used, with the diagonal raised by rounding. */
static bool is_indefinite(Scope *scope, const Ints *members) {
    const Graph *g = &scope->model->graph;
    const int n = members->count;
    double *l = NEW_ARRAY(scope->ctx, double, (size_t)n *(size_t)n);
    bool fails = false;
    for (int i = 0; i < n && !fails; i++)
        for (int j = 0; j <= i; j++) {
            const Expr entry = covariance_of(scope, members->items[i], members->items[j]);
            double left = known_value(g, entry, NAN); /* a NaN never fails */
            if (j == i) left += 1e-9 * left + 1e-300;
            for (int k = 0; k < j; k++) left -= l[i * n + k] * l[j * n + k];
            l[i * n + j] = j < i ? left / l[j * n + j] : sqrt(left);
            fails = j == i && left < 0;
        }
    release(scope->ctx, l);
    return fails;
}

void require_covariances(Scope *scope) {
    enum { LARGEST_TESTED = 500 };
    EACH (Entity *, each, scope->entities) {
        if ((*each)->kind != ENTITY_RANDOM) continue;
        const Syntax *matrix = (*each)->declaration->b->items.items[1];
        Ints members = {0};
        for (int k = 0; k < scope->normals.count && members.count < LARGEST_TESTED; k++)
            if (scope->normals.items[k].entity == *each) PUSH(scope->ctx, members, k);
        if (open_subscripts(matrix) > (*each)->arity && is_indefinite(scope, &members))
            fail(scope->ctx, matrix->place,
                 "'%s' is no covariance matrix, since it is not positive semidefinite",
                 matrix->text);
    }
}

static void refuse_random(const Model *model, Expr e, const Family *statement) {
    if (node_of(&model->graph, e)->depends & ON_RANDOMS)
        fail_with_note(
            model->ctx, statement->place,
            format(model->ctx, "'%s' uses a random variable outside prob(...)", statement->name),
            NOWHERE, "a chance constraint is written 'prob {i in I} (d[i] <= x[i]) >= 0.9'");
}

void refuse_loose_randoms(const Model *model) {
    refuse_random(model, model->objective, &model->objective_family);
    for (int j = 0; j < model->variables.count; j++) {
        const Variable *v = &model->variables.items[j];
        const Expr parts[] = {v->lower, v->upper, v->start};
        for (int k = 0; k < COUNT_OF(parts); k++)
            refuse_random(model, parts[k], family_of(&model->variable_families, j));
    }
    for (int i = 0; i < model->constraints.count; i++) {
        const Constraint *c = &model->constraints.items[i];
        const Expr parts[] = {c->body, c->lower, c->upper};
        for (int k = 0; k < COUNT_OF(parts); k++)
            refuse_random(model, parts[k], family_of(&model->constraint_families, i));
    }
    EACH (Pair, pair, model->pairs)
        refuse_random(model, pair->partner,
                      family_of(&model->constraint_families, pair->constraint));
    EACH (Check, check, model->checks)
        refuse_random(model, check->condition, &(Family){"check", check->place});
}
