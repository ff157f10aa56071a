/* A sum falls into groups of terms that share no variable, and is convex exactly if each group is. A group
 * is tried by the rules, with its quadratic terms as one form, and at last as a whole. */
#include "plan/convexity/hessian_bounds.h"
#include "plan/convexity/prover.h"
#include "plan/convexity/quadratic_form.h"

typedef struct {
    Prover *p;
    Graph *g;
    Curving result;
} Examination;

static bool goes_below(const void *graph, Expr e) { return has_variables(graph, e); }

static Ints variables_under(Examination *x, Expr root) {
    Ints order = {0};
    int kept = 0;
    graph_walk(x->g, &root, 1, goes_below, x->g, &order);
    x->p->effort -= order.count;
    EACH (Expr, e, order)
        if (op_of(x->g, *e) == OP_VAR && !is_point(x->p->range[*e]))
            order.items[kept++] = node_of(x->g, *e)->index;
    order.count = kept;
    return order;
}

static int leader_of(int *leader, int k) {
    while (leader[k] != k) k = leader[k] = leader[leader[k]];
    return k;
}

/* Each term's successor in its group, or -1. `is_first` marks where each begins. */
static int *chain_groups(Examination *x, const Summands *terms, bool *is_first) {
    Context *ctx = x->g->ctx;
    int *leader = NEW_ARRAY(ctx, int, terms->count), *next = filled_ints(ctx, terms->count, -1),
        *owner = x->p->owner;
    Ints owned = {0};
    for (int k = 0; k < terms->count; k++) {
        leader[k] = x->p->effort > 0 ? k : 0;
        const Ints variables =
            x->p->effort > 0 ? variables_under(x, terms->items[k].node) : (Ints){0};
        EACH (int, j, variables) {
            if (owner[*j] < 0) PUSH(ctx, owned, *j);
            else leader[leader_of(leader, owner[*j])] = leader_of(leader, k);
            owner[*j] = k;
        }
        release(ctx, variables.items);
    }
    for (int k = terms->count - 1; k >= 0; k--) {
        const int first = x->p->effort > 0 ? leader_of(leader, k) : 0;
        is_first[k] = first == k;
        if (first != k) next[k] = next[first];
        if (first != k) next[first] = k;
    }
    EACH (int, j, owned) owner[*j] = -1;
    release(ctx, owned.items);
    release(ctx, leader);
    return next;
}

static void cite(Examination *x, int rule, Expr term) {
    if (x->result.term != NO_EXPR && rule <= x->result.rule) return;
    x->result.rule = rule;
    x->result.term = term;
}

static void mark_curved(const Examination *x, const Ints *variables) {
    EACH (int, j, *variables)
        if (x->p->is_curved) x->p->is_curved[*j] = true;
}

static bool follows_rules(Examination *x, Summand term) {
    const Facts f = x->p->facts[term.node];
    if (!((term.weight.low >= 0 && f.flags & CONVEX) ||
          (term.weight.high <= 0 && f.flags & CONCAVE)))
        return false;
    cite(x, f.rule, term.node);
    if (!x->p->is_curved || !(f.flags & STRICT) || holds_value(term.weight, 0) || x->p->effort < 0)
        return true;
    const Ints variables = variables_under(x, term.node);
    mark_curved(x, &variables);
    release(x->g->ctx, variables.items);
    return true;
}

static FormVerdict test_form(Examination *x, const Summands *terms) {
    Polynomial q = {0};
    x->p->expansion.symbols = ALL_THAT_VARY;
    const FormVerdict v = multiply_out(&x->p->expansion, terms, &q)
                              ? test_quadratic_form(x->g->ctx, &q, false)
                              : (FormVerdict){UNDECIDED};
    release(x->g->ctx, q.items);
    if (v.definiteness == DEFINITE) mark_curved(x, &v.variables);
    return v;
}

static bool has_convex_hessian(Examination *x, const Summands *terms, bool takes_affine_parts,
                               HessianProof *proof) {
    Sketch sketch;
    if (x->p->effort < 0) return false;
    begin_sketch(&sketch, x->g, x->p->range);
    sketch.takes_affine_parts = takes_affine_parts;
    *proof = bound_hessian(&sketch, sum_in_sketch(&sketch, terms), &x->p->effort);
    bool is_strict = proof->is_convex && proof->is_strict && x->p->is_curved;
    EACH (Expr, source, sketch.sources) is_strict &= (x->p->facts[*source].flags & SLOPED) != 0;
    for (int j = 0; j < sketch.sources.count && is_strict; j++) {
        const Ints variable = variables_under(x, sketch.sources.items[j]);
        mark_curved(x, &variable);
        release(x->g->ctx, variable.items);
    }
    end_sketch(&sketch);
    if (proof->is_convex) cite(x, BY_HESSIAN_BOUNDS, terms->items[0].node);
    return proof->is_convex;
}

static Verdict refute(Examination *x, const Summands *group, const double *hint) {
    Context *ctx = x->g->ctx;
    Sketch sketch;
    begin_sketch(&sketch, x->g, x->p->range);
    const Expr sum = sum_in_sketch(&sketch, group);
    const int n = sketch.box.count;
    double *from = NEW_ARRAY(ctx, double, 2 * (size_t)n);
    const bool is_refuted =
        !sketch.has_open_inputs &&
        finds_hump(&sketch, sum, false, n <= MOST_CURVED_VARIABLES ? hint : NULL, from, from + n);
    if (is_refuted)
        x->result = (Curving){NO, BY_SAMPLE, x->result.term, .from = from, .to = from + n};
    for (int j = 0; j < n && is_refuted; j++)
        PUSH(ctx, x->result.variables, source_variable(&sketch, j));
    end_sketch(&sketch);
    x->p->effort -= IN_PASSING;
    return is_refuted ? NO : UNKNOWN;
}

/* Terms whose convexity is known stay out of the last test if they are not smooth. */
static Verdict examine_whole(Examination *x, const Summands *group, Expr culprit) {
    HessianProof proof = {0};
    Summands smooth = {0};
    Ints order = {0};
    EACH (Summand, term, *group) {
        order.count = 0;
        if (x->p->effort > 0) graph_walk(x->g, &term->node, 1, goes_below, x->g, &order);
        x->p->effort -= order.count;
        bool has_kink = false;
        EACH (Expr, e, order)
            has_kink |=
                op_of(x->g, *e) == OP_ABS || op_of(x->g, *e) == OP_MAX || op_of(x->g, *e) == OP_MIN;
        if (!has_kink || !follows_rules(x, *term)) PUSH(x->g->ctx, smooth, *term);
    }
    const bool is_convex = smooth.count && has_convex_hessian(x, &smooth, false, &proof);
    const bool is_same = smooth.count == group->count;
    release(x->g->ctx, smooth.items);
    release(x->g->ctx, order.items);
    if (is_convex) return YES;
    x->result.term = culprit;
    return x->p->seeks_witnesses && x->p->effort > -THOROUGHLY
               ? refute(x, group, is_same ? proof.doubtful : NULL)
               : UNKNOWN;
}

static Verdict examine_group(Examination *x, const Summands *group) {
    Context *ctx = x->g->ctx;
    Summands quadratic = {0};
    Expr culprit = NO_EXPR, doubtful_square = NO_EXPR;
    HessianProof proof;
    EACH (Summand, term, *group) {
        const bool is_quadratic = node_of(x->g, term->node)->degree == 2;
        if (is_quadratic) PUSH(ctx, quadratic, *term);
        if (follows_rules(x, *term) || culprit != NO_EXPR) continue;
        if (is_quadratic) doubtful_square = term->node;
        else if (!has_convex_hessian(x, &(Summands){term, 1}, true, &proof)) culprit = term->node;
    }
    const bool is_pure = quadratic.count == group->count;
    const FormVerdict form = quadratic.count && (doubtful_square != NO_EXPR || x->p->is_curved)
                                 ? test_form(x, &quadratic)
                                 : (FormVerdict){UNDECIDED};
    release(ctx, quadratic.items);
    if (is_pure && form.definiteness == INDEFINITE && doubtful_square != NO_EXPR) {
        x->result = (Curving){NO,
                              BY_QUADRATIC_FORM,
                              doubtful_square,
                              .variables = form.variables,
                              form.direction,
                              .curvature = form.curvature};
        return NO;
    }
    release(ctx, form.variables.items);
    release(ctx, form.direction);
    const bool is_nearly = form.definiteness == NEARLY_SEMIDEFINITE ||
                           (form.definiteness == SINGULAR && form.is_rounded);
    x->result.is_flat_somewhere |= is_pure && form.definiteness == SINGULAR && !is_nearly;
    if (doubtful_square != NO_EXPR && form.definiteness >= NEARLY_SEMIDEFINITE)
        cite(x, is_nearly ? BY_ROUNDED_FORM : BY_QUADRATIC_FORM, doubtful_square);
    else if (culprit == NO_EXPR) culprit = doubtful_square;
    return culprit == NO_EXPR ? YES : examine_whole(x, group, culprit);
}

Curving examine_function(Prover *p, Expr root, int sign) {
    Context *ctx = p->model->ctx;
    Examination x = {p, &p->model->graph, {YES, .term = NO_EXPR}};
    if (node_of(x.g, root)->degree <= 1 ||
        (!p->is_curved && follows_rules(&x, (Summand){root, at_point(sign)})))
        return x.result;
    Summands terms = summands_of(&p->expansion, root), group = {0};
    int kept = 0;
    EACH (Summand, term, terms)
        if (node_of(x.g, term->node)->degree > 1)
            terms.items[kept++] = (Summand){term->node, interval_mul(term->weight, at_point(sign))};
    terms.count = kept;
    bool *is_first = NEW_ARRAY(ctx, bool, kept);
    int *next = chain_groups(&x, &terms, is_first);
    Verdict verdict = YES;
    Expr culprit = NO_EXPR;
    for (int first = 0; first < kept && verdict != NO && (verdict == YES || p->seeks_witnesses);
         first++) {
        group.count = 0;
        for (int k = first; k >= 0 && is_first[first]; k = next[k])
            PUSH(ctx, group, terms.items[k]);
        const Verdict own = group.count ? examine_group(&x, &group) : YES;
        if (own == YES) continue;
        verdict = own;
        culprit = x.result.term;
    }
    x.result.verdict = verdict;
    if (verdict != YES) x.result.term = culprit;
    RELEASE_ALL(ctx, terms.items, group.items, is_first, next);
    return x.result;
}
