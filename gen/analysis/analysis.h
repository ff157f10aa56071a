/* What can be proved of a model, with the inputs' present values. Whatever is not proved is UNKNOWN. */
#ifndef OPTGEN_ANALYSIS_H
#define OPTGEN_ANALYSIS_H

#include "analysis/words.h"
#include "plan/convexity/prover.h"
#include "runtime/base.h"

typedef struct {
    const char *rule, *text;
    Place place;
} Reason;
typedef LIST(Reason) Reasons;

typedef struct {
    Verdict verdict;
    Reasons reasons;
} Finding;

/* What a solve came to, after the check of its answer. */
typedef struct {
    og_status status;
    double *x, *duals; /* NULL without a point */
    double *ray;       /* or NULL */
    Ints conflict;     /* as in an Outcome */
    bool is_settled;   /* an optimum of a kind of problem that has one wherever its duals say so */
} Trial;
typedef Trial Solve(void *user, Model *model, bool relaxes);

typedef struct {
    Model *model;
    Context *ctx;
    Solve *solve;
    void *user;
    double accuracy; /* to which a given point must meet its conditions */
    bool relaxes;

    Interval *box;
    const char *class;
    Finding convex, strictly_convex, quasiconvex, feasible, attained, unique, slater;
    /* With integrality ignored. The second is that of the opposite problem. */
    bool has_convex_objective, has_opposite_objective, has_convex_rows;
    Curving witness; /* against convexity */
    double *feasible_point, *slater_point;
    /* Constraints; if `feasible` is UNKNOWN, only those that a search left violated. */
    Ints conflict;
    Reasons mistakes;
    Trial optimum; /* see optimum_of() */
    bool has_optimum;
} Analysis;

/* All but the fields up to `relaxes`, and a known optimum, must be zero. */
void analyse(Analysis *a);
/* quasiconvexity.c: whether a point that meets the KKT conditions is a global optimum. `miss` is how
 * far the Lagrangian's gradient is from zero. */
bool is_kkt_point_global(Model *model, const double *x, double miss);

/* The steps, each in a file of its name. */
void judge_convexity(Analysis *a);
void judge_quasiconvexity(Analysis *a);
void judge_feasibility(Analysis *a);
void judge_existence(Analysis *a);
void find_mistakes(Analysis *a);

/* What they share. */
void add_reason(Context *ctx, Reasons *reasons, const char *rule, Place place, const char *pattern,
                ...) PRINTF_LIKE(5, 6);
#define CONCLUDE(a, finding, result, ...)                                                          \
    ((a)->finding.verdict = (result), add_reason((a)->ctx, &(a)->finding.reasons, __VA_ARGS__))
/* The model is solved once, when that is first needed. */
const Trial *optimum_of(Analysis *a);
double *start_of(const Model *model);
/* Logic and complementarity, of which little is proved. */
bool has_disjunctions(const Model *model);
bool is_held_integer(const Analysis *a, int j);
static inline int degree_of_row(const Model *model, int i) {
    return node_of(&model->graph, model->constraints.items[i].body)->degree;
}
static inline double to_decimals(double x, int decimals) {
    return rint(x * pow(10, decimals)) / pow(10, decimals) + 0.0;
}

#endif
