/* One table says which options there are, what they take and which commands they belong to. */
#include "cli/options.h"

#include "plan/network/methods.h"
#include "support/limit.h"
#include "write/export.h"

#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

typedef enum {
    TAKES_NOTHING,
    TAKES_WORD,
    TAKES_WORDS,
    TAKES_SETTING,
    TAKES_LIMITS,
    TAKES_FRACTION,
    TAKES_SECONDS,
    TAKES_POSITIVE,
    TAKES_COUNT
} Takes;

enum {
    GENERATE = 1 << COMMAND_GENERATE,
    SOLVE = 1 << COMMAND_SOLVE,
    DERIVE = 1 << COMMAND_DERIVE,
    CHECK = 1 << COMMAND_CHECK,
    EXPLAIN = 1 << COMMAND_EXPLAIN,
    WRITING = GENERATE | 1 << COMMAND_EXPORT | 1 << COMMAND_DUAL | EXPLAIN,
    ANY = WRITING | SOLVE | DERIVE | CHECK
};

typedef struct {
    const char *spelling;
    Takes takes;
    int commands;
    size_t field;
} Option;

#define FIELD(name) offsetof(Options, name)
static const Option known[] = {
    {"-o", TAKES_WORD, WRITING | SOLVE, FIELD(output)},
    {"--name", TAKES_WORD, GENERATE, FIELD(name)},
    {"--main", TAKES_NOTHING, GENERATE, FIELD(main)},
    {"--python", TAKES_NOTHING, GENERATE, FIELD(python)},
    {"--depfile", TAKES_WORD, GENERATE, FIELD(depfile)},
    {"--link-runtime", TAKES_NOTHING, GENERATE, FIELD(link_runtime)},
    {"--float", TAKES_NOTHING, GENERATE, FIELD(wishes.is_single)},
    {"--force", TAKES_NOTHING, WRITING | SOLVE, FIELD(force)},
    {"--cc", TAKES_NOTHING, SOLVE, FIELD(cc)},
    {"--batch", TAKES_WORD, SOLVE, FIELD(batch)},
    {"--jobs", TAKES_POSITIVE, SOLVE, FIELD(jobs)},
    {"--starts", TAKES_POSITIVE, SOLVE, FIELD(starts)},
    {"--seed", TAKES_COUNT, SOLVE, FIELD(seed)},
    {"--watch", TAKES_NOTHING, SOLVE, FIELD(watches)},
    {"--csv", TAKES_NOTHING, SOLVE, FIELD(csv)},
    {"--trace", TAKES_NOTHING, SOLVE, FIELD(trace)},
    {"--exact", TAKES_NOTHING, SOLVE, FIELD(read.is_exact)},
    {"--ranging", TAKES_NOTHING, GENERATE | SOLVE, FIELD(wishes.ranges)},
    {"--time-limit", TAKES_SECONDS, SOLVE | CHECK | EXPLAIN, FIELD(time_limit)},
    {"--at", TAKES_WORDS, SOLVE | DERIVE | CHECK | EXPLAIN, FIELD(read.points)},
    {"--stationary", TAKES_NOTHING, CHECK | EXPLAIN, FIELD(stationary)},
    {"--all", TAKES_NOTHING, SOLVE | DERIVE | CHECK, FIELD(all)},
    {"--method", TAKES_WORD, GENERATE | SOLVE | EXPLAIN, FIELD(wishes.method)},
    {"--line-search", TAKES_WORD, GENERATE | SOLVE | EXPLAIN, FIELD(wishes.line_search)},
    {"--option", TAKES_SETTING, GENERATE | SOLVE | EXPLAIN, FIELD(wishes)},
    {"--sensitivities", TAKES_NOTHING, GENERATE | SOLVE, FIELD(sensitivities)},
    {"--tol", TAKES_FRACTION, GENERATE | SOLVE | CHECK | EXPLAIN, FIELD(tolerance)},
    {"--max-iter", TAKES_COUNT, GENERATE | SOLVE | EXPLAIN, FIELD(max_iterations)},
    {"--set", TAKES_WORDS, ANY, FIELD(read.settings)},
    {"--input", TAKES_WORDS, ANY, FIELD(read.inputs)},
    {"--format", TAKES_WORD, ANY, FIELD(read.format)},
    {"--source", TAKES_WORD, ANY, FIELD(read.source)},
    {"--target", TAKES_WORD, ANY, FIELD(read.target)},
    {"--undirected", TAKES_NOTHING, ANY, FIELD(read.is_undirected)},
    {"--limit", TAKES_LIMITS, ANY, 0},
    {"--relax", TAKES_NOTHING, ANY, FIELD(wishes.relaxes)},
    {"--json", TAKES_NOTHING, ANY | 1 << COMMAND_METHODS, FIELD(json)},
};

static const char *const command_words[] = {
    [COMMAND_GENERATE] = "generate", [COMMAND_SOLVE] = "solve",     [COMMAND_DERIVE] = "derive",
    [COMMAND_EXPORT] = "export",     [COMMAND_DUAL] = "dual",       [COMMAND_METHODS] = "methods",
    [COMMAND_CHECK] = "check",       [COMMAND_EXPLAIN] = "explain", [COMMAND_HELP] = "help",
    [COMMAND_VERSION] = "version"};

const char *command_word(Command command) { return command_words[command]; }

OptionUse option_use(int k) {
    if (k >= COUNT_OF(known)) return (OptionUse){0};
    return (OptionUse){known[k].spelling, known[k].takes != TAKES_NOTHING, known[k].commands};
}

static const Option *find_option(Context *ctx, const char *spelling) {
    Suggestion nearest = {.word = spelling};
    for (int i = 0; i < COUNT_OF(known); i++) {
        if (strcmp(known[i].spelling, spelling) == 0) return &known[i];
        suggest(&nearest, known[i].spelling);
    }
    fail_command(ctx, "there is no option '%s'%s", spelling,
                 nearest.best ? format(ctx, "; did you mean '%s'?", nearest.best) : "");
}

static double number_for(Context *ctx, const Option *option, const char *word) {
    char *end;
    const double x = strtod(word, &end);
    const bool is_number = end > word && !*end;
    if (option->takes == TAKES_COUNT && !(is_number && x >= 0 && x <= 2e9 && x == floor(x)))
        fail_command(ctx, "%s takes a whole number, not '%s'", option->spelling, word);
    if (option->takes == TAKES_POSITIVE && !(is_number && x >= 1 && x <= 2e9 && x == floor(x)))
        fail_command(ctx, "%s takes a whole number from 1, not '%s'", option->spelling, word);
    if (option->takes == TAKES_FRACTION && !(is_number && x > 0 && x < 1))
        fail_command(ctx, "%s takes a number between 0 and 1, not '%s'", option->spelling, word);
    if (option->takes == TAKES_SECONDS && !(is_number && x >= 0))
        fail_command(ctx, "%s takes a number of seconds, not '%s'", option->spelling, word);
    return x;
}

static void set_option(Context *ctx, Options *options, const Option *option, const char *value) {
    void *field = (char *)options + option->field;
    switch (option->takes) {
    case TAKES_NOTHING: *(bool *)field = true; break;
    case TAKES_WORD: *(const char **)field = value; break;
    case TAKES_WORDS: PUSH(ctx, *(Words *)field, value); break;
    case TAKES_SETTING: wish_option(ctx, field, value); break;
    case TAKES_LIMITS: set_limits(ctx, value); break;
    case TAKES_POSITIVE:
    case TAKES_COUNT: *(int *)field = (int)number_for(ctx, option, value); break;
    default: *(double *)field = number_for(ctx, option, value);
    }
}

/* Returns the option, and the number of further words that it took. */
static const Option *take_option(Context *ctx, Options *options, char **words, int *taken) {
    const size_t length = strcspn(words[0], "=");
    const Option *option = find_option(ctx, copy_string(ctx, words[0], length));
    const bool is_joined = words[0][length] == '=';
    if (option->takes == TAKES_NOTHING && is_joined)
        fail_command(ctx, "%s takes no value", option->spelling);
    *taken = option->takes != TAKES_NOTHING && !is_joined;
    const char *value = is_joined ? words[0] + length + 1 : words[*taken];
    if (!value || !*value) fail_command(ctx, "%s needs a value", option->spelling);
    set_option(ctx, options, option, value);
    return option;
}

/* A first word without a dot or a slash that is no file can only have been meant as a command. */
static bool take_command(Context *ctx, Options *options, const char *word) {
    Suggestion nearest = {.word = word};
    for (Command command = 0; command <= COMMAND_VERSION; command++) {
        suggest(&nearest, command_words[command]);
        if (strcmp(word, command_words[command]) != 0) continue;
        options->command = command;
        return true;
    }
    if (strpbrk(word, "./-") || access(word, F_OK) == 0) return false;
    fail_command(ctx, "'%s' is neither a command nor a file%s", word,
                 nearest.best ? format(ctx, "; did you mean '%s'?", nearest.best) : "");
}

/* `-o plan.mps` means a file of that format, unless there is such a folder. */
static bool names_model_file(const char *path) {
    struct stat about;
    return path && format_for_path(path) && !(stat(path, &about) == 0 && S_ISDIR(about.st_mode));
}

static Words method_names(Context *ctx, const char *list) {
    Words names = {0};
    if (list && strcmp(list, "all") == 0) {
        for (int k = 0; k < ALL_METHODS; k++)
            if (first_of_name(k)) PUSH(ctx, names, method_at(k)->name);
        return names;
    }
    for (size_t length; list; list = list[length] ? list + length + 1 : NULL) {
        length = strcspn(list, ",");
        PUSH(ctx, names, copy_string(ctx, list, length));
    }
    return names;
}

static void take_methods(Context *ctx, Options *options) {
    const Words names = method_names(ctx, options->wishes.method);
    require_possible(ctx, &options->wishes, names.items, names.count);
    const NetworkMethod *first = names.count ? network_method_named(names.items[0]) : NULL;
    options->read.graph_kind = first ? (int)first->kind : -1;
    options->read.wants_path_solver =
        options->command == COMMAND_GENERATE && !options->wishes.ranges && !options->wishes.form &&
        !options->sensitivities && (!names.count || options->read.graph_kind == SHORTEST_PATHS);
    if (names.count < 2) return;
    const char *other = options->command == COMMAND_EXPLAIN ? "explain"
                        : options->command != COMMAND_SOLVE ? "writing a solver"
                        : options->trace                    ? "--trace"
                        : options->read.is_exact            ? "--exact"
                        : options->sensitivities            ? "--sensitivities"
                        : options->wishes.ranges            ? "--ranging"
                                                            : NULL;
    if (other) fail_command(ctx, "%s goes with one method, not with several", other);
    options->compared = names;
}

Options parse_options(Context *ctx, int count, char **words) {
    Options options = {.wishes.factor = ANY_FORM, .time_limit = HUGE_VAL, .max_iterations = -1};
    LIST(const Option *) given = {0};
    const char *limits = getenv("OPTGEN_LIMITS");
    if (limits) set_limits(ctx, limits);
    bool has_command = false, only_files = false;
    for (int i = 1, taken = 0; i < count; i += 1 + taken) {
        const char *word = words[i];
        taken = 0;
        if (only_files || *word != '-' || !word[1]) {
            if (has_command || only_files || !take_command(ctx, &options, word))
                PUSH(ctx, options.read.files, word);
            has_command = true;
        } else if (strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0) {
            return (Options){.command = COMMAND_HELP};
        } else if (strcmp(word, "--version") == 0) {
            return (Options){.command = COMMAND_VERSION};
        } else if (strcmp(word, "--") == 0) {
            only_files = true;
        } else {
            const Option *option = take_option(ctx, &options, words + i, &taken);
            PUSH(ctx, given, option);
        }
    }
    if (options.command == COMMAND_GENERATE && names_model_file(options.output))
        options.command = COMMAND_EXPORT;
    if (1 << options.command & ANY && !options.read.files.count)
        fail_command(ctx, "no model was given; try 'optgen solve MODEL'");
    EACH (const Option *, option, given)
        if (!((*option)->commands & 1 << options.command))
            fail_command(ctx, "%s does not go with %s", (*option)->spelling,
                         options.command ? format(ctx, "'%s'", command_words[options.command])
                                         : "writing a solver; did you mean 'optgen solve'?");
    take_methods(ctx, &options);
    if (options.command == COMMAND_SOLVE) require_consistent_solve(ctx, &options);
    if (options.wishes.is_single && options.link_runtime)
        fail_command(ctx,
                     "--float does not go with --link-runtime: the library computes in doubles");
    options.has_tolerance = options.tolerance > 0;
    if (!options.has_tolerance) options.tolerance = options.wishes.is_single ? 1e-5 : 1e-8;
    options.wishes.solves_once =
        options.command == COMMAND_SOLVE || options.command == COMMAND_EXPLAIN;
    options.wishes.traces = options.trace;
    options.wishes.has_rates = options.sensitivities;
    return options;
}
