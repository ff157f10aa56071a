/* An entry is KEY.c, KEY.so and KEY.sum, which is a checksum of the other two: loading half a library
 * would crash. Each is renamed into place whole, so concurrent runs need no lock. At worst they
 * compile twice. */
#include "jit/cache.h"

#include "jit/compiler.h"
#include "support/hash.h"
#include "support/output.h"
#include "support/source.h"

#include <dlfcn.h>
#include <errno.h>
#include <inttypes.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { PRIVATE_FILE = 0600, PRIVATE_FOLDER = 0700 };

static const char *setting(const char *name) {
    const char *value = getenv(name);
    return value && *value ? value : NULL;
}

/* The path has no links, which somebody could turn elsewhere after the check. */
static const char *resolved_folder(Context *ctx, const char *folder) {
    char real[PATH_MAX];
    return make_folders(ctx, folder, PRIVATE_FOLDER) && realpath(folder, real)
               ? format(ctx, "%s", real)
               : NULL;
}

static const char *folder_at_home(Context *ctx) {
    const char *shared = setting("XDG_CACHE_HOME"), *home = setting("HOME");
    if (!shared && (!home || access(home, F_OK) != 0)) return NULL;
    const char *folder = resolved_folder(ctx, shared ? format(ctx, "%s/optgen", shared)
                                                     : format(ctx, "%s/.cache/optgen", home));
    return folder && access(folder, W_OK) == 0 ? folder : NULL;
}

/* Whoever may write to a folder above it can swap it for another, unless that one is sticky. */
static void warn_of_open_parent(Context *ctx, const char *folder) {
    char *parent = format(ctx, "%s", folder);
    for (char *slash; (slash = strrchr(parent, '/')) > parent;) {
        struct stat about;
        *slash = '\0';
        if (stat(parent, &about) != 0 || !(about.st_mode & S_IWOTH) || about.st_mode & S_ISVTX)
            continue;
        warn(ctx, NOWHERE,
             "any user can replace the cache, since all may write to %s; set OPTGEN_CACHE to a "
             "private folder",
             parent);
        return;
    }
}

static const char *cache_folder(Context *ctx) {
    const char *wish = setting("OPTGEN_CACHE"), *folder = wish ? NULL : folder_at_home(ctx);
    if (!wish && !folder)
        wish = format(ctx, "%s/optgen-%ld", setting("TMPDIR") ? setting("TMPDIR") : "/tmp",
                      (long)geteuid());
    if (!folder) folder = resolved_folder(ctx, wish);
    struct stat about;
    if (!folder || lstat(folder, &about) != 0)
        fail(ctx, NOWHERE, "cannot use the cache %s: %s; set OPTGEN_CACHE to another folder",
             folder ? folder : wish, strerror(errno));
    if (!S_ISDIR(about.st_mode) || about.st_uid != geteuid() || about.st_mode & (S_IWGRP | S_IWOTH))
        fail(ctx, NOWHERE,
             "the cache %s can be written by other users; set OPTGEN_CACHE to a private folder",
             folder);
    warn_of_open_parent(ctx, folder);
    return folder;
}

typedef struct {
    const Text *code;
    const char *source, *library, *sum;
} Entry;

static Text checksum(const Text *code, const char *library) {
    Context *ctx = code->ctx;
    const Text bytes = file_opening(ctx, library, SIZE_MAX);
    Text sum = {.ctx = ctx};
    text_printf(&sum, "%016" PRIx64 " %zu %016" PRIx64 "\n", hash_bytes(code->bytes, code->length),
                bytes.length, hash_bytes(bytes.bytes, bytes.length));
    release(ctx, bytes.bytes);
    return sum;
}

/* A folder that is private now may not always have been. */
static bool is_own_file(const char *path) {
    struct stat about;
    return lstat(path, &about) == 0 && S_ISREG(about.st_mode) && about.st_uid == geteuid() &&
           !(about.st_mode & (S_IWGRP | S_IWOTH));
}

static bool is_sound(const Entry *entry) {
    Context *ctx = entry->code->ctx;
    if (!is_own_file(entry->library) || !is_own_file(entry->sum)) return false;
    const Text source = file_opening(ctx, entry->source, SIZE_MAX);
    const bool is_same = strcmp(source.bytes, entry->code->bytes) == 0;
    release(ctx, source.bytes);
    return is_same &&
           file_begins_with(ctx, entry->sum, checksum(entry->code, entry->library).bytes);
}

static void settle_privately(Context *ctx, Leftover *draft, const char *path) {
    if (chmod(draft->path, PRIVATE_FILE) != 0 || !settle_draft(draft, path))
        fail_to_write(ctx, path);
}

static void close_library(void *library) { dlclose(library); }

static void *build(const Entry *entry) {
    Context *ctx = entry->code->ctx;
    unlink(entry->sum); /* other code may have the same key */
    settle_privately(ctx, write_draft(entry->source, entry->code, PRIVATE_FILE), entry->source);
    Leftover *draft = write_draft(entry->library, &(Text){.ctx = ctx}, PRIVATE_FILE);
    run_compiler(ctx, entry->source, draft->path);
    void *library = dlopen(draft->path, RTLD_NOW);
    if (!library) fail(ctx, NOWHERE, "cannot load the compiled solver: %s", dlerror());
    context_defer(ctx, close_library, library);
    const Text sum = checksum(entry->code, draft->path);
    settle_privately(ctx, draft, entry->library);
    settle_privately(ctx, write_draft(entry->sum, &sum, PRIVATE_FILE), entry->sum);
    return library;
}

void *cached_library(const Text *code) {
    Context *ctx = code->ctx;
    const char *stem = format(ctx, "%s/%016" PRIx64 "%016" PRIx64, cache_folder(ctx),
                              toolchain_key(ctx), hash_bytes(code->bytes, code->length));
    const Entry entry = {code, format(ctx, "%s.c", stem), format(ctx, "%s.so", stem),
                         format(ctx, "%s.sum", stem)};
    void *library = is_sound(&entry) ? dlopen(entry.library, RTLD_NOW) : NULL;
    if (!library) return build(&entry);
    context_defer(ctx, close_library, library);
    return library;
}
