/* zlib reads what is not gzipped as it is. */
#include "read/file.h"

#include "support/limit.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { CHUNK = 1 << 16, LARGE_FILE = 1 << 27 };

const char *name_of_file(const char *path) { return strcmp(path, "-") == 0 ? "<stdin>" : path; }

gzFile open_for_reading(Context *ctx, const char *path) {
    errno = 0;
    gzFile file = strcmp(path, "-") == 0 ? gzdopen(dup(STDIN_FILENO), "rb") : gzopen(path, "rb");
    if (!file) fail(ctx, NOWHERE, "cannot read %s: %s", name_of_file(path), strerror(errno));
    return file;
}

const char *fault_in_reading(gzFile file) {
    int code;
    gzerror(file, &code);
    return code == Z_ERRNO ? strerror(errno)
           : code != Z_OK  ? "the compressed data is damaged"
                           : NULL;
}

/* A few megabytes may unpack to any size, and counting the rest is far quicker than keeping it. */
static double size_of_rest(gzFile file, char *room, double most) {
    const z_off_t here = gztell(file);
    double size = 0;
    for (int got; size <= most && (got = gzread(file, room, CHUNK)) > 0;) size += got;
    if (size <= most && !fault_in_reading(file)) gzseek(file, here, SEEK_SET);
    return size;
}

static void close_once(void *opened) {
    gzFile *file = opened;
    if (*file) gzclose(*file);
    *file = NULL;
}

Text read_bytes(Context *ctx, const char *path) {
    gzFile *file = NEW(ctx, gzFile);
    context_defer(ctx, close_once, file);
    *file = open_for_reading(ctx, path);
    Text bytes = {.ctx = ctx};
    struct stat about;
    const double most = most_allowed(ctx, LIMIT_FILE);
    double size = 0;
    for (int got = 1; size <= most && got > 0;) {
        got = gzread(*file, text_room(&bytes, CHUNK), CHUNK);
        bytes.length += (size_t)max_int(got, 0);
        size = (double)bytes.length;
        if (got <= 0 || size != LARGE_FILE || strcmp(path, "-") == 0 || stat(path, &about) != 0 ||
            !S_ISREG(about.st_mode))
            continue;
        size += gzdirect(*file) ? (double)about.st_size - size
                                : size_of_rest(*file, text_room(&bytes, CHUNK), most - size);
    }
    text_add(&bytes, "");
    if (size > most)
        fail_at_limit(ctx, NOWHERE, LIMIT_FILE, "%s has too many bytes", name_of_file(path));
    const char *fault = fault_in_reading(*file);
    if (fault) fail(ctx, NOWHERE, "cannot read %s: %s", name_of_file(path), fault);
    close_once(file);
    return bytes;
}

Source *source_of_bytes(Decoder decoder, Text bytes) {
    Context *ctx = bytes.ctx;
    begin_decoding(&decoder, bytes);
    const Text text = decode(&decoder, bytes);
    Source *source = source_add(ctx, decoder.name, text.bytes, text.length);
    source->guesses = decoder.guesses;
    const uint32_t before_zero = (uint32_t)strlen(source->text);
    if (before_zero < source->length)
        fail(ctx, (Place){source->base + before_zero, 1}, "a zero byte: this is not a text file");
    return source;
}

Source *read_file(Context *ctx, const char *path, const char *code_page) {
    return source_of_bytes((Decoder){name_of_file(path), code_page}, read_bytes(ctx, path));
}
