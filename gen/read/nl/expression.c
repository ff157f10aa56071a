/* Operators wait on a stack of their own, so that no depth of nesting is too great. */
#include "read/nl/expression.h"

#include "support/limit.h"

#include <limits.h>

enum { OPERATIONS_PER_PART = 100 }; /* once logic is rewritten as rows */

Expr read_nl_reference(ExpressionReader *r) {
    const int j = scan_count(r->s, r->variables + r->defined.count - 1, "a variable");
    if (j < r->variables) {
        r->reach = max_int(r->reach, j + 1);
        return ex_variable(r->g, j);
    }
    if (ITEM(r->defined, j - r->variables) == NO_EXPR)
        fail_at_field(r->s, r->s->field, "variable %d is used before its V segment defines it", j);
    return r->defined.items[j - r->variables];
}

static Expr read_leaf(ExpressionReader *r, char letter) {
    Scanner *s = r->s;
    switch (letter) {
    case 'n': return ex_number(r->g, scan_number(s));
    case 's': return ex_number(r->g, scan_integer(s, 2));
    case 'l': return ex_number(r->g, scan_integer(s, 4));
    case 'v': return read_nl_reference(r);
    case 'f': fail_at_field(s, s->field, "optgen cannot call an imported function");
    case 'h': fail_at_field(s, s->field, "optgen cannot take a string in an expression");
    default: fail_at_field(s, s->field, "expected an operator, a variable or a number");
    }
}

static int read_operand_count(Scanner *s, const NlOperator *which) {
    if (which->arity > 0) return which->arity;
    if (which->arity == COUNTED) return 1;
    const int count = scan_length(s, "the number of operands");
    if (which->arity == SLOPES && (count < 1 || count > INT_MAX / 2))
        fail_at_field(s, s->field, "expected the number of slopes");
    finish_line(s);
    return which->arity == SLOPES ? 2 * count : count;
}

static void open_operator(ExpressionReader *r) {
    Scanner *s = r->s;
    const char *start = s->field;
    const int code = scan_count(s, INT_MAX, "an operator's code");
    const NlOperator *which = nl_operator(code);
    if (!which) fail_at_field(s, start, "optgen knows no operator o%d", code);
    if (!which->build)
        fail_at_field(s, start, "optgen cannot take the operator o%d (%s)", code, which->name);
    finish_line(s);
    const int count = read_operand_count(s, which);
    PUSH(s->ctx, r->waiting,
         (Waiting){which, r->operands.count, count, start, which->arity == COUNTED});
}

static void open_count(Scanner *s, Waiting *counted) {
    if (scan_letter(s) != 'o' || scan_integer(s, 4) != CODE_OF_COUNT)
        fail_at_field(s, s->field, "expected the count, o%d, of '%s'", CODE_OF_COUNT,
                      counted->which->name);
    finish_line(s);
    counted->count += read_operand_count(s, nl_operator(CODE_OF_COUNT));
    counted->lacks_count = false;
}

static void close_operator(ExpressionReader *r) {
    const Waiting top = r->waiting.items[--r->waiting.count];
    const Operands operands = {top.which->op, top.count ? &ITEM(r->operands, top.first) : NULL,
                               top.count};
    r->expansion += expansion_of(r->g, top.which, operands);
    const double most = floor(most_allowed(r->g->ctx, LIMIT_OPERATIONS) / OPERATIONS_PER_PART);
    if (r->expansion > most)
        fail_at_field(r->s, top.start,
                      "with this '%s', the model's logic has more than %.0f parts (%s)",
                      top.which->name, most, way_past_limit(r->g->ctx, LIMIT_OPERATIONS));
    r->g->place = place_since(r->s, top.start);
    const Expr result = top.which->build(r->g, operands);
    if (isnan(known_value(r->g, result, 0)))
        fail_at_field(r->s, top.start, "'%s' is undefined for these numbers", top.which->name);
    r->operands.count = top.first;
    PUSH(r->s->ctx, r->operands, result);
}

Expr read_nl_expression(ExpressionReader *r) {
    r->reach = r->operands.count = 0;
    do {
        const char letter = scan_letter(r->s);
        if (letter == 'o') {
            open_operator(r);
        } else {
            const Expr leaf = read_leaf(r, letter);
            PUSH(r->s->ctx, r->operands, leaf);
            finish_line(r->s);
        }
        while (r->waiting.count &&
               r->operands.count == LAST(r->waiting).first + LAST(r->waiting).count) {
            if (LAST(r->waiting).lacks_count) open_count(r->s, &LAST(r->waiting));
            else close_operator(r);
        }
    } while (r->waiting.count);
    return ITEM(r->operands, 0);
}
