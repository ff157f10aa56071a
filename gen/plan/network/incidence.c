/* Rows that share a variable must give it opposite signs, which settles a whole component's. */
#include "plan/network/incidence.h"

typedef struct {
    Quadratic *q;
    Context *ctx;
    Presolved p;
    const Coefficient **entry; /* two for each variable */
    double *factor;
    int *component;
} Scan;

/* A model without coefficients has no array of them. */
static const Coefficient *row_start(const Scan *s, int i) {
    static const Coefficient none;
    return s->q->jacobian.items ? s->q->jacobian.items + s->p.row_start[i] : &none;
}

static const Coefficient *row_end(const Scan *s, int i) { return row_start(s, i + 1); }

/* Past the row's constant. */
static const Coefficient *row_begin(const Scan *s, int i) {
    const Coefficient *c = row_start(s, i);
    while (c < row_end(s, i) && c->column == NO_VARIABLE) c++;
    return c;
}

static Misfit blame(const Model *model, const Families *families, int index, const char *fault) {
    return (Misfit){format(model->ctx, "%s %s", member_name(model, families, index), fault),
                    family_of(families, index)->place};
}

Misfit blame_member(const Incidence *in, int k, const char *fault) {
    return blame(in->model,
                 k < in->variables ? &in->model->variable_families
                                   : &in->model->constraint_families,
                 in->data->described.problem.qp.source[k], fault);
}

static bool is_idle(const Model *model, int i) {
    const Constraint *c = &model->constraints.items[i];
    return is_no_bound(&model->graph, c->lower, LOWER) &&
           is_no_bound(&model->graph, c->upper, UPPER);
}

/* This comes first, since most linear programs fail it at once. */
static Misfit compare_sizes(const Quadratic *q) {
    const Model *model = q->model;
    EACH (Coefficient, c, q->jacobian) {
        if (c->column == NO_VARIABLE) continue;
        const bool follows =
            c > q->jacobian.items && c[-1].row == c->row && c[-1].column != NO_VARIABLE;
        if (c->atom == ONE &&
            !(follows && (fabs(c[-1].factor) != fabs(c->factor) || c[-1].column == c->column)))
            continue;
        if (!is_idle(model, c->row))
            return blame(model, &model->constraint_families, c->row,
                         c->atom == ONE ? "has coefficients of different sizes"
                                        : "has a coefficient that depends on an input");
    }
    return (Misfit){0};
}

static bool take_lone_rows(Scan *s, bool prefers_bounds) {
    int *uses = NEW_ARRAY(s->ctx, int, s->q->variables);
    bool has_lone_rows = false;
    for (int i = 0; i < s->q->rows; i++) s->p.rows[i].is_kept = !is_idle(s->q->model, i);
    EACH (Coefficient, c, s->q->jacobian)
        if (c->column != NO_VARIABLE) uses[c->column] += s->p.rows[c->row].is_kept;
    for (int wants_equality = 0; wants_equality < 2; wants_equality++)
        for (int i = s->q->rows - 1; i >= 0; i--) {
            QpRow *row = &s->p.rows[i];
            if (!row->is_kept || row_end(s, i) - row_begin(s, i) != 1 ||
                (row->bound[LOWER] == row->bound[UPPER]) != wants_equality)
                continue;
            const Coefficient *entry = row_begin(s, i);
            has_lone_rows |= !wants_equality && uses[entry->column] <= 2;
            if (uses[entry->column] <= 2 && (wants_equality || !prefers_bounds)) continue;
            take_row_as_bounds(&s->p, i, entry);
            s->p.columns[entry->column].bound[FIXED] = NO_EXPR;
            uses[entry->column] -= !row->is_kept;
        }
    release(s->ctx, uses);
    return has_lone_rows;
}

static Misfit list_entries(Scan *s) {
    EACH (Coefficient, c, s->q->jacobian) {
        if (c->column == NO_VARIABLE || !s->p.rows[c->row].is_kept) continue;
        const Coefficient **entry = &s->entry[2 * c->column];
        if (entry[1])
            return blame(s->q->model, &s->q->model->variable_families, c->column,
                         "is in more than two constraints");
        entry[entry[0] != NULL] = c;
    }
    return (Misfit){0};
}

static int tuple_of(const Families *families, int index, Atom *tuple) {
    const Family *family = family_of(families, index);
    set_member(family->domain, index - family->first, tuple);
    return family->domain->dimension;
}

/* Whether the names say that x[i,j] leaves row[i] and enters row[j], or the opposite. */
static int vote_of_names(const Scan *s, int i) {
    const Model *model = s->q->model;
    Atom node[MOST_INDICES], arc[MOST_INDICES];
    int votes = 0;
    if (tuple_of(&model->constraint_families, i, node) != 1) return 0;
    for (const Coefficient *c = row_begin(s, i), *first = c; c < row_end(s, i) && c < first + 3;
         c++)
        if (tuple_of(&model->variable_families, c->column, arc) >= 2)
            votes += (c->factor * s->factor[i] > 0 ? 1 : -1) *
                     ((arc[0] == node[0]) - (arc[1] == node[0]));
    return votes;
}

static Misfit sign_component(Scan *s, int start, int *queue) {
    int count = 1, votes = 0;
    s->factor[queue[0] = start] =
        row_begin(s, start) < row_end(s, start) ? 1 / fabs(row_begin(s, start)->factor) : 1;
    for (int k = 0; k < count; k++) {
        const int i = queue[k];
        s->component[i] = start;
        votes += vote_of_names(s, i);
        for (const Coefficient *c = row_begin(s, i); c < row_end(s, i); c++) {
            const Coefficient *other = s->entry[2 * c->column + (s->entry[2 * c->column] == c)];
            if (!other) continue;
            const double wanted = (c->factor * s->factor[i] > 0 ? -1 : 1) / other->factor;
            if (s->factor[other->row] == 0) s->factor[queue[count++] = other->row] = wanted;
            if (s->factor[other->row] != wanted)
                return blame(s->q->model, &s->q->model->variable_families, c->column,
                             "has the same sign in both its constraints, and turning them round "
                             "would only move the fault");
        }
    }
    for (int k = 0; k < count && votes < 0; k++) s->factor[queue[k]] *= -1;
    return (Misfit){0};
}

static void number_rows(const Scan *s, Incidence *in) {
    int *place = NEW_ARRAY(s->ctx, int, s->q->rows);
    for (int i = 0; i < s->q->rows; i++) {
        if (!s->p.rows[i].is_kept) continue;
        place[i] = in->rows++;
        s->factor[place[i]] = s->factor[i];
        s->component[place[i]] = place[s->component[i]];
    }
    in->tail = filled_ints(s->ctx, in->variables, NO_ROW);
    in->head = filled_ints(s->ctx, in->variables, NO_ROW);
    for (int k = 0; k < 2 * in->variables; k++) {
        const Coefficient *c = s->entry[k];
        if (c)
            (c->factor * s->factor[place[c->row]] > 0 ? in->tail : in->head)[c->column] =
                place[c->row];
    }
    release(s->ctx, place);
}

Misfit find_incidence(Quadratic *q, bool prefers_bounds, Incidence *in) {
    Context *ctx = q->model->ctx;
    if (q->hessian.count || q->variables > q->model->variables.count)
        return (Misfit){"the objective is not linear", q->model->objective_family.place};
    Misfit misfit = compare_sizes(q);
    if (misfit.reason) return misfit;
    Scan s = {q,
              ctx,
              keep_whole(q),
              NEW_ARRAY(ctx, const Coefficient *, 2 * (size_t)q->variables),
              NEW_ARRAY(ctx, double, q->rows),
              NEW_ARRAY(ctx, int, q->rows)};
    *in = (Incidence){q->model,
                      NULL,
                      q->variables,
                      .factor = s.factor,
                      .component = s.component,
                      .has_lone_rows = take_lone_rows(&s, prefers_bounds)};
    int *queue = NEW_ARRAY(ctx, int, q->rows);
    misfit = list_entries(&s);
    for (int i = 0; i < q->rows && !misfit.reason; i++)
        if (s.p.rows[i].is_kept && s.factor[i] == 0) misfit = sign_component(&s, i, queue);
    if (!misfit.reason) {
        number_rows(&s, in);
        in->data = describe_quadratic(&s.p, q->variables);
        if (!in->data) misfit = (Misfit){"one of its numbers is undefined", q->model->beginning};
    }
    RELEASE_ALL(ctx, queue, s.entry, s.p.columns, s.p.rows);
    return misfit;
}

void reverse_components(Incidence *in, const bool *is_reversed) {
    for (int i = 0; i < in->rows; i++)
        if (!is_reversed || is_reversed[in->component[i]]) in->factor[i] *= -1;
    for (int j = 0; j < in->variables; j++) {
        const int tail = in->tail[j], row = max_int(tail, in->head[j]);
        if (row == NO_ROW || (is_reversed && !is_reversed[in->component[row]])) continue;
        in->tail[j] = in->head[j];
        in->head[j] = tail;
    }
}
