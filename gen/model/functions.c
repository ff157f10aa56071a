/* The built-in functions. Those that are an operator of the graph need no entry here. */
#include "model/functions.h"

#include "algebra/arithmetic.h"
#include "model/calendar.h"
#include "model/chance/probability.h"
#include "model/expression.h"
#include "model/indexing.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

typedef struct {
    Scope *scope;
    Frame *frame;
    Syntax *syntax;
    int variant;    /* tells apart the functions that share an implementation */
    Value early[3]; /* the arguments that were evaluated ahead */
} Call;

static int argument_count(const Call *c) { return c->syntax->items.count; }
static Value argument(const Call *c, int i) {
    if (i < COUNT_OF(c->early) && c->early[i].kind != VALUE_NONE) return c->early[i];
    return evaluate(c->scope, c->frame, c->syntax->items.items[i]);
}
static double number_argument(const Call *c, int i) {
    return to_number(c->scope, argument(c, i), c->syntax->items.items[i]->place);
}
static const char *string_argument(const Call *c, int i) {
    return to_string(c->scope, argument(c, i), c->syntax->place);
}
static Value apply(const Call *c, Op op, Value u, Value v) {
    return operate(c->scope, op, u, v, c->syntax->place);
}
static Value apply_to(const Call *c, Op op, Value u) { return apply(c, op, u, number_value(0)); }

static Value irrational(const Call *c, double number) {
    Context *ctx = c->scope->ctx;
    const char *origin = is_exact_mode(ctx) ? format(ctx, "the value of %s", c->syntax->text) : "";
    return number_value(irrational_number(ctx, number, origin, c->syntax->place));
}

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
    const Value scaled = apply(c, OP_MUL, irrational(c, -M_SQRT1_2), argument(c, 0));
    return apply(c, OP_MUL, number_value(0.5), apply_to(c, OP_ERFC, scaled));
}

static Value call_prob(const Call *c) {
    return evaluate_probability(c->scope, c->frame, NULL, c->syntax->items.items[0],
                                c->syntax->place);
}

/* round and trunc, to a number of decimal places. */
static Value to_places(const Call *c, Op op, Value x, double places) {
    const Value scale =
        number_value(calculate(c->scope->ctx, OP_POW, 10, places, c->syntax->place));
    x = apply(c, OP_MUL, x, scale);
    if (op == OP_FLOOR) x = apply(c, OP_ADD, x, number_value(0.5));
    return apply(c, OP_DIV, apply_to(c, op, x), scale);
}

static Value call_round(const Call *c) {
    const double places = argument_count(c) == 2 ? number_argument(c, 1) : 0;
    return to_places(c, (Op)c->variant, argument(c, 0), places);
}

static Value call_precision(const Call *c) {
    const double x = number_argument(c, 0), digits = fmin(fmax(number_argument(c, 1), 1), 17);
    if (is_exact_mode(c->scope->ctx) && x != 0 && isfinite(x)) {
        const double places = floor(digits) - 1 - floor(log10(fabs(x)));
        return number_value(
            copysign(to_places(c, OP_FLOOR, number_value(fabs(x)), places).number, x));
    }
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
    const char *text = string_argument(c, 0);
    return number_value(display_width(text, strlen(text)));
}

static const char *after_characters(const char *text, int count) {
    for (; count > 0 && *text; count--) text += max_int((int)character_length(text), 1);
    return text;
}

static Value call_substr(const Call *c) {
    const char *text = string_argument(c, 0);
    const double size = display_width(text, strlen(text)), from = number_argument(c, 1) - 1;
    const double length = argument_count(c) == 3 ? number_argument(c, 2) : size - from;
    if (!(from >= 0 && length >= 0 && from + length <= size))
        fail(c->scope->ctx, c->syntax->place, "this substring lies outside '%s'", text);
    const char *first = after_characters(text, (int)from),
               *end = after_characters(first, (int)length);
    return string_value(c->scope, copy_string(c->scope->ctx, first, (size_t)(end - first)));
}

static Value call_gmtime(const Call *c) {
    (void)c;
    return number_value((double)time(NULL));
}

static Value call_str2time(const Call *c) {
    const char *text = string_argument(c, 0);
    return number_value(read_time(c->scope->ctx, text, string_argument(c, 1), c->syntax->place));
}

static Value call_time2str(const Call *c) {
    const double seconds = number_argument(c, 0);
    return string_value(
        c->scope, write_time(c->scope->ctx, seconds, string_argument(c, 1), c->syntax->place));
}

static Value uniform(const Call *c) {
    const Value whole = number_value(random_next(&c->scope->random));
    return apply(c, OP_DIV, whole, number_value(0x1p31));
}

static Value call_uniform(const Call *c) {
    if (!argument_count(c)) return uniform(c);
    const Value low = number_value(number_argument(c, 0));
    const Value high = number_value(number_argument(c, 1));
    const Value share = uniform(c), rest = apply(c, OP_SUB, number_value(1), share);
    return apply(c, OP_ADD, apply(c, OP_MUL, low, rest), apply(c, OP_MUL, high, share));
}

static Value call_irand(const Call *c) {
    return number_value(random_next(&c->scope->random) & 0xFFFFFFU);
}

/* Marsaglia's polar method: from a point in the unit disc, at squared distance s from its centre. */
static Value standard_normal(const Call *c) {
    double u, v, s;
    do {
        u = random_next(&c->scope->random) * 0x1p-30 - 1;
        v = random_next(&c->scope->random) * 0x1p-30 - 1;
        s = u * u + v * v;
    } while (s > 1 || s == 0);
    return irrational(c, v * sqrt(-2 * log(s) / s));
}

static Value call_normal(const Call *c) {
    if (!argument_count(c)) return standard_normal(c);
    const Value mean = number_value(number_argument(c, 0));
    const Value deviation = number_value(number_argument(c, 1));
    return apply(c, OP_ADD, mean, apply(c, OP_MUL, deviation, standard_normal(c)));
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
    {"prob", 1, 1, call_prob, 0},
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
    {"gmtime", 0, 0, call_gmtime, 0},
    {"str2time", 2, 2, call_str2time, 0},
    {"time2str", 2, 2, call_time2str, 0},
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
    for (call->token = OP_MIN; call->token < OP_RANDOM; call->token++) {
        const Operator *op = &operators[call->token];
        if (strcmp(op->name, call->text) != 0) continue;
        check_argument_count(scope, call, op->arity, op->arity);
        return false;
    }
    for (int op = OP_MIN; op < OP_RANDOM; op++) suggest(&suggestion, operators[op].name);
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

bool is_random_function(const Syntax *call) {
    if (call->token < OP_COUNT) return false;
    Value (*const function)(const Call *) = functions[call->token - OP_COUNT].call;
    return function == call_uniform || function == call_irand || function == call_normal;
}

Value call_function(Scope *scope, Frame *frame, Syntax *call) {
    const int row = call->token - OP_COUNT;
    Call c = {scope, frame, call, .variant = row < 0 ? call->token : functions[row].variant};
    /* As with operators, glpsol draws for the last argument first; but not in min and max. */
    if (call->draws && row >= 0 && functions[row].most <= COUNT_OF(c.early))
        for (int i = call->items.count - 1; i >= 0; i--)
            if (!call->items.items[i]->dimension) c.early[i] = argument(&c, i);
    return row < 0 ? call_operator(&c) : functions[row].call(&c);
}
