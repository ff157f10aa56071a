/* One solve, and several that are compared. */
#ifndef OPTGEN_SOLVE_H
#define OPTGEN_SOLVE_H

#include "cli/options.h"
#include "report/outcome.h"

/* Plan, compile, run and check the outcome's model. The time limit counts from `began`. */
void solve_model(Outcome *o, const Options *options, double began);
/* The same from now on. False if it failed: see the context's message. */
bool try_to_solve(Outcome *o, const Options *options);
/* Print it, and write it where -o says. */
ExitCode report_outcome(const Outcome *o, const Options *options);
/* batch.c and rerun.c */
ExitCode run_batch(Context *ctx, const Options *options);
ExitCode run_on_each_save(Context *ctx, const Options *options);
/* solve_graph.c: whether a method for networks can take the graph as it was read. */
bool needs_no_model(const Network *network, const Options *options);
ExitCode solve_graph(Network *network, const Options *options, double began);
/* compare.c */
ExitCode run_comparison(Context *ctx, const Options *options);

#endif
