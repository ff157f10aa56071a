/* Read in fractions, pivot, check, report. Nothing is generated or compiled. */
#include "cli/solve_exact.h"

#include "report/exact_answer.h"
#include "report/outcome.h"
#include "support/interrupt.h"
#include "support/printable.h"

#include <limits.h>

/* Fractions can grow until a pivot takes seconds, so an exact solve always has a limit. */
enum { USUAL_SECONDS = 60 };

static void refuse_options(Context *ctx, const Options *options) {
    const Wishes *wishes = &options->wishes;
    const char *other = options->cc                                  ? "--cc"
                        : options->sensitivities                     ? "--sensitivities"
                        : wishes->ranges                             ? "--ranging"
                        : wishes->form || wishes->factor != ANY_FORM ? "--option"
                                                                     : NULL;
    if (other) fail_command(ctx, "%s does not go with --exact", other);
    require_exact_method(ctx, wishes->method);
}

static void refuse_integers(const Model *model) {
    for (int j = 0; j < model->variables.count; j++) {
        if (!model->variables.items[j].is_integer) continue;
        const Family *family = family_of(&model->variable_families, j);
        fail_with_note(model->ctx, family->place,
                       format(model->ctx, "'%s' is an integer variable, which --exact cannot take",
                              family->name),
                       NOWHERE, "--relax solves the model with integrality ignored");
    }
}

static const char *reason_for_stop(const Course *course, const Options *options) {
    if (course->stop == OUT_OF_ITERATIONS)
        return "the iterations ran out; --max-iter allows more, and --trace shows the progress";
    if (course->stop == OUT_OF_TIME && isinf(options->time_limit))
        return format(course->ctx,
                      "--exact stops after %d seconds; --time-limit allows more, and without "
                      "--exact the methods are far faster",
                      USUAL_SECONDS);
    return "this is the last point, and it may not be feasible";
}

ExitCode run_exact_solve(Context *ctx, const Options *options) {
    const double began = seconds_now();
    refuse_options(ctx, options);
    Model *model = read_model(ctx, &options->read);
    require_valid_inputs(model);
    if (!options->wishes.relaxes) refuse_integers(model);
    const double read = seconds_now();
    Course course = {ctx,
                     model->beginning,
                     options->max_iterations < 0 ? INT_MAX : options->max_iterations,
                     isinf(options->time_limit) ? read + USUAL_SECONDS
                                                : began + options->time_limit,
                     &interruption,
                     .prints = options->trace && !options->json,
                     .prints_all = options->all,
                     .records = options->trace && options->json,
                     .out = {.ctx = ctx}};
    postpone_signal(SIGINT);
    ExactOutcome o = solve_exactly(model, options->wishes.method, &course);
    stop_postponing();
    if (course.stop) o.message = reason_for_stop(&course, options);
    const Seconds seconds = {.read = read - began, .solve = seconds_now() - read};
    if (options->json) print_exact_json(&o, seconds);
    else print_exact_text(&o, seconds, options->all);
    show_diagnostic(ctx, course.stop ? NOWHERE : model->objective_family.place,
                    o.status == OG_EVALUATION_ERROR ? "error" : "note", o.message);
    return exit_code_for(o.status);
}
