/* The inverse of each operation, as far as it helps. */
#include "analysis/narrowing.h"

#include "plan/convexity/prover.h"

enum { MOST_CUT_VARIABLES = 12, DEEPEST_CUT = 60 };

Interval *copy_box(Context *ctx, const Interval *box, int count) {
    return memcpy(NEW_ARRAY(ctx, Interval, count), box, (size_t)count * sizeof *box);
}

Conditions conditions_of(Model *model, Rows rows) {
    Conditions c = {&model->graph, model->inputs.items};
    const double *value = values_at(model, NULL);
    for (int i = 0; i < model->constraints.count && rows != NO_ROWS; i++) {
        const Constraint *row = &model->constraints.items[i];
        const Interval allowed = between_bounds(
            (Interval[]){at_point(value[row->lower]), at_point(value[row->upper])}, 0, 1);
        if ((rows == ALL_ROWS || node_of(c.g, row->body)->degree <= 1) &&
            (isfinite(allowed.low) || isfinite(allowed.high)))
            PUSH(model->ctx, c.list, (Condition){row->body, allowed, i});
    }
    prepare_conditions(&c);
    return c;
}

void add_objective(Conditions *c, const Model *model) {
    PUSH(model->ctx, c->list, (Condition){model->objective, WHOLE_LINE, -1});
    prepare_conditions(c);
}

static bool needs_arguments(const Node *node) {
    return !op_chooses((Op)node->op) && !op_is_joint((Op)node->op);
}

void prepare_conditions(Conditions *c) {
    Context *ctx = c->g->ctx;
    Ints roots = {0};
    end_conditions(c);
    c->range = NEW_ARRAY(ctx, Interval, c->g->nodes.count);
    c->is_required = NEW_ARRAY(ctx, bool, c->g->nodes.count);
    EACH (Condition, each, c->list) {
        PUSH(ctx, roots, each->node);
        c->is_required[each->node] = true;
    }
    graph_walk(c->g, roots.items, roots.count, NULL, NULL, &c->order);
    for (int k = c->order.count - 1; k >= 0; k--) {
        const Node *node = node_of(c->g, c->order.items[k]);
        for (int a = 0; a < arity_of(node) && needs_arguments(node); a++)
            c->is_required[node->arg[a]] |= c->is_required[c->order.items[k]];
    }
    release(ctx, roots.items);
}

void end_conditions(Conditions *c) {
    release(c->g->ctx, c->order.items);
    release(c->g->ctx, c->range);
    release(c->g->ctx, c->is_required);
    *c = (Conditions){c->g, c->inputs, c->list, .work = c->work};
}

static Interval of_either_sign(Interval u, Interval size) {
    return join(meet(u, size), meet(u, opposite(size)));
}

/* Those of u whose product with some v is in `product`. */
static Interval factor_within(Interval u, Interval product, Interval v) {
    if (holds_value(product, 0) && holds_value(v, 0)) return u;
    Interval found = {1, 0};
    if (v.high > 0) found = meet(u, interval_div(product, meet(v, FROM_ZERO)));
    return v.low < 0 ? join(found, meet(u, interval_div(product, meet(v, opposite(FROM_ZERO)))))
                     : found;
}

/* The exponent's reciprocal is rounded. */
static Interval root_of(Interval power, double p) {
    power = meet(power, FROM_ZERO);
    if (is_void(power)) return (Interval){1, 0};
    return p == 2 ? interval_unary(OP_SQRT, power)
                  : interval_mul(interval_power(power, 1 / p), (Interval){1 - 1e-12, 1 + 1e-12});
}

static Interval base_within(Interval u, Interval power, double p) {
    if (p < 0) power = factor_within(WHOLE_LINE, at_point(1), power);
    if (p == 0 || is_void(power)) return p == 0 ? u : power;
    const Interval positive = root_of(power, fabs(p));
    if (is_void(positive) && (p != floor(p) || fmod(p, 2) == 0)) return positive;
    if (p != floor(p)) return meet(u, positive);
    const Interval negative = fmod(p, 2) == 0 ? positive : root_of(opposite(power), fabs(p));
    return join(is_void(positive) ? positive : meet(u, positive),
                is_void(negative) ? negative : meet(u, opposite(negative)));
}

static Interval argument_within(Op op, Interval u, Interval result) {
    const Outline *f = &operators[op].outline;
    switch (op) {
    case OP_NAMED: return result;
    case OP_NEG: return opposite(result);
    case OP_ABS: return of_either_sign(u, result);
    case OP_SQRT: return interval_power(result, 2);
    case OP_LOG10: return interval_apply(OP_POW, (Interval[3]){at_point(10), result});
    default:
        if (!f->inverse) return u;
        result = interval_unary(f->inverse, result);
        return f->trend == LEAST_AT_ZERO ? of_either_sign(u, result) : result;
    }
}

static void narrow_arguments(const Node *node, Interval result, Interval *u, Interval *v) {
    Interval first = meet(*u, domain_of_operation((Op)node->op, *v)), second = *v;
    switch (node->op) {
    case OP_ADD:
        first = interval_sub(result, *v);
        second = interval_sub(result, *u);
        break;
    case OP_SUB:
        first = interval_add(result, *v);
        second = interval_sub(*u, result);
        break;
    case OP_MUL:
        first = factor_within(*u, result, *v);
        second = factor_within(*v, result, *u);
        break;
    case OP_DIV:
        first = interval_mul(result, *v);
        second = factor_within(*v, *u, result);
        break;
    case OP_POW:
        if (is_point(*v)) first = base_within(first, result, v->low);
        else if (u->low > 0)
            second = factor_within(
                *v, interval_unary(OP_LOG, (Interval){result.low, fmax(result.high, DBL_MIN)}),
                interval_unary(OP_LOG, *u));
        break;
    case OP_MAX: first.high = second.high = result.high; break;
    case OP_MIN: first.low = second.low = result.low; break;
    default:
        if (arity_of(node) == 1 && node->op != OP_NOT && !is_void(first))
            first = meet(first, argument_within((Op)node->op, first, result));
    }
    *u = is_void(first) ? first : meet(*u, first);
    *v = is_void(second) ? second : meet(*v, second);
}

static bool has_shrunk(Interval before, Interval after) {
    return is_bounded(before)
               ? after.high - after.low < 0.9 * (before.high - before.low)
               : isinf(before.low) != isinf(after.low) || isinf(before.high) != isinf(after.high);
}

/* How many sides have shrunk by much, or -1 if nothing is left. */
static int sweep(Conditions *c, Interval *box) {
    int shrunk = 0;
    c->work += 3.0 * c->order.count;
    enclose(c->g, &c->order, (Leaves){box, c->inputs}, c->range);
    EACH (Condition, each, c->list)
        if (is_void(c->range[each->node]) ||
            is_void(c->range[each->node] = meet(c->range[each->node], each->allowed)))
            return -1;
    for (int k = c->order.count - 1; k >= 0; k--) {
        const Expr e = c->order.items[k];
        const Node *node = node_of(c->g, e);
        if (!c->is_required[e] || !node->degree) continue;
        if (node->op == OP_VAR) {
            shrunk += has_shrunk(box[node->index], c->range[e]);
            box[node->index] = c->range[e];
        } else if (c->is_required[node->u] && needs_arguments(node)) {
            Interval a[3];
            intervals_of(node, c->range, a);
            if (!is_void(a[0]) && !is_void(a[1])) narrow_arguments(node, c->range[e], &a[0], &a[1]);
            for (int i = 0; i < arity_of(node); i++)
                if (is_void(a[i]) ||
                    is_void(c->range[node->arg[i]] = meet(c->range[node->arg[i]], a[i])))
                    return -1;
        }
    }
    return shrunk;
}

bool narrows(Conditions *c, Interval *box, int variables, double effort) {
    const double end = c->work + effort + 20.0 * c->order.count;
    int shrunk = 1;
    for (int round = 0; shrunk > 0 && c->work <= end && round < 20 + variables; round++)
        shrunk = sweep(c, box);
    return shrunk >= 0;
}

static bool may_hold_in(Conditions *c, Interval *box, int variables, const Ints *used, double end,
                        int depth) {
    Interval sides[MOST_CUT_VARIABLES], other[MOST_CUT_VARIABLES];
    if (!narrows(c, box, variables, depth ? 0 : end - c->work)) return false;
    if (used->count > MOST_CUT_VARIABLES || depth > DEEPEST_CUT || c->work > end) return true;
    for (int k = 0; k < used->count; k++) sides[k] = box[used->items[k]];
    if (!halve_box(sides, other, used->count)) return true;
    for (int half = 0; half < 2; half++) {
        for (int k = 0; k < used->count; k++) box[used->items[k]] = half ? other[k] : sides[k];
        if (may_hold_in(c, box, variables, used, end, depth + 1)) return true;
    }
    return false;
}

bool may_hold(Conditions *c, const Interval *box, int variables, double effort) {
    Context *ctx = c->g->ctx;
    Interval *own = copy_box(ctx, box, variables);
    Ints used = {0};
    EACH (Expr, e, c->order)
        if (op_of(c->g, *e) == OP_VAR) PUSH(ctx, used, node_of(c->g, *e)->index);
    const bool may = may_hold_in(c, own, variables, &used, c->work + effort, 0);
    release(ctx, own);
    release(ctx, used.items);
    return may;
}

int flaws_under(const Conditions *c) {
    int flaws = 0;
    EACH (Expr, e, c->order) {
        const int own = flaws_of_node(node_of(c->g, *e), c->range);
        flaws |= own & MAY_LEAVE_DOMAIN && !c->is_required[*e] ? own | MAY_JUMP : own;
    }
    return flaws;
}
