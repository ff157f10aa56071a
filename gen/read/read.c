/* The order in which a model is put together. Declarations come first, then all data, then the
 * commands in their order. That suits MathProg, whose data follows its checks, and AMPL alike. */
#include "read/read.h"

#include "model/commands.h"
#include "model/declare.h"
#include "model/instantiate.h"
#include "read/file.h"
#include "read/flat_start.h"
#include "read/formats.h"
#include "read/network/graph_file.h"
#include "read/statements.h"
#include "support/heap.h"
#include "support/rational.h"

static Model *read_flat_model(Context *ctx, const ReadRequest *request, const Format *kind) {
    if (request->files.count > 1 || request->inputs.count)
        fail_command(ctx, "%s has no parameters, so it takes no %s", kind->noun,
                     request->inputs.count ? "--input" : "data file");
    const char *path = request->files.items[0];
    const Text bytes = read_bytes(ctx, path);
    if (bytes.length > 40000) prefer_huge_pages();
    const Decoder decoder = {name_of_file(path), request->code_page, kind->keeps_joined_words};
    Model *model = kind->read_flat ? kind->read_flat(ctx, source_of_bytes(decoder, bytes))
                                   : kind->read_flat_bytes(path, bytes, request->code_page);
    EACH (const char *, text, request->settings) set_flat_start(model, "--set", *text);
    EACH (const char *, text, request->points) set_flat_start(model, "--at", *text);
    return model;
}

/* The statements of all files that have any. */
static Syntax *read_script(Context *ctx, const ReadRequest *request, Place *beginning) {
    Syntax *script = syntax_append(ctx, NULL, NULL);
    for (int k = 0; k < request->files.count; k++) {
        const Format *kind = format_of_file(ctx, request, k);
        if (!kind->read_statements) continue;
        Source *source = read_file(ctx, request->files.items[k], request->code_page);
        if (source->length > 100000) prefer_huge_pages();
        if (k == 0) *beginning = (Place){source->base, 1};
        const Syntax *block = kind->read_statements(ctx, source);
        EACH (Syntax *, statement, block->items) syntax_append(ctx, script, *statement);
    }
    return script;
}

static Model *read_written_model(Context *ctx, const ReadRequest *request) {
    Place beginning = NOWHERE;
    Syntax *script = read_script(ctx, request, &beginning);
    Scope *scope = scope_new(ctx);
    declare_all(scope, script);
    EACH (const char *, name, request->inputs) make_input(scope, decoded_string(ctx, *name));
    EACH (Syntax *, statement, script->items)
        if ((*statement)->kind == SYN_DATA) read_data(scope, (*statement)->place);
    Gifts gifts = {scope, {scope}};
    for (int k = 1; k < request->files.count; k++) {
        const Format *kind = format_of_file(ctx, request, k);
        if (kind->read_data)
            kind->read_data(&gifts, read_file(ctx, request->files.items[k], request->code_page));
    }
    EACH (const char *, text, request->settings)
        apply_setting(scope, parse_setting(ctx, "--set", *text), false);
    EACH (const char *, text, request->points)
        apply_setting(scope, parse_setting(ctx, "--at", *text), true);
    settle_gifts(&gifts);
    run_commands(scope, script);
    return instantiate(scope, beginning);
}

Model *read_model(Context *ctx, const ReadRequest *request) {
    const Format *kind = format_of_file(ctx, request, 0);
    if (request->is_exact) begin_exact_mode(ctx);
    if (kind->read_graph) return model_from_network(read_network(ctx, request), request);
    if (request->source || request->target || request->is_undirected)
        fail_command(ctx, "--source, --target and --undirected go with a DIMACS file or an edge "
                          "list; a model says these itself");
    return kind->read_statements ? read_written_model(ctx, request)
                                 : read_flat_model(ctx, request, kind);
}
