/* Variables and rows get their places, and every coefficient goes to the matrix or the vector. */
#include "plan/qp_data.h"

#include "algebra/evaluate.h"
#include "templates/quadratic/map.h"

typedef struct {
    Context *ctx;
    const Presolved *p;
    Quadratic *q;
    Graph *g;
    QpData *out;
    int n, m, fixed, shown;
    int *place, *row_place; /* of each variable and row, in the order of og_qp_plan; or -1 */
    Coefficients matrix, vector, fixed_entries;
    Set atoms;
    LinearForm form;
} Tabulation;

static int at_part(const Tabulation *t, og_data_part part) {
    return og_data_at(&t->out->described.problem, part);
}

/* Returns how many. */
static int add_runs(Context *ctx, Ints *runs, const int *source, int first, int end) {
    const int before = runs->count;
    for (int k = first; k < end && source[k] >= 0; k++) {
        if (k == first || source[k] != source[k - 1] + 1) {
            PUSH(ctx, *runs, k);
            PUSH(ctx, *runs, 0);
        }
        LAST(*runs)++;
    }
    return (runs->count - before) / 2;
}

static bool is_dropped(const Tabulation *t, int j) {
    const Expr *bound = t->p->columns[j].bound;
    return j >= t->shown && bound[FIXED] == ZERO && bound[LOWER] == ZERO &&
           is_no_bound(t->g, bound[UPPER], UPPER);
}

static void number_members(Tabulation *t) {
    Description *d = &t->out->described;
    const Model *model = t->q->model;
    Ints source = {0};
    for (int j = 0; j < t->q->variables; j++) {
        if (t->p->columns[j].bound[FIXED] != NO_EXPR) continue;
        t->place[j] = t->n++;
        PUSH(t->ctx, source, j < model->variables.count ? j : -1);
    }
    for (int i = 0; i < t->q->rows; i++) {
        if (!t->p->rows[i].is_kept) continue;
        t->row_place[i] = t->n + t->m++;
        PUSH(t->ctx, source, i < model->constraints.count ? i : -1);
    }
    for (int j = 0; j < t->q->variables; j++) {
        if (t->place[j] >= 0 || is_dropped(t, j)) continue;
        t->place[j] = t->n + t->m + t->fixed++;
        PUSH(t->ctx, source, j);
    }
    NUMBER(d, kkt.n, t->n);
    NUMBER(d, kkt.m, t->m);
    NUMBER(d, qp.fixed, t->fixed);
    NUMBER(d, qp.has_prices, t->p->slacks > 0);
    Ints runs = {0};
    const int variable_runs = add_runs(t->ctx, &runs, source.items, 0, t->n);
    const int row_runs = add_runs(t->ctx, &runs, source.items, t->n, t->n + t->m);
    NUMBER(d, qp.variable_runs, variable_runs);
    NUMBER(d, qp.row_runs, row_runs);
    LISTED(d, qp.run, runs);
    NUMBER(d, qp.answer_rows, model->constraints.count);
    NUMBER(d, qp.answer_sign, sense_of(model));
    LISTED(d, qp.source, source);
}

/* An entry between two places goes to the KKT matrix, or to each fixed variable among them. */
static void sort_entry(Tabulation *t, int a, int b, const Coefficient *c) {
    const int order = t->n + t->m;
    if (a < 0 || b < 0) return;
    if (a < order && b < order) PUSH(t->ctx, t->matrix, (Coefficient){a, b, c->atom, c->factor});
    if (a >= order) PUSH(t->ctx, t->fixed_entries, (Coefficient){a - order, b, c->atom, c->factor});
    if (b >= order && a != b)
        PUSH(t->ctx, t->fixed_entries, (Coefficient){b - order, a, c->atom, c->factor});
}

/* The pattern of `rows` rows of a sorted list. Each coefficient's row becomes its entry's number,
 * counted from `base`. Returns the rest of the list. */
static Coefficient *take_pattern(Context *ctx, Coefficient *c, const Coefficient *end, int first,
                                 int base, Sparse *pattern) {
    pattern->start = NEW_ARRAY(ctx, int, pattern->rows + 1);
    pattern->column = NEW_ARRAY(ctx, int, c ? end - c : 0);
    for (int i = 0; i < pattern->rows; pattern->start[++i] = pattern->count)
        for (; c != end && c->row == first + i; c++) {
            if (pattern->count == pattern->start[i] ||
                pattern->column[pattern->count - 1] != c->column)
                pattern->column[pattern->count++] = c->column;
            c->row = base + pattern->count - 1;
        }
    return c;
}

static const Coefficient *end_of(const Coefficients *list) {
    return list->count ? list->items + list->count : list->items;
}

/* A semidefinite matrix has a positive diagonal entry in each row that has any. */
static bool may_be_convex(const Tabulation *t) {
    bool *is_curved = NEW_ARRAY(t->ctx, bool, t->n), holds = true;
    EACH (Coefficient, c, t->matrix)
        if (c->row == c->column) is_curved[c->row] |= c->atom != ONE || c->factor > 0;
    EACH (Coefficient, c, t->matrix)
        holds &= c->row >= t->n || (is_curved[c->row] && is_curved[c->column]);
    release(t->ctx, is_curved);
    return holds;
}

/* An atom that all of H has, such as a risk aversion, is taken out. Its sign goes with it. */
static void take_out_curvature(Tabulation *t) {
    Expr atom = NO_EXPR;
    double sign = 1;
    EACH (Coefficient, c, t->matrix) {
        if (c->row >= t->n) break;
        t->out->hessian_varies |= atom != NO_EXPR && atom != c->atom;
        if (c->row == c->column && c->factor < 0) sign = -1;
        atom = c->atom;
    }
    const bool has_curvature = atom != NO_EXPR && atom != ONE && !t->out->hessian_varies;
    NUMBER(&t->out->described, qp.has_curvature, has_curvature);
    EACH (Coefficient, c, t->matrix)
        if (has_curvature && c->row < t->n)
            *c = (Coefficient){c->row, c->column, ONE, sign * c->factor};
    t->out->has_negative_curvature =
        has_curvature && sign * evaluate_one(t->g, atom, t->q->model->inputs.items) < 0;
    t->form.count = 0;
    PUSH(t->ctx, t->form,
         (LinearTerm){NO_VARIABLE, has_curvature ? atom : ONE, has_curvature ? sign : 1});
}

static void add_form(Tabulation *t, int target) {
    EACH (LinearTerm, term, t->form)
        PUSH(t->ctx, t->vector, (Coefficient){target, 0, term->atom, term->factor});
}

static void split_matrices(Tabulation *t) {
    Description *d = &t->out->described;
    KktRequest *request = &t->out->request;
    Sparse fixed = {.rows = t->fixed};
    take_out_curvature(t);
    request->h.rows = t->n;
    request->j.rows = t->m;
    Coefficient *rest =
        take_pattern(t->ctx, t->matrix.items, end_of(&t->matrix), 0, 0, &request->h);
    take_pattern(t->ctx, rest, end_of(&t->matrix), t->n, request->h.count, &request->j);
    merge_coefficients(t->ctx, &t->fixed_entries, t->fixed, t->n + t->m + t->fixed);
    take_pattern(t->ctx, t->fixed_entries.items, end_of(&t->fixed_entries), 0,
                 at_part(t, OG_FIXED_ENTRY), &fixed);
    EACH (Coefficient, c, t->fixed_entries) {
        PUSH(t->ctx, t->vector, *c);
        t->out->has_varying_fixed_entry |= c->atom != ONE;
    }
    NUMBER(d, qp.fixed_entries, fixed.count);
    PATTERN(d, qp.fixed_column, fixed);
    add_form(t, at_part(t, OG_CURVATURE));
}

static void add_value(Tabulation *t, int target, Expr e) {
    if (is_constant(t->g, e)) {
        PUSH(t->ctx, t->vector, (Coefficient){target, 0, ONE, node_of(t->g, e)->value});
        return;
    }
    expand(&t->q->expander, e, 1, ONE, &t->form);
    add_form(t, target);
}

/* Returns how many of the two there are. */
static int add_bounds(Tabulation *t, og_data_part lower_part, int k, const Expr *bound) {
    int count = 0;
    for (int side = LOWER; side <= UPPER; side++) {
        const int target = at_part(t, (og_data_part)(lower_part + side)) + k;
        if (!is_moderate(t->g, bound[side]))
            PUSH(t->ctx, t->vector,
                 (Coefficient){target, 0, ONE,
                               copysign(HUGE_VAL, node_of(t->g, bound[side])->value)});
        else add_value(t, target, bound[side]);
        count += !is_no_bound(t->g, bound[side], side);
    }
    return count;
}

static int add_columns(Tabulation *t) {
    const int order = t->n + t->m;
    Ints handed = {0};
    Reals factor = {0};
    int bounds = 0;
    for (int j = 0; j < t->q->variables; j++) {
        const QpColumn *column = &t->p->columns[j];
        const int k = t->place[j];
        if (k < 0) continue;
        const int count = k < order ? add_bounds(t, OG_LOWER, k, column->bound) : 0;
        bounds += count;
        if (k < order) t->out->has_bound[k] = count > 0;
        if (k >= order) add_bounds(t, OG_FIXED_LOWER, k - order, column->bound);
        if (k >= order) add_value(t, at_part(t, OG_FIXED_VALUE) + k - order, column->bound[FIXED]);
        for (int kind = LOWER; kind < BOUND_KINDS; kind++) {
            if (column->row[kind] < 0) continue;
            const int record[] = {k, column->row[kind], kind + 1};
            for (int f = 0; f < COUNT_OF(record); f++) PUSH(t->ctx, handed, record[f]);
            PUSH(t->ctx, factor, 1 / column->coefficient[kind]);
        }
    }
    EACH (Coefficient, c, t->q->cost) {
        const int k = t->place[c->row];
        if (k < 0) continue;
        PUSH(t->ctx, t->vector,
             (Coefficient){k < order ? k : at_part(t, OG_FIXED_COST) + k - order, 0, c->atom,
                           c->factor});
    }
    NUMBER(&t->out->described, qp.handed, factor.count);
    LISTED(&t->out->described, qp.handed_bound, handed);
    REALS(&t->out->described, qp.handed_factor, factor.items, factor.count);
    return bounds;
}

static int add_rows(Tabulation *t) {
    bool *is_equality = NEW_ARRAY(t->ctx, bool, t->m);
    int bounds = 0;
    for (int i = 0; i < t->q->rows; i++) {
        const QpRow *row = &t->p->rows[i];
        const int k = t->row_place[i];
        if (k < 0) continue;
        const int count = add_bounds(t, OG_LOWER, k, row->bound);
        t->out->has_bound[k] = true;
        is_equality[k - t->n] = row->bound[LOWER] == row->bound[UPPER] && row->slack[LOWER] < 0 &&
                                row->slack[UPPER] < 0;
        bounds += is_equality[k - t->n] ? 0 : count;
    }
    EACH (Coefficient, c, t->q->jacobian)
        for (int side = LOWER;
             side <= UPPER && c->column == NO_VARIABLE && t->row_place[c->row] >= 0; side++)
            PUSH(t->ctx, t->vector,
                 (Coefficient){at_part(t, (og_data_part)(OG_LOWER + side)) + t->row_place[c->row],
                               0, c->atom, -c->factor});
    t->out->request.is_equality = is_equality;
    return bounds;
}

static void add_prices(Tabulation *t) {
    const int order = t->n + t->m, *cost_start = row_starts(t->ctx, &t->q->cost, t->q->variables);
    bool *has_price = NEW_ARRAY(t->ctx, bool, 2 * order);
    Ints slack = {0};
    Reals factor = {0};
    for (int i = 0; i < t->q->rows; i++)
        for (int side = LOWER; side <= UPPER; side++) {
            const int j = t->p->rows[i].slack[side], at = side * order + t->row_place[i];
            if (j < 0) continue;
            const int record[] = {t->place[j], t->row_place[i], side + 1};
            const double inverse = 1 / t->p->rows[i].coefficient[side];
            for (int f = 0; f < COUNT_OF(record) && t->place[j] >= 0; f++)
                PUSH(t->ctx, slack, record[f]);
            if (t->place[j] >= 0) PUSH(t->ctx, factor, inverse);
            has_price[at] = true;
            for (int p = cost_start[j]; p < cost_start[j + 1]; p++) {
                const Coefficient c = t->q->cost.items[p];
                PUSH(t->ctx, t->vector,
                     (Coefficient){at_part(t, OG_PRICE) + at, 0, c.atom, c.factor * fabs(inverse)});
            }
        }
    for (int at = 0; at < 2 * order; at++)
        if (!has_price[at])
            PUSH(t->ctx, t->vector, (Coefficient){at_part(t, OG_PRICE) + at, 0, ONE, HUGE_VAL});
    NUMBER(&t->out->described, qp.slacks, factor.count);
    LISTED(&t->out->described, qp.slack, slack);
    REALS(&t->out->described, qp.slack_factor, factor.items, factor.count);
}

static int parameter_of(Tabulation *t, Expr atom) {
    if (op_of(t->g, atom) == OP_INPUT) return node_of(t->g, atom)->index;
    const Atom key = (Atom)atom;
    if (set_add(t->ctx, &t->atoms, &key)) PUSH(t->ctx, t->out->atoms, atom);
    return t->q->model->inputs.count + (int)set_find(&t->atoms, &key);
}

typedef struct {
    Reals constant, factor;
    Ints target, start, source;
    int singles;
} DataMap;

/* Each coefficient's row is its target. */
static DataMap map_of(Tabulation *t, Coefficients *list, int size) {
    DataMap map = {{NEW_ARRAY(t->ctx, double, size), size, size}};
    Coefficients terms = {0};
    EACH (Coefficient, c, *list) {
        if (c->atom == ONE) map.constant.items[c->row] += c->factor;
        else PUSH(t->ctx, terms, (Coefficient){c->row, parameter_of(t, c->atom), ONE, c->factor});
    }
    release(t->ctx, list->items);
    if (!terms.count) return map;
    merge_coefficients(t->ctx, &terms, size, t->q->model->inputs.count + t->out->atoms.count);
    int *start = row_starts(t->ctx, &terms, size);
    for (int wants_sums = 0; wants_sums < 2; wants_sums++) {
        if (wants_sums) map.singles = map.target.count;
        while (map.source.count % 4) { /* vectors load faster from a multiple of four */
            PUSH(t->ctx, map.source, 0);
            PUSH(t->ctx, map.factor, 0);
        }
        if (wants_sums) PUSH(t->ctx, map.start, map.source.count);
        for (int target = 0; target < size; target++) {
            const int count = start[target + 1] - start[target];
            if (!count || (count > 1) != wants_sums) continue;
            PUSH(t->ctx, map.target, target);
            for (int p = start[target]; p < start[target + 1]; p++) {
                PUSH(t->ctx, map.source, terms.items[p].column);
                PUSH(t->ctx, map.factor, terms.items[p].factor);
            }
            if (wants_sums) PUSH(t->ctx, map.start, map.source.count);
        }
    }
    release(t->ctx, start);
    release(t->ctx, terms.items);
    return map;
}

#define DESCRIBE_MAP(d, path, map)                                                                 \
    (NUMBER(d, path.singles, (map).singles),                                                       \
     NUMBER(d, path.sums, (map).target.count - (map).singles),                                     \
     REALS(d, path.constant, (map).constant.items, (map).constant.count),                          \
     REALS(d, path.factor, (map).factor.items, (map).factor.count),                                \
     LISTED(d, path.target, (map).target), LISTED(d, path.start, (map).start),                     \
     LISTED(d, path.source, (map).source))

/* What the KKT matrix's planner asks about the Jacobian's entries. */
static void note_usual_values(Tabulation *t, const DataMap *matrix) {
    const Model *model = t->q->model;
    QpData *out = t->out;
    const int inputs = model->inputs.count, count = inputs + out->atoms.count,
              h_entries = out->request.h.count;
    double *value = out->atoms.count ? values_at(model, NULL) : NULL;
    bool *is_in_matrix = NEW_ARRAY(t->ctx, bool, count),
         *is_fixed = NEW_ARRAY(t->ctx, bool, matrix->constant.count);
    Ints used = {0};
    for (int p = 0; p < matrix->source.count; p++)
        is_in_matrix[matrix->source.items[p]] |= matrix->factor.items[p] != 0;
    out->parameters = NEW_ARRAY(t->ctx, double, out->parameter_count = count);
    for (int k = 0; k < count; k++) {
        const double usual = k < inputs ? model->inputs.items[k]
                             : value    ? value[out->atoms.items[k - inputs]]
                                        : NAN;
        out->parameters[k] = isfinite(usual) ? usual : 0.3 + 0.1 * og_scatter(k);
        out->lacks_defaults |= is_in_matrix[k] && !isfinite(usual);
        if (is_in_matrix[k]) PUSH(t->ctx, used, k);
    }
    NUMBER(&out->described, qp.matrix_parameters, used.count);
    LISTED(&out->described, qp.matrix_parameter, used);
    double *typical =
        used.count ? NEW_ARRAY(t->ctx, double, matrix->constant.count) : matrix->constant.items;
    if (used.count)
        qp_apply_map(&out->described.problem.qp.matrix, out->parameters, typical,
                     matrix->constant.count);
    memset(is_fixed, true, (size_t)matrix->constant.count);
    EACH (int, target, matrix->target) is_fixed[*target] = false;
    out->request.typical = typical + h_entries;
    out->request.is_constant = is_fixed + h_entries;
    release(t->ctx, value);
    release(t->ctx, is_in_matrix);
}

static bool is_defined(const Tabulation *t, const DataMap *matrix, const DataMap *vector) {
    const double *data = vector->constant.items;
    bool holds = og_all_finite(matrix->constant.items, matrix->constant.count);
    for (int k = 0; k < vector->constant.count; k++) {
        const bool is_limit = (k >= at_part(t, OG_LOWER) && k < at_part(t, OG_FIXED_VALUE)) ||
                              (k >= at_part(t, OG_FIXED_LOWER) && k < at_part(t, OG_FIXED_ENTRY));
        holds &= is_limit ? !isnan(data[k]) : isfinite(data[k]);
    }
    return holds;
}

QpData *describe_quadratic(const Presolved *p, int shown) {
    Quadratic *q = p->q;
    Context *ctx = q->model->ctx;
    QpData *out = NEW(ctx, QpData);
    Description *d = &out->described;
    *out = (QpData){{ctx}, {.is_convex = true, .form = ANY_FORM}};
    Tabulation t = {ctx,
                    p,
                    q,
                    &q->model->graph,
                    out,
                    .shown = shown,
                    .place = filled_ints(ctx, q->variables, -1),
                    filled_ints(ctx, q->rows, -1),
                    .atoms.dimension = 1};
    number_members(&t);
    EACH (Coefficient, c, q->hessian) sort_entry(&t, t.place[c->row], t.place[c->column], c);
    EACH (Coefficient, c, q->jacobian)
        if (c->column != NO_VARIABLE && t.row_place[c->row] >= 0)
            sort_entry(&t, t.row_place[c->row], t.place[c->column], c);
    if (!may_be_convex(&t)) return NULL;
    split_matrices(&t);
    out->has_bound = NEW_ARRAY(ctx, bool, t.n + t.m);
    const int variable_bounds = add_columns(&t);
    NUMBER(d, qp.most_bounds, variable_bounds + add_rows(&t));
    if (p->slacks) add_prices(&t);
    add_value(&t, at_part(&t, OG_CONSTANT), q->constant);
    const DataMap matrix = map_of(&t, &t.matrix, out->request.h.count + out->request.j.count);
    const DataMap vector = map_of(&t, &t.vector, at_part(&t, OG_DATA_END));
    DESCRIBE_MAP(d, qp.matrix, matrix);
    DESCRIBE_MAP(d, qp.vector, vector);
    note_usual_values(&t, &matrix);
    return is_defined(&t, &matrix, &vector) ? out : NULL;
}
