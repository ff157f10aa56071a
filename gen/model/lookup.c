/* Only the condition's first part counts, since it is evaluated for every member anyway. */
#include "model/lookup.h"

#include "model/expression.h"
#include "model/indexing.h"
#include "parser.h"

enum { USES_OUTER = 1, USES_MEMBER = 2 };

typedef struct Lookup {
    int epoch, visits;
    Syntax *outer;
    Set keys;
    Ints first;
    int *following; /* once all is ready */
} Lookup;

static int dummies_in(const Syntax *syntax, int slot, int end) {
    if (!syntax) return 0;
    int uses = dummies_in(syntax->a, slot, end) | dummies_in(syntax->b, slot, end) |
               dummies_in(syntax->c, slot, end);
    EACH (Syntax *, item, syntax->items) uses |= dummies_in(*item, slot, end);
    if (syntax->kind != SYN_NAME || syntax->slot < 0 || syntax->slot >= end) return uses;
    return uses | (syntax->slot < slot ? USES_OUTER : USES_MEMBER);
}

static bool is_key(Value value) { return value.kind == VALUE_NUMBER || value.kind == VALUE_STRING; }

static void build_lookup(Scope *scope, Frame *frame, Lookup *lookup, Syntax *test, const Set *set,
                         int slot) {
    Context *ctx = scope->ctx;
    const int left = dummies_in(test->a, slot, slot + set->dimension),
              right = dummies_in(test->b, slot, slot + set->dimension);
    if (left == USES_MEMBER ? right & USES_MEMBER : right != USES_MEMBER || left & USES_MEMBER)
        return;
    Syntax *inner = left == USES_MEMBER ? test->a : test->b;
    if (test->a->kind == SYN_TUPLE || test->b->kind == SYN_TUPLE || test->a->dimension ||
        test->b->dimension)
        return;
    int *following = filled_ints(ctx, (int)set->size, -1);
    Ints last = {0};
    for (int position = 0; position < set->size; position++) {
        set_member(set, position, frame->slot + slot);
        const Value value = evaluate(scope, frame, inner);
        if (!is_key(value)) return;
        const Atom key = to_atom(scope, value, inner->place);
        if (set_add(ctx, &lookup->keys, &key)) {
            PUSH(ctx, lookup->first, position);
            PUSH(ctx, last, position);
        } else {
            int *end = &ITEM(last, (int)set_find(&lookup->keys, &key));
            following[*end] = position;
            *end = position;
        }
    }
    release(ctx, last.items);
    lookup->outer = inner == test->a ? test->b : test->a;
    lookup->following = following;
}

static bool solve_equation(Scope *scope, Frame *frame, Syntax *braces, Syntax *test, const Set *set,
                           int slot, Ints *positions) {
    if (!braces->lookup || braces->lookup->epoch != scope->epoch) {
        if (!braces->lookup) braces->lookup = NEW(scope->ctx, Lookup);
        set_clear(scope->ctx, &braces->lookup->keys);
        release(scope->ctx, braces->lookup->first.items);
        release(scope->ctx, braces->lookup->following);
        *braces->lookup = (Lookup){scope->epoch, .keys = {.dimension = 1}};
    }
    Lookup *lookup = braces->lookup;
    if (lookup->visits < 3 && ++lookup->visits == 2)
        build_lookup(scope, frame, lookup, test, set, slot);
    const Value value =
        lookup->following ? evaluate(scope, frame, lookup->outer) : (Value){VALUE_NONE};
    if (!is_key(value)) return false;
    const int key =
        (int)set_find(&lookup->keys, &(Atom){to_atom(scope, value, lookup->outer->place)});
    for (int at = key < 0 ? -1 : ITEM(lookup->first, key); at >= 0; at = lookup->following[at])
        PUSH(scope->ctx, *positions, at);
    return true;
}

/* The places of a tested tuple that do not use the member, as a mask. Each index of the member must
 * have a place to itself, which goes into `place_of`; else the result is -1. */
static int outer_places(Syntax *const *parts, int count, int slot, int width, int *place_of) {
    int outer = 0, found = 0;
    for (int k = 0; k < count; k++) {
        if (!(dummies_in(parts[k], slot, slot + width) & USES_MEMBER)) {
            outer |= 1 << k;
            continue;
        }
        if (parts[k]->kind != SYN_NAME || parts[k]->slot < 0) return -1;
        place_of[parts[k]->slot - slot] = k;
        found |= 1 << (parts[k]->slot - slot);
    }
    return found == (1 << width) - 1 ? outer : -1;
}

static bool solve_membership(Scope *scope, Frame *frame, Syntax *test, const Set *set, int slot,
                             Ints *positions) {
    const bool is_tuple = test->a->kind == SYN_TUPLE;
    Syntax *const *parts = is_tuple ? test->a->items.items : &test->a;
    const int count = is_tuple ? test->a->items.count : 1, width = set->dimension;
    int place_of[MOST_INDICES] = {0};
    const int outer = outer_places(parts, count, slot, width, place_of);
    if (outer < 0 || !test->b->dimension || dummies_in(test->b, slot, slot + width) & USES_MEMBER)
        return false;
    Atom pattern[MOST_INDICES] = {0}, tuple[MOST_INDICES], member[MOST_INDICES];
    for (int k = 0; k < count; k++)
        if (outer >> k & 1) evaluate_tuple(scope, frame, parts[k], &pattern[k]);
    Set scratch, *relation = evaluate_set(scope, frame, test->b, &scratch);
    if (relation->kind != SET_LISTED || relation->dimension != count ||
        (!outer && relation->size > set->size))
        return false;
    for (int at = -1;
         (at = set_next_match(scope->ctx, relation, (unsigned)outer, pattern, at)) >= 0;
         scope->steps++) {
        set_member(relation, at, tuple);
        for (int k = 0; k < width; k++) member[k] = tuple[place_of[k]];
        const double position = set_find(set, member);
        if (position >= 0) PUSH(scope->ctx, *positions, (int)position);
    }
    sort_ints(positions->items, positions->count);
    return true;
}

bool look_up(Scope *scope, Frame *frame, Syntax *braces, const Set *set, int slot,
             Ints *positions) {
    Syntax *test = braces->a;
    while (test->kind == SYN_BINARY && test->token == TOKEN_AND) test = test->a;
    if (test->kind != SYN_BINARY || test->chained) return false;
    if (test->token == TOKEN_IN) return solve_membership(scope, frame, test, set, slot, positions);
    return test->token == TOKEN_EQ &&
           solve_equation(scope, frame, braces, test, set, slot, positions);
}
