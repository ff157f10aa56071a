/* Such a file may be left from another model, so it is used only if it has the right length. */
#include "read/nl/names.h"

#include "read/file.h"
#include "support/doubts.h"
#include "support/hash.h"

#include <string.h>
#include <unistd.h>

/* NULL for standard input. */
static const char *path_beside(Context *ctx, const char *path, const char *extension) {
    if (strcmp(path, "-") == 0) return NULL;
    if (ends_with(path, ".gz")) path = copy_string(ctx, path, strlen(path) - 3);
    const char *dot = strrchr(base_name(path), '.');
    return format(ctx, "%.*s.%s", (int)(dot ? (size_t)(dot - path) : strlen(path)), path,
                  extension);
}

const char **read_nl_names(const Scanner *s, const char *model_path, const char *extension,
                           int fewest, int most) {
    Context *ctx = s->ctx;
    const char *path = path_beside(ctx, model_path, extension);
    if (!path || access(path, F_OK) != 0) return NULL;
    const Source *source = read_file(ctx, path, s->code_page);
    doubt_code_page(ctx, (Place){source->base, source->length});
    StringSet names = {0};
    EACH (int, start, source->line_starts) {
        const char *name = source->text + *start + strspn(source->text + *start, " \t");
        size_t length = strcspn(name, "\r\n");
        while (length && strchr(" \t", name[length - 1])) length--;
        const int number = names.strings.count;
        if (!length || string_intern(ctx, &names, name, length) == number) continue;
        warn(ctx, (Place){source->base + (uint32_t)(name - source->text), (uint32_t)length},
             "this name comes twice, so the file is not used");
        return NULL;
    }
    if (names.strings.count >= fewest && names.strings.count <= most) return names.strings.items;
    warn(ctx, NOWHERE, "%s has %d names where the model needs %d, so it is not used", path,
         names.strings.count, fewest);
    return NULL;
}
