/* `optgen MODEL`: write a solver's files. */
#include "cli/options.h"

#include "cli/depfile.h"
#include "cli/destination.h"
#include "emit/python.h"
#include "jit/run.h"
#include "support/limit.h"

static const char *choose_name(Context *ctx, const Options *options) {
    const char *file = base_name(options->read.files.items[0]);
    const char *wish = options->name            ? options->name
                       : strcmp(file, "-") == 0 ? "model"
                                                : copy_string(ctx, file, strcspn(file, "."));
    const char *in_c = solver_name(ctx, wish);
    const char *legal = options->python ? module_name(ctx, in_c) : in_c;
    if (options->name && strcmp(legal, wish) != 0)
        fail_command(ctx, "'%s' cannot name a solver in %s; '%s' can", wish,
                     strcmp(in_c, wish) != 0 ? "C" : "Python", legal);
    return legal;
}

static void require_place_for_depfile(Context *ctx, const Options *options, Words paths) {
    EACH (const char *, path, paths)
        if (strcmp(*path, options->depfile) == 0)
            fail_command(ctx, "--depfile names %s, which is one of the solver's files", *path);
    require_replaceable(ctx, options, options->depfile, depfile_mark(ctx, options->depfile));
}

ExitCode run_generate(Context *ctx, const Options *options) {
    const char *name = choose_name(ctx, options), *folder = options->output;
    const char *stem =
        folder ? format(ctx, "%s%s%s", folder, ends_with(folder, "/") ? "" : "/", name) : name;
    SolverFiles files;
    Text module, rule;
    const struct {
        bool is_wanted;
        const char *ending, *mark;
        const Text *text;
    } kinds[] = {{true, ".h", GENERATED_MARK, &files.header},
                 {true, ".c", GENERATED_MARK, &files.source},
                 {options->main, "_main.c", GENERATED_MARK, &files.main},
                 {options->python, ".py", PYTHON_MARK, &module}};
    Destinations wanted = {0};
    Words paths = {0};
    for (int k = 0; k < COUNT_OF(kinds); k++) {
        if (!kinds[k].is_wanted) continue;
        PUSH(ctx, paths, format(ctx, "%s%s", stem, kinds[k].ending));
        PUSH(ctx, wanted, (Destination){LAST(paths), kinds[k].mark, kinds[k].text});
        require_replaceable(ctx, options, LAST(paths), kinds[k].mark);
    }
    if (options->depfile) require_place_for_depfile(ctx, options, paths);

    Model *model = read_model(ctx, &options->read);
    Wishes wishes = options->wishes;
    wishes.hides_kinks = !options->sensitivities;
    Solver *solver = plan_solver(model, &wishes);
    if (options->sensitivities) plan_sensitivities(solver);
    const SolverRequest request = {name,
                                   options->link_runtime,
                                   options->main,
                                   options->wishes.is_single,
                                   options->tolerance,
                                   iteration_limit(solver, options->max_iterations)};
    files = write_solver(solver, &request);
    if (options->python) module = write_python_module(solver, &request, &files);

    EACH (Destination, file, wanted)
        if ((double)file->text->length > most_allowed(ctx, LIMIT_CODE))
            fail_at_limit(ctx, NOWHERE, LIMIT_CODE, "%s would have %zu bytes", file->path,
                          file->text->length);

    if (options->depfile) {
        rule = depfile_rule(ctx, paths, options->read.files);
        PUSH(ctx, wanted,
             (Destination){options->depfile, depfile_mark(ctx, options->depfile), &rule});
    }
    if (folder) require_folder(ctx, folder);
    write_destinations(ctx, options, wanted.items, wanted.count);
    report_files(ctx, options, wanted.items, paths.count);
    return EXIT_ANSWER;
}
