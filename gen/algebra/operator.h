/* The operators of the expression graph: what each does to numbers, and what is known of its shape. */
#ifndef OPTGEN_OPERATOR_H
#define OPTGEN_OPERATOR_H

#include <stdbool.h>

typedef enum {
    OP_CONST,
    OP_VAR,   /* an unknown, which derivatives are taken by */
    OP_INPUT, /* a number that is known only at run time */
    OP_NAMED, /* its argument, under a name that the model gave it */
    OP_NEG,
    OP_ADD,
    OP_SUB,
    OP_MUL,
    OP_DIV,
    OP_POW,
    OP_IF,
    /* Conditions are worth 1 or 0. */
    OP_LT,
    OP_LE,
    OP_EQ,
    OP_NE,
    OP_AND,
    OP_OR,
    OP_NOT,
    /* From here on, operators are written as function calls. */
    OP_MIN,
    OP_MAX,
    OP_ATAN2,
    OP_ABS,
    OP_FLOOR,
    OP_CEIL,
    OP_TRUNC,
    OP_SQRT,
    OP_EXP,
    OP_LOG,
    OP_LOG10,
    OP_SIN,
    OP_COS,
    OP_TAN,
    OP_ASIN,
    OP_ACOS,
    OP_ATAN,
    OP_SINH,
    OP_COSH,
    OP_TANH,
    OP_ASINH,
    OP_ACOSH,
    OP_ATANH,
    OP_ERF,
    OP_ERFC,
    /* A new function goes here. Those above are in the order of iv_operation, in enclosure.h. */

    /* No model spells these. The first is a random variable, worth its mean; joint.h has the others. */
    OP_RANDOM,
    OP_PUT,
    OP_PART,
    OP_TILT,
    OP_BEND,
    OP_JOINT,
    OP_COUNT
} Op;

typedef struct {
    double low, high;
    bool has_poles; /* at its finite ends, which otherwise belong to it */
} Domain;

/* Each holds all over the domain. The first of each claims nothing. */
typedef enum { ANY_TREND, RISING, FALLING, LEAST_AT_ZERO } Trend;
typedef enum {
    ANY_CONCAVITY,
    BENDS_UP,
    BENDS_DOWN,
    BENDS_UP_FROM_ZERO,  /* and down before it */
    BENDS_DOWN_FROM_ZERO /* and up before it */
} Concavity;

/* What is known of a function's graph. */
typedef struct {
    Domain domain;
    Trend trend;
    Concavity concavity;
    Op inverse; /* gives back the argument, or for LEAST_AT_ZERO its size; 0 for none */
} Outline;

typedef struct {
    const char *name;   /* in a model */
    const char *c_name; /* in C */
    int arity;
    /* For functions of one argument. */
    double (*function)(double);
    Outline outline;
} Operator;

extern const Operator operators[OP_COUNT];

static inline int op_is_condition(Op op) { return op >= OP_LT && op <= OP_NOT; }
/* An `if` or a condition, which may have a value where an argument has none. */
static inline int op_chooses(Op op) { return op == OP_IF || op_is_condition(op); }
static inline int op_is_function(Op op) { return op >= OP_MIN; }
static inline int op_is_joint(Op op) { return op >= OP_PUT; }
/* Whether the operator is constant between jumps, so that its derivative is zero. */
static inline int op_is_flat(Op op) {
    return op_is_condition(op) || (op >= OP_FLOOR && op <= OP_TRUNC) || op == OP_PUT ||
           op == OP_PART;
}

/* The result for the arguments a[0..arity). Not for leaves, or for those of joint.h. */
double op_apply(Op op, const double *a);
/* The partial derivatives there, in slope[0..3). These formulas are numeric and share nothing with
 * the symbolic rules, so that an answer is checked by other means than it was found. */
void op_slopes(Op op, const double *a, double result, double *slope);

#endif
