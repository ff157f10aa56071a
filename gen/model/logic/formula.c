/* Negations move inward by De Morgan's laws, until each turns an inequality round. */
#include "model/logic/formula.h"

#include "support/limit.h"

enum { DEPTH_PER_NESTING = 4 };

bool *find_truths(const Graph *g) {
    bool *is_truth = NEW_ARRAY(g->ctx, bool, g->nodes.count);
    for (Expr e = 0; e < g->nodes.count; e++) {
        const Node *node = node_of(g, e);
        is_truth[e] = e == ZERO || e == ONE || op_is_condition(node->op) ||
                      (node->op == OP_NAMED && is_truth[node->u]) ||
                      (node->op == OP_IF && is_truth[node->v] && is_truth[node->arg[2]]);
    }
    return is_truth;
}

FormulaReader formula_reader(Model *model, Expander *expander) {
    const size_t senses = 2 * (size_t)model->graph.nodes.count;
    return (FormulaReader){model, expander, .is_truth = find_truths(&model->graph),
                           NEW_ARRAY(model->ctx, Formula *, senses),
                           NEW_ARRAY(model->ctx, int, senses)};
}

/* A condition, or with `holds` false its negation. */
typedef struct {
    Expr e;
    bool holds;
} Claim;

static int key_of(Claim claim) { return 2 * claim.e + claim.holds; }

/* Equal expressions are one node, whose place may lie in another statement. */
static Place place_of(const FormulaReader *r, Expr e) {
    const Place place = node_of(&r->model->graph, e)->place;
    return place.start - r->statement.start < r->statement.length ? place : r->statement;
}

static Formula *new_formula(const FormulaReader *r, FormulaKind kind, Expr truth) {
    Formula *f = NEW(r->model->ctx, Formula);
    *f = (Formula){kind, .truth = truth};
    return f;
}

static void add_part(const FormulaReader *r, Formula *f, Formula *part) {
    PUSH(r->model->ctx, f->parts, part);
    f->has_ties |= part->has_ties;
}

static Formula *joined(const FormulaReader *r, FormulaKind kind, Formula *a, Formula *b) {
    Formula *f = new_formula(r, kind, NO_EXPR);
    add_part(r, f, a);
    add_part(r, f, b);
    return f;
}

/* One side of the comparison `e` is below the other: with sign 1 the left, with -1 the right. */
static Formula *ordered(FormulaReader *r, Expr e, double sign, bool is_strict) {
    Graph *g = &r->model->graph;
    const Node node = *node_of(g, e);
    const Expr difference = ex_sub(g, node.u, node.v);
    if (node_of(g, difference)->degree > 1)
        fail_with_note(g->ctx, place_of(r, e), "a condition in a logical constraint must be linear",
                       NOWHERE,
                       "let a bounded variable equal the nonlinear part, and compare that");
    Halfspace h = halfspace_of(r->model, r->expander, difference, ZERO, sign);
    if (!h.terms.count)
        return new_formula(r, FORMULA_SWITCH,
                           ex_binary(g, is_strict ? OP_LT : OP_LE, ZERO, h.limit));
    const bool is_stepped = round_to_steps(r->model, &h, is_strict);
    if (is_strict && !is_stepped && (node.op == OP_EQ || node.op == OP_NE))
        fail_with_note(g->ctx, place_of(r, e),
                       "the logic needs these sides to differ, which only integer variables with "
                       "constant factors can be made to",
                       NOWHERE, "say by how much, as in 'x <= y - 0.01 or x >= y + 0.01'");
    Formula *f = new_formula(r, FORMULA_INEQUALITY, NO_EXPR);
    f->inequality = h;
    f->has_ties = !is_stepped;
    f->place = place_of(r, e);
    return f;
}

static Formula *formula_for(FormulaReader *r, Claim claim);

/* (c and then) or (not c and otherwise). As two implications that needs no new binary where `c` is
 * one, but at a tie both would be idle. */
static Formula *choice(FormulaReader *r, Expr c, Claim then, Claim otherwise) {
    Formula *holds = formula_for(r, (Claim){c, true}), *fails = formula_for(r, (Claim){c, false});
    Formula *if_so = formula_for(r, then), *if_not = formula_for(r, otherwise);
    if (holds->has_ties)
        return joined(r, FORMULA_ANY, joined(r, FORMULA_ALL, holds, if_so),
                      joined(r, FORMULA_ALL, fails, if_not));
    return joined(r, FORMULA_ALL, joined(r, FORMULA_ANY, fails, if_so),
                  joined(r, FORMULA_ANY, holds, if_not));
}

static Formula *equivalence(FormulaReader *r, Expr u, Expr v, bool are_equal) {
    if (u == ZERO || u == ONE) return formula_for(r, (Claim){v, are_equal == (u == ONE)});
    if (v == ZERO || v == ONE) return formula_for(r, (Claim){u, are_equal == (v == ONE)});
    const bool swaps = formula_for(r, (Claim){u, true})->has_ties;
    const Expr other = swaps ? u : v;
    return choice(r, swaps ? v : u, (Claim){other, are_equal}, (Claim){other, !are_equal});
}

static Formula *equality(FormulaReader *r, Expr e, bool are_equal) {
    const Node node = *node_of(&r->model->graph, e);
    if (r->is_truth[node.u] && r->is_truth[node.v])
        return equivalence(r, node.u, node.v, are_equal);
    Formula *below = ordered(r, e, 1, !are_equal);
    return joined(r, are_equal ? FORMULA_ALL : FORMULA_ANY, below, ordered(r, e, -1, !are_equal));
}

static FormulaKind connective_of(const Graph *g, Claim claim) {
    return (op_of(g, claim.e) == OP_AND) == claim.holds ? FORMULA_ALL : FORMULA_ANY;
}

/* `forall` and `exists` make long chains, which become one formula without recursion. */
static Formula *connected(FormulaReader *r, Claim whole) {
    const Graph *g = &r->model->graph;
    Formula *f = new_formula(r, connective_of(g, whole), NO_EXPR);
    LIST(Claim) stack = {0}, operands = {0};
    const int gathering = ++r->gatherings;
    for (PUSH(g->ctx, stack, whole); stack.count;) {
        const Claim top = stack.items[--stack.count];
        const Node *node = node_of(g, top.e);
        if (r->seen_in[key_of(top)] == gathering) continue;
        r->seen_in[key_of(top)] = gathering;
        if (node->op == OP_NOT) {
            PUSH(g->ctx, stack, (Claim){node->u, !top.holds});
        } else if ((node->op == OP_AND || node->op == OP_OR) && has_variables(g, top.e) &&
                   connective_of(g, top) == f->kind) {
            PUSH(g->ctx, stack, (Claim){node->v, top.holds});
            PUSH(g->ctx, stack, (Claim){node->u, top.holds});
        } else {
            PUSH(g->ctx, operands, top);
        }
    }
    EACH (Claim, operand, operands) add_part(r, f, formula_for(r, *operand));
    release(g->ctx, stack.items);
    release(g->ctx, operands.items);
    return f;
}

static Formula *translate(FormulaReader *r, Claim claim) {
    Graph *g = &r->model->graph;
    const Node node = *node_of(g, claim.e);
    const bool holds = claim.holds;
    if (!has_variables(g, claim.e))
        return new_formula(r, FORMULA_SWITCH, holds ? claim.e : ex_unary(g, OP_NOT, claim.e));
    switch (node.op) {
    case OP_NAMED: return formula_for(r, (Claim){node.u, holds});
    case OP_NOT: return formula_for(r, (Claim){node.u, !holds});
    case OP_IF: return choice(r, node.u, (Claim){node.v, holds}, (Claim){node.arg[2], holds});
    case OP_EQ:
    case OP_NE: return equality(r, claim.e, (node.op == OP_EQ) == holds);
    case OP_LT:
    case OP_LE: return ordered(r, claim.e, holds ? 1 : -1, (node.op == OP_LT) == holds);
    default: return connected(r, claim);
    }
}

static Formula *formula_for(FormulaReader *r, Claim claim) {
    Formula **known = &r->known[key_of(claim)];
    if (*known) return *known;
    Context *ctx = r->model->ctx;
    if (++r->depth > DEPTH_PER_NESTING * most_allowed(ctx, LIMIT_NESTING))
        fail_with_note(ctx, r->statement,
                       format(ctx, "this logic is nested more than %d deep", r->depth - 1), NOWHERE,
                       way_past_limit(ctx, LIMIT_NESTING));
    *known = translate(r, claim);
    r->depth--;
    return *known;
}

Formula *read_formula(FormulaReader *reader, Expr condition, Place statement) {
    reader->statement = statement;
    return formula_for(reader, (Claim){condition, true});
}
