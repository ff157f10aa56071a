/* The table of methods. A new method is a template and a row here. */
#ifndef OPTGEN_METHODS_H
#define OPTGEN_METHODS_H

#include "model/network.h"
#include "templates/network/network.h"

#define FILES(...) ((const char *const[]){__VA_ARGS__, NULL})

typedef og_status MethodSolve(const og_problem *, const og_options *, og_pool, og_answer *);

/* A method's own quantities in a trace. */
enum {
    TRACES_BARRIER = 1,
    TRACES_STEP = 2,
    TRACES_PIVOT = 4,
    TRACES_NODES = 8,
    TRACES_POINT = 16,
    TRACES_INTERVAL = 32,
    TRACES_DIRECTION = 64,
    TRACES_NETWORK = 128
};

/* A method may have several forms, each a template of its own. */
typedef struct {
    const char *name, *form; /* as --method and --option form= spell them */
    const char *takes, *title;
    const char *symbol; /* its functions are og_SYMBOL_solve and so on, declared in SYMBOL.h */
    /* Its template and what that needs, in order. Each list ends with NULL. */
    const char *const *files[10];
    int stack;         /* bytes that it takes at most, in an optimised build */
    bool keeps_memory; /* from one solve to the next */
    void (*measure)(const og_problem *, og_pool *);
    void (*init)(const og_problem *, og_pool); /* may be NULL */
    MethodSolve *solve;
    int traces; /* 0 if it has no iterates to show */
    /* The files whose opening comments explain it; NULL for the last with a title. */
    const char *const *theory;
} Method;

typedef enum {
    NONLINEAR_IPM,
    CONVEX_IPM,
    FACTORED_ACTIVE_SET,
    CONDENSED_ACTIVE_SET,
    EXCHANGING_ACTIVE_SET,
    SQP,
    SIMPLEX,
    DUAL_SIMPLEX,
    LEMKE,
    CRISS_CROSS,
    LINEAR_SEARCH,
    QUADRATIC_SEARCH,
    SMOOTH_SEARCH,
    CHARNES_COOPER,
    METHOD_COUNT
} MethodNumber;
extern const Method methods[METHOD_COUNT];

/* What a classical method needs a model to be. */
typedef enum {
    ONE_EQUATION,
    ANY_EQUATIONS,
    SQUARE_EQUATIONS,
    FIXED_POINT_EQUATIONS,
    ONE_VARIABLE,
    UNCONSTRAINED,
    SUM_OF_SQUARES,
    CONSTRAINED,
    LINEAR_EQUALITIES
} Shape;

enum {
    NEEDS_BOUNDS = 1,
    NEEDS_FACTOR = 2,
    NEEDS_SQUARE_MATRIX = 4,
    NEEDS_ENCLOSURE = 8,
    NEEDS_SIGN_CHANGE = 16,
    NEEDS_ONLY_VALUES = 32
};
enum { NO_LINE_SEARCH = -1, MOST_CONSTANTS = 2 };

/* A number that --option may set. */
typedef struct {
    const char *name;
    double value, least, most;
    const char *meaning;
} Constant;

/* One that runs only when it is asked for. Those of one name stand together, the most special first. */
typedef struct {
    Method method;
    Shape shape;
    int needs, max_iterations;
    int line_search;       /* its usual og_line_search, or NO_LINE_SEARCH */
    const char *parameter; /* the name of its own quantity in a trace, or NULL */
    Constant constants[MOST_CONSTANTS];
} Classical;

enum { CLASSICAL_COUNT = 30 };
extern const Classical classical_methods[CLASSICAL_COUNT];

typedef struct {
    Method method;
    og_network_method *run;
    NetworkKind kind;
    /* For a step's node, its two arcs and its amount; NULL where it has none. */
    const char *trace_words[4];
} NetworkMethod;

/* Those for paths are in the order of their speed. */
enum {
    NETWORK_SIMPLEX,
    MAX_FLOW,
    MATCHING,
    HUNGARIAN,
    BFS,
    DAG,
    DIJKSTRA,
    BELLMAN_FORD,
    FLOYD_WARSHALL,
    NETWORK_COUNT
};
enum { MOST_NETWORK_STEPS = 2000000000 };
extern const NetworkMethod network_methods[NETWORK_COUNT];

enum {
    FIRST_CLASSICAL = METHOD_COUNT + NETWORK_COUNT,
    ALL_METHODS = FIRST_CLASSICAL + CLASSICAL_COUNT
};

static inline const Classical *classical_at(int k) {
    return k < FIRST_CLASSICAL ? NULL : &classical_methods[k - FIRST_CLASSICAL];
}

/* The three tables, as one of ALL_METHODS rows. */
static inline const Method *method_at(int k) {
    if (k >= FIRST_CLASSICAL) return &classical_at(k)->method;
    return k < METHOD_COUNT ? &methods[k] : &network_methods[k - METHOD_COUNT].method;
}

static inline bool first_of_name(int k) {
    return !k || strcmp(method_at(k - 1)->name, method_at(k)->name) != 0;
}

/* The files of each og_form, to NULL. */
extern const char *const *const factor_files[3];
extern const char *const factor_names[3];
/* What a model with a probability needs, to NULL. */
extern const char *const probability_files[];

#endif
