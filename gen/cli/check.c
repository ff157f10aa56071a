/* `optgen check`: the analysis, with `solve` lent to it for the points and programs that it needs. */
#include "cli/check.h"

#include "cli/solve.h"
#include "plan/classify.h"
#include "support/interrupt.h"

enum { USUAL_SECONDS = 5 };
static const double usual_accuracy = 1e-6;

static Trial trial_of(const Outcome *o) {
    const Model *model = o->model;
    const char *class = class_of(o->solver);
    const bool is_polyhedral =
        strcmp(class, "QCQP") != 0 && !strstr(class, "NLP") && has_linear_region(o->solver->smooth);
    const bool has_x = exit_code_of(o) != EXIT_NO_ANSWER && has_point(o) &&
                       og_all_finite(o->answer.x, model->variables.count);
    return (Trial){o->status,
                   has_x ? o->answer.x : NULL,
                   has_x ? o->answer.duals : NULL,
                   o->ray,
                   o->conflict,
                   o->status == OG_OPTIMAL && is_polyhedral &&
                       (o->is_global || !model->has_objective)};
}

static Trial solve_for_analysis(void *user, Model *model, bool relaxes) {
    const Options *given = user;
    const Options options = {
        .wishes = {.factor = ANY_FORM, .relaxes = relaxes, .solves_once = true},
        .tolerance = 1e-8,
        .time_limit = isinf(given->time_limit) ? USUAL_SECONDS : given->time_limit,
        .max_iterations = -1};
    Outcome *o = NEW(model->ctx, Outcome);
    *o = (Outcome){.model = model, .tolerance = options.tolerance};
    const bool has_run = try_to_solve(o, &options);
    end_if_interrupted();
    return has_run ? trial_of(o) : (Trial){OG_INVALID_INPUT};
}

Findings check_model(Model *model, const Options *options, const Outcome *solved) {
    const bool takes_tolerance = options->command == COMMAND_CHECK && options->has_tolerance;
    Findings f = {{model, model->ctx, solve_for_analysis, (void *)options,
                   takes_tolerance ? options->tolerance : usual_accuracy, options->wishes.relaxes}};
    if (solved) {
        f.analysis.optimum = trial_of(solved);
        f.analysis.has_optimum = true;
    }
    analyse(&f.analysis);
    if (options->read.points.count) {
        Point *point = NEW(model->ctx, Point);
        *point = judge_point(&f.analysis, start_of(model));
        f.point = point;
    }
    if (options->stationary) {
        Census *census = NEW(model->ctx, Census);
        *census = find_stationary_points(&f.analysis);
        f.census = census;
    }
    return f;
}

ExitCode run_check(Context *ctx, const Options *options) {
    Model *model = read_model(ctx, &options->read);
    require_valid_inputs(model);
    const Findings findings = check_model(model, options, NULL);
    if (options->json) print_findings_json(&findings);
    else print_findings_text(&findings, options->all);
    return EXIT_ANSWER;
}
