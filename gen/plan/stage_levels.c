/* Puts each variable into a stage. One that a later stage needs, as a penalty on the change of a
 * control does, is carried there as a state that copies it. */
#include "plan/stages.h"

#include <limits.h>

enum { UNPLACED = INT_MIN, WIDEST_STAGE = 300, FEWEST_STAGES = 3 };

static int defined_by(const Sparse *j, const Stages *s, int row) {
    return j->column[s->pivot[row]];
}

int stage_of_row(const Sparse *j, const Stages *s, int row) {
    if (s->pivot[row] >= 0) return s->level[defined_by(j, s, row)] - 1;
    int stage = j->start[row] < j->start[row + 1] ? UNPLACED : 0;
    EACH_IN_ROW (p, *j, row) stage = max_int(stage, s->level[j->column[p]]);
    return stage;
}

/* A row that reads no state and defines one that no other reads, as for abs(u), has no place in the
 * chain. It joins the stage of its controls. */
static void place_loose_row(const Sparse *j, int row, Stages *s) {
    int stage = 0;
    EACH_IN_ROW (p, *j, row)
        if (p != s->pivot[row]) stage = max_int(stage, s->level[j->column[p]]);
    EACH_IN_ROW (p, *j, row)
        if (s->level[j->column[p]] == UNPLACED) s->level[j->column[p]] = stage;
    s->level[defined_by(j, s, row)] = stage + 1;
}

/* First each state as early as its row allows; then all that a row reads as late as its users do. */
static void place_by_rows(Context *ctx, const Sparse *j, const Ints *peeled, int n, Stages *s) {
    int *latest = filled_ints(ctx, n, INT_MAX);
    for (int k = peeled->count - 1; k >= 0; k--) {
        int before = 0;
        EACH_IN_ROW (p, *j, peeled->items[k]) before = max_int(before, s->level[j->column[p]]);
        s->level[defined_by(j, s, peeled->items[k])] = before + 1;
    }
    Ints loose = {0};
    EACH (int, row, *peeled) {
        const int stage = stage_of_row(j, s, *row);
        if (stage == 0 && latest[defined_by(j, s, *row)] == INT_MAX) {
            PUSH(ctx, loose, *row);
            continue;
        }
        EACH_IN_ROW (p, *j, *row) {
            const int v = j->column[p];
            if (p != s->pivot[*row]) s->level[v] = latest[v] = min_int(latest[v], stage);
        }
    }
    EACH (int, row, loose) place_loose_row(j, *row, s);
    release(ctx, loose.items);
    release(ctx, latest);
}

/* A slack, say, is in no defining row, and joins the stage of its neighbours. */
static void place_the_rest(const KktRequest *r, Stages *s) {
    int *level = s->level;
    for (int round = 0; round < 3; round++) {
        for (int i = 0; i < r->j.rows; i++) {
            const int stage = stage_of_row(&r->j, s, i);
            EACH_IN_ROW (p, r->j, i)
                if (level[r->j.column[p]] == UNPLACED) level[r->j.column[p]] = stage;
        }
        for (int i = 0; i < r->h.rows; i++)
            EACH_IN_ROW (p, r->h, i) {
                if (level[i] == UNPLACED) level[i] = level[r->h.column[p]];
                if (level[r->h.column[p]] == UNPLACED) level[r->h.column[p]] = level[i];
            }
    }
    for (int v = 0; v < r->h.rows; v++) level[v] = level[v] == UNPLACED ? 0 : level[v];
}

/* A free first state is made of controls. They get stages of their own, or every block would be
 * that much larger. */
static void spread_first_stage(Context *ctx, const bool *is_state, int n, Stages *s) {
    int *controls = NEW_ARRAY(ctx, int, s->count);
    for (int v = 0; v < n; v++) controls[s->level[v]] += !is_state[v];
    s->controls = controls[0] > 0;
    for (int k = 1; k < s->count; k++) s->controls = max_int(s->controls, controls[k]);
    const int added = controls[0] ? (controls[0] - 1) / max_int(s->controls, 1) : 0;
    for (int v = 0, seen = 0; v < n; v++)
        s->level[v] = s->level[v] == 0 ? seen++ / max_int(s->controls, 1) : s->level[v] + added;
    s->count += added;
    release(ctx, controls);
}

static double note_needs(const KktRequest *r, Stages *s) {
    double products = 0;
    memcpy(s->last, s->level, (size_t)r->h.rows * sizeof(int));
    for (int i = 0; i < r->j.rows; i++) {
        const int stage = stage_of_row(&r->j, s, i), length = r->j.start[i + 1] - r->j.start[i];
        EACH_IN_ROW (p, r->j, i) s->last[r->j.column[p]] = max_int(s->last[r->j.column[p]], stage);
        products += s->pivot[i] < 0 ? 8 + (double)length * (length + 1) / 2 : 0;
    }
    for (int i = 0; i < r->h.rows; i++)
        EACH_IN_ROW (p, r->h, i) {
            s->last[i] = max_int(s->last[i], s->level[r->h.column[p]]);
            s->last[r->h.column[p]] = max_int(s->last[r->h.column[p]], s->level[i]);
        }
    return products;
}

static KktCost cost_of(const Stages *s, double products, double entries) {
    const double x = s->states, u = s->controls, z = x + u,
                 row = og_padded(s->states + s->controls);
    const double factor = 100 + 40 * u + 1.5 * z * z + row * (x * x + 0.7 * z * x + u * z) / 5;
    const double solve = 70 + 15 * u + 5 * z + row * (3 * x + z) / 4;
    return (KktCost){s->count * factor + 3 * products + 2 * entries,
                     s->count * solve + 2 * products};
}

void assign_levels(Context *ctx, const KktRequest *r, const Ints *peeled, Stages *s) {
    const int n = r->h.rows;
    bool *is_state = NEW_ARRAY(ctx, bool, n);
    EACH (int, row, *peeled) is_state[defined_by(&r->j, s, *row)] = true;
    s->level = filled_ints(ctx, n, UNPLACED);
    s->last = NEW_ARRAY(ctx, int, n);
    place_by_rows(ctx, &r->j, peeled, n, s);
    place_the_rest(r, s);
    for (int v = 0; v < n; v++) s->count = max_int(s->count, s->level[v] + 1);
    const bool is_chain = s->count >= FEWEST_STAGES;
    spread_first_stage(ctx, is_state, n, s);
    const double products = note_needs(r, s);

    int *change = NEW_ARRAY(ctx, int, s->count + 1); /* in the number of states */
    for (int v = 0; v < n; v++) {
        change[s->level[v] + !is_state[v]]++;
        change[s->last[v] + 1]--;
        s->has_copies |= s->last[v] > s->level[v];
    }
    for (int k = 0, states = 0; k < s->count; k++)
        s->states = max_int(s->states, states += change[k]);
    const int width = s->states + s->controls;
    if (is_chain && width <= WIDEST_STAGE &&
        (double)s->count * (width + 4) * (width + 4) < most_allowed(ctx, LIMIT_NONZEROS))
        s->cost = cost_of(s, products, r->j.count + r->h.count);
    else s->count = 0;
    release(ctx, change);
    release(ctx, is_state);
}
