/* The filter gets only the rows that the proof uses, so its work does not grow with the model's. */
#include "report/conflict.h"

#include "algebra/evaluate.h"
#include "algebra/linear.h"
#include "model/rebuild.h"
#include "templates/linear/simplex/conflict.h"

static const double effort = 2e8; /* a few tenths of a second */

typedef struct {
    Ints rows, variables; /* their numbers in the model */
    Ints start, column;
    Reals entry, constant;
} Subsystem;

static Ints linear_rows_in_conflict(const Outcome *o) {
    const Model *model = o->model;
    bool *is_used = NEW_ARRAY(model->ctx, bool, model->constraints.count);
    EACH (int, i, o->conflict)
        if (*i >= 0) is_used[*i] = true;
    Ints rows = {0};
    for (int i = 0; i < model->constraints.count; i++)
        if (is_used[i] && node_of(&model->graph, model->constraints.items[i].body)->degree <= 1)
            PUSH(model->ctx, rows, i);
    release(model->ctx, is_used);
    return rows;
}

/* `place` has each variable's column, or -1. */
static void add_row(Subsystem *s, Model *copy, const LinearForm *form, int *place) {
    Context *ctx = copy->ctx;
    PUSH(ctx, s->constant, 0);
    EACH (LinearTerm, term, *form) {
        const int j = term->variable;
        const double value =
            term->factor *
            (term->atom == ONE ? 1 : evaluate_one(&copy->graph, term->atom, copy->inputs.items));
        if (j == NO_VARIABLE) {
            LAST(s->constant) += value;
        } else if (term > form->items && term[-1].variable == j && s->entry.count) {
            LAST(s->entry) += value;
        } else {
            if (place[j] < 0) place[j] = s->variables.count;
            if (place[j] == s->variables.count) PUSH(ctx, s->variables, j);
            PUSH(ctx, s->column, place[j]);
            PUSH(ctx, s->entry, value);
        }
    }
    PUSH(ctx, s->start, s->entry.count);
}

/* A copy is multiplied out, so that the model's graph keeps its size and its values. */
static bool expands_rows(Subsystem *s, const Model *model) {
    Context *ctx = model->ctx;
    Model *copy = rebuild_model(model, NULL, NULL, NULL);
    Ints bodies = {0};
    EACH (int, i, s->rows) PUSH(ctx, bodies, copy->constraints.items[*i].body);
    Expander expander = expander_for(&copy->graph, &bodies);
    int *place = filled_ints(ctx, model->variables.count, -1);
    LinearForm form = {0};
    PUSH(ctx, s->start, 0);
    for (int k = 0; k < bodies.count && !expander.is_too_large; k++) {
        expand(&expander, bodies.items[k], 1, ONE, &form);
        add_row(s, copy, &form, place);
    }
    expander_free(&expander);
    graph_free(&copy->graph);
    release(ctx, place);
    return !expander.is_too_large && og_all_finite(s->entry.items, s->entry.count) &&
           og_all_finite(s->constant.items, s->constant.count);
}

static double bound_of(const Outcome *o, Expr e) {
    return fabs(o->value[e]) < OG_NO_BOUND ? o->value[e] : copysign(HUGE_VAL, o->value[e]);
}

/* False if some bounds leave no room, which is a conflict by itself. */
static bool describe_region(const Outcome *o, const Subsystem *s, og_region *region) {
    const Model *model = o->model;
    const int n = s->variables.count, m = s->rows.count;
    double *lower = NEW_ARRAY(model->ctx, double, 2 * (size_t)(n + m)), *upper = lower + n + m;
    for (int k = 0; k < n; k++) {
        const Variable *v = &model->variables.items[s->variables.items[k]];
        lower[k] = bound_of(o, v->lower);
        upper[k] = bound_of(o, v->upper);
    }
    for (int k = 0; k < m; k++) {
        const Constraint *c = &model->constraints.items[s->rows.items[k]];
        lower[n + k] = bound_of(o, c->lower) - ITEM(s->constant, k);
        upper[n + k] = bound_of(o, c->upper) - ITEM(s->constant, k);
    }
    *region = (og_region){n, m, s->start.items, s->column.items, s->entry.items, lower, upper};
    for (int k = 0; k < n + m; k++)
        if (!(upper[k] - lower[k] >= 0)) return false;
    return true;
}

/* Whether the multipliers pass the check. If not, the outcome keeps the proof that it had. */
static bool replaces_proof(Outcome *o, const Subsystem *s, const double *farkas) {
    const int m = o->model->constraints.count;
    Outcome trial = *o;
    trial.conflict = (Ints){0};
    trial.answer.duals = NEW_ARRAY(o->model->ctx, double, m);
    for (int k = 0; k < s->rows.count; k++) trial.answer.duals[s->rows.items[k]] = farkas[k];
    if (!has_farkas_multipliers(&trial)) return false;
    o->conflict = trial.conflict;
    o->farkas = o->answer.duals;
    og_copy(o->farkas, trial.farkas, m);
    return true;
}

void shrink_conflict(Outcome *o) {
    Context *ctx = o->model->ctx;
    Subsystem s = {linear_rows_in_conflict(o)};
    og_region region;
    if (!s.rows.count || !expands_rows(&s, o->model) || !describe_region(o, &s, &region)) return;
    og_pool need = {0};
    og_conflict_measure(&region, &need);
    const og_pool pool = pool_for(ctx, need);
    double *farkas = NEW_ARRAY(ctx, double, region.m);
    const og_conflict found = og_find_conflict(&region, effort, pool, farkas);
    release_pool(ctx, pool);
    if (found != OG_NO_CONFLICT_FOUND && replaces_proof(o, &s, farkas))
        o->is_irreducible = found == OG_IRREDUCIBLE_CONFLICT;
}

/* What the weighted constraints leave of each variable, its bound must cancel. */
void weigh_bounds(Outcome *o) {
    const Model *model = o->model;
    const int n = model->variables.count;
    double *weight = o->answer.reduced_costs, *terms = NEW_ARRAY(model->ctx, double, n);
    lagrangian_slope(o, o->value, 0, false, weight);
    lagrangian_slope(o, o->value, 0, true, terms);
    for (int j = 0; j < n; j++) {
        const Variable *v = &model->variables.items[j];
        if (!(fabs(weight[j]) > 1e-9 * terms[j]) ||
            isinf(bound_of(o, weight[j] > 0 ? v->lower : v->upper)))
            weight[j] = 0;
    }
    release(model->ctx, terms);
}

bool trace_conflict(Outcome *o, SourceOfRow *origin_of) {
    Context *ctx = o->model->ctx;
    bool *is_listed = NEW_ARRAY(ctx, bool, o->solver->smooth->constraints.count);
    bool has_changed = false;
    int kept = 0;
    EACH (int, member, o->conflict) {
        const int i = *member < 0 ? *member : origin_of(o->solver, *member);
        has_changed |= i != *member;
        if (i < 0 || !is_listed[i]) o->conflict.items[kept++] = i;
        if (i >= 0) is_listed[i] = true;
    }
    o->conflict.count = kept;
    release(ctx, is_listed);
    return has_changed;
}
