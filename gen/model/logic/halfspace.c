/* Integer variables with factors that share a unit move a sum in steps of that unit. */
#include "model/logic/halfspace.h"

#include <math.h>

Halfspace halfspace_of(const Model *model, Expander *expander, Expr body, Expr bound, double sign) {
    Graph *g = expander->g;
    LinearForm form = {0};
    expand(expander, body, sign, ONE, &form);
    Halfspace h = {.limit = ex_scale(g, sign, bound)};
    for (int first = 0, end = 0; first < form.count; first = end) {
        const int j = form.items[first].variable;
        while (end < form.count && form.items[end].variable == j) end++;
        const Expr factor = sum_of_terms(g, form.items + first, end - first);
        const Variable *v = j == NO_VARIABLE ? NULL : &model->variables.items[j];
        if (v && v->lower != v->upper) PUSH(g->ctx, h.terms, (VariableTerm){j, factor});
        else h.limit = ex_sub(g, h.limit, v ? ex_mul(g, factor, v->lower) : factor);
    }
    release(g->ctx, form.items);
    return h;
}

Expr left_side_of(Graph *g, const Halfspace *h) {
    Expr sum = ZERO;
    EACH (VariableTerm, term, h->terms)
        sum = ex_add(g, sum, ex_mul(g, term->factor, ex_variable(g, term->variable)));
    return sum;
}

/* Euclid's algorithm, in which a remainder up to `noise` is none. */
static double common_measure(double a, double b, double noise) {
    while (b > noise) {
        const double rest = fabs(remainder(a, b));
        a = b;
        b = rest;
    }
    return a;
}

/* The largest number of which all factors are whole multiples, or 0. */
static double unit_of(const Graph *g, const Halfspace *h) {
    const double most_steps = 1e6; /* beyond which any numbers would seem to have a unit */
    double largest = 0, unit = 0;
    bool are_whole = true;
    EACH (VariableTerm, term, h->terms) {
        const double size = fabs(node_of(g, term->factor)->value);
        largest = fmax(size, largest);
        are_whole &= size == rint(size);
    }
    EACH (VariableTerm, term, h->terms)
        unit = common_measure(fabs(node_of(g, term->factor)->value), unit,
                              are_whole ? 0 : 0.1 * largest / most_steps);
    if (are_whole) return unit;
    if (!(largest <= most_steps * unit)) return 0;
    unit = largest / rint(largest / unit);
    EACH (VariableTerm, term, h->terms) {
        const double steps = node_of(g, term->factor)->value / unit;
        if (!(fabs(steps - rint(steps)) <= 1e-14 * fabs(steps))) return 0;
    }
    return unit;
}

/* Whole numbers are exact, but a large quotient of decimals has a large error. */
static Expr tolerance_for(Graph *g, Expr limit) {
    const double size = is_constant(g, limit) ? fabs(node_of(g, limit)->value) : 0;
    return ex_number(g, WHOLE_TOLERANCE + fmin(1e-15 * size, 0.25));
}

Expr whole_part(Graph *g, Expr limit) {
    return ex_unary(g, OP_FLOOR, ex_add(g, limit, tolerance_for(g, limit)));
}

bool round_to_steps(Model *model, Halfspace *h, bool is_strict) {
    Graph *g = &model->graph;
    EACH (VariableTerm, term, h->terms)
        if (!model->variables.items[term->variable].is_integer || !is_constant(g, term->factor) ||
            !isfinite(node_of(g, term->factor)->value))
            return false;
    const double unit = unit_of(g, h);
    if (unit == 0) return false;
    EACH (VariableTerm, term, h->terms)
        term->factor = ex_number(g, rint(node_of(g, term->factor)->value / unit));
    const Expr limit = ex_div(g, h->limit, ex_number(g, unit));
    /* n < r means that not -n <= -r */
    h->limit =
        is_strict ? ex_sub(g, MINUS_ONE, whole_part(g, ex_neg(g, limit))) : whole_part(g, limit);
    return true;
}
