/* `--help` and `--version`. */
#include "cli/options.h"

#include "support/output.h"

static const char commands[] =
    "optgen turns an optimisation model into a solver in C.\n"
    "\n"
    "  optgen solve MODEL [DATA...]    solve it now and print the answer\n"
    "      --trace                     print every iterate\n"
    "      --method A,B,C | all        compare these methods in a table\n"
    "      --time-limit SECONDS        stop then, with the best point so far\n"
    "      --exact                     in rational arithmetic, for the pivoting methods\n"
    "      --cc                        compile with the system's compiler, and cache the result\n"
    "      --csv                       print the answer as a table for spreadsheets\n"
    "      -o FILE.csv                 also write that table, or a batch's results, to this file\n"
    "      --watch                     solve again whenever a file is saved\n"
    "      --batch ROWS.csv            one solve for each row of inputs\n"
    "      --starts COUNT              the best of so many starts, all but the first random\n"
    "      --seed NUMBER               for those starts\n"
    "      --jobs COUNT                so many solves at a time, instead of one for each core\n"
    "  optgen MODEL [DATA...]          write N.c and N.h, a solver that needs only libm\n"
    "      -o DIR                      into this folder\n"
    "      --name N                    under this name, instead of the model's\n"
    "      --main                      also N_main.c, a program that runs it\n"
    "      --python                    also N.py, which calls it with NumPy arrays\n"
    "      --depfile FILE              list the files that were read, for Make or Ninja\n"
    "      --link-runtime              only the model's code, to link with -loptgen\n"
    "      --float                     in single precision\n"
    "      --force                     replace files that optgen did not write\n"
    "  optgen derive MODEL [DATA...]   print the gradient, Jacobian, Hessian and KKT system\n"
    "      --at NAME=VALUE             at this point, instead of the start\n"
    "  optgen check MODEL [DATA...]    prove convexity and existence, and look for mistakes\n"
    "      --at NAME=VALUE             test the optimality conditions at this point\n"
    "      --stationary                list every stationary point or root of a small model\n"
    "  optgen explain MODEL [DATA...]  one page with the model, its derivation and its solution\n"
    "      -o FILE.html|FILE.md        into this file, instead of MODEL.html\n"
    "  optgen export MODEL [DATA...]   write it for another solver, with its inputs' values\n"
    "      -o FILE.mps|FILE.lp         into this file\n"
    "  optgen dual MODEL [DATA...]     print the dual of an LP or a convex QP, as a model\n"
    "      -o FILE.opt                 into this file\n"
    "  optgen methods                  list the methods, what they take, and their constants\n"
    "  optgen STUB -AMPL [KEY=VALUE]   solve STUB.nl for Pyomo, JuMP or AMPL; -= lists the keys\n";

static const char common_options[] =
    "  --set NAME=VALUE                an input, a parameter or a start value\n"
    "  --input NAME                    keep this parameter open until run time\n"
    "  --method NAME  --option NAME=VALUE  --tol 1e-8  --max-iter COUNT\n"
    "  --line-search RULE              exact, armijo, goldstein, wolfe or none\n"
    "  --sensitivities                 also the solution's derivatives by the inputs\n"
    "  --ranging                       also an LP's ranges of costs and bounds\n"
    "  --relax                         ignore integrality\n"
    "  --json                          one JSON object instead of tables\n"
    "  --all                           do not shorten tables\n"
    "  --source NODE  --target NODE    in a graph, from a DIMACS file or a CSV edge list\n"
    "  --undirected                    each of its arcs leads both ways\n"
    "  --limit NAME=VALUE              raise a limit on size, which its error names\n"
    "  --format EXTENSION              if the model's name does not tell; - is standard input\n"
    "  --encoding CODEPAGE             of the files that are not Unicode, as in windows-1250\n"
    "  --help  --version\n"
    "\n"
    "Examples:\n"
    "  echo 'var x; var y; minimize f: (x-1)^2 + y^2; c: x*y >= 2;' | optgen solve -\n"
    "  optgen solve plan.mod plan.dat --set 'price[2]=4.5' --json\n"
    "  optgen derive model.opt --at x=1 --at 'y=[0,2]'\n"
    "  optgen mpc.opt -o solver --main && cc -O2 solver/*.c -lm -o mpc && ./mpc\n"
    "\n"
    "Exit: 0 an answer, 1 a bad model or file, 2 a bad command line, 3 there is no answer,\n"
    "4 none was found.\n";

static ExitCode print(Context *ctx, const char *string) {
    Text out = {.ctx = ctx};
    text_add(&out, string);
    flush_text(&out);
    return EXIT_ANSWER;
}

ExitCode run_help(Context *ctx, const Options *options) {
    (void)options;
    return print(ctx, format(ctx, "%s\n%s", commands, common_options));
}

ExitCode run_version(Context *ctx, const Options *options) {
    (void)options;
    return print(ctx, "optgen " OPTGEN_VERSION "\n");
}
