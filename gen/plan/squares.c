/* Sums and factors without variables are opened until only terms are left. */
#include "plan/squares.h"

#include "model/rebuild.h"

#include <math.h>

enum { MOST_TERMS = 20000000 }; /* shared sums could otherwise be opened for ever */

/* `factor` times `weight`, which inputs may change, times `node`. */
typedef struct {
    Expr node, weight;
    double factor;
} Term;
typedef LIST(Term) Terms;

static Term times(Graph *g, Term term, Expr rest, Expr factor) {
    if (is_constant(g, factor))
        return (Term){rest, term.weight, term.factor * node_of(g, factor)->value};
    return (Term){rest, ex_mul(g, term.weight, factor), term.factor};
}

/* Either opens the term or finds it a square, whose base goes to `squares`. */
static bool take_term(Graph *g, Term term, Terms *waiting, Terms *squares) {
    const Node node = *node_of(g, term.node);
    const bool is_product = node.op == OP_MUL, is_sum = node.op == OP_ADD || node.op == OP_SUB;
    const double power = node.op == OP_POW ? known_value(g, node.v, 0) : 0;
    if (!has_variables(g, term.node)) return true;
    if (power >= 2 && fmod(power, 2) == 0) {
        term.node = ex_pow(g, node.u, ex_number(g, power / 2));
        PUSH(g->ctx, *squares, term);
        return term.factor > 0;
    }
    if (is_sum) PUSH(g->ctx, *waiting, times(g, term, node.v, node.op == OP_SUB ? MINUS_ONE : ONE));
    if (is_sum || node.op == OP_NAMED || node.op == OP_NEG)
        term = times(g, term, node.u, node.op == OP_NEG ? MINUS_ONE : ONE);
    else if (is_product && !has_variables(g, node.u)) term = times(g, term, node.v, node.u);
    else if ((is_product || node.op == OP_DIV) && !has_variables(g, node.v))
        term = times(g, term, node.u, is_product ? node.v : ex_div(g, ONE, node.v));
    else return false;
    PUSH(g->ctx, *waiting, term);
    return true;
}

static Terms find_squares(Model *model) {
    Terms waiting = {0}, squares = {0};
    PUSH(model->ctx, waiting, (Term){model->objective, ONE, sense_of(model)});
    for (int taken = 0; waiting.count; taken++)
        if (taken > MOST_TERMS ||
            !take_term(&model->graph, waiting.items[--waiting.count], &waiting, &squares))
            return (Terms){0};
    return squares;
}

int count_squares(const Model *model) {
    Model *copy = rebuild_model(model, NULL, NULL, NULL);
    const int count = find_squares(copy).count;
    graph_free(&copy->graph);
    return count;
}

/* A weight that an input makes negative only spoils the method's matrix: its gradient is the true one. */
Model *with_residual_rows(const Model *model) {
    Model *copy = rebuild_model(model, NULL, NULL, NULL);
    Graph *g = &copy->graph;
    const Terms squares = find_squares(copy);
    EACH (Term, square, squares) {
        const Expr root = ex_scale(g, sqrt(square->factor),
                                   ex_unary(g, OP_SQRT, ex_unary(g, OP_ABS, square->weight)));
        const Constraint row = {ex_mul(g, root, square->node), ex_number(g, -HUGE_VAL),
                                ex_number(g, HUGE_VAL)};
        PUSH(g->ctx, copy->constraints, row);
    }
    add_family(g->ctx, &copy->constraint_families, "residual", model->objective_family.place,
               copy->constraints.count);
    return copy;
}
