/* ### Walking the tree of fronts
 *
 * A front is assembled in place at the end of the factor. Its eliminated columns stay there, and
 * the remainder goes on a stack, from which the parent takes it. Delayed pivots come first in the
 * parent, so all planned positions shift by the same amount. */
#include "ldl.h"

#include "front.h"

/* What the plan's `shape` records of each front. */
enum { OG_SHAPE_PIVOTS, OG_SHAPE_ROWS, OG_SHAPE_CHILDREN, OG_SHAPE_ENTRIES, OG_SHAPE_FIELDS };
/* What `waiting` records of each remainder on the stack. */
enum { LEFT_SIZE, LEFT_DELAYED, LEFT_MEMBER, LEFT_INTO, LEFT_FIELDS };

void og_ldl_layout(og_ldl *ldl, const og_ldl_plan *plan, og_pool *pool) {
    const int largest = OG_SIZE(plan, largest_front);
    ldl->plan = plan;
    ldl->factor = og_take_reals(pool, OG_SIZE(plan, factor_room));
    ldl->coupling = og_take_reals(pool, OG_SIZE(plan, order) + 1);
    ldl->stack = og_take_reals(pool, OG_SIZE(plan, stack_room));
    ldl->panel =
        og_take_reals(pool, largest > 16 ? (OG_FRONT_BLOCK + 1) * (largest + 16) : largest);
    ldl->member = og_take_ints(pool, OG_SIZE(plan, member_room));
    ldl->waiting = og_take_ints(pool, LEFT_FIELDS * OG_SIZE(plan, deepest_stack));
    ldl->outcome = og_take_ints(pool, 2 * OG_SIZE(plan, fronts));
}

/* How far the walk has come in the plan's tables and in its own memory. */
typedef struct {
    int member, into, entry;
    int factor_used, member_used, stack_used, waiting, eliminated;
} ldl_cursor;

static void add_own_entries(const og_ldl_plan *plan, const ldl_cursor *at, const int *shape,
                            const og_front *front, const double *diagonal, const double *values) {
    const int delayed = front->size - shape[OG_SHAPE_ROWS], rows = og_padded(front->size);
    const int *member = plan->member + at->member;
    const int *source = plan->source + at->entry, *cell = plan->cell + at->entry;
    double *corner = front->a + (ptrdiff_t)delayed * (rows + 1);
    for (int i = 0; i < shape[OG_SHAPE_ROWS]; i++) front->member[delayed + i] = member[i];
    for (int k = 0; k < shape[OG_SHAPE_PIVOTS]; k++)
        corner[(ptrdiff_t)k * (rows + 1)] = diagonal[member[k]];
    const int planned_rows = og_padded(shape[OG_SHAPE_ROWS]);
    if (rows == planned_rows) {
        for (int e = 0; e < shape[OG_SHAPE_ENTRIES]; e++) corner[cell[e]] += values[source[e]];
        return;
    }
    for (int e = 0; e < shape[OG_SHAPE_ENTRIES]; e++)
        corner[(ptrdiff_t)(cell[e] / planned_rows) * rows + cell[e] % planned_rows] +=
            values[source[e]];
}

/* Add the remainder on top of the stack. Its delayed pivots become the rows from `slot` on. */
static void add_remainder(const og_ldl *ldl, ldl_cursor *at, const og_front *front, int shift,
                          int slot) {
    const int *left = ldl->waiting + (ptrdiff_t)LEFT_FIELDS * --at->waiting;
    const int size = left[LEFT_SIZE], delayed = left[LEFT_DELAYED], planned = size - delayed;
    const int *into = ldl->plan->into + left[LEFT_INTO];
    const ptrdiff_t rows = og_padded(front->size);
    at->stack_used -= size * (size + 1) / 2;
    const double *value = ldl->stack + at->stack_used;
    for (int j = 0; j < delayed; j++) {
        double *column = front->a + (slot + j) * rows;
        front->member[slot + j] = ldl->member[left[LEFT_MEMBER] + j];
        for (int i = j; i < delayed; i++) column[slot + i] = *value++;
        for (int i = 0; i < planned; i++) column[shift + into[i]] = *value++;
    }
    for (int j = 0; j < planned; j++) {
        double *column = front->a + (shift + into[j]) * rows + shift;
        for (int i = j; i < planned; i++) column[into[i]] += *value++;
    }
}

static int leave_remainder(const og_ldl *ldl, ldl_cursor *at, const og_front *front, int done) {
    const int size = front->size - done;
    if (size * (size + 1) / 2 > OG_SIZE(ldl->plan, stack_room) - at->stack_used) return 0;
    int *left = ldl->waiting + (ptrdiff_t)LEFT_FIELDS * at->waiting++;
    left[LEFT_SIZE] = size;
    left[LEFT_DELAYED] = front->pivots - done;
    left[LEFT_MEMBER] = at->member_used + done;
    left[LEFT_INTO] = at->into;
    double *value = ldl->stack + at->stack_used;
    for (int j = done; j < front->size; j++) {
        const double *column = front->a + (ptrdiff_t)j * og_padded(front->size);
        for (int i = j; i < front->size; i++) *value++ = column[i];
    }
    at->stack_used += size * (size + 1) / 2;
    return 1;
}

static og_ldl_result factor_front(og_ldl *ldl, ldl_cursor *at, int s, const double *diagonal,
                                  const double *values, double growth) {
    const og_ldl_plan *plan = ldl->plan;
    const int *shape = plan->shape + (ptrdiff_t)OG_SHAPE_FIELDS * s;
    int delayed = 0;
    for (int c = 1; c <= shape[OG_SHAPE_CHILDREN]; c++)
        delayed += ldl->waiting[LEFT_FIELDS * (at->waiting - c) + LEFT_DELAYED];
    const int size = shape[OG_SHAPE_ROWS] + delayed, rows = og_padded(size),
              is_root = shape[OG_SHAPE_PIVOTS] == shape[OG_SHAPE_ROWS];
    if (size > OG_SIZE(plan, largest_front) ||
        rows * size > OG_SIZE(plan, factor_room) - at->factor_used ||
        size > OG_SIZE(plan, member_room) - at->member_used)
        return OG_LDL_NO_ROOM;

    og_front front = {ldl->factor + at->factor_used,
                      ldl->member + at->member_used,
                      ldl->coupling + at->eliminated,
                      size,
                      shape[OG_SHAPE_PIVOTS] + delayed,
                      0,
                      growth > 0 ? og_clamp(1e-3 * growth, 10, 1e5) : HUGE_VAL,
                      ldl->panel,
                      plan->blas};
    memset(front.a, 0, (size_t)rows * (size_t)size * sizeof(double));
    add_own_entries(plan, at, shape, &front, diagonal, values);
    for (int c = 0, slot = 0; c < shape[OG_SHAPE_CHILDREN]; c++) {
        const int count = ldl->waiting[LEFT_FIELDS * (at->waiting - 1) + LEFT_DELAYED];
        add_remainder(ldl, at, &front, delayed, slot);
        slot += count;
    }

    const int done = og_front_eliminate(&front, growth > 0 ? growth : DBL_MAX);
    if (is_root && done < size) return OG_LDL_SINGULAR;
    if (!is_root && !leave_remainder(ldl, at, &front, done)) return OG_LDL_NO_ROOM;
    ldl->negative += front.negative;
    ldl->outcome[(ptrdiff_t)2 * s] = done;
    ldl->outcome[(ptrdiff_t)2 * s + 1] = size;
    at->member += shape[OG_SHAPE_ROWS];
    at->into += shape[OG_SHAPE_ROWS] - shape[OG_SHAPE_PIVOTS];
    at->entry += shape[OG_SHAPE_ENTRIES];
    at->factor_used += rows * done;
    at->member_used += size;
    at->eliminated += done;
    return OG_LDL_DONE;
}

og_ldl_result og_ldl_factor(og_ldl *ldl, const double *diagonal, const double *values,
                            double growth) {
    ldl_cursor at = {0, 0, 0, 0, 0, 0, 0, 0};
    og_ldl_result result = OG_LDL_DONE;
    ldl->negative = 0;
    for (int s = 0; s < OG_SIZE(ldl->plan, fronts) && result == OG_LDL_DONE; s++)
        result = factor_front(ldl, &at, s, diagonal, values, growth);
    return result;
}

/* Step a view of the factor over one front, forwards or backwards. */
static void step_over(og_front *front, int done, int direction) {
    front->a += (ptrdiff_t)direction * done * og_padded(front->size);
    front->member += (ptrdiff_t)direction * front->size;
    front->coupling += (ptrdiff_t)direction * done;
}

void og_ldl_solve(const og_ldl *ldl, double *x) {
    const int *outcome = ldl->outcome;
    og_front front = {ldl->factor, ldl->member, ldl->coupling, 0, 0, 0, 0, NULL, NULL};
    for (int s = 0; s < OG_SIZE(ldl->plan, fronts); s++, outcome += 2) {
        front.size = outcome[1];
        og_front_forward(&front, outcome[0], x, ldl->panel);
        step_over(&front, outcome[0], 1);
    }
    for (int s = 0; s < OG_SIZE(ldl->plan, fronts); s++) {
        outcome -= 2;
        front.size = outcome[1];
        step_over(&front, outcome[0], -1);
        og_front_backward(&front, outcome[0], x, ldl->panel);
    }
}
