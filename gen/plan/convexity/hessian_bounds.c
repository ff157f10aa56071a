/* A function is convex on a box if every matrix within its Hessian's bounds is semidefinite. The bounds
 * are too wide by a multiple of the box's size, so a box that fails is cut in two. */
#include "plan/convexity/hessian_bounds.h"

#include "plan/convexity/quadratic_form.h"

enum { DEEPEST_CUT = 70, SAMPLES = 24 };

typedef struct {
    Sketch *sketch;
    int n;
    Derivatives hessian;
    Ints order;
    Interval *matrix, *centred;
    double *effort;
    HessianProof proof;
} Search;

static Definiteness eliminate_intervals(Interval *a, int n) {
    Definiteness found = DEFINITE;
    for (int k = 0; k < n; k++) {
        const Interval pivot = a[k * n + k];
        if (!(pivot.low >= 0)) return UNDECIDED;
        if (pivot.low == 0) found = SINGULAR;
        for (int i = k + 1; i < n; i++) {
            const Interval tie = a[i * n + k];
            if (tie.low == 0 && tie.high == 0) continue;
            if (pivot.low == 0 || is_void(tie)) return UNDECIDED;
            for (int j = k + 1; j <= i; j++) {
                const Interval product =
                    j == i ? interval_power(tie, 2) : interval_mul(tie, a[j * n + k]);
                a[i * n + j] = interval_sub(a[i * n + j], interval_div(product, pivot));
            }
        }
    }
    return found;
}

/* By Gershgorin, what an entry differs from its centre can be taken off the diagonal instead. */
static void centre_entries(const Search *s) {
    const int n = s->n;
    for (int k = 0; k < n; k++) s->centred[k * n + k] = at_point(s->matrix[k * n + k].low);
    for (int i = 0; i < n; i++)
        for (int j = 0; j < i; j++) {
            s->centred[i * n + j] = at_point(centre_of(s->matrix[i * n + j]));
            const Interval radius =
                at_point(iv_largest(interval_sub(s->matrix[i * n + j], s->centred[i * n + j])));
            s->centred[i * n + i] = interval_sub(s->centred[i * n + i], radius);
            s->centred[j * n + j] = interval_sub(s->centred[j * n + j], radius);
        }
}

static Definiteness test_box(Search *s, const Interval *box) {
    const int n = s->n;
    enclose_sketch(s->sketch, &s->order, box);
    *s->effort -= s->order.count + n * n * n / 3.0;
    Expansion far_out = {&s->sketch->graph, s->sketch->range, s->effort};
    int unbounded = 0;
    for (int j = 0; j < n; j++) unbounded += !is_bounded(box[j]);
    for (int k = 0; k < n * n; k++)
        s->matrix[k] = at_point(k % (n + 1) == 0 && is_point(s->sketch->box.items[k / n]));
    EACH (Derivative, d, s->hessian) {
        Interval entry = s->sketch->range[d->value];
        if (is_point(s->sketch->box.items[d->row]) || is_point(s->sketch->box.items[d->column]))
            continue;
        if (unbounded == 1 && d->row == d->column)
            entry = meet(entry, range_far_out(&far_out, d->value, box));
        s->matrix[d->row * n + d->column] = is_void(entry) ? WHOLE_LINE : entry;
    }
    expansion_free(&far_out);
    centre_entries(s);
    const Definiteness direct = eliminate_intervals(s->matrix, n);
    return direct == UNDECIDED && n > 2 ? eliminate_intervals(s->centred, n) : direct;
}

/* Cuts go depth first, and could use up all the effort in one corner before they meet such a point. */
static bool finds_doubtful_sample(Search *s, const Interval *box) {
    Interval point[MOST_CURVED_VARIABLES] = {0};
    for (int k = 0; k < SAMPLES; k++) {
        for (int j = 0; j < s->n; j++) {
            const double centre = centre_of(box[j]), draw = og_scatter(j + k * s->n);
            const double room = draw < 0 ? centre - box[j].low : box[j].high - centre;
            point[j] = at_point(centre + draw * fmin(room, 1 << k % 4));
        }
        if (test_box(s, point) != UNDECIDED) continue;
        for (int j = 0; j < s->n; j++) s->proof.doubtful[j] = point[j].low;
        return true;
    }
    return false;
}

static bool proves_on(Search *s, Interval *box, int depth) {
    Interval other[MOST_CURVED_VARIABLES];
    const Definiteness found = test_box(s, box);
    s->proof.is_strict &= found != SINGULAR;
    if (found != UNDECIDED) return true;
    for (int j = 0; j < s->n; j++) other[j] = at_point(s->proof.doubtful[j] = centre_of(box[j]));
    if (depth > DEEPEST_CUT || *s->effort < 0 || test_box(s, other) == UNDECIDED ||
        (depth == 0 && finds_doubtful_sample(s, box)) || !halve_box(box, other, s->n))
        return false;
    return proves_on(s, box, depth + 1) && proves_on(s, other, depth + 1);
}

/* An affine argument reaches the edge of a domain only on the box's own, where the Hessian does not matter. */
static bool is_smooth_inside(Sketch *sketch, const Ints *order) {
    const Graph *g = &sketch->graph;
    enclose_sketch(sketch, order, sketch->box.items);
    EACH (Expr, e, *order) {
        const Node *node = node_of(g, *e);
        if (!arity_of(node) || op_of(g, node->u) != OP_VAR) continue;
        Interval *side = &sketch->box.items[node_of(g, node->u)->index];
        *side = meet(*side, domain_of_operation((Op)node->op, sketch->range[node->v]));
        if (is_void(*side)) return false;
    }
    enclose_sketch(sketch, order, sketch->box.items);
    EACH (Expr, e, *order) {
        const Node *node = node_of(g, *e);
        const int flaws = flaws_of_node(node, sketch->range);
        const Expr inner = node->op == OP_DIV ? node->v : node->u;
        if (flaws & ~(MAY_BE_STEEP | MAY_HAVE_POLE) ||
            (flaws && (node_of(g, inner)->degree != 1 || is_point(sketch->range[inner]))))
            return false;
    }
    return true;
}

/* In one variable, a smooth function's second derivative has only lone zeros, unless it is zero throughout. */
HessianProof bound_hessian(Sketch *sketch, Expr function, double *effort) {
    Context *ctx = sketch->graph.ctx;
    const int n = sketch->box.count;
    Search s = {sketch, n, .order = order_for(sketch, function, NULL), .effort = effort,
                .proof.is_strict = true};
    *effort -= 20.0 * s.order.count * n;
    if (n <= MOST_CURVED_VARIABLES && *effort > 0 && !sketch->has_open_inputs &&
        is_smooth_inside(sketch, &s.order)) {
        Interval box[MOST_CURVED_VARIABLES] = {0};
        release(ctx, s.order.items);
        s.hessian = derive_hessian(&sketch->graph, &(Output){function, ONE, ONE}, 1);
        s.order = order_for(sketch, ZERO, &s.hessian);
        s.matrix = NEW_ARRAY(ctx, Interval, 2 * (size_t)n * n);
        s.centred = s.matrix + n * n;
        for (int j = 0; j < n; j++) box[j] = sketch->box.items[j];
        s.proof.is_convex = proves_on(&s, box, 0);
        if (n == 1 && s.proof.is_convex)
            s.proof.is_strict |=
                test_box(&s, (Interval[]){at_point(centre_of(box[0]))}) == DEFINITE;
    }
    release(ctx, s.matrix);
    release(ctx, s.order.items);
    release(ctx, s.hessian.items);
    return s.proof;
}
