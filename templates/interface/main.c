/* @head */
/* A program around a generated solver. */
/* @end */
#include "solver.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#if defined __unix__ || defined __APPLE__
#include <signal.h>
#include <unistd.h>
#endif

/* @names */
static const char *const input_names[] = {"p", NULL};
static const char *const variable_names[] = {"x", NULL};
static const char *const constraint_names[] = {"c", NULL};
static const char method[] = "ipm", model_class[] = "NLP";
enum { HAS_OBJECTIVE = 1 };
/* @end */

enum { BAD_MODEL = 1, BAD_COMMAND = 2, NO_ANSWER = 3, NONE_FOUND = 4 };

static const char usage[] =
    "options: --set NAME=VALUE  an input or a start value: p=1, 'v[2]=1', 'v=[1,2]'\n"
    "         --tol NUMBER  --max-iter COUNT  --json  --help\n";

typedef struct {
    solver_workspace work;
    solver_inputs in;
    solver_point start;
    solver_solution out;
    double inputs[SOLVER_INPUTS + 1], x[SOLVER_VARIABLES + 1];
    int json;
} run_state;

/* The length of the character in UTF-8 that begins here, or 0 if none does. */
static int character_length(const unsigned char *c) {
    const int length = *c < 0x80   ? 1
                       : *c < 0xC2 ? 0
                       : *c < 0xE0 ? 2
                       : *c < 0xF0 ? 3
                       : *c < 0xF5 ? 4
                                   : 0;
    for (int k = 1; k < length; k++)
        if ((c[k] & 0xC0) != 0x80) return 0;
    const int is_unused = (*c == 0xE0 && c[1] < 0xA0) || (*c == 0xED && c[1] > 0x9F) ||
                          (*c == 0xF0 && c[1] < 0x90) || (*c == 0xF4 && c[1] > 0x8F);
    return is_unused ? 0 : length;
}

/* For people. A control, or a mark that reverses text, would be a command to the terminal. */
static void print_name(FILE *to, const char *before, const char *name, int width) {
    fputs(before, to);
    for (const unsigned char *c = (const unsigned char *)name; *c; width--) {
        const int length = character_length(c);
        const int is_control = *c < ' ' || *c == 0x7F || (*c == 0xC2 && c[1] < 0xA0);
        const int reverses = length && *c == 0xE2 &&
                             ((c[1] == 0x80 && c[2] >= 0xAA && c[2] <= 0xAE) ||
                              (c[1] == 0x81 && c[2] >= 0xA6 && c[2] <= 0xA9));
        if (length && !is_control && !reverses) fprintf(to, "%.*s", length, (const char *)c);
        else fputc('?', to);
        c += length ? length : 1;
    }
    fprintf(to, "%*s", width > 0 ? width : 0, "");
}

static int refuse(const char *what, const char *word) {
    fprintf(stderr, "error: %s", what);
    print_name(stderr, ": ", word, 0);
    fprintf(stderr, "\n%s", usage);
    return BAD_COMMAND;
}

/* Whether `wanted`, up to its `=`, is this member or its whole family. Spaces and quotes are free. */
static int names_member(const char *wanted, const char *member) {
    for (;; wanted++, member++) {
        wanted += strspn(wanted, " '\"");
        member += strspn(member, " '\"");
        if (*wanted == '=' && (!*member || *member == '[')) return 1;
        if (*wanted != *member || !*wanted) return 0;
    }
}

/* The number of members that a setting names, or -1 if its value does not fit them. */
static int assign(const char *setting, const char *const *names, double *values) {
    const char *text = strrchr(setting, '=') + 1;
    const int is_list = text[strspn(text, " ")] == '[';
    int count = 0;
    for (int i = 0; names[i]; i++) {
        if (!names_member(setting, names[i])) continue;
        const char *from = is_list ? text + strspn(text, "[], ") : strrchr(setting, '=') + 1;
        char *end;
        values[i] = strtod(from, &end);
        if (end == from || isnan(values[i]) || !strchr("], ", *end)) return -1;
        text = end;
        count++;
    }
    return count && text[strspn(text, is_list ? "] " : " ")] ? -1 : count;
}

static int take_setting(run_state *run, const char *setting) {
    if (!strchr(setting, '=')) return refuse("--set takes NAME=VALUE", setting);
    int count = assign(setting, input_names, run->inputs);
    if (!count) {
        count = assign(setting, variable_names, run->x);
    }
    if (!count)
        return refuse(
            "no input or variable has this name; a parameter is fixed when the solver is generated",
            setting);
    return count < 0 ? refuse("expected a number, or a list with one for each member", setting) : 0;
}

static int take_option(run_state *run, const char *option, const char *value) {
    if (strcmp(option, "--set") == 0) return take_setting(run, value);
    char *end;
    const double number = strtod(value, &end);
    const int is_count = strcmp(option, "--max-iter") == 0;
    if (!is_count && strcmp(option, "--tol") != 0) return refuse("unknown option", option);
    if (end == value || *end ||
        !(is_count ? number >= 0 && number <= 2e9 && number == floor(number)
                   : number > 0 && number < 1))
        return refuse(
            is_count ? "--max-iter takes a count" : "--tol takes a number between 0 and 1", value);
    if (is_count) run->work.options.max_iterations = (int)number;
    else run->work.options.tolerance = number;
    return 0;
}

static int take_arguments(run_state *run, int count, char **words) {
    for (int i = 1; i < count; i++) {
        char *option = words[i], *value = strchr(option, '=');
        run->json |= strcmp(option, "--json") == 0;
        if (strcmp(option, "--json") == 0) continue;
        if (value) *value++ = '\0';
        else if (i + 1 < count) value = words[++i];
        else return refuse("unknown option, or one without its value", option);
        if (take_option(run, option, value)) return BAD_COMMAND;
    }
    return 0;
}

/* A start value that was not set comes from the model, where it may depend on the inputs. */
static int load_run(run_state *run) {
    for (int i = 0; input_names[i]; i++)
        if (isnan(run->inputs[i])) {
            print_name(stderr, "error: the input ", input_names[i], 0);
            fputs(" has no value; give it one with --set\n", stderr);
            return BAD_MODEL;
        }
    memcpy(&run->in, run->inputs, sizeof(double) * SOLVER_INPUTS);
    if (!solver_prepare(&run->work, &run->in)) {
        fputs("error: the inputs break a condition of the model\n", stderr);
        return BAD_MODEL;
    }
    static double start[SOLVER_VARIABLES + 1];
    solver_bounds(&run->work, NULL, NULL, start, NULL, NULL);
    for (int j = 0; variable_names[j]; j++)
        if (!isnan(run->x[j])) start[j] = run->x[j];
    memcpy(&run->start, start, sizeof(double) * SOLVER_VARIABLES);
    solver_start_from(&run->work, &run->start);
    return 0;
}

static void print_json_number(double value) {
    if (isfinite(value)) printf("%.17g", value);
    else fputs("null", stdout);
}

/* JSON is UTF-8, so any other byte is taken for Latin-1. */
static void print_json_name(const char *name) {
    putchar('"');
    for (const unsigned char *c = (const unsigned char *)name; *c;) {
        const int length = *c < ' ' || *c == '"' || *c == '\\' ? 0 : character_length(c);
        if (length) printf("%.*s", length, (const char *)c);
        else printf("\\u%04x", *c);
        c += length ? length : 1;
    }
    fputs("\": ", stdout);
}

static void print_members(int json, const char *title, const char *const *names,
                          const void *values) {
    if (json) printf(",\n \"%s\": {", title);
    else if (names[0]) printf("\n%s\n", title);
    for (size_t i = 0; names[i]; i++) {
        double value;
        memcpy(&value, (const char *)values + i * sizeof value, sizeof value);
        if (!json) {
            print_name(stdout, "  ", names[i], 20);
            printf(" %16.9g\n", value);
            continue;
        }
        fputs(i ? ", " : "", stdout);
        print_json_name(names[i]);
        print_json_number(value);
    }
    if (json) putchar('}');
}

/* @rates */
static void print_rates(run_state *run) {
    static solver_solution rate;
    static solver_inputs change;
    const double one = 1;
    fputs(run->json ? ",\n \"sensitivities\": {" : "", stdout);
    for (size_t i = 0; input_names[i]; i++) {
        memset(&change, 0, sizeof change);
        memcpy((char *)&change + i * sizeof one, &one, sizeof one);
        const int exists = solver_sensitivity(&run->work, &change, &rate) == SOLVER_OPTIMAL;
        if (!run->json) {
            print_name(stdout, exists ? "\nderivatives by " : "\nno derivatives by ",
                       input_names[i], 0);
            putchar('\n');
            if (exists && HAS_OBJECTIVE) printf("objective %.10g\n", rate.objective);
            if (exists) print_members(0, "variables", variable_names, &rate);
            continue;
        }
        fputs(i ? ",\n " : "", stdout);
        print_json_name(input_names[i]);
        fputs(exists ? "{\"objective\": " : "null", stdout);
        if (!exists) continue;
        print_json_number(rate.objective);
        print_members(1, "variables", variable_names, &rate);
        print_members(1, "duals", constraint_names, &rate.duals);
        putchar('}');
    }
    fputs(run->json ? "}" : "", stdout);
}
/* @end */
/* @ranges */

static void print_intervals(int json, const char *title, const char *const *names,
                            const void *const *columns) {
    static const char *const keys[] = {"{\"value\": ", ", \"lower\": ", ", \"upper\": "};
    printf(json ? "\"%s\": {" : "\nranges of %s: value, from, to\n", title);
    for (size_t i = 0; names[i]; i++) {
        fputs(json && i ? ", " : "", stdout);
        if (json) print_json_name(names[i]);
        else print_name(stdout, "  ", names[i], 20);
        for (int k = 0; k < 3; k++) {
            double value;
            memcpy(&value, (const char *)columns[k] + i * sizeof value, sizeof value);
            fputs(json ? keys[k] : "", stdout);
            if (json) print_json_number(value);
            else printf(" %16.9g", value);
        }
        putchar(json ? '}' : '\n');
    }
    if (json) putchar('}');
}

static void print_both_intervals(run_state *run) {
    static solver_ranges r;
    const void *const costs[] = {&r.cost, &r.cost_lower, &r.cost_upper};
    const void *const sides[] = {&r.side, &r.side_lower, &r.side_upper};
    if (solver_ranging(&run->work, &r) != SOLVER_OPTIMAL) return;
    fputs(run->json ? ",\n \"ranging\": {" : "", stdout);
    print_intervals(run->json, "costs", variable_names, costs);
    fputs(run->json ? ",\n " : "", stdout);
    print_intervals(run->json, run->json ? "right_sides" : "right sides", constraint_names, sides);
    fputs(run->json ? "}" : "", stdout);
}
/* @end */

static void print_answer(run_state *run, solver_status status, double seconds) {
    const char *word =
        status == SOLVER_OPTIMAL && !HAS_OBJECTIVE ? "solved" : solver_status_name(status);
    if (run->json) {
        printf("{\"status\": \"%s\", \"method\": \"%s\", \"class\": \"%s\", \"iterations\": %d, "
               "\"seconds\": {\"solve\": %g},\n \"objective\": ",
               word, method, model_class, run->out.iterations, seconds);
        print_json_number(HAS_OBJECTIVE ? run->out.objective : NAN);
        /* @search */
        fputs(", \"bound\": ", stdout);
        print_json_number(HAS_OBJECTIVE ? run->out.objective_bound : NAN);
        /* @end */
        /* @error */
        fputs(", \"error_bound\": ", stdout);
        print_json_number(run->out.error_bound);
        /* @end */
    } else {
        printf("%s after %d iterations\n", word, run->out.iterations);
        if (HAS_OBJECTIVE) printf("objective %.10g\n", run->out.objective);
    }
    print_members(run->json, "variables", variable_names, &run->out);
    print_members(run->json, "duals", constraint_names, &run->out.duals);
    /* @rates */
    if (status == SOLVER_OPTIMAL) print_rates(run);
    /* @end */
    /* @ranges */
    if (status == SOLVER_OPTIMAL) print_both_intervals(run);
    /* @end */
    if (!run->json) return;
    print_members(1, "reduced_costs", variable_names, &run->out.reduced_costs);
    puts("}");
}

/* The solver did not start, so there is no point to print. */
static void print_not_convex(const run_state *run) {
    const char *word = solver_status_name(SOLVER_NOT_CONVEX);
    const char *why = "with these inputs the model is not convex, as this solver needs it to be";
    if (run->json)
        printf("{\"status\": \"%s\", \"message\": \"%s\", \"method\": \"%s\", \"class\": \"%s\", "
               "\"iterations\": 0, \"objective\": null}\n",
               word, why, method, model_class);
    else puts(word);
    fprintf(stderr, "note: %s\n", why);
}

#if defined SIGPIPE && defined STDERR_FILENO
/* It ends as the signal would have ended it, so that a shell's loop stops too. */
static void report_signal(int number) {
    static const char line[] = "error: interrupted\n";
    const ssize_t written = write(STDERR_FILENO, line, sizeof line - 1);
    (void)written;
    signal(number, SIG_DFL);
    raise(number);
}

static void handle_signals(void) {
    signal(SIGPIPE, SIG_IGN); /* these two are then failed writes */
    signal(SIGXFSZ, SIG_IGN);
    if (signal(SIGINT, report_signal) == SIG_IGN) signal(SIGINT, SIG_IGN);
    signal(SIGTERM, report_signal);
}
#else
static void handle_signals(void) {}
#endif

static int output_has_failed(void) {
    if (fflush(stdout) == 0 && !ferror(stdout)) return 0;
    perror("error: cannot write the answer");
    return 1;
}

int main(int count, char **words) {
    static run_state run;
    handle_signals();
    if (count > 1 && strcmp(words[1], "--help") == 0) {
        fputs(usage, stdout);
        return output_has_failed() ? BAD_MODEL : 0;
    }
    solver_init(&run.work, &run.in);
    memcpy(run.inputs, &run.in, sizeof(double) * SOLVER_INPUTS);
    for (int j = 0; variable_names[j]; j++) run.x[j] = NAN;
    int failure = take_arguments(&run, count, words);
    if (!failure) failure = load_run(&run);
    if (failure) return failure;

    const clock_t before = clock();
    const solver_status status = solver_solve(&run.work, &run.in, &run.out);
    if (status == SOLVER_INVALID_INPUT || status == SOLVER_WRONG_RUNTIME) {
        fprintf(stderr, "error: %s\n", solver_status_name(status));
        return BAD_MODEL;
    }
    if (status == SOLVER_NOT_CONVEX) print_not_convex(&run);
    else print_answer(&run, status, (double)(clock() - before) / CLOCKS_PER_SEC);
    if (output_has_failed()) return BAD_MODEL;
    if (status == SOLVER_OPTIMAL) return 0;
    if (status == SOLVER_NOT_ATTAINED) return NO_ANSWER;
    return status == SOLVER_INFEASIBLE || status == SOLVER_UNBOUNDED ? NO_ANSWER : NONE_FOUND;
}
