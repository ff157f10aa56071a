/* The parts that the statements of an LP file are made of: numbers, variables and sums. */
#ifndef OPTGEN_LP_PARSER_H
#define OPTGEN_LP_PARSER_H

#include "model/flat.h"
#include "read/lp_headings.h"

typedef struct {
    bool has_lower, is_binary;
    Place bound;   /* the last that was given */
    Place integer; /* where it is listed under `Integers` */
} LpColumn;

typedef struct {
    Context *ctx;
    const Source *source;
    LpToken token, previous;
    LpSection section;
    bool indents_headings;
    Flat flat;
    StringSet column_names, row_names;
    Ints named_rows;
    LIST(LpColumn) columns;
} Lp;

void lp_resume_at(Lp *lp, const char *text);
/* Returns the token that it leaves. */
LpToken lp_advance(Lp *lp);
bool lp_accept(Lp *lp, LpTokenKind kind);
const char *lp_spelling(const Lp *lp, LpToken token);
_Noreturn void lp_fail_at_end(const Lp *lp);
_Noreturn void lp_expected(const Lp *lp, const char *wanted);

bool lp_is_indented(const Lp *lp, LpToken token);
/* The heading at the token, with its end in `*end`; NULL also if that word serves as a name. */
const LpHeading *lp_heading_here(const Lp *lp, const char **end);
bool lp_ends_section(const Lp *lp);

bool lp_is_infinity(LpToken token);
bool lp_at_number(const Lp *lp);
double lp_take_signs(Lp *lp);
double lp_take_magnitude(Lp *lp);
double lp_take_number(Lp *lp);

/* -1 if the name is new. */
int lp_find_column(const Lp *lp, LpToken name);
/* A new name makes a new column. */
int lp_take_column(Lp *lp);
/* Adds its terms to the last row. */
void lp_read_sum(Lp *lp);

#endif
