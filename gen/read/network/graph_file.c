/* What the command line adds to a graph: its terminals, and other numbers. */
#include "read/network/graph_file.h"

#include "read/file.h"
#include "read/formats.h"
#include "support/decimal.h"
#include "support/heap.h"
#include "support/rational.h"
#include "support/unicode.h"
#include "templates/network/network.h"

enum { LONGEST_NUMBER = 400 };

bool is_graph_file(Context *ctx, const ReadRequest *request) {
    return format_of_file(ctx, request, 0)->read_graph != NULL;
}

bool read_typeset_decimal(Context *ctx, const char *text, size_t length, Place place,
                          double *value) {
    char digits[LONGEST_NUMBER];
    if (length >= sizeof digits) return false;
    length = respell_number(text, length, digits);
    if (!read_decimal(digits, length, value)) return false;
    *value = as_read(ctx, *value, digits, length, place);
    return true;
}

double exact_number(Context *ctx, double value, Place place) {
    if (!(fabs(value) < OG_EXACT_BELOW))
        fail(ctx, place,
             "this number would overflow: costs, supplies and lower bounds are exact below 2^53 = "
             "9007199254740992");
    return value;
}

double usable_capacity(Context *ctx, double lower, double capacity, Place place) {
    if (capacity < lower && lower == 0)
        fail(ctx, place, "a capacity cannot be negative; for an arc without a limit, write inf");
    if (capacity < lower)
        fail(ctx, place, "this capacity is below the arc's lower bound, %s",
             number_string(ctx, lower));
    return capacity < OG_NO_BOUND ? capacity : HUGE_VAL;
}

static int terminal_named(const Network *n, const char *option, const char *name) {
    const int v = find_node(n, decoded_string(n->ctx, name));
    if (v != NO_SUCH_NODE) return v;
    Suggestion nearest = {.word = name};
    EACH (const char *, each, n->names.strings) suggest(&nearest, *each);
    fail_command(n->ctx, "%s %s: the graph has no such node%s", option, name,
                 nearest.best ? format(n->ctx, "; did you mean '%s'?", nearest.best)
                 : n->names.strings.count
                     ? ""
                     : format(n->ctx, "; they are numbered from 1 to %d", n->nodes));
}

static void take_terminals(Network *n, const ReadRequest *request) {
    if ((request->source || request->target) && n->kind != LARGEST_FLOW &&
        n->kind != SHORTEST_PATHS)
        fail_command(n->ctx, "%s goes only with shortest paths and largest flows",
                     request->source ? "--source" : "--target");
    if (request->source) n->source = terminal_named(n, "--source", request->source);
    if (request->target) n->target = terminal_named(n, "--target", request->target);
    n->has_own_source = n->source != NO_SUCH_NODE;
    if (n->kind == SHORTEST_PATHS && !n->has_own_source) n->source = 0;
    if (n->kind != LARGEST_FLOW) return;
    if (n->source == NO_SUCH_NODE || n->target == NO_SUCH_NODE)
        fail(n->ctx, n->beginning, "a largest flow needs a %s; name it with %s",
             n->has_own_source ? "sink" : "source", n->has_own_source ? "--target" : "--source");
    if (n->source == n->target)
        fail(n->ctx, n->beginning, "the source and the sink are the same node");
}

static bool names_member(Network *n, Text *name, const char *wanted, size_t length, bool is_node,
                         int k) {
    name->length = 0;
    (is_node ? add_node_subscript : add_arc_subscripts)(name, n, k);
    return name->length == length && memcmp(name->bytes, wanted, length) == 0;
}

static double *array_named(const Network *n, const char *word, size_t length) {
    const char *const words[] = {cost_word(n->kind), "lower", "capacity", "supply"};
    double *const arrays[] = {n->cost, n->lower, n->upper, n->supply};
    Text known = {.ctx = n->ctx};
    if (n->cost && string_equals("cost", word, length)) return n->cost;
    for (int k = 0; k < COUNT_OF(words); k++) {
        if (arrays[k] && string_equals(words[k], word, length)) return arrays[k];
        if (arrays[k]) text_printf(&known, "%s%s", known.length ? ", " : "", words[k]);
    }
    fail_command(n->ctx, "--set: this problem has no '%.*s'%s%s", (int)length, word,
                 known.length ? "; it has " : "", text_string(&known));
}

/* `capacity[3,4]=7`, or `cost=1` for every arc. */
static void apply_to_network(Network *n, const char *setting) {
    const char *equals = strrchr(setting, '='), *open = setting + strcspn(setting, "[=");
    double value;
    if (!equals || !read_typeset_decimal(n->ctx, equals + 1, strlen(equals + 1), NOWHERE, &value) ||
        (open < equals && equals[-1] != ']'))
        fail_command(n->ctx,
                     "--set takes NAME=NUMBER or NAME[SUBSCRIPTS]=NUMBER for a graph, not '%s'",
                     setting);
    double *array = array_named(n, setting, (size_t)(open - setting));
    const bool is_node = array == n->supply;
    Text name = {.ctx = n->ctx};
    int count = 0;
    count_repeats(n);
    for (int k = 0; k < (is_node ? n->nodes : n->arcs); k++) {
        if (open < equals &&
            !names_member(n, &name, open + 1, (size_t)(equals - open - 2), is_node, k))
            continue;
        array[k] = array == n->upper ? value : exact_number(n->ctx, value, NOWHERE);
        count++;
    }
    if (!count && open < equals)
        fail_command(n->ctx, "--set %s: the graph has no such %s", setting,
                     is_node ? "node"
                     : n->has_parallel_arcs
                         ? "arc; as some are parallel, each has a third subscript"
                         : "arc");
}

static void add_opposite_arcs(Network *n) {
    const int arcs = n->arcs;
    if (n->role)
        fail_command(
            n->ctx,
            "--undirected does not go with a matching, whose arcs have no direction anyway");
    reserve_arcs(n, n->arcs = 2 * arcs);
    og_copy_ints(n->tail + arcs, n->head, arcs);
    og_copy_ints(n->head + arcs, n->tail, arcs);
    memcpy(n->arc_start + arcs, n->arc_start, (size_t)arcs * sizeof *n->arc_start);
    if (n->cost) og_copy(n->cost + arcs, n->cost, arcs);
    if (n->upper) og_copy(n->upper + arcs, n->upper, arcs);
    for (int a = 0; a < arcs && n->lower; a++) {
        if (n->lower[a] != 0)
            fail(n->ctx, arc_place(n, a),
                 "with --undirected, a lower bound has no direction to apply to");
        n->lower[arcs + a] = 0;
    }
}

/* The smaller side must be assigned, and the other may stay free. In a matching, both may. */
static void mark_optional_nodes(Network *n) {
    int left = 0;
    for (int v = 0; v < n->nodes; v++) left += n->role[v] == OG_LEFT;
    for (int v = 0; v < n->nodes; v++)
        if (n->kind == LARGEST_MATCHING || 2 * (n->role[v] ? left : n->nodes - left) > n->nodes)
            n->role[v] |= OG_OPTIONAL;
}

Network *read_network(Context *ctx, const ReadRequest *request) {
    const Format *kind = format_of_file(ctx, request, 0);
    const bool is_table = kind->read_data != NULL;
    if (request->files.count > 1 + is_table)
        fail_command(ctx, "%s",
                     is_table ? "an edge list takes one more file at most, with the supplies"
                              : "a DIMACS file takes no data file");
    if (request->inputs.count)
        fail_command(ctx, "a graph's numbers are inputs already, so it takes no --input");
    const Source *source = read_file(ctx, request->files.items[0], request->code_page);
    if (source->length > 400000) prefer_huge_pages();
    Network *n = NEW(ctx, Network);
    *n = (Network){ctx, {source->base, 1}, .source = NO_SUCH_NODE, .target = NO_SUCH_NODE};
    kind->read_graph(n, source, request);
    if (request->is_undirected) add_opposite_arcs(n);
    take_terminals(n, request);
    if (n->role) mark_optional_nodes(n);
    EACH (const char *, setting, request->settings)
        apply_to_network(n, decoded_string(ctx, *setting));
    for (int a = 0; a < n->arcs && n->upper && request->settings.count; a++)
        n->upper[a] =
            usable_capacity(n->ctx, n->lower ? n->lower[a] : 0, n->upper[a], arc_place(n, a));
    return n;
}
