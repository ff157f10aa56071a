/* A name that tells nothing is a model's if it comes first, and otherwise that of data statements. */
#include "read/formats.h"

#include "read/decode.h"
#include "read/lp.h"
#include "read/mps/mps.h"
#include "read/network/graph_file.h"
#include "read/nl/nl.h"
#include "read/statements.h"

#include <string.h>
#include <strings.h>

static const Format formats[] = {
    {"opt mod run", "a model", .read_statements = parse_model},
    {"md markdown", "a literate model", .read_statements = parse_markdown},
    {"mps qps", "an MPS file", .keeps_joined_words = true, .read_flat = read_mps},
    {"lp", "an LP file", .read_flat = read_lp},
    {"nl", "an .nl file", .read_flat_bytes = read_nl},
    {"min max asn gr dimacs", "a DIMACS file", .read_graph = read_dimacs},
    {"csv tsv", "an edge list", .read_data = read_table, .read_graph = read_edge_list},
    {"json", "a .json file", .read_data = read_json},
};
static const Format data_statements = {"dat", "a data file", .read_statements = parse_data};

static const char *ending_of(Context *ctx, const char *path) {
    const char *name = base_name(path), *dot = strrchr(name, '.');
    if (dot && strcasecmp(dot, ".gz") == 0)
        dot = strrchr(copy_string(ctx, name, (size_t)(dot - name)), '.');
    return dot ? dot + 1 : "opt";
}

static const Format *format_with(const char *ending) {
    for (const Format *each = formats; each < formats + COUNT_OF(formats); each++)
        for (const char *word = each->endings; *word; word += *word == ' ') {
            const size_t length = strcspn(word, " ");
            if (length == strlen(ending) && strncasecmp(word, ending, length) == 0) return each;
            word += length;
        }
    return NULL;
}

static bool holds_model(const Format *f) {
    return f->read_statements || f->read_graph || f->read_flat || f->read_flat_bytes;
}

static const char *endings_of_models(Context *ctx) {
    Text list = {.ctx = ctx};
    for (const Format *each = formats; each < formats + COUNT_OF(formats); each++)
        if (holds_model(each)) text_printf(&list, "%s%s", list.length ? " " : "", each->endings);
    return text_string(&list);
}

static const Format *format_of_model(Context *ctx, const ReadRequest *request) {
    if (!request->files.count) fail_command(ctx, "no model file was given");
    if (request->code_page) require_code_page(ctx, request->code_page);
    const char *path = request->files.items[0];
    const Format *found = format_with(request->format ? request->format : ending_of(ctx, path));
    if (found && holds_model(found)) return found;
    if (request->format)
        fail_command(ctx, "--format takes one of %s, not '%s'", endings_of_models(ctx),
                     request->format);
    if (found)
        fail(ctx, NOWHERE, "%s: %s is data, and follows a model, whose name ends in one of %s",
             path, found->noun, endings_of_models(ctx));
    return formats;
}

const Format *format_of_file(Context *ctx, const ReadRequest *request, int k) {
    if (!k) return format_of_model(ctx, request);
    const char *path = request->files.items[k];
    const Format *found = format_with(ending_of(ctx, path));
    if (found && !found->read_statements && !found->read_data)
        fail_command(ctx, "%s holds a whole model, so it cannot follow another file", path);
    return found ? found : &data_statements;
}
