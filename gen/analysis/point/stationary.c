/* Each choice of active constraints makes the Fritz John conditions a square system of equations. Multipliers
 * can be scaled so that the largest is 1 in size, which bounds them: there is a search for each that may be
 * the largest. By Carathéodory's theorem, no choice needs dependent gradients, or more of them than variables. */
#include "analysis/point/point.h"

#include "analysis/kkt_system.h"
#include "analysis/point/root_search.h"
#include "support/dense.h"

enum { MOST_VARIABLES = 20, MOST_ROWS = 200, MOST_POINTS = 500, INACTIVE = 2 };
static const double all_effort = 1.5e8;

typedef struct {
    Analysis *a;
    KktSystem *k;
    Conditions conditions; /* one for each function of the system */
    RootSearch search;
    Interval *limits, *box; /* of the variables, then of the constraints and their multipliers */
    int *side;
    double *basis; /* of the active linear gradients */
    bool are_roots;
} Choices;

static Interval of_sign(int side, double size) {
    return (Interval){side > 0 ? 0 : -size, side < 0 ? 0 : size};
}
static double work_of(const Choices *c) { return c->k->equations.work + c->conditions.work; }

static void search_face(Choices *c, int largest, double value) {
    Equations *e = &c->k->equations;
    const Interval whole = c->box[largest];
    if (!holds_value(whole, value)) return;
    e->unknowns.count = 0;
    c->box[largest] = at_point(value);
    for (int j = 0; j <= c->k->n + c->k->m; j++)
        if (!is_point(c->box[j])) PUSH(c->a->ctx, e->unknowns, j);
    search_box(&c->search, c->box, (all_effort - work_of(c)) / 3);
    c->box[largest] = whole;
}

static void search_choice(Choices *c) {
    Equations *e = &c->k->equations;
    const int n = c->k->n, weight = n + c->k->m;
    int free = 0;
    e->rows.count = 0;
    for (int j = 0; j < weight; j++) {
        const int side = c->side[j];
        const Interval kept = side == INACTIVE
                                  ? c->limits[j]
                                  : at_point(side < 0 ? c->limits[j].high : c->limits[j].low);
        const bool is_idle = side == INACTIVE || c->are_roots;
        c->box[j] = j < n ? kept : is_idle ? at_point(0) : of_sign(side, 1);
        c->conditions.list.items[j].allowed = j >= n    ? kept
                                              : is_idle ? at_point(0)
                                                        : of_sign(side, HUGE_VAL);
        e->target[j] = c->conditions.list.items[j].allowed.low;
        free += j < n && side == INACTIVE;
        if (j < n ? side == INACTIVE && !c->are_roots
                  : side != INACTIVE && (!c->are_roots || e->rows.count < free))
            PUSH(c->a->ctx, e->rows, j);
    }
    c->box[weight] = (Interval){0, 1};
    c->conditions.work += 100;
    search_face(c, weight, 1);
    for (int j = n; j < weight; j++) {
        search_face(c, j, 1);
        search_face(c, j, -1);
    }
}

/* Whether the member's gradient is not constant, or is independent of the `*rank` before it. */
static bool may_join(Choices *c, int member, int *rank) {
    const int n = c->k->n;
    double *row = c->basis + *rank * n;
    if (member >= n && degree_of_row(c->a->model, member - n) > 1) return true;
    for (int j = 0; j < n; j++) row[j] = j == member;
    EACH (Derivative, d, c->k->equations.jacobian)
        if (member >= n && d->row == member && d->column < n)
            row[d->column] = known_value(&c->k->sketch.graph, d->value, 1);
    c->conditions.work += c->k->equations.jacobian.count;
    if (!extends_basis(c->basis, *rank, n, 1e-11 * og_largest(row, n))) return false;
    ++*rank;
    return true;
}

static void choose_from(Choices *c, int first, int active, int rank) {
    search_choice(c);
    for (int j = first; j < c->k->n + c->k->m && active < c->k->n && !c->are_roots; j++)
        for (int side = 1; side >= -1; side -= 2) {
            int longer = rank;
            if (work_of(c) > 0.99 * all_effort) c->search.doubts |= DOUBTS_ANYWHERE;
            else if (!is_point(c->limits[j]) &&
                     isfinite(side > 0 ? c->limits[j].low : c->limits[j].high) &&
                     may_join(c, j, &longer)) {
                c->side[j] = side;
                choose_from(c, j + 1, active + 1, longer);
                c->side[j] = INACTIVE;
            }
        }
}

static Choices new_choices(Analysis *a, bool are_roots) {
    KktSystem *k = new_kkt_system(a, !are_roots);
    const int n = k->n, all = n + k->m;
    Choices c = {a,
                 k,
                 {&k->sketch.graph},
                 {&k->equations, .own = n, .horizon = HUGE_VAL},
                 NEW_ARRAY(a->ctx, Interval, all),
                 NEW_ARRAY(a->ctx, Interval, all + 1),
                 filled_ints(a->ctx, all, INACTIVE),
                 NEW_ARRAY(a->ctx, double, (size_t)(n + 1) * n),
                 are_roots};
    const Interval *bounds = box_of_bounds(a->model, a->model->inputs.items, false);
    for (int j = 0; j < all; j++) c.limits[j] = j < n ? bounds[j] : k->limits[j - n];
    EACH (Expr, function, k->equations.functions)
        PUSH(a->ctx, c.conditions.list, (Condition){*function, WHOLE_LINE});
    prepare_conditions(&c.conditions);
    return c;
}

typedef LIST(const Root *) Listed;

/* Two enclosures of one root overlap. A suspect may be anything near it. */
static bool is_listed(const Listed *listed, const Root *root, int n) {
    EACH (const Root *, known, *listed) {
        bool is_near = true;
        for (int j = 0; j < n; j++) {
            const Interval side = root->at[j];
            const double reach = root->is_lone ? 0 : 10 * DOUBT_RADIUS * (1 + fabs(side.low));
            is_near &=
                !is_void(meet((*known)->at[j], (Interval){side.low - reach, side.high + reach}));
        }
        if (is_near) return true;
    }
    return false;
}

/* A suspect is rounded as far as its conditions still hold. */
static bool lists_root(Analysis *a, Census *census, const Root *root) {
    const int n = a->model->variables.count;
    double *x = NEW_ARRAY(a->ctx, double, n);
    for (int decimals = root->is_lone ? 12 : 3; decimals <= 12; decimals += 3) {
        for (int j = 0; j < n; j++) {
            const double rounded = to_decimals(root->at[j].low, decimals),
                         centre = centre_of(root->at[j]);
            x[j] = og_clamp(!root->is_lone || holds_value(root->at[j], rounded) ? rounded : centre,
                            a->box[j].low, a->box[j].high);
        }
        if (!og_all_finite(x, n)) return false;
        const Point point = judge_point(a, x);
        if (!root->is_proved && !(census->are_roots ? point.is_feasible : point.is_fritz_john))
            continue;
        PUSH(a->ctx, census->points, (Stationary){point, root->is_proved});
        return true;
    }
    return false;
}

static void sort_points(const Model *model, Census *census) {
    for (int k = 1; k < census->points.count; k++)
        for (Stationary *p = &census->points.items[k]; p > census->points.items; p--) {
            const double *now = p->point.value, *before = p[-1].point.value;
            double order = sense_of(model) * (now[model->objective] - before[model->objective]);
            if (fabs(order) <= 1e-12 * fabs(now[model->objective])) order = 0;
            for (int j = 0; j < model->variables.count && order == 0; j++)
                order = p->point.x[j] - p[-1].point.x[j];
            if (order >= 0) break;
            const Stationary moved = *p;
            *p = p[-1];
            p[-1] = moved;
        }
}

static const char *why_refused(const Analysis *a) {
    const Model *model = a->model;
    if (has_disjunctions(model)) return "the search does not take a choice between cases";
    for (int j = 0; j < model->variables.count; j++)
        if (is_held_integer(a, j)) return "the search does not take integers; --relax ignores them";
    if (model->variables.count > MOST_VARIABLES || model->constraints.count > MOST_ROWS ||
        model->graph.nodes.count > 1000000)
        return format(
            a->ctx,
            "the search takes at most %d variables, %d constraints and a million operations",
            MOST_VARIABLES, MOST_ROWS);
    return NULL;
}

/* Whether the node's argument may be at this end of its domain at a feasible point. */
static bool may_reach(Analysis *a, Conditions *c, const Node *node, double end) {
    if (isinf(end)) return false;
    PUSH(a->ctx, c->list, (Condition){node->u, at_point(end), -1});
    prepare_conditions(c);
    const bool may =
        c->work > THOROUGHLY || may_hold(c, a->box, a->model->variables.count, IN_PASSING);
    c->list.count--;
    return may;
}

/* An operation that may jump or reach the end of its domain at a feasible point, where the conditions are
 * blind; or NULL. A kink needs no such care, since the range of its slope holds both sides'. */
static const Node *rough_operation(Analysis *a) {
    Conditions c = conditions_of(a->model, ALL_ROWS), probe = conditions_of(a->model, ALL_ROWS);
    PUSH(a->ctx, c.list, (Condition){a->model->objective, WHOLE_LINE, -1});
    prepare_conditions(&c);
    const Interval *range = enclose_graph(c.g, (Leaves){a->box, c.inputs});
    EACH (Expr, e, c.order) {
        const Node *node = node_of(c.g, *e);
        Interval arguments[3];
        intervals_of(node, range, arguments);
        const int flaws = flaws_of_node(node, range);
        const Interval domain = domain_of_operation((Op)node->op, arguments[1]);
        const bool has_slope =
            node->op == OP_POW && arguments[1].low > 1 && !(flaws & MAY_LEAVE_DOMAIN);
        if (flaws & MAY_JUMP ||
            (flaws & MAY_BE_STEEP && !has_slope &&
             (node->op == OP_POW ? may_reach(a, &probe, node, 0)
                                 : may_reach(a, &probe, node, domain.low) ||
                                       may_reach(a, &probe, node, domain.high))))
            return node;
    }
    return NULL;
}

static const char *what_is_proved(Context *ctx, int doubts, double horizon) {
    if (doubts & DOUBTS_ANYWHERE)
        return "the search ended with boxes undecided, so there may be more; they may form a "
               "curve, lie on a kink, or need tighter bounds";
    if (!doubts && isinf(horizon)) return "intervals exclude every other point within the bounds";
    return format(
        ctx, "intervals exclude every other point%s%s",
        isfinite(horizon) ? format(ctx, " with no coordinate beyond %g", horizon) : "",
        doubts & DOUBTS_NEARBY
            ? format(ctx,
                     ", except within %g of places where the equations are singular or not smooth",
                     DOUBT_RADIUS)
            : "");
}

Census find_stationary_points(Analysis *a) {
    Census census = {.are_roots = !node_of(&a->model->graph, a->model->objective)->degree,
                     .reason = {"none", why_refused(a)}};
    if (census.reason.text) return census;
    if (a->feasible.verdict == NO) {
        census.is_complete = true;
        census.reason = (Reason){"infeasible", "no point is feasible"};
        return census;
    }
    Choices c = new_choices(a, census.are_roots);
    int equations = 0, rank = 0;
    c.search.conditions = &c.conditions;
    for (int j = 0; j < c.k->n + c.k->m; j++)
        if (is_point(c.limits[j]) && may_join(&c, j, &rank)) {
            c.side[j] = 0;
            equations++;
        }
    if (census.are_roots && equations < c.k->n)
        census.reason.text =
            "there are fewer equations than unknowns, so solutions need not be isolated";
    if (c.k->sketch.has_open_inputs)
        census.reason.text = "a coefficient is not known exactly enough";
    if (census.reason.text) return census;
    choose_from(&c, 0, equations, rank);
    Listed listed = {0};
    for (int surety = 2; surety >= 0; surety--)
        EACH (Root, root, c.search.roots) {
            if (root->is_proved + root->is_lone != surety || is_listed(&listed, root, c.k->n))
                continue;
            if (census.points.count == MOST_POINTS) c.search.doubts |= DOUBTS_ANYWHERE;
            else if (lists_root(a, &census, root)) PUSH(a->ctx, listed, root);
            else if (root->is_lone) c.search.doubts |= DOUBTS_NEARBY;
        }
    const Node *rough = census.are_roots ? NULL : rough_operation(a);
    sort_points(a->model, &census);
    census.is_complete = !rough && !c.search.doubts && isinf(c.search.horizon);
    census.reason =
        (Reason){"interval Newton", what_is_proved(a->ctx, c.search.doubts, c.search.horizon)};
    if (rough)
        census.reason.text =
            format(a->ctx, "%s; but an optimum may also lie where '%s' has no derivative",
                   census.reason.text, operators[rough->op].name);
    return census;
}
