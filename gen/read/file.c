/* zlib reads what is not gzipped as it is. */
#include "read/file.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

enum { LARGEST_FILE = 1 << 30, CHUNK = 1 << 16 };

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

Text read_bytes(Context *ctx, const char *path) {
    gzFile file = open_for_reading(ctx, path);
    Text bytes = {.ctx = ctx};
    for (int got = 1; bytes.length <= LARGEST_FILE && got > 0;) {
        got = gzread(file, text_room(&bytes, CHUNK), CHUNK);
        bytes.length += (size_t)max_int(got, 0);
    }
    bytes.bytes[bytes.length] = '\0';
    const char *fault =
        bytes.length > LARGEST_FILE ? "it is larger than 1 GB" : fault_in_reading(file);
    gzclose(file);
    if (fault) fail(ctx, NOWHERE, "cannot read %s: %s", name_of_file(path), fault);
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
