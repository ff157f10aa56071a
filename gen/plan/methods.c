/* The main methods. The classical ones and those for networks have tables of their own. */
#include "plan/methods.h"

#include "plan/template_files.h"
#include "templates/complementarity/criss_cross.h"
#include "templates/complementarity/lemke.h"
#include "templates/integer/linear/milp_search.h"
#include "templates/integer/nonlinear/quadratic/miqp_search.h"
#include "templates/integer/nonlinear/smooth/minlp_search.h"
#include "templates/linear/fractional/charnes_cooper.h"
#include "templates/linear/simplex/dual_simplex.h"
#include "templates/linear/simplex/simplex.h"
#include "templates/nonlinear/ipm/ipm.h"
#include "templates/nonlinear/sqp/sqp.h"
#include "templates/quadratic/active_set/active_set.h"
#include "templates/quadratic/active_set/condensed.h"
#include "templates/quadratic/exchange/exchange.h"
#include "templates/quadratic/mehrotra/mehrotra.h"

#define IPM "templates/nonlinear/ipm/"
#define SQ "templates/nonlinear/sqp/"
#define PC QP "mehrotra/"
#define EX QP "exchange/"
#define AS QP "active_set/"
#define LCP "templates/complementarity/"
#define BB "templates/integer/search/"
#define CUT "templates/integer/cuts/"
#define MIP "templates/integer/linear/"
#define BOX "templates/integer/nonlinear/"
#define MQ BOX "quadratic/"
#define MN BOX "smooth/"
#define LFP "templates/linear/fractional/"
#define NORMAL "templates/probability/"
#define PRE "templates/linear/presolve/"

const char *const *const factor_files[] = {
    [OG_FRONTS] =
        FILES("runtime/front.h", "runtime/front.c", "runtime/front_solve.c", "runtime/ldl.c"),
    [OG_COLUMNS] = FILES("runtime/columns.c"),
    [OG_STAGES] = FILES("runtime/stages.c")};
const char *const probability_files[] = {NORMAL "normal.h", NORMAL "tails.h", NORMAL "lattice.h",
                                         NORMAL "normal.c", NULL};
const char *const factor_names[] = {
    [OG_FRONTS] = "fronts", [OG_COLUMNS] = "columns", [OG_STAGES] = "stages"};

#define IPM_RUNS                                                                                   \
    FILES(IPM "ipm.h", IPM "state.h", IPM "measure.c", IPM "newton.c", IPM "filter.c",             \
          IPM "barrier.c", IPM "search.c", IPM "restore.c", IPM "saddle.c", IPM "start.c",         \
          IPM "verdict.c", IPM "poles.c", IPM "iterate.c", IPM "attempts.c", IPM "ipm.c")
#define QP_MATRIX                                                                                  \
    FILES(QP "matrix.c", QP "units.c", QP "measure.c", QP "evidence.c", QP "monitor.c")

#define PC_RUNS                                                                                    \
    FILES(PC "mehrotra.h", PC "state.h", PC "step.c", PC "start.c", PC "iterate.c", PC "runs.c")

#define AS_FACTORED                                                                                \
    FILES(AS "working.h", AS "update.c", AS "working.c", AS "factored.h", AS "factored.c")

#define LP_RUN                                                                                     \
    FILES(PRE "presolve.h", PRE "links.c", PRE "rows.c", PRE "columns.c", PRE "substitute.c",      \
          PRE "parallel.c", PRE "tighten.c", PRE "presolve.c", PRE "postsolve.c", LP "run.h",      \
          LP "run.c", LP "report.c")
#define LP_SOLVE FILES(LP "simplex.h", LP "dual_simplex.h", LP "simplex.c")

#define LCP_DICTIONARY                                                                             \
    FILES(LCP "lcp.h", LCP "dictionary.c", LCP "refine.c", LCP "systems.c", LCP "proofs.c",        \
          LCP "first_basis.c", LCP "progress.c", LCP "course.c")

#define SEARCH FILES(BB "bb.h", BB "tree.c", BB "branching.c", BB "search.c")
#define BOXES                                                                                      \
    FILES(BOX "boxes.h", BOX "propagate.c", BOX "nodes.c", BOX "heuristics.c", BOX "neighbours.c")
#define CUTS                                                                                       \
    FILES(CUT "cuts.h", CUT "gomory.c", CUT "knapsack.c", CUT "rounding.c", CUT "cover.c",         \
          CUT "sums.c", CUT "pool.c")

const Method methods[] = {
    [NONLINEAR_IPM] = {"ipm",
                       "nonlinear",
                       "any smooth model",
                       "primal-dual interior point, with a filter line search",
                       "ipm",
                       {REDUCED_PROBLEM, KKT_SYSTEM, IPM_RUNS},
                       8000,
                       false,
                       og_ipm_measure,
                       NULL,
                       og_ipm_solve,
                       TRACES_BARRIER | TRACES_STEP},
    [CONVEX_IPM] = {"ipm",
                    "convex",
                    "a convex QP or an LP",
                    "proximal interior point, with Mehrotra's predictor and corrector",
                    "mehrotra",
                    {QP_DATA, QP_MATRIX, PC_RUNS, FILES(PC "mehrotra.c")},
                    7500,
                    true,
                    og_mehrotra_measure,
                    og_mehrotra_init,
                    og_mehrotra_solve,
                    TRACES_BARRIER | TRACES_STEP,
                    FILES(QP "qp.h", PC "mehrotra.h")},
    [FACTORED_ACTIVE_SET] = {"active-set",
                             "factored",
                             "a convex QP or an LP",
                             "dual active set, with a factorised KKT matrix",
                             "active_set",
                             {QP_DATA, QP_MATRIX, AS_FACTORED,
                              FILES(AS "active_set.h", AS "active_set.c")},
                             8500,
                             true,
                             og_active_set_measure,
                             og_active_set_init,
                             og_active_set_solve,
                             TRACES_PIVOT,
                             FILES(QP "qp.h", AS "working.h")},
    [CONDENSED_ACTIVE_SET] = {"active-set",
                              "condensed",
                              "a strictly convex QP whose matrices no input changes",
                              "dual active set, on tables that the generator computes",
                              "condensed",
                              {QP_DATA, FILES(AS "working.h", AS "update.c", AS "working.c",
                                              AS "condensed.h", AS "condensed.c")},
                              5300,
                              true,
                              og_condensed_measure,
                              NULL,
                              og_condensed_solve,
                              0,
                              FILES(QP "qp.h", AS "working.h", AS "condensed.c")},
    [EXCHANGING_ACTIVE_SET] =
        {"active-set",
         "exchange",
         "a convex QP or an LP",
         "primal-dual active set, with an interior point where it does not settle",
         "exchange",
         {QP_DATA, QP_MATRIX, PC_RUNS,
          FILES(EX "rounds.h", EX "rounds.c", EX "exchange.h", EX "exchange.c")},
         8500,
         true,
         og_exchange_measure,
         og_exchange_init,
         og_exchange_solve,
         TRACES_BARRIER | TRACES_STEP,
         FILES(QP "qp.h", EX "rounds.h")},
    [SQP] = {"sqp",
             NULL,
             "any smooth model",
             "sequential quadratic programming, with exact second derivatives",
             "sqp",
             {REDUCED_PROBLEM, KKT_SYSTEM,
              FILES(SQ "sqp.h", SQ "state.h", SQ "measure.c", SQ "subproblem.c", SQ "springs.c",
                    SQ "search.c", SQ "saddle.c", SQ "iterate.c", SQ "sqp.c")},
             8000,
             false,
             og_sqp_measure,
             NULL,
             og_sqp_solve,
             TRACES_STEP},
    [SIMPLEX] = {"simplex",
                 NULL,
                 "an LP",
                 "sparse revised simplex in two phases, along the steepest edge",
                 "simplex",
                 {QP_DATA, LU_FACTOR, LP_PIVOTS, LP_RUN, LP_SOLVE},
                 5000,
                 true,
                 og_simplex_measure,
                 NULL,
                 og_simplex_solve,
                 TRACES_PIVOT,
                 FILES(LP "lp.h", LP "primal.c")},
    [DUAL_SIMPLEX] = {"dual-simplex",
                      NULL,
                      "an LP",
                      "sparse dual simplex, along the steepest edge and with bound flips",
                      "dual_simplex",
                      {QP_DATA, LU_FACTOR, LP_PIVOTS, LP_RUN, LP_SOLVE},
                      5000,
                      true,
                      og_dual_simplex_measure,
                      NULL,
                      og_dual_simplex_solve,
                      TRACES_PIVOT,
                      FILES(LP "lp.h", LP "dual.c")},
    [LEMKE] = {"lemke",
               NULL,
               "an LCP, a convex QP or an LP",
               "complementary pivots, with the lexicographic rule",
               "lemke",
               {QP_DATA, LCP_DICTIONARY, FILES(LCP "lemke.h", LCP "lemke.c")},
               5000,
               false,
               og_lemke_measure,
               NULL,
               og_lemke_solve,
               TRACES_PIVOT,
               FILES(LCP "lcp.h", LCP "lemke.h")},
    [CRISS_CROSS] = {"criss-cross",
                     NULL,
                     "an LCP, a convex QP or an LP",
                     "diagonal and exchange pivots, by the least index",
                     "criss_cross",
                     {QP_DATA, LCP_DICTIONARY, FILES(LCP "criss_cross.h", LCP "criss_cross.c")},
                     5000,
                     false,
                     og_criss_cross_measure,
                     NULL,
                     og_criss_cross_solve,
                     TRACES_PIVOT,
                     FILES(LCP "lcp.h", LCP "criss_cross.h")},
    [LINEAR_SEARCH] = {"branch-and-bound",
                       "linear",
                       "a linear model with integer variables or logic",
                       "branch and cut, over the dual simplex method",
                       "milp_search",
                       {QP_DATA, LU_FACTOR, LP_PIVOTS, LP_RUN, SEARCH, CUTS,
                        FILES(MIP "milp.h", MIP "domain.c", MIP "probing.c", MIP "relaxation.c",
                              MIP "incumbent.c", MIP "heuristics.c", MIP "root.c",
                              MIP "milp_search.h", MIP "milp_search.c")},
                       9000,
                       true,
                       og_milp_search_measure,
                       NULL,
                       og_milp_search_solve,
                       TRACES_NODES,
                       FILES(BB "bb.h", CUT "cuts.h")},
    [QUADRATIC_SEARCH] = {"branch-and-bound",
                          "quadratic",
                          "a convex QP with integer variables or logic",
                          "branch and bound, over the dual active set",
                          "miqp_search",
                          {QP_DATA, QP_MATRIX, PC_RUNS, AS_FACTORED, FILES(LP "sort.h"), SEARCH,
                           BOXES,
                           FILES(MQ "state.h", MQ "active.c", MQ "interior.c", MQ "miqp_search.h",
                                 MQ "miqp_search.c")},
                          11000,
                          true,
                          og_miqp_search_measure,
                          NULL,
                          og_miqp_search_solve,
                          TRACES_NODES,
                          FILES(BB "bb.h", BOX "boxes.h")},
    [SMOOTH_SEARCH] = {"branch-and-bound",
                       "smooth",
                       "any smooth model with integer variables or logic",
                       "branch and bound, over the nonlinear interior point",
                       "minlp_search",
                       {REDUCED_PROBLEM, KKT_SYSTEM, IPM_RUNS, FILES(LP "sort.h"), SEARCH, BOXES,
                        FILES(MN "state.h", MN "boxed.c", MN "minlp_search.h",
                              MN "minlp_search.c")},
                       12000,
                       false,
                       og_minlp_search_measure,
                       NULL,
                       og_minlp_search_solve,
                       TRACES_NODES,
                       FILES(BB "bb.h", BOX "boxes.h")},
    [CHARNES_COOPER] = {"charnes-cooper",
                        NULL,
                        "a ratio of linear functions",
                        "the simplex method, after a change of variables",
                        "charnes_cooper",
                        {QP_DATA, LU_FACTOR, LP_PIVOTS, LP_RUN,
                         FILES(LFP "charnes_cooper.h", LFP "state.h", LFP "region.c", LFP "sign.c",
                               LFP "cone.c", LFP "settle.c", LFP "trace.c",
                               LFP "charnes_cooper.c")},
                        6500,
                        true,
                        og_charnes_cooper_measure,
                        NULL,
                        og_charnes_cooper_solve,
                        TRACES_PIVOT,
                        FILES(LFP "state.h", LFP "cone.c")},
};
