/* In a sum that has a limit, each term is at most the limit less the least that the others can be.
 * That is applied with numbers alone until it gains little, and then with the inputs as well. */
#include "model/logic/reach.h"

#include "algebra/evaluate.h"
#include "runtime/problem.h"

#include <math.h>

enum {
    MOST_FORMULAS = 4, /* in one bound, since a solver computes each of them */
    MOST_SWEEPS = 30   /* over the inequalities, for bounds that creep */
};

/* x or -x is at most `number`, and at most `formula` unless that is NO_EXPR. */
typedef struct {
    double number;
    Expr formula;
    int formulas;
} Ceiling;

struct Reach {
    Model *model;
    Graph *g;
    Ceiling *ceilings; /* of x[j] at 2 j, of -x[j] at 2 j + 1 */
};

/* number + formula. An infinite number means that there is no end. */
typedef struct {
    double number;
    Expr formula;
} Amount;
static const Amount endless = {HUGE_VAL, ZERO};

static Amount amount_of(const Graph *g, Expr e) {
    if (!is_constant(g, e)) return (Amount){0, e};
    return node_of(g, e)->value < OG_NO_BOUND ? (Amount){node_of(g, e)->value, ZERO} : endless;
}

static Expr expr_of(Graph *g, Amount a) { return ex_add(g, a.formula, ex_number(g, a.number)); }

static Amount plus(Graph *g, Amount a, Amount b) {
    if (a.number == HUGE_VAL || b.number == HUGE_VAL) return endless;
    return (Amount){a.number + b.number, ex_add(g, a.formula, b.formula)};
}

static Amount times(Graph *g, double positive, Amount a) {
    return (Amount){positive * a.number, ex_scale(g, positive, a.formula)};
}

static Ceiling *ceiling_of(const Reach *r, int variable, double sign) {
    return &r->ceilings[2 * variable + (sign < 0)];
}

static Amount height(const Reach *r, const Ceiling *c, bool uses_inputs) {
    if (!uses_inputs || c->formula == NO_EXPR) return (Amount){c->number, ZERO};
    if (c->number == HUGE_VAL) return (Amount){0, c->formula};
    return (Amount){0, ex_binary(r->g, OP_MIN, c->formula, ex_number(r->g, c->number))};
}

/* A factor's default only says which of two bounds is worth having. */
static double usual_sign(const Reach *r, Expr factor) {
    const double value = is_constant(r->g, factor)
                             ? node_of(r->g, factor)->value
                             : evaluate_one(r->g, factor, r->model->inputs.items);
    return value < 0 ? -1 : 1;
}

/* factor * ceiling where the factor is positive, and `otherwise` elsewhere. */
static Expr where_positive(const Reach *r, Expr factor, const Ceiling *c, Expr otherwise) {
    Graph *g = r->g;
    const Amount most = height(r, c, true);
    const Expr product =
        most.number == HUGE_VAL ? ex_number(g, HUGE_VAL) : ex_mul(g, factor, expr_of(g, most));
    return ex_if(g, ex_binary(g, OP_LT, ZERO, factor), product, otherwise);
}

/* The most that sign * the term can be. */
static Amount most_of_term(const Reach *r, VariableTerm term, double sign, bool uses_inputs) {
    Graph *g = r->g;
    const int j = term.variable;
    if (is_constant(g, term.factor)) {
        const double factor = sign * node_of(g, term.factor)->value;
        return times(g, fabs(factor), height(r, ceiling_of(r, j, factor), uses_inputs));
    }
    if (!uses_inputs) return endless;
    const Expr factor = ex_scale(g, sign, term.factor);
    if (height(r, ceiling_of(r, j, usual_sign(r, factor)), true).number == HUGE_VAL) return endless;
    const Expr if_negative = where_positive(r, ex_neg(g, factor), ceiling_of(r, j, -1), ZERO);
    return amount_of(g, where_positive(r, factor, ceiling_of(r, j, 1), if_negative));
}

static Amount most_of_sum(const Reach *r, const Halfspace *h, double sign, bool uses_inputs) {
    Amount sum = {0, ZERO};
    EACH (VariableTerm, term, h->terms)
        sum = plus(r->g, sum, most_of_term(r, *term, sign, uses_inputs));
    return sum.number < OG_NO_BOUND ? sum : endless;
}

double most_for_any_inputs(const Reach *reach, const Halfspace *h, double sign) {
    return most_of_sum(reach, h, sign, false).number;
}

Expr most_for_the_inputs(const Reach *reach, const Halfspace *h) {
    const Amount most = most_of_sum(reach, h, 1, true);
    return most.number == HUGE_VAL ? NO_EXPR : expr_of(reach->g, most);
}

MissingBound loosest_bound(const Reach *reach, const Halfspace *h) {
    MissingBound loosest = {h->terms.items[0].variable, true};
    double furthest = -HUGE_VAL;
    EACH (VariableTerm, term, h->terms) {
        const Expr most = expr_of(reach->g, most_of_term(reach, *term, 1, true));
        const double value = evaluate_one(reach->g, most, reach->model->inputs.items);
        if (value <= furthest) continue;
        furthest = isnan(value) ? HUGE_VAL : value;
        loosest = (MissingBound){term->variable, usual_sign(reach, term->factor) > 0};
    }
    return loosest;
}

typedef enum { NO_GAIN, LOWER_THAN_BEFORE, FIRST_BOUND } Gain;

static Gain offer(Reach *r, int variable, double sign, Amount most) {
    Ceiling *c = ceiling_of(r, variable, sign);
    const bool is_integer = r->model->variables.items[variable].is_integer;
    const bool is_first = c->number == HUGE_VAL && c->formula == NO_EXPR;
    if (!(fabs(most.number) < OG_NO_BOUND)) return NO_GAIN;
    if (most.formula == ZERO) {
        const double before = c->number;
        c->number = fmin(is_integer ? floor(most.number + 1e-6) : most.number, before);
        if (before == HUGE_VAL) return FIRST_BOUND;
        return before - c->number > 1e-3 * fabs(before) + 1e-6 ? LOWER_THAN_BEFORE : NO_GAIN;
    }
    if (c->formulas == MOST_FORMULAS) return NO_GAIN;
    const Expr e = is_integer ? whole_part(r->g, expr_of(r->g, most)) : expr_of(r->g, most);
    c->formula = c->formulas++ ? ex_binary(r->g, OP_MIN, c->formula, e) : e;
    return is_first ? FIRST_BOUND : NO_GAIN;
}

/* `binary, <= limit` has the bound min(1, limit), whose number is worth having by itself. */
static void take_declared(Reach *r, int variable, double sign, Expr bound) {
    Graph *g = r->g;
    *ceiling_of(r, variable, sign) = (Ceiling){HUGE_VAL, NO_EXPR, 0};
    const Node node = *node_of(g, bound);
    const bool has_parts = node.op == (sign > 0 ? OP_MIN : OP_MAX);
    for (int k = 0; k <= has_parts; k++)
        offer(r, variable, sign, amount_of(g, ex_scale(g, sign, has_parts ? node.arg[k] : bound)));
}

/* The inequalities that wait to be looked at again, in a ring. */
typedef struct {
    Reach *reach;
    const Halfspaces *given;
    Ints *users; /* of each variable */
    int *ring, first, count;
    bool *is_waiting;
    double effort_left; /* in terms; first bounds are followed up regardless */
    Amount *after;      /* scratch */
} Agenda;

static void enqueue(Agenda *a, int i) {
    if (a->is_waiting[i]) return;
    a->is_waiting[i] = true;
    a->ring[(a->first + a->count++) % a->given->count] = i;
}

/* term <= room, as a bound on its variable. */
static Gain offer_room(Reach *r, VariableTerm term, Amount room, bool uses_inputs) {
    Graph *g = r->g;
    if (room.number == HUGE_VAL) return NO_GAIN;
    if (is_constant(g, term.factor)) {
        const double factor = node_of(g, term.factor)->value;
        return offer(r, term.variable, factor, times(g, 1 / fabs(factor), room));
    }
    if (!uses_inputs) return NO_GAIN;
    const double sign = usual_sign(r, term.factor);
    const Expr size = ex_scale(g, sign, term.factor);
    const Expr most = ex_if(g, ex_binary(g, OP_LT, ZERO, size), ex_div(g, expr_of(g, room), size),
                            ex_number(g, HUGE_VAL));
    return offer(r, term.variable, sign, amount_of(g, most));
}

/* The other terms are summed from both ends: taking one from the total would lose digits. */
static void tighten_by(Agenda *a, const Halfspace *h, bool uses_inputs) {
    Reach *r = a->reach;
    if (!uses_inputs && !is_constant(r->g, h->limit)) return;
    const int count = h->terms.count;
    a->effort_left -= count;
    a->after[count] = (Amount){0, ZERO};
    for (int k = count - 1; k > 0; k--)
        a->after[k] =
            plus(r->g, a->after[k + 1], most_of_term(r, h->terms.items[k], -1, uses_inputs));
    Amount before = amount_of(r->g, h->limit);
    for (int k = 0; k < count && before.number < HUGE_VAL; k++) {
        const VariableTerm term = h->terms.items[k];
        const Gain gain = offer_room(r, term, plus(r->g, before, a->after[k + 1]), uses_inputs);
        if (gain == FIRST_BOUND || (gain == LOWER_THAN_BEFORE && a->effort_left > 0))
            EACH (int, user, a->users[term.variable])
                if (&a->given->items[*user] != h) enqueue(a, *user);
        before = plus(r->g, before, most_of_term(r, term, -1, uses_inputs));
    }
}

/* Inequalities on one variable go first, so that the others find their bounds. */
static void propagate(Agenda *a, bool uses_inputs) {
    for (int i = 0; i < a->given->count; i++)
        if (a->given->items[i].terms.count == 1) enqueue(a, i);
    for (int i = 0; i < a->given->count; i++) enqueue(a, i);
    while (a->count) {
        const int i = a->ring[a->first];
        a->first = (a->first + 1) % a->given->count;
        a->count--;
        a->is_waiting[i] = false;
        tighten_by(a, &a->given->items[i], uses_inputs);
    }
}

static void take_implied(Reach *r, const Halfspaces *given) {
    Context *ctx = r->model->ctx;
    const int n = r->model->variables.count;
    Agenda a = {r,
                given,
                NEW_ARRAY(ctx, Ints, n),
                NEW_ARRAY(ctx, int, given->count),
                .is_waiting = NEW_ARRAY(ctx, bool, given->count),
                .after = NEW_ARRAY(ctx, Amount, n + 1)};
    for (int i = 0; i < given->count; i++)
        EACH (VariableTerm, term, given->items[i].terms) {
            PUSH(ctx, a.users[term->variable], i);
            a.effort_left += MOST_SWEEPS;
        }
    propagate(&a, false);
    a.effort_left = 0;
    if (r->model->inputs.count) propagate(&a, true);
    for (int j = 0; j < n; j++) release(ctx, a.users[j].items);
    RELEASE_ALL(ctx, a.users, a.ring, a.is_waiting, a.after);
}

Reach *find_reach(Model *model, const Halfspaces *given) {
    Reach *r = NEW(model->ctx, Reach);
    *r = (Reach){model, &model->graph,
                 NEW_ARRAY(model->ctx, Ceiling, 2 * (size_t)model->variables.count)};
    for (int j = 0; j < model->variables.count; j++) {
        take_declared(r, j, 1, model->variables.items[j].upper);
        take_declared(r, j, -1, model->variables.items[j].lower);
    }
    take_implied(r, given);
    return r;
}
