/* The format reserves no words, so what a name is depends on what stands around it. */
#include "read/lp_parser.h"

#include "algebra/arithmetic.h"
#include "support/decimal.h"
#include "support/doubts.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

void lp_resume_at(Lp *lp, const char *text) {
    lp->previous = lp->token;
    lp->token = lp_token_at(lp->source, text);
}

LpToken lp_advance(Lp *lp) {
    lp_resume_at(lp, lp->token.text + lp->token.place.length);
    return lp->previous;
}

bool lp_accept(Lp *lp, LpTokenKind kind) {
    if (lp->token.kind != kind) return false;
    lp_advance(lp);
    return true;
}

const char *lp_spelling(const Lp *lp, LpToken token) {
    return copy_string(lp->ctx, token.text, token.place.length);
}

_Noreturn void lp_fail_at_end(const Lp *lp) {
    fail(lp->ctx, lp->previous.place, "the file ends here, without End; is it cut short?");
}

_Noreturn void lp_expected(const Lp *lp, const char *wanted) {
    if (lp->token.kind == LP_END_OF_FILE) lp_fail_at_end(lp);
    if (lp->token.kind == LP_ARROW)
        fail(lp->ctx, lp->token.place, "indicator constraints are not supported");
    fail(lp->ctx, lp->token.place, "expected %s, not '%s'", wanted,
         source_excerpt(lp->ctx, lp->token.place, 60));
}

/* Headings */

bool lp_is_indented(const Lp *lp, LpToken token) {
    return token.text > lp->source->text && token.text[-1] != '\n' && token.text[-1] != '\r';
}

int lp_find_column(const Lp *lp, LpToken name) {
    return string_find(&lp->column_names, name.text, name.place.length);
}

/* Writers do not keep names such as `gen` or `end` out of their files. */
static bool acts_as_name(const Lp *lp, const LpHeading *heading, const char *end) {
    if (end != lp->token.text + lp->token.place.length) return false;
    const LpToken next = lp_token_at(lp->source, end);
    const bool opens_constraints = heading->section == LP_CONSTRAINTS && lp->section <= LP_MAXIMIZE;
    if (next.kind == LP_COLON)
        return !opens_constraints || (lp->flat.entries.count == 0 && lp_is_indented(lp, lp->token));
    if (!next.begins_line && !opens_constraints &&
        (lp_is_sign(next) || lp_is_relation(next) || next.kind == LP_TIMES ||
         next.kind == LP_POWER || (lp->section == LP_BOUNDS && lp_phrase_at(next, "free"))))
        return heading->section != LP_BOUNDS || lp->section != LP_CONSTRAINTS ||
               lp_is_indented(lp, lp->token) || lp_find_column(lp, lp->token) >= 0;
    return lp_is_indented(lp, lp->token) && !lp->indents_headings &&
           lp_find_column(lp, lp->token) >= 0;
}

const LpHeading *lp_heading_here(const Lp *lp, const char **end) {
    if (!lp->token.begins_line || lp->token.kind != LP_NAME) return NULL;
    const LpHeading *heading = lp_heading_at(lp->token, end);
    return heading && !acts_as_name(lp, heading, *end) ? heading : NULL;
}

bool lp_ends_section(const Lp *lp) {
    const char *end;
    return lp->token.kind == LP_END_OF_FILE || lp_heading_here(lp, &end);
}

/* Numbers and names */

/* Every number of the file is converted here. From 1e30 on it is infinite. */
static double number_of(const Lp *lp, LpToken token) {
    const size_t length = token.place.length;
    double value;
    if (!is_exact_mode(lp->ctx) && read_short_decimal(token.text, length, &value))
        return value < 1e30 ? value : HUGE_VAL;
    char small[64], *digits = length < sizeof small ? small : arena_take(lp->ctx, length + 1);
    respell_number(token.text, length, digits);
    value = strtod(digits, NULL);
    if (value >= 1e30) return HUGE_VAL;
    return is_exact_mode(lp->ctx) ? handle_of_text(lp->ctx, digits, token.place) : value;
}

bool lp_is_infinity(LpToken token) {
    return token.kind == LP_NAME && (lp_phrase_at(token, "inf") || lp_phrase_at(token, "infinity"));
}

bool lp_at_number(const Lp *lp) { return lp->token.kind == LP_NUMBER || lp_is_infinity(lp->token); }

double lp_take_signs(Lp *lp) {
    double sign = 1;
    while (lp_is_sign(lp->token)) sign *= lp_advance(lp).kind == LP_MINUS ? -1 : 1;
    return sign;
}

double lp_take_magnitude(Lp *lp) {
    if (!lp_at_number(lp)) lp_expected(lp, "a number");
    const LpToken token = lp_advance(lp);
    if (token.kind != LP_NUMBER) return HUGE_VAL;
    const char *rest = token.text + token.place.length;
    if (*rest && strchr(",.'", *rest) && rest[1] >= '0' && rest[1] <= '9')
        fail(lp->ctx, place_join(token.place, lp->token.place),
             "a number is written like 1234.5, with one point and no commas");
    return number_of(lp, token);
}

double lp_take_number(Lp *lp) {
    const double sign = lp_take_signs(lp);
    return sign * lp_take_magnitude(lp);
}

int lp_take_column(Lp *lp) {
    if (lp->token.kind != LP_NAME) lp_expected(lp, "a variable");
    const LpToken name = lp_advance(lp);
    const int j = string_intern(lp->ctx, &lp->column_names, name.text, name.place.length);
    if (j < lp->columns.count) return j;
    const char *text = lp->column_names.strings.items[j];
    if (*text == '(' && !strchr(text, ')'))
        fail(lp->ctx, name.place, "an LP file has no parentheses; multiply this out");
    if (*text == '/') fail(lp->ctx, name.place, "an LP file has no fractions; write a decimal");
    doubt_name(lp->ctx, name.place);
    doubt_characters(lp->ctx, name.place, CHARACTER_SIGN);
    PUSH(lp->ctx, lp->columns, (LpColumn){0});
    PUSH(lp->ctx, lp->flat.columns, (FlatLine){text, name.place, 0, HUGE_VAL});
    return j;
}

/* Expressions */

static void add_term(Lp *lp, int column, int second, double value, Place first) {
    const Place place = place_join(first, lp->previous.place);
    if (!isfinite(value)) fail(lp->ctx, place, "a coefficient must be finite");
    PUSH(lp->ctx, lp->flat.entries,
         (FlatEntry){lp->flat.rows.count - 1, column, second, value, place});
}

static bool accept_two(Lp *lp) {
    return lp->token.kind == LP_NUMBER && number_of(lp, lp->token) == 2 && lp_accept(lp, LP_NUMBER);
}

static void read_product(Lp *lp, double sign) {
    const Place first = lp->token.place;
    double value = sign * lp_take_signs(lp);
    if (lp_at_number(lp)) {
        value *= lp_take_magnitude(lp);
        lp_accept(lp, LP_TIMES);
    }
    const int column = lp_take_column(lp);
    const bool is_square = lp_accept(lp, LP_POWER);
    if (is_square && !accept_two(lp)) lp_expected(lp, "the exponent 2");
    if (!is_square && !lp_accept(lp, LP_TIMES)) lp_expected(lp, "'^ 2' or '*' in a quadratic term");
    const int second = is_square ? column : lp_take_column(lp);
    add_term(lp, column, second, value, first);
}

/* `[ x ^ 2 + 3 x * y ]`, and perhaps `/ 2`. */
static void read_brackets(Lp *lp, double sign) {
    const int first = lp->flat.entries.count;
    lp_advance(lp);
    if (lp->token.kind != LP_CLOSE) read_product(lp, sign);
    while (lp_is_sign(lp->token)) read_product(lp, sign);
    if (!lp_accept(lp, LP_CLOSE)) lp_expected(lp, "'+', '-' or ']'");
    if (*lp->token.text != '/') {
        if (lp->section <= LP_MAXIMIZE)
            warn(lp->ctx, lp->previous.place,
                 "without '/ 2' these terms count in full, though CPLEX would halve them");
        return;
    }
    lp_resume_at(lp, lp->token.text + 1);
    if (!accept_two(lp)) lp_expected(lp, "the divisor 2");
    for (int e = first; e < lp->flat.entries.count; e++) {
        FlatEntry *entry = &lp->flat.entries.items[e];
        entry->value = calculate(lp->ctx, OP_MUL, entry->value, 0.5, entry->place);
    }
}

/* After a number, a name may also begin the next section or constraint. */
static bool at_variable(const Lp *lp) {
    LpToken token = lp->token;
    return token.kind == LP_NAME && !lp_ends_section(lp) &&
           !(token.begins_line && lp_label_at(&token));
}

static void read_term(Lp *lp) {
    const Place first = lp->token.place;
    double value = lp_take_signs(lp);
    if (lp->token.kind == LP_OPEN) {
        read_brackets(lp, value);
        return;
    }
    if (lp_at_number(lp)) {
        value *= lp_take_magnitude(lp);
        if (!lp_accept(lp, LP_TIMES) && !at_variable(lp)) {
            if (lp->token.kind == LP_NUMBER && !lp->token.begins_line)
                fail(lp->ctx, lp->token.place,
                     "expected a variable, whose name cannot begin like a number");
            add_term(lp, NO_COLUMN, NO_COLUMN, value, first);
            return;
        }
    }
    const int column = lp_take_column(lp);
    if (lp->token.kind == LP_TIMES || lp->token.kind == LP_POWER)
        fail(lp->ctx, lp->token.place,
             "a coefficient goes before its variable, and quadratic terms between [ and ]");
    add_term(lp, column, NO_COLUMN, value, first);
}

void lp_read_sum(Lp *lp) {
    do read_term(lp);
    while (lp_is_sign(lp->token));
}
