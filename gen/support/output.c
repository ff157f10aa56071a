/* A file is written beside its place and then renamed. */
#include "support/output.h"

#include "support/interrupt.h"
#include "support/printable.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

bool make_folders(Context *ctx, const char *path, unsigned mode) {
    for (size_t end = 1; path[end - 1]; end++)
        if ((path[end] == '/' || !path[end]) && mkdir(copy_string(ctx, path, end), mode) != 0 &&
            errno != EEXIST)
            return false;
    struct stat about;
    errno = ENOTDIR;
    return stat(path, &about) == 0 && S_ISDIR(about.st_mode);
}

const char *folder_of(Context *ctx, const char *path) {
    return copy_string(ctx, path, (size_t)(base_name(path) - path));
}

Text file_opening(Context *ctx, const char *path, size_t most) {
    Text text = {.ctx = ctx};
    struct stat about;
    const bool is_plain = stat(path, &about) == 0 && S_ISREG(about.st_mode);
    const size_t wanted = !is_plain                      ? 0
                          : (size_t)about.st_size < most ? (size_t)about.st_size
                                                         : most;
    char *bytes = text_room(&text, wanted);
    const int file = wanted ? open(path, O_RDONLY) : -1;
    for (ssize_t got;
         file >= 0 && (got = read(file, bytes + text.length, wanted - text.length)) > 0;)
        text.length += (size_t)got;
    if (file >= 0) close(file);
    bytes[text.length] = '\0';
    return text;
}

bool file_begins_with(Context *ctx, const char *path, const char *mark) {
    const Text opening = file_opening(ctx, path, strlen(mark));
    const bool is_same = strcmp(opening.bytes, mark) == 0;
    release(ctx, opening.bytes);
    return is_same;
}

bool write_all(int file, const char *bytes, size_t length) {
    while (length) {
        const ssize_t written = write(file, bytes, length);
        if (written >= 0) {
            bytes += written;
            length -= (size_t)written;
        } else if (errno == EAGAIN) { /* a pipe that its other users have made non-blocking */
            poll(&(struct pollfd){file, POLLOUT}, 1, -1);
        } else if (errno != EINTR) {
            return false;
        }
    }
    return true;
}

void take_permissions(int file, const char *path) {
    struct stat old;
    if (lstat(path, &old) != 0 || !S_ISREG(old.st_mode)) return;
    const bool has_group =
        fchown(file, old.st_uid, old.st_gid) == 0 || fchown(file, (uid_t)-1, old.st_gid) == 0;
    fchmod(file, old.st_mode & (has_group ? 0777 : 0707));
}

void fail_to_write(Context *ctx, const char *path) {
    fail(ctx, NOWHERE, "cannot write %s: %s", path, strerror(errno));
}

/* The clock keeps apart runs that have one number, as in containers. */
static Leftover *name_draft(Context *ctx, const char *path) {
    static unsigned count;
    Leftover *draft = NEW(ctx, Leftover);
    draft->path = format(ctx, "%s.optgen-%lx-%llx-%x.tmp", folder_of(ctx, path), (long)getpid(),
                         (unsigned long long)(seconds_now() * 1e9), count++);
    context_defer(ctx, discard_leftover, draft);
    note_leftover(draft);
    return draft;
}

Leftover *write_draft(const char *path, const Text *text, unsigned mode) {
    Leftover *draft = name_draft(text->ctx, path);
    const int file = open(draft->path, O_WRONLY | O_CREAT | O_EXCL, mode);
    if (file < 0) fail_to_write(text->ctx, path);
    take_permissions(file, path);
    const bool is_written = write_all(file, text->bytes, text->length);
    if (close(file) != 0 || !is_written) fail_to_write(text->ctx, path);
    return draft;
}

bool settle_draft(Leftover *draft, const char *path) {
    if (rename(draft->path, path) != 0) return false;
    keep_leftover(draft);
    return true;
}

typedef struct {
    Leftover *draft, *former; /* a second name for the old file, if its file system has links */
    bool is_new;
} Change;

void write_files(const OutputFile *files, int count, unsigned mode) {
    Context *ctx = files->text->ctx;
    Change *changes = NEW_ARRAY(ctx, Change, count);
    for (int k = 0; k < count; k++) {
        changes[k].draft = write_draft(files[k].path, files[k].text, mode);
        if (k + 1 == count) break; /* nothing can fail after the last */
        changes[k].former = name_draft(ctx, files[k].path);
        changes[k].is_new = link(files[k].path, changes[k].former->path) != 0 && errno == ENOENT;
    }
    hold_signals();
    int done = 0;
    while (done < count && settle_draft(changes[done].draft, files[done].path)) done++;
    const int cause = errno;
    for (int k = 0; k < done && done < count; k++) {
        if (changes[k].is_new) unlink(files[k].path);
        else settle_draft(changes[k].former, files[k].path);
    }
    release_signals();
    for (int k = 0; k + 1 < count; k++) discard_leftover(changes[k].former);
    release(ctx, changes);
    errno = cause;
    if (done < count) fail_to_write(ctx, files[done].path);
}

void write_file(const char *path, const Text *text) {
    write_files(&(OutputFile){path, text}, 1, 0666);
}

static void send_out(Text *text) {
    if (!write_all(STDOUT_FILENO, text->bytes, text->length))
        fail_to_write(text->ctx, "the answer");
    text->length = 0;
    text_add(text, "");
}

void flush_text(Text *text) {
    Text shown = {.ctx = text->ctx};
    if (text->length) add_printable(&shown, text->bytes);
    send_out(&shown);
    release(text->ctx, shown.bytes);
    text->length = 0;
    text_add(text, "");
}

void flush_data(Text *text) {
    if (isatty(STDOUT_FILENO)) flush_text(text);
    else send_out(text);
}
