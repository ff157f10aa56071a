/* Statuses, residuals and times. */
#include "report/summary.h"

#include "support/plural.h"

#include <stdio.h>

const char overflow_advice[] =
    "overflow: a flow, a distance or a price has reached 2^53, past which whole numbers are not "
    "exact; choose larger units";
const char iteration_advice[] =
    "the iterations ran out; --max-iter allows more, and --trace shows the progress";

const char *word_for_status(og_status status, bool is_out_of_time) {
    if (status != OG_STOPPED) return og_status_name(status);
    return is_out_of_time ? "time_limit" : "interrupted";
}

ExitCode exit_code_for(og_status status) {
    if (status == OG_OPTIMAL) return EXIT_ANSWER;
    const bool has_none =
        status == OG_NOT_ATTAINED || status == OG_INFEASIBLE || status == OG_UNBOUNDED;
    return has_none ? EXIT_NO_ANSWER : EXIT_NONE_FOUND;
}

double accuracy_for(double tolerance) {
    return og_max(og_clamp(100 * tolerance, 1e-6, 1e-4), tolerance);
}

void add_residuals(Json *json, double primal, double dual, double gap) {
    json_open(json, "residuals", '{');
    json_number(json, "primal", primal);
    json_number(json, "dual", dual);
    json_number(json, "gap", gap);
    json_close(json, '}');
}

void add_seconds(Json *json, Seconds seconds) {
    json_open(json, "seconds", '{');
    json_number(json, "read", rint(seconds.read * 1e9) / 1e9);
    json_number(json, "generate", rint(seconds.generate * 1e9) / 1e9);
    json_number(json, "compile", rint(seconds.compile * 1e9) / 1e9);
    json_number(json, "solve", rint(seconds.solve * 1e9) / 1e9);
    json_close(json, '}');
}

const char *duration_text(Context *ctx, double seconds) {
    return seconds < 1 ? format(ctx, "%.3g ms", 1e3 * seconds) : format(ctx, "%.3g s", seconds);
}

const char *steps_text(Context *ctx, const Method *method, int iterations) {
    return counted(ctx, iterations, method->traces & TRACES_NODES ? "node" : "iteration");
}

void write_effort(Text *out, const char *class, const Method *method, int iterations,
                  double seconds) {
    text_printf(out, "\n%s, by %s in %s and %s", class, method->name,
                steps_text(out->ctx, method, iterations), duration_text(out->ctx, seconds));
}

void write_shortening(Text *out) {
    text_add(out, "\nLong tables are shortened; --all or --json gives every member.\n");
}
