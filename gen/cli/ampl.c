/* Solve STUB.nl and write STUB.sol. A caller reads that only after an exit code of 0, so a bad
 * model or keyword is an answer too. */
#include "cli/ampl.h"

#include "cli/solve.h"
#include "read/file.h"
#include "read/nl/nl.h"
#include "support/printable.h"
#include "write/sol.h"

/* AMPL's solve_result_num. Callers go by the hundreds. */
enum { SOLVED = 0, INFEASIBLE = 200, UNBOUNDED = 300, LIMIT = 400, FAILURE = 500 };
enum { BAD_MODEL = FAILURE + 10, BAD_KEYWORD };

typedef struct {
    const char *path;
    Text bytes;
    char **keywords;
    double began;
    NlHeader header;
    Solution solution; /* its result says what a failure would mean, until there is an outcome */
} Call;

static int result_number(const Outcome *o) {
    switch (o->status) {
    case OG_OPTIMAL: return SOLVED;
    case OG_INFEASIBLE: return INFEASIBLE;
    case OG_LOCALLY_INFEASIBLE: return INFEASIBLE + 1;
    case OG_UNBOUNDED: return UNBOUNDED;
    case OG_ITERATION_LIMIT: return LIMIT;
    case OG_STOPPED: return LIMIT + (o->is_out_of_time ? 1 : 2);
    case OG_EVALUATION_ERROR: return FAILURE + 1;
    case OG_RAY_TERMINATION: return FAILURE + 2;
    case OG_NOT_ATTAINED: return FAILURE + 3;
    default: return FAILURE;
    }
}

static const char *message_for(const Outcome *o) {
    Text out = {.ctx = o->model->ctx};
    text_printf(&out, "optgen " OPTGEN_VERSION ": %s", status_word(o));
    if (o->status == OG_OPTIMAL && o->model->has_objective)
        text_printf(&out, " (%s); objective %.15g", o->is_global ? "global" : "local",
                    o->answer.objective);
    write_effort(&out, class_of(o->solver), o->solver->method, o->answer.iterations,
                 o->seconds.solve);
    text_add(&out, "\n");
    if (o->message) diagnostic_add(&out, o->message_place, "note", o->message);
    return text_string(&out);
}

/* Without an optimum, the multipliers are a certificate's or an iterate's, and not prices. */
static void take_outcome(Solution *solution, const Outcome *o) {
    solution->message = message_for(o);
    solution->result = result_number(o);
    if (has_point(o) && exit_code_of(o) != EXIT_NO_ANSWER) solution->x = o->answer.x;
    if (o->status != OG_OPTIMAL) return;
    solution->duals = o->answer.duals;
    solution->reduced_costs = o->answer.reduced_costs;
}

static void solve_call(Context *ctx, void *argument) {
    Call *call = argument;
    call->solution.result = BAD_MODEL;
    Scanner s = scanner_for(call->path, call->bytes);
    call->header = read_nl_header(&s);
    call->solution.result = BAD_KEYWORD;
    const Keywords given = read_keywords(ctx, call->keywords, call->header.objectives);
    call->solution = (Solution){.result = BAD_MODEL, .objective = max_int(given.objective, 0)};
    Outcome o = {.model = read_nl_model(&s, call->path, &call->header, given.objective),
                 .tolerance = given.options.tolerance};
    require_valid_inputs(o.model);
    solve_model(&o, &given.options, call->began);
    take_outcome(&call->solution, &o);
}

bool is_ampl_call(int count, char **words) {
    if (count == 2) return strcmp(words[1], "-v") == 0 || strcmp(words[1], "-=") == 0;
    return count > 2 && strcmp(words[2], "-AMPL") == 0;
}

ExitCode run_ampl(Context *ctx, int count, char **words) {
    if (count == 2) return words[1][1] == 'v' ? run_version(ctx, NULL) : list_keywords(ctx);
    const size_t length = strlen(words[1]) - (ends_with(words[1], ".nl") ? strlen(".nl") : 0);
    const char *stub = copy_string(ctx, words[1], length);
    Call call = {format(ctx, "%s.nl", stub), .keywords = words + 3, .began = seconds_now()};
    call.bytes = read_bytes(ctx, call.path);
    if (!context_run(ctx, solve_call, &call)) {
        call.solution.message = ctx->message;
        show_text(ctx->message); /* Pyomo raises an error that leaves it out */
    }
    write_sol(ctx, format(ctx, "%s.sol", stub), &call.header, &call.solution);
    return EXIT_ANSWER;
}
