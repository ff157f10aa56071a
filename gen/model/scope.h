/* The declared entities and their values while a model is being built. Values are computed when
 * first asked for and remembered until a `let` changes something that they came from. */
#ifndef OPTGEN_SCOPE_H
#define OPTGEN_SCOPE_H

#include "model/model.h"
#include "model/random.h"

enum { MOST_DUMMIES = 48 };

typedef enum { VALUE_NONE, VALUE_NUMBER, VALUE_STRING, VALUE_EXPR, VALUE_SET } ValueKind;

typedef struct Value {
    ValueKind kind;
    union {
        double number;
        int string;
        Expr expr; /* never a constant: that would be a number */
        Set *set;
    };
} Value;

typedef struct {
    Value value;
    Place place;
    bool is_pending; /* being computed, so that meeting it again is a circle */
} Cell;

/* Values by subscript. */
typedef struct {
    Set keys;
    LIST(Cell) cells;
    int next; /* after the one last found, since most tables are read in the order of their data */
} Table;

typedef enum {
    ENTITY_SET,
    ENTITY_PARAMETER,
    ENTITY_VARIABLE,
    ENTITY_NAMED,
    ENTITY_RANDOM,
    ENTITY_CONSTRAINT,
    ENTITY_OBJECTIVE
} EntityKind;

typedef struct Entity {
    EntityKind kind;
    const char *name;
    Syntax *declaration;
    Syntax *definition, *fallback; /* after `:=` and after `default` */
    int arity;                     /* how many subscripts it takes */
    int dimension;                 /* of a set's members */
    bool is_input, is_symbolic, is_circular, is_recursive;
    bool is_after_solve; /* it may use the solution, so it is no part of the model */
    LIST(struct Entity *) dependents;

    /* Where a value comes from, first to last: the command line, data or `let`, the data's
     * default, `definition`, `fallback`. */
    Table pinned;
    Syntax *pinned_whole;
    Table given;
    Cell data_default;
    bool has_sample_data; /* from the file that declares it */
    Table marked;         /* the members that are fixed or dropped */

    Set *domain;
    Table known;
    LIST(Variable) drawn; /* the members with random bounds, numbered as `known` is */
    bool is_recursing;    /* see settle_recursion() */
    int family;           /* its number among the model's families of its kind, or -1 */
    int forgotten_at;
} Entity;

/* A cell of an entity's `known` whose value is being computed. */
typedef struct {
    Entity *entity;
    int number;
} PendingCell;

/* A member of a `random` declaration. */
typedef struct {
    Entity *entity;
    Atom tuple[MOST_INDICES];
} Normal;

/* The current value of each dummy index, by its slot. */
typedef struct {
    Atom slot[MOST_DUMMIES];
    double repeats; /* how often the loops around are sure to come here; 0 under a condition */
} Frame;

typedef struct Scope {
    Context *ctx;
    Model *model;
    StringSet names;
    LIST(Entity *) entities; /* numbered as their names are */
    LIST(Syntax *) checks;   /* and the other commands that only evaluate */
    int checks_done;
    Entity *objective; /* if a command chose one */
    int objective_member;
    bool runs_command;         /* a variable then stands for its start value */
    int epoch;                 /* counts changes, for the values that syntax nodes remember */
    int depth;                 /* of the syntax under evaluation */
    int64_t steps;             /* members of sets that have been run through */
    bool prints;               /* some statement would */
    bool draws;                /* some statement calls a random function */
    LIST(PendingCell) pending; /* each waits for the next */
    jmp_buf *restart;          /* of the innermost recursion */
    RandomStream random;
    LIST(Normal) normals;
    int normal_memory; /* the numbers that the probabilities so far take at run time */
    int numbered; /* so many of the first entities have their families, if they are variables */
} Scope;

Scope *scope_new(Context *ctx);
Entity *find_entity(const Scope *scope, const char *name);
/* The entity, or an error that suggests what was meant. */
Entity *find_declared(const Scope *scope, const char *name, Place place);
const char *entity_kind_phrase(const Entity *entity);
const char *tuple_name(const Scope *scope, const Entity *entity, const Atom *tuple);
_Noreturn void fail_at_entity(const Scope *scope, Place place, const Entity *entity,
                              const char *message);
void require_assignable(const Scope *scope, const Entity *entity, Place place);

/* Keep the value of syntax that uses no dummy index from outside, until something changes. */
void remember_if_closed(Scope *scope, Syntax *syntax, Value value);

/* Cells move when a table grows. */
Cell *table_find(const Table *table, const Atom *tuple);
Cell *table_find_in_turn(Table *table, const Atom *tuple);
Cell *table_cell(Context *ctx, Table *table, const Atom *tuple);
void table_clear(Context *ctx, Table *table);

static inline Value number_value(double number) { return (Value){VALUE_NUMBER, .number = number}; }
static inline Value set_value(Set *set) { return (Value){VALUE_SET, .set = set}; }
Value string_value(Scope *scope, const char *text);
Value expr_value(const Scope *scope, Expr e);
Value atom_value(Atom atom);

/* As in MathProg, a string that spells a number serves as one.
 * Each fails, at `place`, if the value is of another type or is not known before solving. */
Atom to_atom(const Scope *scope, Value value, Place place);
double to_number(const Scope *scope, Value value, Place place);
const char *to_string(const Scope *scope, Value value, Place place);
Expr to_expr(const Scope *scope, Value value, Place place);
int countable(const Scope *scope, const Set *set, Place place);

#endif
