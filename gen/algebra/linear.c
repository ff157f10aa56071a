/* A walk from the root carries each node's multiplier down to the leaves. */
#include "algebra/linear.h"

#include <stdlib.h>

enum { LONGEST_CONSTANT = 64, SPARE_TERMS = 10000000 };

/* A number in front of an atom belongs to the factor. */
static LinearTerm with_atom(const Graph *g, LinearTerm term, Expr atom) {
    const Node *node = node_of(g, atom);
    if (node->op == OP_CONST) return (LinearTerm){term.variable, ONE, term.factor * node->value};
    if (node->op == OP_NEG) return (LinearTerm){term.variable, node->u, -term.factor};
    if (node->op == OP_MUL && is_constant(g, node->u))
        return (LinearTerm){term.variable, node->v, term.factor * node_of(g, node->u)->value};
    return (LinearTerm){term.variable, atom, term.factor};
}

LinearTerm term_times(Graph *g, LinearTerm term, Expr e) {
    if (is_constant(g, e))
        return (LinearTerm){term.variable, term.atom, term.factor * node_of(g, e)->value};
    return with_atom(g, term, ex_mul(g, term.atom, e));
}

Expr sum_of_terms(Graph *g, const LinearTerm *terms, int count) {
    Expr sum = ZERO;
    for (int k = 0; k < count; k++)
        sum = ex_add(g, sum, ex_scale(g, terms[k].factor, terms[k].atom));
    return sum;
}

static int compare_terms(const void *first, const void *second) {
    const LinearTerm *a = first, *b = second;
    if (a->variable != b->variable) return a->variable < b->variable ? -1 : 1;
    if (a->atom != b->atom) return a->atom < b->atom ? -1 : 1;
    return (a->factor > b->factor) - (a->factor < b->factor);
}

static void merge_terms(LinearForm *form) {
    LinearTerm *term = form->items;
    int count = 0, sorted = 1;
    while (sorted < form->count && compare_terms(&term[sorted - 1], &term[sorted]) <= 0) sorted++;
    if (sorted < form->count) qsort(term, (size_t)form->count, sizeof *term, compare_terms);
    for (int k = 0; k < form->count; k++) {
        if (count && term[count - 1].variable == term[k].variable &&
            term[count - 1].atom == term[k].atom)
            term[count - 1].factor += term[k].factor;
        else term[count++] = term[k];
        count -= term[count - 1].factor == 0;
    }
    form->count = count;
}

/* Under an atom, each variable's terms become one first, or products of sums would multiply out. */
static void add_known_form(Expander *x, LinearTerm weight, int memo, LinearForm *out) {
    Graph *g = x->g;
    for (int k = x->starts.items[memo - 1], end; k < x->starts.items[memo]; k = end) {
        const LinearTerm *term = &x->terms.items[k];
        for (end = k + 1; weight.atom != ONE && end < x->starts.items[memo] &&
                          x->terms.items[end].variable == term->variable;)
            end++;
        LinearTerm product = {term->variable, weight.atom, weight.factor};
        if (end == k + 1) product.factor *= term->factor;
        product =
            term_times(g, product, end == k + 1 ? term->atom : sum_of_terms(g, term, end - k));
        PUSH(g->ctx, *out, product);
    }
}

/* Whether a node is a sum or a multiple, as opposed to a leaf or an atom. */
static bool opens(const Graph *g, const Node *node) {
    if (node->op == OP_MUL) return node->degree || is_constant(g, node->u);
    if (node->op == OP_DIV) return node->degree || is_constant(g, node->v);
    return node->op == OP_NAMED || node->op == OP_NEG || node->op == OP_ADD || node->op == OP_SUB;
}

static inline void visit(Expander *x, LinearTerm weight, Expr e, double sign) {
    PUSH(x->g->ctx, x->stack, (LinearTerm){e, weight.atom, sign * weight.factor});
}

static void open_node(Expander *x, LinearTerm weight, Node node) {
    Graph *g = x->g;
    if (node.op == OP_MUL) {
        const bool u_multiplies = !has_variables(g, node.u);
        visit(x, term_times(g, weight, u_multiplies ? node.u : node.v),
              u_multiplies ? node.v : node.u, 1);
    } else if (node.op == OP_DIV) {
        if (is_constant(g, node.v)) weight.factor /= node_of(g, node.v)->value;
        else weight = with_atom(g, weight, ex_div(g, weight.atom, node.v));
        visit(x, weight, node.u, 1);
    } else {
        if (node.op == OP_ADD || node.op == OP_SUB)
            visit(x, weight, node.v, node.op == OP_SUB ? -1 : 1);
        visit(x, weight, node.u, node.op == OP_NEG ? -1 : 1);
    }
}

static void add_terms(Expander *x, Expr root, double factor, Expr atom, LinearForm *out) {
    Graph *g = x->g;
    visit(x, (LinearTerm){NO_VARIABLE, atom, factor}, root, 1);
    while (x->stack.count) {
        const LinearTerm weight = x->stack.items[--x->stack.count];
        const Expr e = weight.variable;
        const Node node = *node_of(g, e);
        if (node.op == OP_MUL && op_of(g, node.v) == OP_VAR && is_constant(g, node.u)) {
            PUSH(g->ctx, *out,
                 (LinearTerm){node_of(g, node.v)->index, weight.atom,
                              weight.factor * node_of(g, node.u)->value});
        } else if (node.op == OP_VAR) {
            PUSH(g->ctx, *out, (LinearTerm){node.index, weight.atom, weight.factor});
        } else if (e < x->nodes && x->memo[e] && (node.degree || weight.atom == ONE)) {
            add_known_form(x, weight, x->memo[e], out);
        } else if (node.degree || (weight.atom == ONE && opens(g, &node))) {
            open_node(x, weight, node);
        } else {
            const LinearTerm term =
                term_times(g, (LinearTerm){NO_VARIABLE, weight.atom, weight.factor}, e);
            PUSH(g->ctx, *out, term);
        }
    }
}

void expand(Expander *x, Expr e, double factor, Expr atom, LinearForm *out) {
    out->count = 0;
    add_terms(x, e, factor, atom, out);
    merge_terms(out);
}

/* A branch that is not taken may be undefined, so the condition goes inside each atom. */
static void expand_branches(Expander *x, Node node, LinearForm *out) {
    out->count = 0;
    for (int branch = 1; branch <= 2; branch++) {
        const int first = out->count;
        add_terms(x, node.arg[branch], 1, ONE, out);
        for (int k = first; k < out->count; k++) {
            const Expr atom = out->items[k].atom;
            out->items[k].atom =
                ex_if(x->g, node.u, branch == 1 ? atom : ZERO, branch == 1 ? ZERO : atom);
        }
    }
    merge_terms(out);
}

static uint8_t *count_uses(const Graph *g, const Ints *roots) {
    uint8_t *uses = NEW_ARRAY(g->ctx, uint8_t, g->nodes.count);
    EACH (Expr, root, *roots) uses[*root] += uses[*root] < 2;
    for (Expr e = g->nodes.count - 1; e >= 0; e--) {
        const Node *node = node_of(g, e);
        for (int a = 0; uses[e] && a < arity_of(node); a++)
            uses[node->arg[a]] += uses[node->arg[a]] < 2;
    }
    return uses;
}

Expander expander_for(Graph *g, const Ints *roots) {
    Expander x = {g, g->nodes.count, NEW_ARRAY(g->ctx, int, g->nodes.count)};
    uint8_t *uses = count_uses(g, roots);
    LinearForm form = {0};
    PUSH(g->ctx, x.starts, 0);
    for (Expr e = 0; e < x.nodes && !x.is_too_large; e++) {
        if (!uses[e] || node_of(g, e)->degree > 1) continue;
        const Node node = *node_of(g, e);
        const bool branches = node.op == OP_IF && node.degree;
        if (!branches &&
            (uses[e] < 2 || !opens(g, &node) ||
             (node.op == OP_MUL && op_of(g, node.v) == OP_VAR && !has_variables(g, node.u))))
            continue;
        if (branches) expand_branches(&x, node, &form);
        else expand(&x, e, 1, ONE, &form);
        if (!node.degree && form.count > LONGEST_CONSTANT) {
            form.items[0] = (LinearTerm){NO_VARIABLE, e, 1};
            form.count = 1;
        }
        EACH (LinearTerm, term, form) PUSH(g->ctx, x.terms, *term);
        x.memo[e] = x.starts.count;
        PUSH(g->ctx, x.starts, x.terms.count);
        x.is_too_large = x.terms.count > SPARE_TERMS + x.nodes;
    }
    release(g->ctx, uses);
    release(g->ctx, form.items);
    return x;
}

void expander_free(Expander *x) {
    RELEASE_ALL(x->g->ctx, x->memo, x->starts.items, x->terms.items, x->stack.items);
}
