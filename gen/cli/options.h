/* The command line, parsed. */
#ifndef OPTGEN_OPTIONS_H
#define OPTGEN_OPTIONS_H

#include "plan/solver.h"
#include "read/read.h"

typedef enum {
    COMMAND_GENERATE,
    COMMAND_SOLVE,
    COMMAND_DERIVE,
    COMMAND_CHECK,
    COMMAND_EXPLAIN,
    COMMAND_EXPORT,
    COMMAND_DUAL,
    COMMAND_METHODS,
    COMMAND_HELP,
    COMMAND_VERSION
} Command;

typedef struct {
    Command command;
    ReadRequest read;
    Wishes wishes;
    Words compared; /* the methods, if there are several */
    const char *output, *name, *batch;
    int jobs, starts, seed; /* 0 if they were not given */
    bool watches, csv;
    double tolerance, time_limit;
    int max_iterations; /* -1 for the method's own */
    bool json, trace, all, cc, sensitivities, main, link_runtime, force, stationary, has_tolerance;
    bool python;
    const char *depfile;
} Options;

Options parse_options(Context *ctx, int count, char **words);

/* solve_options.c: an error if the options of `solve` contradict one another. */
void require_consistent_solve(Context *ctx, const Options *options);

/* The table of options, for the shells' completions. Past its end the spelling is NULL. */
typedef struct {
    const char *spelling;
    bool takes_value;
    int commands; /* a bit for each Command */
} OptionUse;
OptionUse option_use(int k);
const char *command_word(Command command);

/* Each command is a short list of calls down the pipeline. */
ExitCode run_generate(Context *ctx, const Options *options);
ExitCode run_solve(Context *ctx, const Options *options);
ExitCode run_derive(Context *ctx, const Options *options);
ExitCode run_check(Context *ctx, const Options *options);
ExitCode run_explain(Context *ctx, const Options *options);
ExitCode run_export(Context *ctx, const Options *options);
ExitCode run_dual(Context *ctx, const Options *options);
ExitCode run_methods(Context *ctx, const Options *options);
ExitCode run_help(Context *ctx, const Options *options);
ExitCode run_version(Context *ctx, const Options *options);

#endif
