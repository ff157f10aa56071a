/* Membership and position in constant time, for each kind of set. */
#include "model/set.h"

#include <math.h>
#include <string.h>

/* For one choice of fixed places, the members chained by their values there. Without it, a sum
 * over the arcs that leave a node would read every arc. */
typedef struct Slices {
    unsigned fixed;
    Set keys;
    Ints first;
    int *following;
    struct Slices *next;
} Slices;

Atom atom_of_number(double number) {
    Atom atom = 0;
    if (number != 0) memcpy(&atom, &number, sizeof atom);
    return atom;
}

double atom_number(Atom atom) {
    double number;
    memcpy(&number, &atom, sizeof number);
    return number;
}

Set *set_new(Context *ctx, int dimension) {
    Set *set = NEW(ctx, Set);
    set->dimension = dimension;
    return set;
}

Set set_range(double from, double to, double step) {
    /* The allowance keeps the end of 0..0.3 by 0.1, which rounding would drop. */
    const double size = floor((to - from) / step + 1e-10) + 1;
    return (Set){SET_RANGE, 1, size > 0 ? size : 0, .from = from, .step = step};
}

Set *set_unit(Context *ctx) {
    Set *set = set_new(ctx, 0);
    set->kind = SET_PRODUCT;
    set->size = 1;
    return set;
}

void set_multiply(Context *ctx, Set *product, Set *factor) {
    if (factor->kind == SET_PRODUCT) {
        EACH (Set *, inner, factor->factors) set_multiply(ctx, product, *inner);
        return;
    }
    PUSH(ctx, product->factors, factor);
    product->dimension += factor->dimension;
    product->size = product->size == 0 || factor->size == 0 ? 0 : product->size * factor->size;
}

static uint64_t hash_tuple(const Atom *tuple, int dimension) {
    uint64_t hash = 0;
    for (int i = 0; i < dimension; i++) hash = hash_mix(hash, tuple[i]);
    return hash;
}

static int find_listed(const Set *set, const Atom *tuple, uint64_t hash) {
    const size_t width = (size_t)set->dimension;
    EACH_MATCH (match, &set->index, hash)
        if (match.id < set->size && /* the index may be an extension's too */
            memcmp(&ITEM(set->atoms, match.id * set->dimension), tuple, width * sizeof *tuple) == 0)
            return match.id;
    return -1;
}

Set *set_extension(Context *ctx, Set *base) {
    if (base->kind != SET_LISTED || base->is_extended || base->size == 0) return NULL;
    Set *set = NEW(ctx, Set);
    *set = *base;
    set->slices = NULL;
    set->borrows = base->is_extended = true;
    return set;
}

static void *copy_of(Context *ctx, const void *bytes, size_t size) {
    return memcpy(reallocate(ctx, NULL, size), bytes, size);
}

/* Shared memory must stay where it is, and only the last extension may add to it. */
static void make_room(Context *ctx, Set *set) {
    const bool fits = set->atoms.count + set->dimension <= set->atoms.capacity;
    if (fits && !hash_is_full(&set->index) && !set->is_extended) return;
    set->atoms.items = copy_of(ctx, set->atoms.items, (size_t)set->atoms.capacity * sizeof(Atom));
    set->index.cells =
        copy_of(ctx, set->index.cells, (set->index.mask + (size_t)1) * sizeof(HashCell));
    set->borrows = set->is_extended = false;
}

bool set_add(Context *ctx, Set *set, const Atom *tuple) {
    const uint64_t hash = hash_tuple(tuple, set->dimension);
    if (set->dimension ? find_listed(set, tuple, hash) >= 0 : set->size > 0) return false;
    if (set->borrows || set->is_extended) make_room(ctx, set);
    if (set->dimension) hash_add(ctx, &set->index, hash, (int)set->size);
    for (int i = 0; i < set->dimension; i++) PUSH(ctx, set->atoms, tuple[i]);
    set->size++;
    return true;
}

void set_clear(Context *ctx, Set *set) {
    release(ctx, set->atoms.items);
    hash_clear(ctx, &set->index);
    *set = (Set){.dimension = set->dimension};
}

static double find_in_range(const Set *set, Atom atom) {
    const double number = atom_number(atom), position = rint((number - set->from) / set->step);
    const bool on_grid = fabs(set->from + position * set->step - number) <= 1e-10 * fabs(set->step);
    return on_grid && position >= 0 && position < set->size ? position : -1;
}

double set_find(const Set *set, const Atom *tuple) {
    if (set->kind == SET_RANGE) return find_in_range(set, tuple[0]);
    if (set->kind == SET_PRODUCT) {
        double position = 0;
        EACH (Set *, factor, set->factors) {
            const double within = set_find(*factor, tuple);
            if (within < 0) return -1;
            position = position * (*factor)->size + within;
            tuple += (*factor)->dimension;
        }
        return position;
    }
    if (!set->dimension) return set->size - 1;
    return find_listed(set, tuple, hash_tuple(tuple, set->dimension));
}

void set_member(const Set *set, int position, Atom *tuple) {
    if (set->kind == SET_RANGE) {
        tuple[0] = atom_of_number(set->from + position * set->step);
    } else if (set->kind == SET_LISTED) {
        for (int i = 0; i < set->dimension; i++)
            tuple[i] = set->atoms.items[position * set->dimension + i];
    } else {
        tuple += set->dimension;
        for (int i = set->factors.count - 1; i >= 0; i--) {
            const Set *factor = set->factors.items[i];
            tuple -= factor->dimension;
            set_member(factor, position % (int)factor->size, tuple);
            position /= (int)factor->size;
        }
    }
}

static void keep_fixed(const Atom *tuple, int dimension, unsigned fixed, Atom *key) {
    for (int i = 0; i < dimension; i++) key[i] = fixed >> i & 1 ? tuple[i] : 0;
}

static Slices *slices_of(Context *ctx, Set *set, unsigned fixed) {
    for (Slices *slices = set->slices; slices; slices = slices->next)
        if (slices->fixed == fixed) return slices;
    Slices *slices = NEW(ctx, Slices);
    *slices = (Slices){fixed, {.dimension = set->dimension}, .next = set->slices};
    slices->following = NEW_ARRAY(ctx, int, set->size);
    for (int position = (int)set->size - 1; position >= 0; position--) {
        Atom key[MOST_INDICES] = {0};
        set_member(set, position, key);
        keep_fixed(key, set->dimension, fixed, key);
        if (set_add(ctx, &slices->keys, key)) PUSH(ctx, slices->first, -1);
        int *first = &slices->first.items[(int)set_find(&slices->keys, key)];
        slices->following[position] = *first;
        *first = position;
    }
    return set->slices = slices;
}

int set_next_match(Context *ctx, Set *set, unsigned fixed, const Atom *pattern, int after) {
    if (!fixed) return after + 1 < set->size ? after + 1 : -1;
    const Slices *slices = slices_of(ctx, set, fixed);
    if (after >= 0) return slices->following[after];
    Atom key[MOST_INDICES] = {0};
    keep_fixed(pattern, set->dimension, fixed, key);
    const int slice = (int)set_find(&slices->keys, key);
    return slice < 0 ? -1 : ITEM(slices->first, slice);
}
