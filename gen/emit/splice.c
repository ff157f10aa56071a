/* Line by line copying of embedded files. */
#include "emit/splice.h"

#include <ctype.h>
#include <string.h>

const char *embedded_text(const char *path) {
    const EmbeddedFile *file = embedded_files;
    while (file->path && strcmp(file->path, path) != 0) file++;
    assert(file->path);
    return (const char *)file->text;
}

static bool begins_with(const char *text, const char *prefix) {
    return strncmp(text, prefix, strlen(prefix)) == 0;
}
static const char *next_line(const char *line) { return strchr(line, '\n') + 1; }

static size_t word_length(const char *text) {
    size_t length = 0;
    while (is_identifier_byte(text[length])) length++;
    return length;
}

static void copy_avoiding(Text *out, const char *text, const char *end, const Namer *avoided) {
    while (text < end) {
        const size_t length = word_length(text);
        text_add_bytes(out, text, length ? length : 1);
        if (length && avoided && string_find(&avoided->taken, text, length) >= 0)
            text_add(out, "_");
        text += length ? length : 1;
    }
}

const char *spliced_name(Context *ctx, const char *name, const Namer *avoided) {
    Text out = {.ctx = ctx};
    copy_avoiding(&out, name, name + strlen(name), avoided);
    return out.bytes;
}

static void splice_file(Text *out, const char *path, const Namer *avoided) {
    bool is_guarded = false, in_region = false;
    text_add(out, "\n");
    for (const char *line = embedded_text(path); *line; line = next_line(line)) {
        const char *end = next_line(line);
        const bool is_guard =
            (begins_with(line, "#ifndef OG_") || begins_with(line, "#define OG_")) &&
            begins_with(end - 3, "_H");
        const bool repeats_blank =
            *line == '\n' && out->length >= 2 && ends_with(out->bytes + out->length - 2, "\n\n");
        is_guarded |= is_guard;
        in_region = begins_with(line, "/* @") ? !begins_with(line, "/* @end") : in_region;
        if (in_region || begins_with(line, "/* @") || is_guard || repeats_blank ||
            begins_with(line, "#include") || (is_guarded && !*end))
            continue;
        copy_avoiding(out, line, end, avoided);
    }
}

void splice_files(Splicer *splicer, const char *const *paths) {
    for (; *paths; paths++)
        if (string_add(splicer->out.ctx, &splicer->done, *paths))
            splice_file(&splicer->out, *paths, splicer->avoided);
}

const char *upper_case(Context *ctx, const char *name) {
    char *upper = copy_string(ctx, name, strlen(name));
    for (char *c = upper; *c; c++) *c = (char)toupper((unsigned char)*c);
    return upper;
}

enum { PREFIX_LENGTH = sizeof "solver" - 1 };

/* The word at `text` with the solver's name in it, or NULL if it has no such prefix. */
static const char *renamed_word(Context *ctx, const char *text, const char *name) {
    const bool is_lower = begins_with(text, "solver_") || begins_with(text, "solver.h");
    if (!is_lower && !begins_with(text, "SOLVER_")) return NULL;
    return format(ctx, "%s%.*s", is_lower ? name : upper_case(ctx, name),
                  (int)word_length(text) - PREFIX_LENGTH, text + PREFIX_LENGTH);
}

static void copy_renaming(Text *out, const char *text, const char *end, const char *name) {
    while (text < end) {
        const size_t length = word_length(text);
        const char *word = renamed_word(out->ctx, text, name);
        if (word) text_add(out, word);
        else text_add_bytes(out, text, length ? length : 1);
        text += length ? length : 1;
    }
}

void reserve_public_names(Namer *namer, const char *path, const char *name) {
    for (const char *text = embedded_text(path); *text;
         text += word_length(text) ? word_length(text) : 1) {
        const char *word = renamed_word(namer->ctx, text, name);
        if (word) reserve_name(namer, word);
    }
}

static const Region *region_named(const Region *regions, const char *name) {
    while (regions->name &&
           !(strlen(regions->name) == word_length(name) && begins_with(name, regions->name)))
        regions++;
    assert(regions->name);
    return regions;
}

void fill_template(Text *out, const char *path, const char *name, const Region *regions) {
    const char *opening = ends_with(path, ".py") ? "# @" : "/* @";
    bool skips = false;
    for (const char *line = embedded_text(path); *line; line = next_line(line)) {
        const char *mark = line + strspn(line, " ");
        if (begins_with(mark, opening)) {
            const char *word = mark + strlen(opening);
            const char *text = begins_with(word, "end") ? NULL : region_named(regions, word)->text;
            skips = text != NULL;
            if (text) text_add(out, text);
        } else if (!skips) {
            copy_renaming(out, line, next_line(line), name);
        }
    }
}

void add_comment_prose(Text *page, const char *line, const char *end) {
    text_add(page, line[3] == '#' && line[4] != '#' ? "\n#" : "\n");
    for (; line < end; line = strchr(line, '\n') + 1) {
        const char *first = line + 2 + (line[2] == ' '), *last = strchr(line, '\n');
        if (last > end) last = end - 1;
        text_printf(page, "%.*s\n", last > first ? (int)(last - first) : 0, first);
    }
}
