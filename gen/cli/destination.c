/* Files are compared by what they are, not by their names: `./m.c` is `m.c`, and so is a link to it. */
#include "cli/destination.h"

#include "report/json.h"
#include "support/printable.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static bool is_same_file(const struct stat *a, const struct stat *b) {
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

void require_unread(Context *ctx, const Options *options, const char *path) {
    struct stat about, other;
    if (stat(path, &about) != 0 || !S_ISREG(about.st_mode)) return;
    for (int k = -1; k < options->read.files.count; k++) {
        const char *input = k < 0 ? options->batch : options->read.files.items[k];
        if (input &&
            (strcmp(input, "-") == 0 ? fstat(STDIN_FILENO, &other) : stat(input, &other)) == 0 &&
            is_same_file(&about, &other))
            fail_command(
                ctx,
                "the output would replace %s, which it is made from; choose another name with -o",
                path);
    }
}

static void refuse_unless_forced(Context *ctx, const Options *options, const char *path,
                                 const char *why) {
    if (!options->force)
        fail_with_note(ctx, NOWHERE, format(ctx, "%s %s", path, why), NOWHERE,
                       "choose another place with -o, or replace it with --force");
}

const char *require_replaceable(Context *ctx, const Options *options, const char *path,
                                const char *mark) {
    struct stat about;
    char target[PATH_MAX];
    if (lstat(path, &about) != 0) return path;
    const bool is_link = S_ISLNK(about.st_mode);
    if (stat(path, &about) != 0) {
        refuse_unless_forced(ctx, options, path, "is a link that leads nowhere");
        return path;
    }
    /* With --force a model may be converted in place, but a report is no substitute for it. */
    if (options->command == COMMAND_SOLVE || options->command == COMMAND_EXPLAIN)
        require_unread(ctx, options, path);
    if (!S_ISREG(about.st_mode) || (is_link && !realpath(path, target)))
        fail(ctx, NOWHERE, "%s exists, and is not a plain file", path);
    if (about.st_size && !file_begins_with(ctx, path, mark))
        refuse_unless_forced(ctx, options, path, "exists, and optgen did not write it");
    if (!options->force) require_unread(ctx, options, path);
    if (!(about.st_mode & (S_IWUSR | S_IWGRP | S_IWOTH)))
        refuse_unless_forced(ctx, options, path, "is read-only");
    return is_link ? format(ctx, "%s", target) : path;
}

const char *require_writable(Context *ctx, const Options *options, const char *path,
                             const char *mark) {
    const char *target = require_replaceable(ctx, options, path, mark);
    if (access(format(ctx, "%s.", folder_of(ctx, target)), W_OK | X_OK) != 0)
        fail_to_write(ctx, path);
    return target;
}

void require_folder(Context *ctx, const char *folder) {
    if (*folder && !make_folders(ctx, folder, 0777))
        fail(ctx, NOWHERE, "cannot make the folder %s: %s", folder, strerror(errno));
}

/* The files may not exist yet. */
static bool is_same_place(Context *ctx, const char *a, const char *b) {
    struct stat first, second;
    return strcmp(base_name(a), base_name(b)) == 0 &&
           stat(format(ctx, "%s.", folder_of(ctx, a)), &first) == 0 &&
           stat(format(ctx, "%s.", folder_of(ctx, b)), &second) == 0 &&
           is_same_file(&first, &second);
}

void write_destinations(Context *ctx, const Options *options, const Destination *files, int count) {
    OutputFile *targets = NEW_ARRAY(ctx, OutputFile, count);
    for (int k = 0; k < count; k++) {
        targets[k] = (OutputFile){require_replaceable(ctx, options, files[k].path, files[k].mark),
                                  files[k].text};
        for (int other = 0; other < k; other++)
            if (is_same_place(ctx, targets[k].path, targets[other].path))
                fail_command(ctx, "%s and %s are one file", files[other].path, files[k].path);
    }
    write_files(targets, count, 0666);
}

void report_files(Context *ctx, const Options *options, const Destination *files, int count) {
    if (!options->json) {
        Text line = {.ctx = ctx};
        for (int k = 0; k < count; k++)
            text_printf(&line, "%s %s", k ? "," : "wrote", files[k].path);
        text_add(&line, "\n");
        show_text(line.bytes);
        return;
    }
    Json json = json_begin(ctx);
    json_open(&json, "files", '[');
    for (int k = 0; k < count; k++) json_text(&json, NULL, files[k].path);
    json_close(&json, ']');
    json_end(&json);
}
