/* `optgen explain`: read, solve, check, and tell all of it on one page. */
#include "cli/check.h"
#include "cli/destination.h"
#include "cli/solve.h"
#include "explain/story.h"
#include "support/interrupt.h"

#include <strings.h>

enum { MOST_JUDGED = 3000 }; /* variables and constraints, for the verdict on the answer */

static const char *stem_of(Context *ctx, const char *path) {
    const char *dot = strrchr(base_name(path), '.');
    return copy_string(ctx, path,
                       dot && dot > base_name(path) ? (size_t)(dot - path) : strlen(path));
}

static bool is_markdown_file(Context *ctx, const char *path) {
    const char *extension = path + strlen(stem_of(ctx, path));
    if (strcasecmp(extension, ".html") == 0 || strcasecmp(extension, ".htm") == 0) return false;
    if (strcasecmp(extension, ".md") != 0)
        fail_command(ctx, "explain writes FILE.html or FILE.md, not '%s'", path);
    return true;
}

static const char *mark_of(const Document *d) { return d->is_markdown ? MARKDOWN_MARK : HTML_MARK; }

static void write_page(const Document *d, const Options *options, const char *path,
                       const Text *page) {
    Context *ctx = d->ctx;
    const char *folder = format(ctx, "%s-pictures", stem_of(ctx, path));
    Destinations files = {0};
    PUSH(ctx, files, (Destination){path, mark_of(d), page});
    for (int k = 0; k < d->pictures.count && d->is_markdown; k++) {
        const Attachment *picture = &d->pictures.items[k];
        PUSH(ctx, files,
             (Destination){format(ctx, "%s/%s", folder, picture->name), MARKDOWN_MARK,
                           &picture->svg});
    }
    require_folder(ctx, files.count > 1 ? folder : folder_of(ctx, path));
    write_destinations(ctx, options, files.items, files.count);
    report_files(ctx, options, files.items, files.count);
}

ExitCode run_explain(Context *ctx, const Options *options) {
    const char *file = base_name(options->read.files.items[0]);
    const char *title = strcmp(file, "-") == 0
                            ? "model"
                            : stem_of(ctx, ends_with(file, ".gz") ? stem_of(ctx, file) : file);
    const char *path = options->output ? options->output : format(ctx, "%s.html", title);
    Document d = {ctx,
                  is_markdown_file(ctx, path),
                  format(ctx, "%s-pictures", stem_of(ctx, base_name(path))),
                  title,
                  {.ctx = ctx},
                  {.ctx = ctx}};
    require_replaceable(ctx, options, path, mark_of(&d));

    const double began = seconds_now();
    Model *model = read_model(ctx, &options->read);
    require_valid_inputs(model);
    Outcome outcome = {.model = model, .tolerance = options->tolerance};
    Options solving = *options;
    solving.wishes.traces = model->variables.count <= 2;
    solve_model(&outcome, &solving, began);
    end_if_interrupted();
    /* Proofs rest on a solve only if it is as exact as their own would be. */
    const bool is_usual = !options->wishes.method && !options->has_tolerance &&
                          options->max_iterations < 0 && options->wishes.gap == 0;
    Findings findings = check_model(model, options, is_usual ? &outcome : NULL);
    Story s = {&d, ctx, model, &outcome, &findings};
    Point point;
    if (outcome.status == OG_OPTIMAL && model->has_objective &&
        model->variables.count + model->constraints.count <= MOST_JUDGED) {
        point = judge_point(&findings.analysis, outcome.answer.x);
        s.point = &point;
    }
    s.pivoting = pivot_in_fractions(&outcome, &options->read, options->wishes.method);
    const Text page = tell_story(&s);
    write_page(&d, options, path, &page);
    return EXIT_ANSWER;
}
