/* Always as text: AMPL reads either form whatever it has written, and Pyomo and JuMP only this. */
#include "write/sol.h"

#include "support/output.h"
#include "support/printable.h"

#include <math.h>
#include <string.h>

/* How many to write: all or none. */
static int known_count(const double *values, int count) {
    for (int k = 0; k < count; k++)
        if (!values || !isfinite(values[k])) return 0;
    return count;
}

static void add_lines(Text *out, const double *values, int count) {
    for (int k = 0; k < count; k++) {
        text_add_number(out, values[k] + 0.0);
        text_add(out, "\n");
    }
}

/* Readers need some options, and are told of the tolerance by a count that is two too large. */
static void add_sizes(Text *out, const NlHeader *header, int duals, int variables) {
    const NlOptions options = header->options.count ? header->options : (NlOptions){3, {1, 1, 0}};
    text_printf(out, "Options\n%d\n", options.count + 2 * options.has_tolerance);
    for (int k = 0; k < options.count; k++) text_printf(out, "%d\n", options.values[k]);
    text_printf(out, "%d\n%d\n%d\n%d\n", header->constraints, duals, header->variables, variables);
    add_lines(out, &options.tolerance, options.has_tolerance);
}

/* Zeros are written too, since Pyomo knows only the values that it is given. */
static void add_reduced_costs(Text *out, const double *values, int count) {
    enum { REAL_FOR_VARIABLES = 4 };
    int known = 0;
    for (int j = 0; j < count; j++) known += isfinite(values[j]) != 0;
    if (known)
        text_printf(out, "suffix %d %d %zu 0 0\nrc\n", REAL_FOR_VARIABLES, known, sizeof "rc");
    for (int j = 0; j < count; j++) {
        if (!isfinite(values[j])) continue;
        text_printf(out, "%d ", j);
        add_lines(out, &values[j], 1);
    }
}

/* It may quote names and paths. For some readers it ends at an empty line, for others at `Options`. */
static void add_message(Text *out, const char *message) {
    while (*message) {
        char *line = copy_string(out->ctx, message, strcspn(message, "\n"));
        message += strlen(line) + (message[strlen(line)] != '\0');
        if (!line[strspn(line, " \t")]) continue;
        for (char *word = line; (word = strstr(word, "Options"));) *word = 'o';
        add_printable(out, line);
        text_add(out, "\n");
    }
    text_add(out, "\n");
}

void write_sol(Context *ctx, const char *path, const NlHeader *header, const Solution *solution) {
    const int duals = known_count(solution->duals, header->constraints),
              variables = known_count(solution->x, header->variables);
    Text out = {.ctx = ctx};
    add_message(&out, solution->message);
    add_sizes(&out, header, duals, variables);
    add_lines(&out, solution->duals, duals);
    add_lines(&out, solution->x, variables);
    text_printf(&out, "objno %d %d\n", solution->objective, solution->result);
    if (solution->reduced_costs && header->wants_suffixes)
        add_reduced_costs(&out, solution->reduced_costs, header->variables);
    write_file(path, &out);
}
