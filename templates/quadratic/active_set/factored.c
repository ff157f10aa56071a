/* ### Solving with K for the working set */
#include "factored.h"

#define AS_CACHED OG_SIZE(&w->qp->problem->active, cached_columns)

void as_pull(const og_qp *qp, int k, double weight, double *rhs) {
    const og_pattern j = qp->problem->kkt.j;
    const double *value = qp->factor.values + OG_SIZE(&qp->problem->kkt, h_entries);
    if (k < QP_N) rhs[k] -= weight;
    else
        for (int p = j.start[k - QP_N]; p < j.start[k - QP_N + 1]; p++)
            rhs[j.column[p]] -= weight * value[p];
}

/* out = C x */
static void members_at(const og_working *w, const double *x, double *out) {
    const og_qp *qp = w->qp;
    const og_pattern j = qp->problem->kkt.j;
    const double *value = qp->factor.values + OG_SIZE(&qp->problem->kkt, h_entries);
    int i = 0;
    for (; i < AS_MEMBERS && AS_ENTRY(i) < QP_N; i++) out[i] = x[AS_ENTRY(i)];
    for (; i < AS_MEMBERS; i++) {
        double sum = 0;
        for (int p = j.start[AS_ENTRY(i) - QP_N]; p < j.start[AS_ENTRY(i) - QP_N + 1]; p++)
            sum += value[p] * x[j.column[p]];
        out[i] = sum;
    }
    for (; i < og_padded(AS_MEMBERS); i++) out[i] = 0;
}

/* Where not all columns fit, each new one takes the next place that W does not need. */
static int free_slot(const og_factored *f, int member) {
    const og_working *w = &f->working;
    if (AS_CACHED == AS_MEMBERS) return member;
    for (;;) {
        const int slot = *f->next_slot = (*f->next_slot + 1) % AS_CACHED,
                  old = f->cached_member[slot];
        int is_needed = 0;
        for (int k = 0; k < *w->count && old >= 0; k++) is_needed |= w->slot[k] == slot;
        if (is_needed) continue;
        if (old >= 0) f->cached_at[old] = -1;
        return slot;
    }
}

static int fetch_column(og_working *w, int member) {
    const og_factored *f = (og_factored *)w;
    const og_qp *qp = w->qp;
    if (f->cached_at[member] >= 0) return f->cached_at[member];
    const int slot = f->cached_at[member] = free_slot(f, member);
    f->cached_member[slot] = member;
    og_fill(f->solution, 0, QP_ORDER);
    as_pull(qp, AS_ENTRY(member), -1, f->solution);
    og_factor_solve(&qp->factor, f->solution);
    members_at(w, f->solution, f->cache + (ptrdiff_t)slot * w->stride);
    return slot;
}

/* The rows of K take up what the members' combination leaves. If that is no certificate, what it
 * does to W shows how the combination is off. */
static int proves_by_solve(og_working *w) {
    const og_factored *f = (og_factored *)w;
    og_qp *qp = w->qp;
    for (int round = 0; round < 3; round++) {
        og_fill(f->solution, 0, QP_ORDER);
        for (int k = 0; k <= *w->count; k++)
            as_pull(qp, AS_ENTRY(w->list[k]), w->direction[k], f->solution);
        og_factor_solve(&qp->factor, f->solution);
        for (int k = 0; k <= *w->count; k++)
            if (AS_ENTRY(w->list[k]) >= QP_N) f->solution[AS_ENTRY(w->list[k])] += w->direction[k];
        if (qp_shows_infeasible(qp, f->solution)) return 1;
        members_at(w, f->solution, f->members);
        for (int k = 0; k < *w->count; k++) w->miss[k] = f->members[w->list[k]];
        as_solve_gram(w, w->miss);
        for (int k = 0; k < *w->count; k++) w->direction[k] += w->miss[k];
    }
    return 0;
}

/* Move x and the defining rows' multipliers by a solution of K. */
static void add_solution(const og_qp *qp, const double *solution) {
    for (int j = 0; j < QP_N; j++) qp->point[j] += solution[j];
    for (int k = QP_N; k < QP_ORDER; k++)
        if (qp->problem->row_kind[k - QP_N] == OG_DEFINING) qp->multiplier[k] += solution[k];
}

/* Bring x up to date with the members' multipliers. */
static void follow_multipliers(const og_factored *f) {
    const og_working *w = &f->working;
    const og_qp *qp = w->qp;
    int has_changed = 0;
    og_fill(f->solution, 0, QP_ORDER);
    for (int i = 0; i < AS_MEMBERS; i++) {
        const double y = qp->multiplier[AS_ENTRY(i)];
        if (y == f->before[i]) continue;
        as_pull(qp, AS_ENTRY(i), y - f->before[i], f->solution);
        f->before[i] = y;
        has_changed = 1;
    }
    if (!has_changed) return;
    og_factor_solve(&qp->factor, f->solution);
    add_solution(qp, f->solution);
}

static int number_in_model(const og_working *w, int member) {
    const og_qp *qp = w->qp;
    const int source = member < 0 ? -1 : qp->problem->qp.source[AS_ENTRY(member)];
    return source < 0 ? 0 : AS_ENTRY(member) < QP_N ? 1 + source : -1 - source;
}

static int shows_step(og_working *w, int entering, int leaving) {
    const og_factored *f = (og_factored *)w;
    const og_progress progress = {.entering = number_in_model(w, entering),
                                  .leaving = number_in_model(w, leaving)};
    follow_multipliers(f);
    qp_measure(w->qp);
    return qp_monitor_stops(w->qp, f->answer, progress);
}

void as_layout_factored(og_factored *f, og_qp *qp, og_pool *pool) {
    og_working *w = &f->working;
    as_layout_working(w, qp, pool);
    w->stride = og_padded(AS_MEMBERS);
    w->columns = f->cache = og_take_reals(pool, AS_CACHED * w->stride);
    w->fetch = fetch_column;
    w->proves = proves_by_solve;
    f->answer = NULL;
    f->diagonal = og_take_reals(pool, QP_ORDER);
    f->step = og_take_reals(pool, QP_ORDER);
    f->solution = og_take_reals(pool, QP_ORDER);
    f->before = og_take_reals(pool, AS_MEMBERS);
    f->members = og_take_reals(pool, AS_MEMBERS);
    f->cached_at = og_take_ints(pool, AS_MEMBERS);
    f->cached_member = og_take_ints(pool, AS_CACHED);
    f->next_slot = og_take_ints(pool, 1);
}

void as_set_springs(const og_qp *qp, double rho, double *diagonal) {
    for (int j = 0; j < QP_N; j++) diagonal[j] = rho == 0 ? 0 : rho * qp_stiffness(qp, j);
    for (int k = QP_N; k < QP_ORDER; k++) {
        const int kind = qp->problem->row_kind[k - QP_N];
        diagonal[k] = kind == OG_DEFINING   ? 0
                      : kind == OG_EQUALITY ? -1 / qp_stiffness(qp, k)
                                            : OG_ROW_OFF;
    }
}

int as_factor(og_factored *f) {
    const og_working *w = &f->working;
    og_qp *qp = w->qp;
    const og_care care = {OG_TUNED(1e6, 1e3), -OG_ROW_OFF};
    for (int i = 0; i < AS_MEMBERS; i++) f->cached_at[i] = -1;
    for (int slot = 0; slot < AS_CACHED; slot++) f->cached_member[slot] = -1;
    *f->next_slot = 0;
    return og_factor_compute(&qp->factor, f->diagonal, care) == QP_M;
}

void as_residuals(og_factored *f) {
    const og_qp *qp = f->working.qp;
    for (int j = 0; j < QP_N; j++) f->step[j] = -qp->slope[j];
    for (int k = QP_N; k < QP_ORDER; k++)
        f->step[k] =
            qp->problem->row_kind[k - QP_N] == OG_INEQUALITY ? 0 : qp->lower[k] - qp->point[k];
}

og_status as_step(og_factored *f) {
    og_working *w = &f->working;
    og_qp *qp = w->qp;
    og_factor_solve(&qp->factor, f->step);
    add_solution(qp, f->step);
    members_at(w, qp->point, w->value);
    for (int i = 0; i < AS_MEMBERS; i++) f->before[i] = qp->multiplier[AS_ENTRY(i)];
    og_fill(w->pending, 0, *w->count);
    w->stops = f->answer ? shows_step : NULL;
    if (w->stops && shows_step(w, -1, -1)) return OG_STOPPED;
    const og_status status = as_iterate(w);
    if (status != OG_INFEASIBLE) follow_multipliers(f);
    return status;
}
