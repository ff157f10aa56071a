/* The tables of runtime/stages.c, and a trial of them. */
#include "plan/stages.h"

typedef struct {
    Context *ctx;
    const KktRequest *r;
    const Stages *s;
    int width, stride;
    Sparse variables, rows, h_entries; /* by stage */
    int *h_row, *position; /* of each entry of H; of each variable in the block at hand */
    int *slot, *variable, *j_position;
    Ints defining_row, defined_slot, pivot, other_row, other_start, h_cell, copy;
} StageTables;

static void sort_by_stage(StageTables *t) {
    const KktRequest *r = t->r;
    const int *level = t->s->level;
    Entries variables = {0}, rows = {0}, entries = {0};
    for (int v = 0; v < r->h.rows; v++) {
        add_entry(t->ctx, &variables, level[v], v);
        EACH_IN_ROW (p, r->h, v)
            add_entry(t->ctx, &entries, max_int(level[t->h_row[p] = v], level[r->h.column[p]]), p);
    }
    for (int i = 0; i < r->j.rows; i++) add_entry(t->ctx, &rows, stage_of_row(&r->j, t->s, i), i);
    t->variables = sparse_from(t->ctx, t->s->count, &variables);
    t->rows = sparse_from(t->ctx, t->s->count, &rows);
    t->h_entries = sparse_from(t->ctx, t->s->count, &entries);
}

/* `present` has the variables of the block before, and gets those of this one. */
static void fill_block(StageTables *t, int k, const bool *is_state, Ints *present) {
    int states = 0, controls = t->s->states, kept = 0;
    EACH (int, v, *present) {
        if (t->s->last[*v] < k) continue;
        PUSH(t->ctx, t->copy, k * t->stride + states);
        PUSH(t->ctx, t->copy, t->position[*v]);
        t->position[*v] = states++;
        present->items[kept++] = *v;
    }
    present->count = kept;
    EACH_IN_ROW (p, t->variables, k) {
        const int v = t->variables.column[p];
        t->position[v] = is_state[v] ? states++ : controls++;
        t->slot[v] = k * t->stride + t->position[v];
        t->variable[k * t->width + t->position[v]] = v;
        PUSH(t->ctx, *present, v);
    }
}

static void place_entries(StageTables *t, int k) {
    const KktRequest *r = t->r;
    EACH_IN_ROW (q, t->rows, k) {
        const int row = t->rows.column[q];
        EACH_IN_ROW (p, r->j, row)
            t->j_position[p] = p == t->s->pivot[row] ? -1 : t->position[r->j.column[p]];
        Ints *list = t->s->pivot[row] < 0 ? &t->other_row : &t->defining_row;
        PUSH(t->ctx, *list, row);
    }
    PUSH(t->ctx, t->other_start, t->other_row.count);
    EACH_IN_ROW (q, t->h_entries, k) {
        const int p = t->h_entries.column[q], a = t->position[t->h_row[p]],
                  b = t->position[r->h.column[p]];
        PUSH(t->ctx, t->h_cell, max_int(a, b) * t->stride + min_int(a, b));
    }
}

static StageTables stage_tables(Context *ctx, const KktRequest *r, const Stages *s) {
    const int n = r->h.rows, width = s->states + s->controls;
    StageTables t = {ctx,
                     r,
                     s,
                     width,
                     og_padded(width),
                     .h_row = NEW_ARRAY(ctx, int, r->h.count),
                     NEW_ARRAY(ctx, int, n),
                     NEW_ARRAY(ctx, int, n),
                     filled_ints(ctx, s->count * width, -1),
                     NEW_ARRAY(ctx, int, r->j.count)};
    bool *is_state = NEW_ARRAY(ctx, bool, n);
    for (int i = 0; i < r->j.rows; i++)
        if (s->pivot[i] >= 0) is_state[r->j.column[s->pivot[i]]] = true;
    sort_by_stage(&t);
    Ints present = {0};
    PUSH(ctx, t.other_start, 0);
    for (int k = 0; k < s->count; k++) {
        fill_block(&t, k, is_state, &present);
        place_entries(&t, k);
    }
    PUSH(ctx, t.copy, -1);
    EACH (int, row, t.defining_row) {
        PUSH(ctx, t.pivot, s->pivot[*row]);
        PUSH(ctx, t.defined_slot, t.slot[r->j.column[s->pivot[*row]]]);
    }
    sparse_free(ctx, &t.variables);
    sparse_free(ctx, &t.rows);
    RELEASE_ALL(ctx, is_state, present.items, t.h_row, t.position);
    return t;
}

static void describe_tables(Description *d, const StageTables *t) {
    const int count = t->s->count;
    NUMBER(d, kkt.form, OG_STAGES);
    NUMBER(d, kkt.stages.stages, count);
    NUMBER(d, kkt.stages.states, t->s->states);
    NUMBER(d, kkt.stages.controls, t->s->controls);
    NUMBER(d, kkt.stages.defining, t->defining_row.count);
    NUMBER(d, kkt.stages.softens, !t->r->is_convex);
    TABLE(d, kkt.stages.slot, t->slot, t->r->h.rows);
    TABLE(d, kkt.stages.variable, t->variable, count * t->width);
    LISTED(d, kkt.stages.defining_row, t->defining_row);
    LISTED(d, kkt.stages.defined_slot, t->defined_slot);
    LISTED(d, kkt.stages.pivot, t->pivot);
    LISTED(d, kkt.stages.other_row, t->other_row);
    LISTED(d, kkt.stages.other_start, t->other_start);
    TABLE(d, kkt.stages.position, t->j_position, t->r->j.count);
    TABLE(d, kkt.stages.h_start, t->h_entries.start, count + 1);
    TABLE(d, kkt.stages.h_source, t->h_entries.column, t->h_entries.count);
    LISTED(d, kkt.stages.h_cell, t->h_cell);
    LISTED(d, kkt.stages.copy, t->copy);
}

/* Marching through a boundary-value problem, or against the flow of time, magnifies errors without
 * end. So a system with the identity for its Hessian is solved for an answer that is known. */
static bool is_stable(Context *ctx, const og_kkt_plan *plan, const KktRequest *r, const Stages *s) {
    const int n = plan->n, order = n + plan->m;
    double *values =
        NEW_ARRAY(ctx, double, (size_t)r->h.count + (size_t)r->j.count + 3 * (size_t)order);
    double *diagonal = values + r->h.count + r->j.count, *known = diagonal + order,
           *x = known + order;
    og_copy(values + r->h.count, r->typical, r->j.count);
    for (int k = 0; k < order; k++) {
        const int row = k - n;
        const double size = k < n ? 0
                                  : 1e-9 + og_largest(r->typical + r->j.start[row],
                                                      r->j.start[row + 1] - r->j.start[row]);
        known[k] = og_scatter(k) / (k < n ? 1 : size);
        diagonal[k] = k < n                ? 1
                      : s->pivot[row] >= 0 ? 0
                                           : -size * size * (r->is_equality[row] ? 1e-6 : 1);
    }
    og_factor factor;
    og_pool need = {0};
    og_factor_layout(&factor, plan, &need);
    og_pool pool = pool_for(ctx, need);
    og_factor_layout(&factor, plan, &pool);
    factor.values = values;
    og_factor_load(&factor);
    og_factor_multiply(&factor, known, 0, x);
    for (int k = 0; k < order; k++) x[k] += diagonal[k] * known[k];
    bool holds = og_factor_compute(&factor, diagonal, (og_care){0, 1e30}) == plan->m;
    if (holds) og_factor_solve(&factor, x);
    for (int k = 0; k < order && holds; k++)
        holds = fabs((x[k] - known[k]) * og_scatter(k) / known[k]) < (k < n ? 1e-7 : 1e-4);
    release_pool(ctx, pool);
    release(ctx, values);
    return holds;
}

bool describe_stages(Description *d, const KktRequest *r, const Stages *s) {
    const StageTables t = stage_tables(d->ctx, r, s);
    Description trial = {d->ctx, d->problem};
    describe_tables(&trial, &t);
    if (!is_stable(d->ctx, &trial.problem.kkt, r, s)) return false;
    describe_tables(d, &t);
    return true;
}
