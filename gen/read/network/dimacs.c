/* The formats of the DIMACS challenges. The `p` line, not the file's name, says which one it is. */
#include "read/network/graph_file.h"

#include "support/decimal.h"
#include "support/limit.h"
#include "support/rational.h"

#include <strings.h>

typedef struct {
    const char *word, *node_line, *arc_line;
    NetworkKind kind;
} Dialect;

static const Dialect dialects[] = {
    {"min", "n NODE SUPPLY", "a FROM TO LOWER CAPACITY COST", CHEAPEST_FLOW},
    {"max", "n NODE s' or 'n NODE t", "a FROM TO CAPACITY", LARGEST_FLOW},
    {"asn", "n NODE", "a FROM TO COST", ASSIGNMENT},
    {"sp", "n SOURCE", "a FROM TO LENGTH", SHORTEST_PATHS}};

typedef struct {
    Network *n;
    const Source *source;
    const char *at, *word; /* the next byte, and the last word's first */
    const Dialect *dialect;
    const char *form; /* of the current line */
    int promised;
    Place promise;
    bool *is_described;
} Dimacs;

static bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\f' || c == '\v'; }
static inline bool ends_word(char c) {
    return (unsigned char)c <= ' ' && (is_blank(c) || c == '\n' || c == '\r' || !c);
}

static Place word_place(const Dimacs *d) {
    return (Place){d->source->base + (uint32_t)(d->word - d->source->text),
                   (uint32_t)(d->at - d->word)};
}

static size_t take_word(Dimacs *d) {
    while (is_blank(*d->at)) d->at++;
    for (d->word = d->at; !ends_word(*d->at);) d->at++;
    return (size_t)(d->at - d->word);
}

static _Noreturn void refuse_word(const Dimacs *d, const char *wanted) {
    const int length = min_int((int)(d->at - d->word), 40);
    Context *ctx = d->n->ctx;
    fail_with_note(ctx, word_place(d),
                   length ? format(ctx, "expected %s, not '%.*s'", wanted, length, d->word)
                          : format(ctx, "expected %s, but the line ends", wanted),
                   NOWHERE, format(ctx, "this line should read '%s'", d->form));
}

/* Most are a few digits after one space. */
static inline double take_number(Dimacs *d) {
    const char *first = d->at + (*d->at == ' '), *at = first;
    uint64_t whole = 0;
    for (; *at >= '0' && *at <= '9'; at++) whole = 10 * whole + (uint64_t)(*at - '0');
    if (at > first && at - first <= 15 && ends_word(*at)) {
        d->word = first;
        d->at = at;
        return (double)(int64_t)whole;
    }
    double value;
    const size_t length = take_word(d);
    if (read_short_decimal(d->word, length, &value))
        return as_read(d->n->ctx, value, d->word, length, word_place(d));
    if (!read_typeset_decimal(d->n->ctx, d->word, length, word_place(d), &value))
        refuse_word(d, "a number");
    return value;
}

static double take_exact(Dimacs *d) {
    const double value = take_number(d);
    return exact_number(d->n->ctx, value, word_place(d));
}

static int take_count(Dimacs *d, int least, int most, const char *what) {
    const double value = take_number(d);
    if (!(value >= least && value <= most) || value != (int)value)
        refuse_word(d, format(d->n->ctx, "%s from %d to %d", what, least, most));
    return (int)value;
}

static int take_size(Dimacs *d, int least, const char *things) {
    Context *ctx = d->n->ctx;
    const int size = take_count(d, least, INT32_MAX, format(ctx, "a number of %s", things));
    if (size > most_allowed(ctx, LIMIT_MEMBERS))
        fail_at_limit(ctx, word_place(d), LIMIT_MEMBERS, "these are too many %s", things);
    return size;
}

static int take_node(Dimacs *d) { return take_count(d, 1, d->n->nodes, "a node") - 1; }

static void read_problem_line(Dimacs *d, const ReadRequest *request) {
    enum { LEAST_BYTES_PER_NODE = 64 };
    Network *n = d->n;
    if (d->dialect) fail(n->ctx, word_place(d), "a file has only one 'p' line");
    n->beginning = word_place(d);
    d->form = "p KIND NODES ARCS";
    const size_t length = take_word(d);
    for (int k = 0; k < COUNT_OF(dialects); k++)
        if (strlen(dialects[k].word) == length &&
            strncasecmp(d->word, dialects[k].word, length) == 0)
            d->dialect = &dialects[k];
    if (!d->dialect) refuse_word(d, "min, max, asn or sp");
    n->kind = d->dialect->kind == ASSIGNMENT && request->graph_kind == LARGEST_MATCHING
                  ? LARGEST_MATCHING
                  : d->dialect->kind;
    n->nodes = take_size(d, 1, "nodes");
    require_memory(n->ctx, word_place(d), (double)LEAST_BYTES_PER_NODE * n->nodes, "so many nodes");
    d->promised = take_size(d, 0, "arcs");
    d->promise = word_place(d);
    reserve_arcs(n, min_int(d->promised, (int)(d->source->length / sizeof "a 1 2" + 1)));
    d->is_described = NEW_ARRAY(n->ctx, bool, n->nodes);
    if (n->kind == CHEAPEST_FLOW) n->supply = NEW_ARRAY(n->ctx, double, n->nodes);
    if (d->dialect->kind == ASSIGNMENT) n->role = NEW_ARRAY(n->ctx, int, n->nodes);
}

static void read_node_line(Dimacs *d) {
    Network *n = d->n;
    d->form = d->dialect->node_line;
    const int v = take_node(d);
    const Place place = word_place(d);
    if (d->is_described[v]) fail(n->ctx, place, "node %d has had an 'n' line already", v + 1);
    d->is_described[v] = true;
    if (n->supply) n->supply[v] = take_exact(d);
    if (n->role) n->role[v] = OG_LEFT;
    if (n->supply || n->role) return;
    int *terminal = &n->source;
    if (n->kind == LARGEST_FLOW) {
        if (take_word(d) != 1 || !strchr("stST", *d->word)) refuse_word(d, "s or t");
        if (strchr("tT", *d->word)) terminal = &n->target;
    }
    if (*terminal != NO_SUCH_NODE)
        fail(n->ctx, place, "node %d is the %s already", *terminal + 1,
             terminal == &n->source ? "source" : "sink");
    *terminal = v;
}

/* A matching has no use for costs, so they may be left out. */
static void read_arc_line(Dimacs *d) {
    Network *n = d->n;
    const int a = n->arcs++;
    if (a == d->promised)
        fail_with_note(n->ctx, word_place(d), "there are more arcs than the 'p' line says",
                       d->promise, format(n->ctx, "it says %d", d->promised));
    d->form = d->dialect->arc_line;
    n->arc_start[a] = word_place(d).start;
    n->tail[a] = take_node(d);
    n->head[a] = take_node(d);
    if (n->lower) n->lower[a] = take_exact(d);
    if (n->upper) {
        const double capacity = take_number(d);
        n->upper[a] = usable_capacity(n->ctx, n->lower ? n->lower[a] : 0, capacity, word_place(d));
    }
    if (n->cost) n->cost[a] = take_exact(d);
    if (n->kind == LARGEST_MATCHING && !ends_word(d->at[strspn(d->at, " \t")])) take_number(d);
}

static void require_two_sides(const Network *n) {
    for (int a = 0; a < n->arcs; a++)
        if (!n->role[n->tail[a]] || n->role[n->head[a]])
            fail(n->ctx, arc_place(n, a),
                 "an arc must lead from a node that has an 'n' line to one that has none, but node "
                 "%d has %s",
                 1 + (n->role[n->tail[a]] ? n->head[a] : n->tail[a]),
                 n->role[n->tail[a]] ? "one" : "none");
}

void read_dimacs(Network *n, const Source *source, const ReadRequest *request) {
    Dimacs d = {n, source, source->text};
    for (; *d.at; d.at += *d.at != 0) {
        const size_t length = take_word(&d);
        const int letter = length ? *d.word | 0x20 : 0;
        if (letter == 'c') d.at += strcspn(d.at, "\r\n");
        if (letter == 'c' || !length) continue;
        if (length > 1 || (letter != 'p' && letter != 'n' && letter != 'a'))
            fail(n->ctx, word_place(&d), "a line of a DIMACS file begins with c, p, n or a");
        if (letter == 'p') read_problem_line(&d, request);
        else if (!d.dialect)
            fail(n->ctx, word_place(&d), "the line 'p KIND NODES ARCS' must come before this one");
        else (letter == 'a' ? read_arc_line : read_node_line)(&d);
        if (*d.at != '\n' && take_word(&d)) refuse_word(&d, "the end of the line");
    }
    if (!d.dialect) fail(n->ctx, n->beginning, "the file has no line 'p KIND NODES ARCS'");
    if (n->arcs < d.promised)
        fail(n->ctx, d.promise, "the file has only %d of these %d arcs; it may have been cut short",
             n->arcs, d.promised);
    if (n->role) require_two_sides(n);
}
