/* What every answer says, whether it is a model's or a graph's. */
#ifndef OPTGEN_SUMMARY_H
#define OPTGEN_SUMMARY_H

#include "plan/methods.h"
#include "report/json.h"

/* Of a table, without --all. */
enum { MOST_ROWS = 16, MOST_COLUMNS = 8 };

typedef struct {
    double read, generate, compile, solve;
} Seconds;

extern const char overflow_advice[], iteration_advice[];

const char *word_for_status(og_status status, bool is_out_of_time);
ExitCode exit_code_for(og_status status);
/* What the check of an answer asks for. */
double accuracy_for(double tolerance);
void add_residuals(Json *json, double primal, double dual, double gap);
void add_seconds(Json *json, Seconds seconds);
const char *duration_text(Context *ctx, double seconds);
/* `3 iterations`, or for a search `3 nodes`. */
const char *steps_text(Context *ctx, const Method *method, int iterations);
/* The second line of an answer, without its end. */
void write_effort(Text *out, const char *class, const Method *method, int iterations,
                  double seconds);
void write_shortening(Text *out);

#endif
