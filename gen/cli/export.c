/* `optgen export` and `optgen dual`: write the model, or its dual, as another model. */
#include "cli/options.h"

#include "cli/destination.h"
#include "report/json.h"
#include "report/outcome.h"
#include "write/dual.h"
#include "write/export.h"

static Model *model_with_inputs(Context *ctx, const Options *options) {
    Model *model = read_model(ctx, &options->read);
    require_valid_inputs(model);
    return model;
}

static const char *origin_of(const Options *options) {
    const char *name = base_name(options->read.files.items[0]);
    return strcmp(name, "-") == 0 ? "stdin" : name;
}

static void deliver(Context *ctx, const Options *options, Destination file) {
    write_destinations(ctx, options, &file, 1);
    report_files(ctx, options, &file, 1);
}

ExitCode run_export(Context *ctx, const Options *options) {
    const char *path = options->output;
    const FileFormat *file = path ? format_for_path(path) : NULL;
    if (!file) fail_command(ctx, "export needs -o with a name that ends in .mps, .qps or .lp");
    require_replaceable(ctx, options, path, file->mark);
    const Text text = export_model(model_with_inputs(ctx, options), file, origin_of(options),
                                   options->wishes.relaxes);
    deliver(ctx, options, (Destination){path, file->mark, &text});
    return EXIT_ANSWER;
}

ExitCode run_dual(Context *ctx, const Options *options) {
    static const char mark[] = "#" WRITTEN_MARK;
    const char *path =
        options->output && strcmp(options->output, "-") != 0 ? options->output : NULL;
    if (path && format_for_path(path))
        fail_command(ctx, "the dual is an .opt model, which 'optgen export' turns into %s", path);
    if (path) require_replaceable(ctx, options, path, mark);
    Text text =
        write_dual(model_with_inputs(ctx, options), origin_of(options), options->wishes.relaxes);
    if (path) {
        deliver(ctx, options, (Destination){path, mark, &text});
    } else if (options->json) {
        Json json = json_begin(ctx);
        json_text(&json, "model", text_string(&text));
        json_end(&json);
    } else {
        flush_data(&text);
    }
    return EXIT_ANSWER;
}
