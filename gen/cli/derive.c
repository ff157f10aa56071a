/* `optgen derive`: the derivatives at a point. */
#include "cli/options.h"

#include "jit/load.h"
#include "report/derivation.h"
#include "report/outcome.h"

ExitCode run_derive(Context *ctx, const Options *options) {
    Model *model = read_model(ctx, &options->read);
    require_valid_inputs(model);
    const Plan *plan = plan_derivatives(model);
    if (options->json) {
        const Loaded loaded = load_in_process(plan);
        print_derivatives_json(plan, &loaded.problem.model);
    } else {
        print_derivatives_text(plan, options->all);
    }
    return EXIT_ANSWER;
}
