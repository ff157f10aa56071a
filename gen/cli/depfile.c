/* The form is that of `cc -MD -MP`, which both tools read. */
#include "cli/depfile.h"

#include "emit/solver.h"
#include "support/output.h"
#include "support/source.h"

#include <string.h>
#include <sys/stat.h>

static const char *escaped(Context *ctx, const char *path) {
    if (strpbrk(path, "\t\r\n"))
        fail(ctx, NOWHERE, "a depfile cannot name a file with a tab or a line break in its name");
    /* Make would give what follows to a shell, and it has no escape for these that Ninja reads. */
    if (strchr(path, ';') || strstr(path, "!=") || ends_with(path, "\\"))
        fail(ctx, NOWHERE,
             "a depfile cannot name %s, since Make gives ;, != and a last \\ a meaning", path);
    Text out = {.ctx = ctx};
    if (path[strcspn(path, "/=")] == '=') text_add(&out, "./"); /* or `CC=x` would set CC */
    for (const char *c = path; *c; c++) {
        const bool precedes_space = c[strspn(c, "\\")] == ' ';
        if (precedes_space || *c == '#' || *c == ':') text_add(&out, "\\");
        if (*c == '$') text_add(&out, "$");
        text_add_bytes(&out, c, 1);
    }
    return text_string(&out);
}

/* A pipe has no date to compare. */
static bool is_plain_file(const char *path) {
    struct stat about;
    return stat(path, &about) == 0 && S_ISREG(about.st_mode);
}

/* A binary file is no source, and a source may be one that the command line does not name. */
static Words files_read(Context *ctx, Words named) {
    Words all = {0}, files = {0};
    StringSet seen = {0};
    EACH (const char *, name, named) PUSH(ctx, all, *name);
    for (const Source *source = ctx->sources; source; source = source->next)
        if (!source->is_argument) PUSH(ctx, all, source->name);
    EACH (const char *, name, all)
        if (is_plain_file(*name) && string_add(ctx, &seen, *name)) PUSH(ctx, files, *name);
    return files;
}

Text depfile_rule(Context *ctx, Words targets, Words named) {
    const Words files = files_read(ctx, named);
    Text out = {.ctx = ctx};
    EACH (const char *, target, targets)
        text_printf(&out, "%s%s", escaped(ctx, *target), target == &LAST(targets) ? ": \\\n" : " ");
    EACH (const char *, file, files)
        text_printf(&out, " %s%s", escaped(ctx, *file), file == &LAST(files) ? "" : " \\\n");
    text_add(&out, "\n");
    /* With a rule of its own, a file that is gone does not stop Make. */
    EACH (const char *, file, files) text_printf(&out, "%s:\n", escaped(ctx, *file));
    return out;
}

const char *depfile_mark(Context *ctx, const char *path) {
    enum { LONGEST_LINE = 1 << 16 };
    char *line = file_opening(ctx, path, LONGEST_LINE).bytes;
    line[strcspn(line, "\n")] = '\0';
    const bool is_ours =
        strstr(line, ".h ") && (ends_with(line, ".c: \\") || ends_with(line, ".py: \\"));
    return is_ours ? line : GENERATED_MARK;
}
