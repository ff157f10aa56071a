/* The objective is split into products of affine expressions, which are then multiplied out. */
#include "plan/quadratic.h"

#include "plan/sparse.h"

#include <math.h>

enum { LONG_SUM = 6, MANY_COEFFICIENTS = 4000000, SAMPLED_ROWS = 32 };

/* A coefficient takes several times the room of a nonzero. With more, the model gets kernels. */
static double most_coefficients(const Quadratic *q) {
    return most_allowed(q->model->ctx, LIMIT_NONZEROS) / 4;
}

/* Stable, so that sorting by column and then by row sorts by both. */
static void sort_by(Context *ctx, Coefficients *list, bool by_row, int keys) {
    int *next = NEW_ARRAY(ctx, int, keys + 3);
    Coefficient *sorted = reallocate(ctx, NULL, (size_t)list->count * sizeof *sorted);
    EACH (Coefficient, c, *list) next[(by_row ? c->row : c->column) + 2]++;
    for (int key = 0; key <= keys; key++) next[key + 1] += next[key];
    EACH (Coefficient, c, *list) sorted[next[(by_row ? c->row : c->column) + 1]++] = *c;
    release(ctx, next);
    release(ctx, list->items);
    *list = (Coefficients){sorted, list->count, list->count};
}

static bool share_place(const Coefficient *a, const Coefficient *b) {
    return a->row == b->row && a->column == b->column;
}

void merge_coefficients(Context *ctx, Coefficients *list, int rows, int columns) {
    enum { NEARBY = 8 }; /* equal atoms further apart stay two terms, which does no harm */
    bool is_sorted = true;
    for (const Coefficient *c = list->items;
         list->count && c + 1 < list->items + list->count && is_sorted; c++)
        is_sorted = c[0].row != c[1].row ? c[0].row < c[1].row : c[0].column <= c[1].column;
    if (!is_sorted) sort_by(ctx, list, false, columns);
    if (!is_sorted) sort_by(ctx, list, true, rows);
    int count = 0, kept = 0;
    EACH (Coefficient, c, *list) {
        int same = count - 1;
        while (same >= 0 && same > count - NEARBY && share_place(&list->items[same], c) &&
               list->items[same].atom != c->atom)
            same--;
        if (same >= 0 && share_place(&list->items[same], c) && list->items[same].atom == c->atom)
            list->items[same].factor += c->factor;
        else list->items[count++] = *c;
    }
    for (int k = 0; k < count; k++)
        if (list->items[k].factor != 0) list->items[kept++] = list->items[k];
    list->count = kept;
}

int *row_starts(Context *ctx, const Coefficients *list, int rows) {
    int *start = NEW_ARRAY(ctx, int, rows + 1);
    EACH (Coefficient, c, *list) start[c->row + 1]++;
    for (int i = 0; i < rows; i++) start[i + 1] += start[i];
    return start;
}

typedef struct {
    Expr u, v;
    LinearTerm weight;
} Product;

typedef struct {
    Quadratic *q;
    Graph *g;
    LinearTerm *weight; /* of each node of degree two */
    LIST(Product) products;
    LinearForm u, v;
} Splitter;

static void add_cost(Splitter *s, LinearTerm term) {
    Quadratic *q = s->q;
    if (term.variable == NO_VARIABLE)
        q->constant = ex_add(s->g, q->constant, sum_of_terms(s->g, &term, 1));
    else PUSH(s->g->ctx, q->cost, (Coefficient){term.variable, 0, term.atom, term.factor});
}

static void add_weight(Splitter *s, Expr e, LinearTerm weight, double sign) {
    weight.factor *= sign;
    if (node_of(s->g, e)->degree < 2) {
        expand(&s->q->expander, e, weight.factor, weight.atom, &s->u);
        EACH (LinearTerm, term, s->u) add_cost(s, *term);
    } else if (s->weight[e].factor == 0 || s->weight[e].atom == weight.atom) {
        s->weight[e] = (LinearTerm){0, weight.atom, s->weight[e].factor + weight.factor};
    } else {
        s->weight[e] = term_times(s->g, (LinearTerm){0, ONE, 1},
                                  sum_of_terms(s->g, (LinearTerm[]){s->weight[e], weight}, 2));
    }
}

/* False at a choice between quadratics. */
static bool split_objective(Splitter *s) {
    Graph *g = s->g;
    const Model *model = s->q->model;
    add_weight(s, model->objective, (LinearTerm){0, ONE, 1}, sense_of(model));
    for (Expr e = model->objective; e >= 0; e--) {
        const LinearTerm weight = s->weight[e];
        if (weight.factor == 0) continue;
        const Node node = *node_of(g, e);
        const bool u_varies = has_variables(g, node.u), v_varies = has_variables(g, node.v);
        if (node.op == OP_IF) return false;
        if (node.op == OP_POW || (node.op == OP_MUL && u_varies && v_varies)) {
            PUSH(g->ctx, s->products,
                 (Product){node.u, node.op == OP_POW ? node.u : node.v, weight});
        } else if (node.op == OP_MUL || node.op == OP_DIV) {
            const Expr by = node.op == OP_DIV ? ex_div(g, ONE, node.v) : u_varies ? node.v : node.u;
            add_weight(s, u_varies ? node.u : node.v, term_times(g, weight, by), 1);
        } else {
            add_weight(s, node.u, weight, node.op == OP_NEG ? -1 : 1);
            if (arity_of(&node) == 2) add_weight(s, node.v, weight, node.op == OP_SUB ? -1 : 1);
        }
    }
    return true;
}

static int constants_in(const LinearForm *form) {
    int count = 0;
    while (count < form->count && form->items[count].variable == NO_VARIABLE) count++;
    return count;
}

static bool has_atoms(const LinearForm *form) {
    for (int k = constants_in(form); k < form->count; k++)
        if (form->items[k].atom != ONE) return true;
    return false;
}

/* The length of the sum in a long square, which is then in s->u; or 0. */
static int long_square(Splitter *s, const Product *product) {
    if (product->u != product->v || op_of(s->g, product->u) == OP_VAR) return 0;
    expand(&s->q->expander, product->u, 1, ONE, &s->u);
    const int length = s->u.count - constants_in(&s->u);
    return length >= LONG_SUM ? length : 0;
}

/* A few sums over many variables make a dense Hessian, which their own rows avoid. Many sums over a
 * few variables, as in a regression, are better multiplied out. */
static bool prefers_rows(Splitter *s) {
    bool *occurs = NEW_ARRAY(s->g->ctx, bool, s->q->variables);
    double entries = 0, products = 0, variables = 0;
    EACH (Product, product, s->products) {
        const double length = long_square(s, product);
        entries += length;
        products += length * length / 2;
        for (int k = s->u.count - (int)length; k < s->u.count; k++) {
            variables += !occurs[s->u.items[k].variable];
            occurs[s->u.items[k].variable] = true;
        }
    }
    release(s->g->ctx, occurs);
    return fmin(products, variables * variables / 2) > 2 * entries || products > 2e7;
}

static void add_row(Quadratic *q, int row, const LinearForm *form) {
    EACH (LinearTerm, term, *form)
        PUSH(q->model->ctx, q->jacobian,
             (Coefficient){row, term->variable, term->atom, term->factor});
}

static void square_by_row(Splitter *s, LinearTerm weight) {
    Quadratic *q = s->q;
    const int variable = q->variables++;
    PUSH(s->g->ctx, s->u, (LinearTerm){variable, ONE, -1});
    add_row(q, q->rows++, &s->u);
    PUSH(s->g->ctx, q->hessian, (Coefficient){variable, variable, weight.atom, 2 * weight.factor});
}

/* False if that would give too many coefficients. */
static bool multiply_out(Splitter *s, const Product *product) {
    Graph *g = s->g;
    const bool is_square = product->u == product->v;
    expand(&s->q->expander, product->u, 1, ONE, &s->u);
    expand(&s->q->expander, product->v, 1, ONE, &s->v);
    const double products = (double)s->u.count * s->v.count / (is_square ? 2 : 1);
    if (s->q->hessian.count + products > most_coefficients(s->q)) return false;
    const int u_constants = constants_in(&s->u), v_constants = constants_in(&s->v);
    if (u_constants && v_constants) {
        const Expr both = ex_mul(g, sum_of_terms(g, s->u.items, u_constants),
                                 sum_of_terms(g, s->v.items, v_constants));
        add_cost(s, term_times(
                        g, (LinearTerm){NO_VARIABLE, product->weight.atom, product->weight.factor},
                        both));
    }
    for (int i = 0; i < s->u.count; i++)
        for (int k = i < u_constants ? v_constants : 0; k < (is_square ? i + 1 : s->v.count); k++) {
            const LinearTerm a = s->u.items[i], b = s->v.items[k];
            const int row = max_int(a.variable, b.variable),
                      column = min_int(a.variable, b.variable);
            const double times = (is_square && k < i ? 2 : 1) * (row == column ? 2 : 1);
            LinearTerm term = {row, product->weight.atom,
                               times * product->weight.factor * a.factor * b.factor};
            if (a.atom != ONE || b.atom != ONE)
                term = term_times(g, term, ex_mul(g, a.atom, b.atom));
            if (column == NO_VARIABLE) add_cost(s, term);
            else PUSH(g->ctx, s->q->hessian, (Coefficient){row, column, term.atom, term.factor});
        }
    return true;
}

static bool take_objective(Quadratic *q) {
    Context *ctx = q->model->ctx;
    Splitter s = {q, &q->model->graph, NEW_ARRAY(ctx, LinearTerm, q->model->objective + 1)};
    bool is_taken = split_objective(&s);
    const bool makes_rows = prefers_rows(&s);
    for (int k = s.products.count - 1; k >= 0 && is_taken; k--) {
        const Product *product = &s.products.items[k];
        if (long_square(&s, product) && (makes_rows || has_atoms(&s.u)))
            square_by_row(&s, product->weight);
        else is_taken = multiply_out(&s, product);
    }
    RELEASE_ALL(ctx, s.weight, s.products.items, s.u.items, s.v.items);
    return is_taken;
}

/* Rows that share a long sum are far larger multiplied out than written; a sample shows it early. */
static bool has_hopeless_rows(Quadratic *q, LinearForm *form) {
    const int rows = q->model->constraints.count;
    double sampled = 0;
    for (int k = 0; k < SAMPLED_ROWS; k++) {
        const int row = (int)((k + 0.5) / SAMPLED_ROWS * rows);
        expand(&q->expander, q->model->constraints.items[row].body, 1, ONE, form);
        sampled += form->count;
    }
    return sampled / SAMPLED_ROWS * rows > 4 * most_coefficients(q);
}

static bool take_rows(Quadratic *q) {
    const Model *model = q->model;
    LinearForm form = {0};
    bool fits = true, is_sampled = false;
    for (int i = 0; i < model->constraints.count && fits; i++) {
        expand(&q->expander, model->constraints.items[i].body, 1, ONE, &form);
        add_row(q, i, &form);
        fits = q->jacobian.count < most_coefficients(q);
        if (is_sampled || q->jacobian.count < MANY_COEFFICIENTS + q->expander.nodes) continue;
        is_sampled = true;
        fits = fits && !has_hopeless_rows(q, &form);
    }
    release(model->ctx, form.items);
    return fits;
}

static bool has_linear_rows_and_degree(const Model *model, int degree) {
    EACH (Constraint, c, model->constraints)
        if (node_of(&model->graph, c->body)->degree > 1) return false;
    return node_of(&model->graph, model->objective)->degree <= degree;
}

const char *why_no_program(const Model *model, int degree) {
    if (!has_linear_rows_and_degree(model, degree)) return "the model is nonlinear";
    return format(model->ctx, "the model is too large once it is multiplied out (%s)",
                  way_past_limit(model->ctx, LIMIT_NONZEROS));
}

Quadratic *as_quadratic(Model *model) {
    Context *ctx = model->ctx;
    Graph *g = &model->graph;
    if (!has_linear_rows_and_degree(model, 2)) return NULL;
    Ints roots = {0};
    PUSH(ctx, roots, model->objective);
    EACH (Constraint, c, model->constraints) {
        PUSH(ctx, roots, c->body);
        if (!is_constant(g, c->lower)) PUSH(ctx, roots, c->lower);
        if (!is_constant(g, c->upper)) PUSH(ctx, roots, c->upper);
    }
    EACH (Variable, v, model->variables) {
        if (!is_constant(g, v->lower)) PUSH(ctx, roots, v->lower);
        if (!is_constant(g, v->upper)) PUSH(ctx, roots, v->upper);
    }
    Quadratic *q = NEW(ctx, Quadratic);
    *q = (Quadratic){model, expander_for(g, &roots), model->variables.count,
                     model->constraints.count};
    release(ctx, roots.items);
    if (q->expander.is_too_large || !take_rows(q) || !take_objective(q)) return NULL;
    merge_coefficients(ctx, &q->hessian, q->variables, q->variables);
    merge_coefficients(ctx, &q->cost, q->variables, 1);
    return q;
}
