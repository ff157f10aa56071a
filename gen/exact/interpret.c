/* Values forwards and gradients backwards, over the nodes of one expression. */
#include "exact/interpret.h"

#include "algebra/arithmetic.h"

Interpreter *interpreter_for(Graph *g) {
    const int count = g->nodes.count;
    Interpreter *in = NEW(g->ctx, Interpreter);
    *in = (Interpreter){g, new_rationals(g->ctx, count), new_rationals(g->ctx, count),
                        NEW_ARRAY(g->ctx, bool, count)};
    for (Expr e = 0; e < count; e++)
        if (is_constant(g, e))
            in->is_known[e] = rational_of(g->ctx, node_of(g, e)->value, in->value + e);
    return in;
}

static bool evaluate_node(Interpreter *in, Expr e, mpq_srcptr x) {
    const Node *node = node_of(in->g, e);
    if (node->op == OP_CONST) return in->is_known[e];
    if (node->op == OP_VAR) {
        mpq_set(in->value + e, x + node->index);
        return true;
    }
    if (node->op == OP_INPUT || !in->is_known[node->u]) return false;
    if (node->op == OP_IF) {
        const Expr taken = node->arg[mpq_sgn(in->value + node->u) ? 1 : 2];
        mpq_set(in->value + e, in->value + taken);
        return in->is_known[taken];
    }
    return in->is_known[node->v] && apply_to_rationals(in->g->ctx, (Op)node->op, in->value + e,
                                                       in->value + node->u, in->value + node->v);
}

static void evaluate_under(Interpreter *in, const Expr *roots, int count, mpq_srcptr x) {
    in->order.count = 0;
    graph_walk(in->g, roots, count, NULL, NULL, &in->order);
    EACH (Expr, e, in->order) in->is_known[*e] = evaluate_node(in, *e, x);
}

Fraction exact_value(Interpreter *in, Expr root, mpq_srcptr x) {
    evaluate_under(in, &root, 1, x);
    return in->is_known[root] ? in->value + root : NULL;
}

Fraction *kept_values(Interpreter *in, const Ints *roots, mpq_srcptr x) {
    Fraction *values = NEW_ARRAY(in->g->ctx, Fraction, roots->count);
    evaluate_under(in, roots->items, roots->count, x);
    for (int k = 0; k < roots->count; k++)
        if (in->is_known[roots->items[k]])
            values[k] = q_copy(in->g->ctx, in->value + roots->items[k]);
    return values;
}

Fraction kept_value(Interpreter *in, Expr root, mpq_srcptr x) {
    Fraction value = exact_value(in, root, x);
    return value ? q_copy(in->g->ctx, value) : NULL;
}

/* This uses up the node's own adjoint, `weight`. */
static void pass_down(Interpreter *in, Expr e, mpq_ptr gradient) {
    const Node *node = node_of(in->g, e);
    mpq_ptr weight = in->adjoint + e, to_u = in->adjoint + node->u, to_v = in->adjoint + node->v;
    Fraction u = in->value + node->u, v = in->value + node->v;
    switch (node->op) {
    case OP_VAR: mpq_add(gradient + node->index, gradient + node->index, weight); break;
    case OP_NAMED: mpq_add(to_u, to_u, weight); break;
    case OP_NEG: mpq_sub(to_u, to_u, weight); break;
    case OP_ADD:
    case OP_SUB:
        mpq_add(to_u, to_u, weight);
        (node->op == OP_ADD ? mpq_add : mpq_sub)(to_v, to_v, weight);
        break;
    case OP_MUL:
        if (has_variables(in->g, node->u)) add_product(to_u, weight, v);
        if (has_variables(in->g, node->v)) add_product(to_v, weight, u);
        break;
    case OP_DIV: /* (u / v)' = u' / v - (u / v) v' / v */
        mpq_div(weight, weight, v);
        mpq_add(to_u, to_u, weight);
        mpq_neg(weight, weight);
        add_product(to_v, weight, in->value + e);
        break;
    default:
        assert(node->op == OP_POW && node->v == TWO);
        mpq_add(weight, weight, weight);
        add_product(to_u, weight, u);
    }
}

Fraction add_exact_gradient(Interpreter *in, Expr root, mpq_srcptr x, Fraction weight,
                            mpq_ptr gradient) {
    Fraction value = exact_value(in, root, x);
    if (!value) return NULL;
    EACH (Expr, e, in->order) mpq_set_ui(in->adjoint + *e, 0, 1);
    mpq_set(in->adjoint + root, weight);
    for (int k = in->order.count - 1; k >= 0; k--) {
        const Expr e = in->order.items[k];
        if (has_variables(in->g, e) && mpq_sgn(in->adjoint + e)) pass_down(in, e, gradient);
    }
    return value;
}
