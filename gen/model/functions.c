/* The built-in functions. Those that are an operator of the graph need no entry here. */
#include "model/functions.h"

#include "model/expression.h"
#include "model/indexing.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    Scope *scope;
    Frame *frame;
    Syntax *syntax;
    int variant; /* tells apart the functions that share an implementation */
} Call;

static int argument_count(const Call *c) { return c->syntax->items.count; }
static Value argument(const Call *c, int i) {
    return evaluate(c->scope, c->frame, c->syntax->items.items[i]);
}
static double number_argument(const Call *c, int i) {
    return evaluate_number(c->scope, c->frame, c->syntax->items.items[i]);
}
static Value apply(const Call *c, Op op, Value u, Value v) {
    return operate(c->scope, op, u, v, c->syntax->place);
}
static Value apply_to(const Call *c, Op op, Value u) { return apply(c, op, u, number_value(0)); }

/* min, max and atan2 fold their arguments; atan with two is atan2. */
static Value call_operator(const Call *c) {
    const Op op = c->variant == OP_ATAN && argument_count(c) == 2 ? OP_ATAN2 : (Op)c->variant;
    Value result = argument(c, 0);
    if (operators[op].arity == 1) return apply_to(c, op, result);
    for (int i = 1; i < argument_count(c); i++) result = apply(c, op, result, argument(c, i));
    return result;
}

/* By erfc, which keeps the lower tail's digits. */
static Value call_normcdf(const Call *c) {
    const Value scaled = apply(c, OP_MUL, number_value(-M_SQRT1_2), argument(c, 0));
    return apply(c, OP_MUL, number_value(0.5), apply_to(c, OP_ERFC, scaled));
}

/* round and trunc, to a number of decimal places. */
static Value call_round(const Call *c) {
    const Value scale = number_value(argument_count(c) == 2 ? pow(10, number_argument(c, 1)) : 1);
    Value x = apply(c, OP_MUL, argument(c, 0), scale);
    if (c->variant == OP_FLOOR) x = apply(c, OP_ADD, x, number_value(0.5));
    return apply(c, OP_DIV, apply_to(c, (Op)c->variant, x), scale);
}

static Value call_precision(const Call *c) {
    const double x = number_argument(c, 0), digits = fmin(fmax(number_argument(c, 1), 1), 17);
    return number_value(strtod(format(c->scope->ctx, "%.*g", (int)digits, x), NULL));
}

/* The set of `next(i)` was written elsewhere, where its own dummies may share slots with ours. */
static Set *set_argument(const Call *c, int i) {
    Frame copy = *c->frame;
    return evaluate_set(c->scope, &copy, c->syntax->items.items[i], NULL);
}

static Value call_card(const Call *c) { return number_value(set_argument(c, 0)->size); }

static Set *ordered_argument(const Call *c, int i) {
    Set *set = set_argument(c, i);
    if (set->dimension != 1)
        fail(c->scope->ctx, c->syntax->place, "'%s' needs a set of single members",
             c->syntax->text);
    return set;
}

static Value member_at(const Call *c, const Set *set, double position) {
    if (!(position >= 0 && position < countable(c->scope, set, c->syntax->place)) ||
        position != floor(position))
        fail(c->scope->ctx, c->syntax->place, "this asks for member %g of a set that has %g",
             position + 1, set->size);
    Atom member;
    set_member(set, (int)position, &member);
    return atom_value(member);
}

static Value call_end(const Call *c) {
    const Set *set = ordered_argument(c, 0);
    return member_at(c, set, c->variant ? set->size - 1 : 0);
}

static Value call_member(const Call *c) {
    return member_at(c, ordered_argument(c, 1), number_argument(c, 0) - 1);
}

static double position_in(const Call *c, const Set *set, bool may_be_absent) {
    const Value member = argument(c, 0);
    const Atom atom = to_atom(c->scope, member, c->syntax->place);
    if (!may_be_absent && !set_has(set, &atom))
        fail(c->scope->ctx, c->syntax->place, "%s is not in this set",
             to_string(c->scope, member, c->syntax->place));
    return set_find(set, &atom);
}

static Value call_ord(const Call *c) {
    return number_value(position_in(c, ordered_argument(c, 1), c->variant) + 1);
}

/* next and prev are 1 and -1; nextw and prevw, which wrap around, 2 and -2. */
static Value call_neighbour(const Call *c) {
    const Set *set = ordered_argument(c, 1);
    const double steps = argument_count(c) == 3 ? number_argument(c, 2) : 1;
    double position = position_in(c, set, false) + (c->variant > 0 ? steps : -steps);
    const Entity *declared = c->syntax->items.items[1]->entity;
    if (abs(c->variant) == 2 || (declared && declared->is_circular))
        position -= set->size * floor(position / set->size);
    return member_at(c, set, position);
}

static Value call_length(const Call *c) {
    return number_value((double)strlen(to_string(c->scope, argument(c, 0), c->syntax->place)));
}

static Value call_substr(const Call *c) {
    const char *text = to_string(c->scope, argument(c, 0), c->syntax->place);
    const double size = (double)strlen(text), from = number_argument(c, 1) - 1;
    const double length = argument_count(c) == 3 ? number_argument(c, 2) : size - from;
    if (!(from >= 0 && length >= 0 && from + length <= size))
        fail(c->scope->ctx, c->syntax->place, "this substring lies outside '%s'", text);
    return string_value(c->scope, copy_string(c->scope->ctx, text + (size_t)from, (size_t)length));
}

/* Random data is the same on every run, so that one model always gives the same solver. */
static double uniform(Scope *scope) {
    return ((double)(hash_mix(0x6F707467656EU, ++scope->random) >> 12) + 0.5) * 0x1p-52;
}

static Value call_uniform(const Call *c) {
    const double low = argument_count(c) ? number_argument(c, 0) : 0;
    const double high = argument_count(c) ? number_argument(c, 1) : 1;
    return apply(c, OP_ADD, number_value(low), number_value((high - low) * uniform(c->scope)));
}

static Value call_irand(const Call *c) { return number_value(floor(uniform(c->scope) * 0x1p24)); }

static Value call_normal(const Call *c) {
    const double radius = sqrt(-2 * log(uniform(c->scope))),
                 z = radius * cos(2 * M_PI * uniform(c->scope));
    if (!argument_count(c)) return number_value(z);
    return apply(c, OP_ADD, number_value(number_argument(c, 0)),
                 number_value(number_argument(c, 1) * z));
}

static const struct {
    const char *name;
    int fewest, most;
    Value (*call)(const Call *);
    int variant;
} functions[] = {
    {"min", 1, INT_MAX, call_operator, OP_MIN},
    {"max", 1, INT_MAX, call_operator, OP_MAX},
    {"atan", 1, 2, call_operator, OP_ATAN},
    {"normcdf", 1, 1, call_normcdf, 0},
    {"round", 1, 2, call_round, OP_FLOOR},
    {"trunc", 1, 2, call_round, OP_TRUNC},
    {"precision", 2, 2, call_precision, 0},
    {"card", 1, 1, call_card, 0},
    {"first", 1, 1, call_end, 0},
    {"last", 1, 1, call_end, 1},
    {"member", 2, 2, call_member, 0},
    {"ord", 1, 2, call_ord, 0},
    {"ord0", 1, 2, call_ord, 1},
    {"next", 1, 3, call_neighbour, 1},
    {"prev", 1, 3, call_neighbour, -1},
    {"nextw", 1, 3, call_neighbour, 2},
    {"prevw", 1, 3, call_neighbour, -2},
    {"length", 1, 1, call_length, 0},
    {"substr", 2, 3, call_substr, 0},
    {"Uniform01", 0, 0, call_uniform, 0},
    {"Uniform", 2, 2, call_uniform, 0},
    {"Irand224", 0, 0, call_irand, 0},
    {"Normal01", 0, 0, call_normal, 0},
    {"Normal", 2, 2, call_normal, 0},
};

static void check_argument_count(const Scope *scope, const Syntax *call, int fewest, int most) {
    const int count = call->items.count;
    if (count < fewest || count > most)
        fail(scope->ctx, call->place, "'%s' takes %s%d argument%s, not %d", call->text,
             fewest == most   ? ""
             : count < fewest ? "at least "
                              : "at most ",
             count < fewest ? fewest : most, (count < fewest ? fewest : most) == 1 ? "" : "s",
             count);
}

/* A call's token is its operator, or OP_COUNT plus its row in the table. */
bool resolve_function(const Scope *scope, Syntax *call) {
    Suggestion suggestion = {.word = strcmp(call->text, "ln") == 0 ? "log" : call->text};
    for (int i = 0; i < COUNT_OF(functions); i++) {
        if (strcmp(functions[i].name, call->text) != 0) continue;
        check_argument_count(scope, call, functions[i].fewest, functions[i].most);
        call->token = OP_COUNT + i;
        return functions[i].call == call_ord || functions[i].call == call_neighbour;
    }
    for (call->token = OP_MIN; call->token < OP_COUNT; call->token++) {
        const Operator *op = &operators[call->token];
        if (strcmp(op->name, call->text) != 0) continue;
        check_argument_count(scope, call, op->arity, op->arity);
        return false;
    }
    for (int op = OP_MIN; op < OP_COUNT; op++) suggest(&suggestion, operators[op].name);
    for (int i = 0; i < COUNT_OF(functions); i++) suggest(&suggestion, functions[i].name);
    const Entity *entity = find_entity(scope, call->text);
    const char *note = entity && entity->arity          ? "subscripts go in square brackets"
                       : entity                         ? "a product is written with '*'"
                       : strcmp(call->text, "pow") == 0 ? "a power is written x^y"
                       : suggestion.best ? format(scope->ctx, "did you mean '%s'?", suggestion.best)
                                         : NULL;
    fail_with_note(scope->ctx, call->name_place,
                   format(scope->ctx, "'%s' is not a function", call->text), NOWHERE, note);
}

Value call_function(Scope *scope, Frame *frame, Syntax *call) {
    if (call->token < OP_COUNT) return call_operator(&(Call){scope, frame, call, call->token});
    const int row = call->token - OP_COUNT;
    return functions[row].call(&(Call){scope, frame, call, functions[row].variant});
}
