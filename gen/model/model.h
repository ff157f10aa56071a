/* A model as every reader delivers it: numbered variables, inputs and constraints over one
 * expression graph, grouped in the families that give them their names. */
#ifndef OPTGEN_MODEL_H
#define OPTGEN_MODEL_H

#include "algebra/graph.h"
#include "model/set.h"

/* What one declaration declares. Its members are numbered consecutively from `first`. */
typedef struct {
    const char *name;
    Place place; /* the whole declaration */
    const Set *domain;
    int first, count;
} Family;
typedef LIST(Family) Families;

static inline int member_total(const Families *families) {
    return families->count ? LAST(*families).first + LAST(*families).count : 0;
}

/* Bounds and start values may depend on inputs, never on variables. */
typedef struct {
    Expr lower, upper, start;
    bool is_integer;
} Variable;

typedef struct {
    Expr body, lower, upper;
    bool is_dropped; /* it keeps its number, but its body is 0 and its bounds infinite */
    bool is_logical; /* its body is a condition, worth 1 or 0, and its lower bound is 1 */
    int lone_side;   /* 1 + a variable that is the whole left side, or -1 - one that is the right */
    int guards;      /* 1 + the chance constraint that implies it, if it was added for that */
} Constraint;

/* A complementarity. Its constraint, lower <= body <= upper, holds like any other. Besides,
 *
 *     partner >= 0 where body = lower,   partner <= 0 where body = upper,   partner = 0 between,
 *
 * so the partner of an equality is free. `z >= 0 complements w >= 0` is the constraint z >= 0 with
 * the partner w; no constraint says w >= 0. A pair of two inequalities has a lone variable as its
 * body if either side offers one. */
typedef struct {
    int constraint;
    Expr partner;
} Pair;

/* A condition that the inputs must meet. */
typedef struct {
    Expr condition;
    Place place;
    const char *subject; /* the member that it is about, or NULL */
} Check;

/* A named expression. A node OP_NAMED has the number of its family as its index. */
typedef struct {
    int family, member;
    Expr value;
} Named;

/* An indexed parameter's values, kept so that generated tables can bear its name. */
typedef struct {
    const char *name;
    Reals values;
} Datum;

typedef struct {
    Context *ctx;
    Place beginning;     /* of the model's file */
    struct Scope *scope; /* what it was built from, if it was written in the language */
    Graph graph;
    StringSet strings; /* the symbolic members of sets */

    Families variable_families, constraint_families, input_families, named_families;
    LIST(Variable) variables;
    LIST(Constraint) constraints;
    LIST(Pair) pairs; /* in their constraints' order; a dropped constraint has none */
    Reals inputs;     /* their defaults; NaN where there is none */
    LIST(Named) named;
    LIST(Check) checks;
    LIST(Datum) data;
    Ints logic_sources; /* after rewrite_logic(), the constraint that each new row comes from */
    int kink_variables, convexity_checks; /* so many of the last, after lift_kinks() */
    bool has_open_correlations; /* inputs change them, and no derivative by them is known */
    bool is_graph;              /* it was read from one */
    bool seeks_distances;       /* its duals; a node that cannot be reached need get no flow */

    bool has_objective, maximizes;
    Expr objective;
    Family objective_family;
} Model;

/* The family that has the member numbered `index`. */
const Family *family_of(const Families *families, int index);
/* Quotes keep apart the members that would otherwise share a name: 1 and '1', or 'a,b'. */
void add_symbol(Text *out, const char *symbol);
/* Append a tuple's parts, separated by commas. */
void add_tuple(Text *out, const Model *model, const Atom *tuple, int count);
/* `3` or `Oslo,2`. */
const char *member_label(const Model *model, const Set *set, int position);
/* Append `x`, `x[3]` or `ship[Oslo,2]`. */
void add_member_name(Text *out, const Model *model, const Family *family, int member);
const char *member_name(const Model *model, const Families *families, int index);
const char *named_name(const Model *model, const Named *named);
/* Each node's value at x, with the inputs' defaults. For x NULL, only of nodes without variables. */
double *values_at(const Model *model, const double *x);
/* The factor that makes the objective one to minimise. */
static inline int sense_of(const Model *model) { return model->maximizes ? -1 : 1; }
static inline bool is_equality(const Constraint *c) { return c->lower == c->upper; }
/* A constraint that always holds, in the place of one that is dropped. */
Constraint empty_constraint(Graph *g);
/* What is subtracted from the body to give the left side minus the right: zero for a range
 * and for logic. */
Expr right_side(const Model *model, const Constraint *c);
/* The declaration's source on one line, after its file and line; its comment on the next.
 * Without a source, its name. */
const char *statement_text(const Model *model, const Family *family, size_t width);

#endif
