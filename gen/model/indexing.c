/* Set expressions and loops over indexings. */
#include "model/indexing.h"

#include "algebra/arithmetic.h"
#include "model/entity.h"
#include "model/expression.h"
#include "model/lookup.h"
#include "model/narrow.h"
#include "model/pace.h"
#include "model/resolve.h"
#include "parser.h"
#include "support/limit.h"

#include <math.h>
#include <string.h>

enum { MOST_LISTED = 1000000, FEWEST_TO_SKIP = 32 };

/* One item of an indexing, part of the way through its set. */
typedef struct Level {
    Set *set, scratch;
    int slot, position;
    unsigned fixed; /* the components that must agree with `pattern` */
    Atom pattern[MOST_INDICES];
    bool is_narrowed;    /* to the part of a range that the condition leaves */
    bool has_candidates; /* no other positions can meet the condition */
    Ints candidates;
    int next_candidate;
    double repeats; /* how often its members are sure to be taken, with the loops around it */
    Pace pace;
} Level;

Loop loop_over(Scope *scope, Frame *frame, Syntax *braces) {
    Loop loop = {scope, frame, braces, .at = -1, .repeats = frame->repeats};
    if (!braces) return loop;
    loop.count = braces->is_literal ? 1 : braces->items.count;
    loop.levels = NEW_ARRAY(scope->ctx, Level, loop.count);
    return loop;
}

void loop_end(Loop *loop) {
    loop->frame->repeats = loop->repeats;
    if (loop->count) release(loop->scope->ctx, loop->levels[loop->count - 1].candidates.items);
    release(loop->scope->ctx, loop->levels);
}

static Syntax *set_of_item(Syntax *item) { return is_binding(item) ? item->b : item; }

/* The ends are rounded outwards, and the condition itself still judges each member. */
static void skip_excluded(const Loop *loop, Level *level) {
    const Set whole = *level->set;
    if (!loop->braces->a || whole.kind != SET_RANGE || whole.size < FEWEST_TO_SKIP ||
        whole.step != 1 || whole.from != floor(whole.from) || loop->braces->draws ||
        is_exact_mode(loop->scope->ctx))
        return;
    const double last = whole.from + whole.size - 1;
    double low = whole.from, high = last;
    narrow_range(loop->frame, loop->braces->a, level->slot, &low, &high);
    level->scratch = set_range(fmin(floor(low), last), fmax(ceil(high), whole.from), 1);
    level->set = &level->scratch;
    level->is_narrowed = level->set->size < whole.size;
}

static void open_level(Loop *loop, Level *level, Syntax *item) {
    loop->frame->repeats = 0;
    level->set = evaluate_set(loop->scope, loop->frame, set_of_item(item), &level->scratch);
    countable(loop->scope, level->set, item->place);
    level->position = -1;
    level->fixed = 0;
    level->slot =
        loop->at ? level[-1].slot + level[-1].set->dimension - __builtin_popcount(level[-1].fixed)
                 : loop->braces->slot;
    level->has_candidates = level->is_narrowed = false;
    level->candidates.count = level->next_candidate = 0;
    if (!is_binding(item)) return;
    const double size = level->set->size;
    if (item->a->kind != SYN_TUPLE) skip_excluded(loop, level);
    for (int k = 0; item->a->kind == SYN_TUPLE && k < item->a->items.count; k++) {
        Syntax *part = item->a->items.items[k];
        if (part->binds) continue;
        level->fixed |= 1U << k;
        evaluate_tuple(loop->scope, loop->frame, part, &level->pattern[k]);
    }
    if (loop->braces->a && loop->at + 1 == loop->count && size >= FEWEST_TO_SKIP &&
        size == level->set->size && !level->fixed && item->b->is_closed && !loop->braces->draws)
        level->has_candidates = look_up(loop->scope, loop->frame, loop->braces, level->set,
                                        level->slot, &level->candidates);
}

/* A set that is the same each time, and is taken whole, multiplies the work of the loops around. */
static void enter_level(Loop *loop) {
    Level *level = &loop->levels[loop->at];
    Syntax *item = loop->braces->is_literal ? loop->braces : loop->braces->items.items[loop->at];
    open_level(loop, level, item);
    level->pace = (Pace){.growing = loop->growing};
    const double around = loop->at ? level[-1].repeats : loop->repeats;
    const bool is_whole =
        !loop->may_stop && !level->fixed && !level->has_candidates && !level->is_narrowed;
    const bool multiplies = around > 1 && set_of_item(item)->is_closed;
    level->repeats = is_whole ? level->set->size * (multiplies ? around : 1) : 0;
    require_steps(loop->scope, level->repeats, loop->braces->place);
}

static int next_position(Context *ctx, Level *level) {
    if (!level->has_candidates)
        return set_next_match(ctx, level->set, level->fixed, level->pattern, level->position);
    while (level->next_candidate < level->candidates.count) {
        const int position = level->candidates.items[level->next_candidate++];
        if (position != level->position) return position; /* one may have been found twice */
    }
    return -1;
}

static bool advance_level(Loop *loop) {
    Level *level = &loop->levels[loop->at];
    level->position = next_position(loop->scope->ctx, level);
    if (level->position < 0) return false;
    if (level->has_candidates)
        keep_pace(loop->scope, &level->pace, level->next_candidate - 1, level->candidates.count,
                  loop->braces->place);
    else if (level->fixed) loop->scope->steps++; /* a slice does not know its length */
    else
        keep_pace(loop->scope, &level->pace, level->position, level->set->size,
                  loop->braces->place);
    Atom tuple[MOST_INDICES];
    set_member(level->set, level->position, tuple);
    for (int k = 0, slot = level->slot; k < level->set->dimension; k++)
        if (!(level->fixed >> k & 1)) loop->frame->slot[slot++] = tuple[k];
    return true;
}

static bool is_admitted(const Loop *loop) {
    Syntax *condition = loop->braces->a;
    loop->frame->repeats = loop->levels[loop->at].repeats;
    if (!condition) return true;
    const bool holds = evaluate_number(loop->scope, loop->frame, condition) != 0;
    loop->frame->repeats = 0;
    return holds;
}

bool loop_next(Loop *loop) {
    if (!loop->braces) return ++loop->at == 0;
    if (loop->at < 0) {
        loop->at = 0;
        enter_level(loop);
    }
    for (;;) {
        if (!advance_level(loop)) {
            if (loop->at == 0) return false;
            loop->at--;
        } else if (loop->at + 1 < loop->count) {
            loop->at++;
            enter_level(loop);
        } else if (is_admitted(loop)) {
            return true;
        }
    }
}

int first_outside(Scope *scope, const Set *part, const Set *whole, Place place) {
    for (int i = 0; i < countable(scope, part, place); i++, scope->steps++) {
        Atom tuple[MOST_INDICES];
        set_member(part, i, tuple);
        if (whole->size == 0 || !set_has(whole, tuple)) return i;
    }
    return -1;
}

static Set *empty_like(const Scope *scope, const Syntax *syntax) {
    return set_new(scope->ctx, syntax->dimension == ANY_DIMENSION ? 1 : syntax->dimension);
}

static void add_tuple_to(Scope *scope, Set *set, const Atom *tuple, Place place) {
    set_add(scope->ctx, set, tuple);
    if (set->size > most_allowed(scope->ctx, LIMIT_LISTED))
        fail_at_limit(scope->ctx, place, LIMIT_LISTED, "this set lists too many members");
}

/* Add the members of `from` for which being in `other` (NULL: nothing is) equals `wanted`. */
static void add_members(Scope *scope, Set *result, const Set *from, const Set *other, bool wanted,
                        Place place) {
    Pace pace = {.growing = result};
    for (int i = 0; i < countable(scope, from, place); i++) {
        keep_pace(scope, &pace, i, from->size, place);
        Atom tuple[MOST_INDICES];
        set_member(from, i, tuple);
        if ((other && other->size > 0 && set_has(other, tuple)) == wanted)
            add_tuple_to(scope, result, tuple, place);
    }
}

static Set *combine_sets(Scope *scope, const Syntax *syntax, int token, Set *a, Set *b) {
    if (token == TOKEN_CROSS) {
        Set *product = set_unit(scope->ctx);
        set_multiply(scope->ctx, product, a);
        set_multiply(scope->ctx, product, b);
        return product;
    }
    Set *result = token == TOKEN_UNION ? set_extension(scope->ctx, a) : NULL;
    if (!result) {
        result = empty_like(scope, syntax);
        add_members(scope, result, a, token == TOKEN_UNION ? NULL : b, token == TOKEN_INTER,
                    syntax->place);
    }
    if (token == TOKEN_UNION || token == TOKEN_SYMDIFF)
        add_members(scope, result, b, token == TOKEN_UNION ? NULL : a, false, syntax->place);
    return result;
}

static Set *iterated_set(Scope *scope, Frame *frame, Syntax *syntax) {
    const bool is_setof = strcmp(syntax->text, "setof") == 0;
    const bool is_union = strcmp(syntax->text, "union") == 0;
    Set *result = empty_like(scope, syntax);
    Loop loop = loop_over(scope, frame, syntax->a);
    loop.growing = result;
    for (bool first = true; loop_next(&loop); first = false) {
        if (is_setof) {
            Atom tuple[MOST_INDICES];
            evaluate_tuple(scope, frame, syntax->b, tuple);
            add_tuple_to(scope, result, tuple, syntax->place);
            continue;
        }
        Set *operand = evaluate_set(scope, frame, syntax->b, NULL);
        if (is_union || first) add_members(scope, result, operand, NULL, false, syntax->place);
        else result = combine_sets(scope, syntax, TOKEN_INTER, result, operand);
    }
    loop_end(&loop);
    return result;
}

/* Whether the indexing is just the product of its sets, which then need not be written out. */
static bool is_product(const Syntax *braces) {
    if (braces->a) return false;
    for (int i = 0; i < braces->items.count; i++) {
        Syntax *item = braces->items.items[i];
        if (i > 0 && !set_of_item(item)->is_closed) return false;
        if (!is_binding(item) || item->a->kind != SYN_TUPLE) continue;
        EACH (Syntax *, part, item->a->items)
            if (!(*part)->binds) return false;
    }
    return true;
}

Set *indexing_set(Scope *scope, Frame *frame, Syntax *braces) {
    if (!braces) return set_unit(scope->ctx);
    Set *result = !braces->is_literal && is_product(braces) ? set_unit(scope->ctx)
                                                            : empty_like(scope, braces);
    if (result->kind == SET_PRODUCT) {
        EACH (Syntax *, item, braces->items)
            set_multiply(scope->ctx, result, evaluate_set(scope, frame, set_of_item(*item), NULL));
    } else if (braces->is_literal) {
        EACH (Syntax *, member, braces->items) {
            Atom tuple[MOST_INDICES];
            evaluate_tuple(scope, frame, *member, tuple);
            set_add(scope->ctx, result, tuple);
        }
    } else {
        Loop loop = loop_over(scope, frame, braces);
        loop.growing = result;
        while (loop_next(&loop))
            add_tuple_to(scope, result, frame->slot + braces->slot, braces->place);
        loop_end(&loop);
    }
    return result;
}

/* A range computes its members in doubles, so one whose members are handles is written out. */
static void make_exact(Scope *scope, Set *range, double to, Place place) {
    Context *ctx = scope->ctx;
    const Set given = *range;
    const double steps =
        calculate(ctx, OP_DIV, calculate(ctx, OP_SUB, to, given.from, place), given.step, place);
    range->size = fmax(calculate(ctx, OP_FLOOR, steps, 0, place) + 1, 0);
    if (stands_for_itself(given.from) && stands_for_itself(given.step) &&
        (fabs(to) < 0x1p40 || range->size > MOST_LISTED))
        return;
    if (range->size > MOST_LISTED)
        fail(ctx, place, "this range has %.3g fractions; the limit with --exact is %d", range->size,
             MOST_LISTED);
    const int count = (int)range->size;
    *range = (Set){.dimension = 1};
    for (int k = 0; k < count; k++) {
        const double offset = calculate(ctx, OP_MUL, k, given.step, place);
        set_add(ctx, range,
                &(Atom){atom_of_number(calculate(ctx, OP_ADD, given.from, offset, place))});
    }
}

static Set *range_set(Scope *scope, Frame *frame, const Syntax *range, Set *place_for_it) {
    const double step = range->c ? evaluate_number(scope, frame, range->c) : 1;
    const double to = evaluate_number(scope, frame, range->b);
    const double from = evaluate_number(scope, frame, range->a);
    if (step == 0 || !isfinite(step) || !isfinite(from))
        fail(scope->ctx, range->place, "a range needs a finite start, and a step other than zero");
    *place_for_it = set_range(from, to, step);
    if (is_exact_mode(scope->ctx)) make_exact(scope, place_for_it, to, range->place);
    return place_for_it;
}

static Set *compute_set(Scope *scope, Frame *frame, Syntax *syntax) {
    switch (syntax->kind) {
    case SYN_RANGE: return range_set(scope, frame, syntax, NEW(scope->ctx, Set));
    case SYN_BRACES: return indexing_set(scope, frame, syntax);
    case SYN_ITERATED: return iterated_set(scope, frame, syntax);
    case SYN_IF:
        return evaluate_set(scope, frame,
                            evaluate_number(scope, frame, syntax->a) != 0 ? syntax->b : syntax->c,
                            NULL);
    case SYN_NAME: return referenced_value(scope, frame, syntax).set;
    default: {
        Set *b = evaluate_set(scope, frame, syntax->b, NULL); /* see right_goes_first() */
        return combine_sets(scope, syntax, syntax->token,
                            evaluate_set(scope, frame, syntax->a, NULL), b);
    }
    }
}

Set *evaluate_set(Scope *scope, Frame *frame, Syntax *syntax, Set *scratch) {
    if (!syntax->dimension) fail(scope->ctx, syntax->place, "expected a set");
    if (syntax->cache_epoch == scope->epoch) return syntax->remembered->set;
    if (syntax->kind == SYN_RANGE && scratch) return range_set(scope, frame, syntax, scratch);
    frame->repeats = 0; /* it may be remembered, or be one of two branches */
    Set *set = compute_set(scope, frame, syntax);
    remember_if_closed(scope, syntax, set_value(set));
    return set;
}
