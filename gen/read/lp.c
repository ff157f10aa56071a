/* The sections of an LP file. Nothing ends a statement but its own shape, so whatever could be
 * read in two ways is refused. Where other readers disagree, this one says what it did. */
#include "read/lp.h"

#include "algebra/arithmetic.h"
#include "read/lp_parser.h"
#include "support/doubts.h"

#include <math.h>
#include <string.h>

/* The objective and the constraints */

/* A row without a label gets its name when all labels are known. */
static void begin_row(Lp *lp) {
    FlatLine row = {NULL, lp->token.place, -HUGE_VAL, HUGE_VAL};
    LpToken label = lp->token;
    const char *rest = lp_ends_section(lp) ? NULL : lp_label_at(&label);
    if (rest) {
        row.name = lp_spelling(lp, label);
        row.place = label.place;
        doubt_name(lp->ctx, label.place);
        lp_resume_at(lp, rest);
    }
    if (rest && lp->section > LP_MAXIMIZE) {
        const int number = string_intern(lp->ctx, &lp->row_names, label.text, label.place.length);
        if (number < lp->named_rows.count)
            fail_with_note(lp->ctx, label.place, "a constraint has this name already",
                           lp->flat.rows.items[lp->named_rows.items[number]].place, "it is here");
        PUSH(lp->ctx, lp->named_rows, lp->flat.rows.count);
        const char *end;
        const LpHeading *heading = lp_heading_at(label, &end);
        if (heading && heading->section >= LP_BOUNDS && lp_ends_line(lp->source, rest))
            fail(lp->ctx, label.place,
                 "a heading takes no colon, and a constraint of this name must begin on its line");
    }
    PUSH(lp->ctx, lp->flat.rows, row);
}

static void read_objective(Lp *lp) {
    if (lp_phrase_at(lp->token, "multi-objectives"))
        fail(lp->ctx, lp->token.place, "multiple objectives are not supported");
    begin_row(lp);
    if (!lp_ends_section(lp)) lp_read_sum(lp);
    if (!lp_ends_section(lp)) lp_expected(lp, "'+', '-' or a line that begins with 'Subject To'");
}

static LpTokenKind take_relation(Lp *lp, const char *wanted) {
    if (!lp_is_relation(lp->token)) lp_expected(lp, wanted);
    return lp_advance(lp).kind;
}

static LpTokenKind reversed(LpTokenKind relation) {
    return relation == LP_EQUAL ? relation : relation == LP_AT_MOST ? LP_AT_LEAST : LP_AT_MOST;
}

/* Apply `line relation value`, where the value was written at `place`. */
static void limit(const Lp *lp, FlatLine *line, LpTokenKind relation, double value, Place place) {
    if (relation != LP_AT_MOST) line->lower = value;
    if (relation != LP_AT_LEAST) line->upper = value;
    if (line->lower == HUGE_VAL || line->upper == -HUGE_VAL)
        fail(lp->ctx, place, "this limit is infinite, and no value can meet it");
}

/* Whether a number and a relation come next, as in `2 <= x + y`, with more than a number after. */
static bool begins_with_limit(const Lp *lp) {
    LpToken token = lp->token;
    while (lp_is_sign(token)) token = lp_token_after(lp->source, token);
    if (token.kind != LP_NUMBER && !lp_is_infinity(token)) return false;
    token = lp_token_after(lp->source, token);
    if (!lp_is_relation(token)) return false;
    do token = lp_token_after(lp->source, token);
    while (lp_is_sign(token));
    if (token.kind != LP_NUMBER) return !lp_is_infinity(token);
    token = lp_token_after(lp->source, token);
    return lp_is_relation(token) || (!token.begins_line && token.kind != LP_END_OF_FILE);
}

/* It ends with its line, since the next constraint may begin with a sign or a variable. */
static void read_right_side(Lp *lp, LpTokenKind relation) {
    const Place first = lp->token.place;
    double value = 0;
    do {
        const double sign = lp_take_signs(lp);
        if (!lp_at_number(lp) && lp->token.kind == LP_NAME && !lp->token.begins_line) break;
        value = calculate(lp->ctx, OP_ADD, value, sign * lp_take_magnitude(lp), first);
    } while (lp_is_sign(lp->token) && !lp->token.begins_line);
    LpToken next = lp->token;
    const bool has_number = lp->previous.kind == LP_NUMBER || lp_is_infinity(lp->previous);
    if (!has_number || (!next.begins_line && next.kind != LP_END_OF_FILE && !lp_label_at(&next))) {
        if (next.kind != LP_NAME || *next.text == ';') lp_expected(lp, "the end of the line");
        fail(lp->ctx, next.place, "the right side must be a number; move '%s' to the left",
             lp_spelling(lp, next));
    }
    const Place place = place_join(first, lp->previous.place);
    if (isnan(value)) fail(lp->ctx, place, "this right side is undefined");
    limit(lp, &LAST(lp->flat.rows), relation, value, place);
}

static void require_same_direction(const Lp *lp, LpTokenKind first) {
    if (lp->token.kind != first || first == LP_EQUAL)
        fail(lp->ctx, lp->token.place, "a range is written a <= ... <= b or b >= ... >= a");
}

static void read_constraint(Lp *lp) {
    static const char wanted[] = "'+', '-', '<=', '>=' or '='";
    begin_row(lp);
    if (lp_phrase_at(lp->token, "s1::") || lp_phrase_at(lp->token, "s2::"))
        fail(lp->ctx, lp->token.place, "special ordered sets are not supported");
    if (begins_with_limit(lp)) {
        const Place place = lp->token.place;
        const double value = lp_take_number(lp);
        const LpTokenKind relation = lp_advance(lp).kind;
        limit(lp, &LAST(lp->flat.rows), reversed(relation), value, place);
        lp_read_sum(lp);
        if (lp->token.kind == LP_ARROW) lp_expected(lp, wanted);
        if (!lp_is_relation(lp->token)) {
            if (!lp_ends_line(lp->source, lp->previous.text + lp->previous.place.length))
                lp_expected(lp, wanted);
            return;
        }
        require_same_direction(lp, relation);
    } else if (!lp_is_relation(lp->token) || !LAST(lp->flat.rows).name) {
        lp_read_sum(lp);
    }
    read_right_side(lp, take_relation(lp, wanted));
}

/* Bounds and types */

static void bound_column(Lp *lp, int j, LpTokenKind relation, double value, Place place) {
    limit(lp, &lp->flat.columns.items[j], relation, value, place);
    lp->columns.items[j].has_lower |= relation != LP_AT_MOST;
    lp->columns.items[j].bound = place;
}

static void read_last_bound(Lp *lp, int j) {
    const LpTokenKind relation = take_relation(lp, "'<=', '>=', '=' or 'free'");
    const Place first = lp->token.place;
    const double value = lp_take_number(lp);
    bound_column(lp, j, relation, value, place_join(first, lp->previous.place));
}

static void read_bound(Lp *lp) {
    const Place first = lp->token.place;
    if (lp_is_sign(lp->token) || lp_at_number(lp)) {
        const double value = lp_take_number(lp);
        const Place place = place_join(first, lp->previous.place);
        const LpTokenKind relation = take_relation(lp, "'<=', '>=' or '=' in a bound");
        const int j = lp_take_column(lp);
        bound_column(lp, j, reversed(relation), value, place);
        if (!lp_is_relation(lp->token)) return;
        require_same_direction(lp, relation);
        read_last_bound(lp, j);
        return;
    }
    const int j = lp_take_column(lp);
    if (!lp_phrase_at(lp->token, "free")) {
        read_last_bound(lp, j);
        return;
    }
    const Place place = lp_advance(lp).place;
    bound_column(lp, j, LP_AT_LEAST, -HUGE_VAL, place);
    bound_column(lp, j, LP_AT_MOST, HUGE_VAL, place);
}

static void read_type(Lp *lp) {
    const int j = lp_take_column(lp);
    FlatLine *column = &lp->flat.columns.items[j];
    column->is_integer |= lp->section != LP_SEMICONTINUOUS;
    column->is_semicontinuous |= lp->section >= LP_SEMICONTINUOUS;
    lp->columns.items[j].is_binary |= lp->section == LP_BINARIES;
    if (lp->section == LP_INTEGERS) lp->columns.items[j].integer = lp->previous.place;
}

/* The whole file */

static void read_first_section(Lp *lp) {
    const char *end;
    const LpHeading *heading = lp_heading_at(lp->token, &end);
    const bool has_sense = heading && heading->section <= LP_MAXIMIZE;
    if (has_sense ? lp_token_at(lp->source, end).kind == LP_COLON
                  : strncmp(lp->token.text, "/*", 2) == 0 || strncmp(lp->token.text, "//", 2) == 0)
        fail(lp->ctx, lp->token.place,
             "this looks like lp_solve's LP format, but optgen reads CPLEX's; "
             "lp_solve -wfmps converts it");
    if (!has_sense) lp_expected(lp, "Minimize or Maximize");
    lp->indents_headings = lp_is_indented(lp, lp->token);
    lp->section = heading->section;
    lp->flat.maximizes = heading->section == LP_MAXIMIZE;
    lp_resume_at(lp, end);
    read_objective(lp);
}

/* Gurobi writes how lazy the constraints are after their heading. */
static void skip_laziness(Lp *lp) {
    if (lp->token.kind == LP_NUMBER && !lp->token.begins_line &&
        lp_ends_line(lp->source, lp->token.text + lp->token.place.length))
        lp_advance(lp);
}

static void read_section(Lp *lp) {
    const char *end;
    const LpHeading *heading = lp_heading_here(lp, &end);
    if (!heading) lp_fail_at_end(lp);
    const Place place = {lp->token.place.start, (uint32_t)(end - lp->token.text)};
    if (heading->section <= LP_MAXIMIZE)
        fail(lp->ctx, place, "multiple objectives are not supported");
    if (heading->section == LP_CONSTRAINTS && lp->section > LP_MORE_CONSTRAINTS)
        fail(lp->ctx, place, "the constraints must follow the objective");
    lp->section = heading->section;
    lp_resume_at(lp, end);
    if (lp->section == LP_END) return;
    if (!lp->token.begins_line) lp_accept(lp, LP_COLON);
    if (lp->section == LP_MORE_CONSTRAINTS) skip_laziness(lp);
    while (!lp_ends_section(lp)) {
        if (lp->section == LP_REFUSED) fail(lp->ctx, place, "%s are not supported", heading->holds);
        if (lp->section <= LP_MORE_CONSTRAINTS) read_constraint(lp);
        else if (lp->section == LP_BOUNDS) read_bound(lp);
        else read_type(lp);
    }
}

static void name_rows(Lp *lp) {
    for (int i = 0; i < lp->flat.rows.count; i++) {
        if (lp->flat.rows.items[i].name) continue;
        const char *stem = i ? format(lp->ctx, "c%d", i) : "obj", *name = stem;
        for (int k = 2; string_find(&lp->row_names, name, strlen(name)) >= 0; k++)
            name = format(lp->ctx, "%s_%d", stem, k);
        lp->flat.rows.items[i].name = name;
    }
}

static void finish_columns(Lp *lp) {
    int negative = 0, wide = 0, unbounded = 0;
    for (int j = 0; j < lp->columns.count; j++) {
        const LpColumn facts = lp->columns.items[j];
        FlatLine *column = &lp->flat.columns.items[j];
        if (column->upper < 0 && !facts.has_lower && !negative++)
            warn(lp->ctx, facts.bound,
                 "the lower bound of '%s' is still 0, above this one; '-inf <= %s' lifts it",
                 column->name, column->name);
        if (facts.integer.length && !facts.bound.length && !facts.is_binary && !unbounded++)
            warn(lp->ctx, facts.integer,
                 "an integer without bounds has no upper one, though under this heading CPLEX "
                 "would take it to be binary");
        if (!facts.is_binary) continue;
        if ((column->lower < 0 || (column->upper > 1 && column->upper < HUGE_VAL)) && !wide++)
            warn(lp->ctx, facts.bound, "'%s' is binary, so it stays between 0 and 1", column->name);
        column->lower = fmax(column->lower, 0);
        column->upper = fmin(column->upper, 1);
    }
}

/* A variable needs no declaration, so a slip of the pen makes a new one. */
static void warn_of_stray_columns(const Lp *lp) {
    bool *is_used = NEW_ARRAY(lp->ctx, bool, lp->columns.count + 1) + 1; /* also for NO_COLUMN */
    EACH (FlatEntry, entry, lp->flat.entries)
        is_used[entry->column] = is_used[entry->second] = true;
    for (int j = 0; j < lp->columns.count; j++) {
        const FlatLine column = lp->flat.columns.items[j];
        const char *slash = strchr(column.name, '/');
        const bool looks_divided =
            slash && slash[1] && !slash[1 + strspn(slash + 1, "0123456789.")] &&
            string_find(&lp->column_names, column.name, (size_t)(slash - column.name)) >= 0;
        if (is_used[j] && !looks_divided) continue;
        warn(lp->ctx, column.place,
             is_used[j] ? "'%s' is a variable of its own; an LP file has no fractions"
                        : "'%s' occurs in neither the objective nor a constraint",
             column.name);
        return;
    }
}

static void warn_of_lost_constant(const Lp *lp) {
    const char *remark = strstr(lp->source->text, "\\* constant term = ");
    if (remark)
        warn(lp->ctx,
             (Place){lp->source->base + (uint32_t)(remark - lp->source->text),
                     (uint32_t)strcspn(remark, "\r\n")},
             "this is a comment, so the objective lacks the constant; add it as a term");
}

Model *read_lp(Context *ctx, const Source *source) {
    const Place beginning = {source->base, 1};
    Lp lp = {ctx, source, .token.place = beginning, .flat = {ctx, beginning, .objective = 0}};
    lp_resume_at(&lp, source->text);
    read_first_section(&lp);
    while (lp.section != LP_END) read_section(&lp);
    if (!lp.columns.count) fail(ctx, lp.previous.place, "the file has no variables");
    if (lp.token.kind != LP_END_OF_FILE) {
        /* The last word may have been a variable's name, and the model would then be cut short. */
        if (lp_find_column(&lp, lp.previous) >= 0)
            fail(ctx, lp.previous.place, "this may be the file's end or a variable; rename that");
        warn(ctx, lp.token.place, "what follows End is ignored");
    }

    name_rows(&lp);
    finish_columns(&lp);
    warn_of_stray_columns(&lp);
    warn_of_lost_constant(&lp);
    return model_from_flat(&lp.flat);
}
