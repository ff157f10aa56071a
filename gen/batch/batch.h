/* Many solves of one model. Rows go to workers in *chunks* whose size depends on the model alone. A worker begins each
 * chunk afresh, so no result depends on who has solved it. */
#ifndef OPTGEN_BATCH_H
#define OPTGEN_BATCH_H

#include "batch/message.h"
#include "jit/run.h"
#include "read/csv.h"
#include "report/outcome.h"

typedef struct {
    Wishes wishes;
    double tolerance, time_limit; /* of each solve */
    int max_iterations;           /* -1 for the method's own */
    int starts, seed;             /* 0 starts for the model's own alone */
    bool has_rows;                /* or else each start is a row */
    bool json, all, uses_cc;
    bool insists_on_cc; /* or else libtcc steps in if the compiler fails */
    /* Solve the outcome's model as `optgen solve` would, with all its second tries. */
    void (*solve_alone)(Outcome *o, const void *user);
    const void *user;
} BatchSettings;

typedef struct {
    Loaded functions; /* of the model as it was written */
    double *rows, *gradient, *jacobian, *terms;
} QuickCheck;

typedef struct {
    int input;
    Expr value;
} DerivedInput;

typedef struct {
    Context *ctx;
    BatchSettings settings;
    Model *model;
    int chunk_rows;

    /* columns.c */
    Ints column_inputs;         /* the input of each column, or -1 for a label that is passed on */
    LIST(const char *) labels;  /* their headings */
    LIST(DerivedInput) derived; /* defaults that follow from other inputs */
    char separator, decimal_mark;

    /* solver.c */
    Solver *solver; /* NULL if the inputs decide the method, so that each row is solved alone */
    Loaded loaded;
    og_pool pool;
    double *fresh_reals; /* the model's memory, before any solve */
    og_answer answer, best;
    QuickCheck *quick; /* or NULL */

    /* results.c */
    LIST(const char *) keys; /* in JSON, of the variables and then the constraints */
} Batch;

/* columns.c: find the headings among the first lines of a file. Returns how many lines they end. */
int read_headings(Batch *b, const Source *opening);
/* Set the model's inputs from the current row, or fail. */
void take_inputs(Batch *b, Csv *row);

/* solver.c: plan and compile. */
void prepare_solver(Batch *b);
void begin_chunk(Batch *b);
/* With the model's present inputs, from start number `start`; 0 is the model's own. It fails if they are invalid. */
Outcome solve_from(Batch *b, int start);
/* The same, with all that is needed to report it. */
Outcome solve_in_full(Batch *b, int start);
/* The best of the settings' starts. */
Outcome solve_row(Batch *b);

/* starts.c */
void draw_start(const Model *model, int seed, int start, double *x);

/* quick_check.c: NULL unless the solver has no code for the model's functions, so that this shares none with it. */
QuickCheck *new_quick_check(const Solver *solver, bool uses_cc);
/* Whether the answer is an optimum by tests as strict as verify_outcome()'s; never one that is far from the origin. It sets the objective. */
bool passes_quickly(QuickCheck *check, Outcome *o);

/* results.c */
#define BATCH_CSV_MARK "row,status,"
#define BATCH_JSON_MARK "{\"row\": 1, \"status\": "
void add_heading_row(Batch *b, Text *out);
/* `row` may be NULL. Without an outcome, the row was invalid, as the message says. */
void add_result(Batch *b, Text *out, int64_t number, const Csv *row, const Outcome *o,
                const char *message);

/* chunk.c */
void solve_chunk(Batch *b, const Message *rows, Message *results);

#endif
