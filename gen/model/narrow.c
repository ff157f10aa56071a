/* Only comparisons of the dummy with plain arithmetic count: looking ahead must raise no error
 * that the condition itself, read from left to right, would have avoided. */
#include "model/narrow.h"

#include "parser.h"

#include <math.h>
#include <string.h>

typedef struct {
    const Frame *frame;
    int slot;
    double low, high;
} Narrowing;

static double plain_name(const Narrowing *n, const Syntax *name) {
    if (name->slot >= 0)
        return name->slot < n->slot && !atom_is_string(n->frame->slot[name->slot])
                   ? atom_number(n->frame->slot[name->slot])
                   : NAN;
    const Entity *entity = name->entity;
    const bool is_known =
        !name->items.count && entity->kind == ENTITY_PARAMETER && entity->known.cells.count;
    return is_known && entity->known.cells.items[0].value.kind == VALUE_NUMBER
               ? entity->known.cells.items[0].value.number
               : NAN;
}

/* NaN for anything but sums, products, min and max of numbers that are already known. */
static double plain_value(const Narrowing *n, const Syntax *syntax) {
    if (syntax->kind == SYN_NUMBER) return syntax->number;
    if (syntax->kind == SYN_NAME) return plain_name(n, syntax);
    if (syntax->kind == SYN_BINARY && syntax->token == TOKEN_TIMES)
        return plain_value(n, syntax->a) * plain_value(n, syntax->b);
    const bool is_min = syntax->kind == SYN_CALL && strcmp(syntax->text, "min") == 0;
    const bool is_max = syntax->kind == SYN_CALL && strcmp(syntax->text, "max") == 0;
    if (syntax->kind != SYN_SUM && !is_min && !is_max) return NAN;
    double result = is_min ? HUGE_VAL : is_max ? -HUGE_VAL : 0;
    EACH (Syntax *, item, syntax->items) {
        const double value = plain_value(n, *item);
        if (isnan(value)) return NAN;
        result = is_min                ? fmin(result, value)
                 : is_max              ? fmax(result, value)
                 : (*item)->subtracted ? result - value
                                       : result + value;
    }
    return result;
}

static bool is_the_dummy(const Narrowing *n, const Syntax *syntax) {
    return syntax->kind == SYN_NAME && syntax->slot == n->slot;
}

/* lesser <= greater. fmin and fmax ignore a NaN. */
static void take_order(Narrowing *n, const Syntax *lesser, const Syntax *greater) {
    if (is_the_dummy(n, lesser)) n->high = fmin(n->high, plain_value(n, greater));
    if (is_the_dummy(n, greater)) n->low = fmax(n->low, plain_value(n, lesser));
}

static void take_condition(Narrowing *n, const Syntax *condition) {
    if (condition->kind != SYN_BINARY) return;
    const int token = condition->token;
    if (token == TOKEN_AND || condition->chained) take_condition(n, condition->a);
    if (token == TOKEN_AND) take_condition(n, condition->b);
    const Syntax *left = condition->chained ? condition->a->b : condition->a;
    if (token == TOKEN_LT || token == TOKEN_LE || token == TOKEN_EQ)
        take_order(n, left, condition->b);
    if (token == TOKEN_GT || token == TOKEN_GE || token == TOKEN_EQ)
        take_order(n, condition->b, left);
}

void narrow_range(const Frame *frame, const Syntax *condition, int slot, double *low,
                  double *high) {
    Narrowing n = {frame, slot, *low, *high};
    take_condition(&n, condition);
    *low = n.low;
    *high = n.high;
}
