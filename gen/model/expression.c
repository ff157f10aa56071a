/* Arithmetic and logic. */
#include "model/expression.h"

#include "algebra/arithmetic.h"
#include "algebra/evaluate.h"
#include "model/chance/probability.h"
#include "model/entity.h"
#include "model/functions.h"
#include "model/indexing.h"
#include "model/pace.h"
#include "parser.h"
#include "support/limit.h"

#include <math.h>
#include <string.h>

static const Value unused = {VALUE_NUMBER, .number = 0};

Value operate(Scope *scope, Op op, Value u, Value v, Place place) {
    if (op == OP_DIV && v.kind == VALUE_NUMBER && v.number == 0)
        fail(scope->ctx, place, "division by zero");
    if (u.kind == VALUE_NUMBER && v.kind == VALUE_NUMBER) {
        const double arguments[3] = {u.number, v.number, 0};
        const double result = calculate(scope->ctx, op, u.number, v.number, place);
        if (isnan(result) || (isinf(result) && isfinite(u.number) && isfinite(v.number)))
            fail(scope->ctx, place, "%s is not a finite number",
                 describe_operation(scope->ctx, op, arguments));
        return number_value(result);
    }
    const Expr arguments[3] = {to_expr(scope, u, place), to_expr(scope, v, place), ZERO};
    scope->model->graph.place = place;
    return expr_value(scope, ex_apply(&scope->model->graph, op, arguments));
}

Value compare(Scope *scope, int token, Value u, Value v, Place place) {
    if (u.kind == VALUE_STRING || v.kind == VALUE_STRING) {
        const char *a = to_string(scope, u, place), *b = to_string(scope, v, place);
        /* Numbers sort before strings. */
        const int order = strcmp(a, b);
        u = number_value(u.kind == v.kind ? order : u.kind == VALUE_STRING ? 1 : -1);
        v = number_value(0);
    }
    switch (token) {
    case TOKEN_LT: return operate(scope, OP_LT, u, v, place);
    case TOKEN_LE: return operate(scope, OP_LE, u, v, place);
    case TOKEN_GT: return operate(scope, OP_LT, v, u, place);
    case TOKEN_GE: return operate(scope, OP_LE, v, u, place);
    default: return operate(scope, token == TOKEN_EQ ? OP_EQ : OP_NE, u, v, place);
    }
}

double evaluate_number(Scope *scope, Frame *frame, Syntax *syntax) {
    return to_number(scope, evaluate(scope, frame, syntax), syntax->place);
}

Value evaluate_condition(Scope *scope, Frame *frame, Syntax *syntax) {
    const Value value = evaluate(scope, frame, syntax);
    if (value.kind == VALUE_EXPR && op_is_condition(op_of(&scope->model->graph, value.expr)))
        return value;
    return operate(scope, OP_NE, value, number_value(0), syntax->place);
}

void evaluate_subscripts(Scope *scope, Frame *frame, const Syntax *list, Atom *tuple) {
    EACH (Syntax *, item, list->items)
        *tuple++ = to_atom(scope, evaluate(scope, frame, *item), (*item)->place);
}

void evaluate_tuple(Scope *scope, Frame *frame, Syntax *syntax, Atom *tuple) {
    if (syntax->kind == SYN_TUPLE) evaluate_subscripts(scope, frame, syntax, tuple);
    else tuple[0] = to_atom(scope, evaluate(scope, frame, syntax), syntax->place);
}

void evaluate_interval(Scope *scope, Frame *frame, const Syntax *interval, Value *ends) {
    if (interval->items.count != 2)
        fail(scope->ctx, interval->place, "an interval has two ends, as in [0, 1]");
    for (int i = 0; i < 2; i++) ends[i] = evaluate(scope, frame, interval->items.items[i]);
}

Value lies_in(Scope *scope, Frame *frame, Value value, Syntax *set, Place place) {
    if (set->kind == SYN_VECTOR) {
        Value ends[2];
        evaluate_interval(scope, frame, set, ends);
        const Value above = compare(scope, TOKEN_LE, ends[0], value, place);
        return operate(scope, OP_AND, above, compare(scope, TOKEN_LE, value, ends[1], place),
                       place);
    }
    Set scratch;
    const Set *members = evaluate_set(scope, frame, set, &scratch);
    Atom atom[MOST_INDICES];
    if (value.kind != VALUE_EXPR) {
        atom[0] = to_atom(scope, value, place);
        return number_value(set_has(members, atom));
    }
    Value any = number_value(0);
    Pace pace = {0};
    for (int i = 0; i < countable(scope, members, set->place); i++) {
        keep_pace(scope, &pace, i, members->size, set->place);
        set_member(members, i, atom);
        const Value equal = compare(scope, TOKEN_EQ, value, atom_value(atom[0]), place);
        any = operate(scope, OP_OR, any, equal, place);
    }
    return any;
}

/* A term's own place makes a better message than its operator's. */
static Value evaluate_operand(Scope *scope, Frame *frame, Syntax *syntax) {
    const Value value = evaluate(scope, frame, syntax);
    if (value.kind == VALUE_EXPR || value.kind == VALUE_NUMBER) return value;
    return number_value(to_number(scope, value, syntax->place));
}

/* Terms draw their random data from the last to the first; see right_goes_first(). */
static Value evaluate_sum(Scope *scope, Frame *frame, const Syntax *sum) {
    Syntax *const *terms = sum->items.items;
    Value *drawn = sum->draws ? NEW_ARRAY(scope->ctx, Value, sum->items.count) : NULL;
    for (int i = sum->items.count - 1; drawn && i >= 0; i--)
        drawn[i] = evaluate_operand(scope, frame, terms[i]);
    Value total = number_value(0);
    for (int i = 0; i < sum->items.count; i++) {
        const Value value = drawn ? drawn[i] : evaluate_operand(scope, frame, terms[i]);
        total = operate(scope, terms[i]->subtracted ? OP_SUB : OP_ADD, total, value, sum->place);
    }
    if (drawn) release(scope->ctx, drawn);
    return total;
}

/* Whether a condition so far settles an `and` or an `or`, so that the rest is not evaluated. */
static bool settles(Op op, Value so_far) {
    return so_far.kind == VALUE_NUMBER &&
           ((op == OP_AND && so_far.number == 0) || (op == OP_OR && so_far.number != 0));
}

static Value evaluate_iterated(Scope *scope, Frame *frame, Syntax *syntax) {
    static const struct {
        const char *word;
        Op op;
        double if_empty;
    } reductions[] = {{"sum", OP_ADD, 0},         {"prod", OP_MUL, 1},   {"min", OP_MIN, HUGE_VAL},
                      {"max", OP_MAX, -HUGE_VAL}, {"forall", OP_AND, 1}, {"exists", OP_OR, 0}};
    if (strcmp(syntax->text, "prob") == 0)
        return evaluate_probability(scope, frame, syntax->a, syntax->b, syntax->place);
    if (syntax->cache_epoch == scope->epoch) return *syntax->remembered;
    int kind = 0;
    while (kind + 1 < COUNT_OF(reductions) && strcmp(reductions[kind].word, syntax->text) != 0)
        kind++;
    const Op op = reductions[kind].op;
    Value total = number_value(reductions[kind].if_empty);
    if (syntax->is_closed) frame->repeats = 0; /* it is computed once */
    Loop loop = loop_over(scope, frame, syntax->a);
    loop.may_stop = op_is_condition(op);
    for (bool first = true; !settles(op, total) && loop_next(&loop); first = false) {
        const Value term = op_is_condition(op) ? evaluate_condition(scope, frame, syntax->b)
                                               : evaluate_operand(scope, frame, syntax->b);
        total = first ? term : operate(scope, op, total, term, syntax->place);
    }
    loop_end(&loop);
    remember_if_closed(scope, syntax, total);
    return total;
}

static Value evaluate_arithmetic(Scope *scope, Frame *frame, const Syntax *syntax) {
    const Place place = syntax->place;
    const bool turns = syntax->draws && right_goes_first(syntax);
    const Value first = evaluate_operand(scope, frame, turns ? syntax->b : syntax->a);
    const Value second = evaluate_operand(scope, frame, turns ? syntax->a : syntax->b);
    const Value u = turns ? second : first, v = turns ? first : second;
    switch (syntax->token) {
    case TOKEN_TIMES: return operate(scope, OP_MUL, u, v, place);
    case TOKEN_OVER: return operate(scope, OP_DIV, u, v, place);
    case TOKEN_POWER: return operate(scope, OP_POW, u, v, place);
    case TOKEN_DIV:
        return operate(scope, OP_TRUNC, operate(scope, OP_DIV, u, v, place), unused, place);
    case TOKEN_LESS:
        return operate(scope, OP_MAX, operate(scope, OP_SUB, u, v, place), number_value(0), place);
    default: { /* u mod v = u - v floor(u / v), and as in MathProg u mod 0 = u */
        if (v.kind == VALUE_NUMBER && v.number == 0) return u;
        const Value times =
            operate(scope, OP_FLOOR, operate(scope, OP_DIV, u, v, place), unused, place);
        return operate(scope, OP_SUB, u, operate(scope, OP_MUL, v, times, place), place);
    }
    }
}

/* In a < b < c the middle is evaluated once: the inner comparison leaves it in `right`. */
static Value evaluate_comparison(Scope *scope, Frame *frame, const Syntax *syntax, Value *right) {
    Value left, inner = unused;
    if (syntax->chained) inner = evaluate_comparison(scope, frame, syntax->a, &left);
    else left = evaluate(scope, frame, syntax->a);
    *right = evaluate(scope, frame, syntax->b);
    const Value holds = compare(scope, syntax->token, left, *right, syntax->place);
    return syntax->chained ? operate(scope, OP_AND, inner, holds, syntax->place) : holds;
}

static Value evaluate_membership(Scope *scope, Frame *frame, const Syntax *syntax) {
    if (syntax->a->kind != SYN_TUPLE || syntax->b->kind == SYN_VECTOR)
        return lies_in(scope, frame, evaluate(scope, frame, syntax->a), syntax->b, syntax->place);
    Atom tuple[MOST_INDICES];
    evaluate_tuple(scope, frame, syntax->a, tuple);
    return number_value(set_has(evaluate_set(scope, frame, syntax->b, NULL), tuple));
}

/* MathProg joins a number to a string with 15 digits, so that 0.1 * 3 reads 0.3. */
static const char *evaluate_text(Scope *scope, Frame *frame, Syntax *syntax) {
    const Value value = evaluate(scope, frame, syntax);
    if (value.kind == VALUE_NUMBER) return format(scope->ctx, "%.15g", value.number + 0.0);
    return to_string(scope, value, syntax->place);
}

static Value evaluate_joined(Scope *scope, Frame *frame, const Syntax *syntax) {
    const char *right = evaluate_text(scope, frame, syntax->b);
    Text both = {.ctx = scope->ctx};
    text_add(&both, evaluate_text(scope, frame, syntax->a));
    text_add(&both, right);
    if ((double)both.length > most_allowed(scope->ctx, LIMIT_STRING))
        fail_at_limit(scope->ctx, syntax->place, LIMIT_STRING, "this string has %zu bytes",
                      both.length);
    const Value joined = string_value(scope, both.bytes);
    release(scope->ctx, both.bytes);
    return joined;
}

static Value evaluate_binary(Scope *scope, Frame *frame, Syntax *syntax) {
    switch (syntax->token) {
    case TOKEN_AND:
    case TOKEN_OR: {
        const Op op = syntax->token == TOKEN_AND ? OP_AND : OP_OR;
        const Value left = evaluate_condition(scope, frame, syntax->a);
        if (settles(op, left)) return left;
        frame->repeats = 0;
        return operate(scope, op, left, evaluate_condition(scope, frame, syntax->b), syntax->place);
    }
    case TOKEN_LT:
    case TOKEN_LE:
    case TOKEN_EQ:
    case TOKEN_NE:
    case TOKEN_GE:
    case TOKEN_GT: return evaluate_comparison(scope, frame, syntax, &(Value){0});
    case TOKEN_IN: return evaluate_membership(scope, frame, syntax);
    case TOKEN_WITHIN: {
        const Set *part = evaluate_set(scope, frame, syntax->a, NULL);
        const Set *whole = evaluate_set(scope, frame, syntax->b, NULL);
        return number_value(first_outside(scope, part, whole, syntax->place) < 0);
    }
    case TOKEN_CONCAT: return evaluate_joined(scope, frame, syntax);
    default: return evaluate_arithmetic(scope, frame, syntax);
    }
}

static Value evaluate_choice(Scope *scope, Frame *frame, const Syntax *syntax) {
    const Value condition = evaluate_condition(scope, frame, syntax->a);
    if (condition.kind == VALUE_NUMBER) {
        frame->repeats = 0;
        Syntax *taken = condition.number != 0 ? syntax->b : syntax->c;
        return taken ? evaluate(scope, frame, taken) : number_value(0);
    }
    const Expr then = to_expr(scope, evaluate(scope, frame, syntax->b), syntax->b->place);
    const Expr otherwise =
        syntax->c ? to_expr(scope, evaluate(scope, frame, syntax->c), syntax->c->place) : ZERO;
    return expr_value(scope, ex_if(&scope->model->graph, condition.expr, then, otherwise));
}

static Value evaluate_unary(Scope *scope, Frame *frame, const Syntax *syntax) {
    if (syntax->token == TOKEN_NOT)
        return operate(scope, OP_NOT, evaluate_condition(scope, frame, syntax->a), unused,
                       syntax->place);
    const Value value = evaluate_operand(scope, frame, syntax->a);
    return syntax->token == TOKEN_PLUS ? value
                                       : operate(scope, OP_NEG, value, unused, syntax->place);
}

Value evaluate(Scope *scope, Frame *frame, Syntax *syntax) {
    if (syntax->dimension) return set_value(evaluate_set(scope, frame, syntax, NULL));
    switch (syntax->kind) {
    case SYN_NUMBER: return number_value(syntax->number);
    case SYN_STRING: return string_value(scope, syntax->text);
    case SYN_NAME:
        return syntax->entity ? referenced_value(scope, frame, syntax)
                              : atom_value(frame->slot[syntax->slot]);
    case SYN_CALL: return call_function(scope, frame, syntax);
    case SYN_SUM: return evaluate_sum(scope, frame, syntax);
    case SYN_UNARY: return evaluate_unary(scope, frame, syntax);
    case SYN_BINARY: return evaluate_binary(scope, frame, syntax);
    case SYN_IF: return evaluate_choice(scope, frame, syntax);
    case SYN_ITERATED: return evaluate_iterated(scope, frame, syntax);
    case SYN_SUFFIX: fail(scope->ctx, syntax->name_place, "suffixes are not supported in a model");
    case SYN_VECTOR:
        fail(scope->ctx, syntax->place,
             "a list in brackets can stand only after ':=' or 'default'");
    default: fail(scope->ctx, syntax->place, "expected a single value, not a tuple");
    }
}
