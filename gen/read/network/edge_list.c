/* A table with a row for each arc, and perhaps a second with the nodes' supplies. */
#include "read/network/graph_file.h"

#include "read/csv.h"
#include "read/file.h"
#include "read/labels.h"
#include "support/rational.h"

typedef enum { FROM, TO, COST, CAPACITY, LOWER_BOUND, ROLES } ColumnRole;
enum { ABSENT = -1, MOST_TITLE_ROWS = 20 };

static const char *const headings[ROLES] = {
    [FROM] = "from source tail origin src start u left node1 from_node",
    [TO] = "to target head destination dst dest end v right node2 to_node",
    [COST] = "cost length weight distance price",
    [CAPACITY] = "capacity cap upper max maximum",
    [LOWER_BOUND] = "lower min minimum"};

typedef struct {
    Network *n;
    Csv csv;
    int column[ROLES], width;
    Place heading;
} EdgeList;

static bool finds_named_columns(EdgeList *e) {
    og_fill_ints(e->column, ABSENT, ROLES);
    for (int k = e->csv.cells.count - 1; k >= 0; k--)
        for (ColumnRole role = 0; role < ROLES; role++)
            if (csv_is_among(e->csv.cells.items[k], headings[role])) e->column[role] = k;
    return e->column[FROM] != ABSENT && e->column[TO] != ABSENT;
}

static bool has_number_after_ends(const Csv *csv) {
    return csv_looks_like_amount(csv_cell(csv, 2));
}

/* Without the usual words, the ends are the first two columns. A heading then shows in a third that is
 * no number. Returns whether there is one; if not, the reader stands before the first row. */
static bool finds_heading(EdgeList *e) {
    const char *start = e->csv.at;
    for (int row = 0;
         row < MOST_TITLE_ROWS && csv_next_row(&e->csv) && !has_number_after_ends(&e->csv); row++)
        if (finds_named_columns(e)) return true;
    e->csv.at = start;
    while (csv_next_row(&e->csv) && e->csv.cells.count == 1) start = e->csv.at;
    if (finds_named_columns(e) && !has_number_after_ends(&e->csv)) return true;
    if (e->csv.cells.count < 2)
        fail(e->n->ctx, e->n->beginning,
             "an edge list needs two columns, such as 'from,to', and a row for each arc");
    const bool is_heading = e->csv.cells.count > 2 && !has_number_after_ends(&e->csv);
    const bool is_numbered =
        csv_looks_like_number(csv_cell(&e->csv, 0)) && csv_looks_like_number(csv_cell(&e->csv, 1));
    if (is_heading ? is_numbered
                   : e->csv.cells.count > 3 || (e->csv.cells.count == 2 && !is_numbered))
        fail(e->n->ctx, e->csv.cells.items[0].place,
             "it is not clear what these columns are; give them a heading such as "
             "'from,to,cost,capacity'");
    for (ColumnRole role = COST; role < ROLES; role++)
        if (!is_heading || e->column[role] < 2) e->column[role] = ABSENT;
    e->column[FROM] = 0;
    e->column[TO] = 1;
    if (!is_heading) e->csv.at = start;
    return is_heading;
}

static void warn_of_unused(const EdgeList *e, const Ints *columns) {
    Csv ahead = csv_ahead(&e->csv);
    csv_next_row(&ahead);
    EACH (int, k, *columns)
        if (csv_looks_like_amount(csv_cell(&ahead, *k)))
            warn(e->n->ctx, e->csv.cells.items[*k].place,
                 "this column is ignored; one that counts is named cost, capacity or lower");
}

/* A single column that has no known name holds the number that the problem needs. */
static void take_other_columns(EdgeList *e, ColumnRole needed, bool has_heading) {
    Ints others = {0};
    for (int k = 0; k < e->width; k++) {
        bool is_used =
            has_heading && (!e->csv.cells.items[k].length ||
                            csv_is_among(e->csv.cells.items[k], "id index name arc edge"));
        for (ColumnRole role = 0; role < ROLES; role++) {
            is_used |= e->column[role] == k;
            if (has_heading && e->column[role] != k && role >= COST && k > 1 &&
                csv_is_among(e->csv.cells.items[k], headings[role]))
                fail(e->n->ctx, e->csv.cells.items[k].place,
                     "an earlier column is the %.*s already; leave one of them out",
                     (int)strcspn(headings[role], " "), headings[role]);
        }
        if (!is_used) PUSH(e->n->ctx, others, k);
    }
    if (e->n->kind == LARGEST_MATCHING || !others.count) return;
    if (e->column[needed] != ABSENT) {
        warn_of_unused(e, &others);
        return;
    }
    if (others.count > 1)
        fail(e->n->ctx, e->csv.cells.items[others.items[0]].place,
             "several columns could hold the arcs' numbers; name one of them '%s'",
             needed == COST ? "cost" : "capacity");
    e->column[needed] = others.items[0];
}

static NetworkKind kind_of_list(const EdgeList *e, const ReadRequest *request) {
    const bool has_supplies = request->files.count > 1;
    if (has_supplies && request->graph_kind > CHEAPEST_FLOW)
        fail_command(e->n->ctx, "supplies go only with a cheapest flow, not with this method");
    if (has_supplies) return CHEAPEST_FLOW;
    if (request->graph_kind > CHEAPEST_FLOW) return (NetworkKind)request->graph_kind;
    if (e->column[LOWER_BOUND] != ABSENT) return CHEAPEST_FLOW;
    if (e->column[CAPACITY] == ABSENT) return SHORTEST_PATHS;
    if (e->column[COST] == ABSENT) return LARGEST_FLOW;
    if (request->graph_kind == CHEAPEST_FLOW && request->settings.count) return CHEAPEST_FLOW;
    fail_with_note(e->n->ctx, e->heading,
                   "with costs and capacities, this could be any of several problems", NOWHERE,
                   "add a file with the columns node,supply for a cheapest flow, or choose "
                   "--method max-flow or dijkstra");
}

/* In a matching, a name in both columns is two nodes, so each column has its own names at first. */
static int take_end(EdgeList *e, ColumnRole role, StringSet *names) {
    const CsvCell cell = csv_cell(&e->csv, e->column[role]);
    if (!cell.length)
        fail(e->n->ctx, cell.place, "this arc has no node to %s",
             role == FROM ? "come from" : "go to");
    return string_intern(e->n->ctx, names, cell.text, cell.length);
}

static double number_in(EdgeList *e, ColumnRole role, double otherwise) {
    const CsvCell cell = csv_cell(&e->csv, e->column[role]);
    if (e->column[role] == ABSENT || (!cell.length && role != COST)) return otherwise;
    const double value = csv_number(&e->csv, cell);
    return role == CAPACITY ? value : exact_number(e->n->ctx, value, cell.place);
}

static void read_arc_row(EdgeList *e, StringSet *head_names) {
    Network *n = e->n;
    const int a = n->arcs++;
    if (e->csv.cells.count > e->width)
        fail(n->ctx, e->csv.cells.items[e->width].place,
             "this row has more than the table's %d columns; a cell with a '%c' in it needs quotes",
             e->width, e->csv.separator);
    n->arc_start[a] = e->csv.cells.items[0].place.start;
    n->tail[a] = take_end(e, FROM, &n->names);
    n->head[a] = take_end(e, TO, head_names);
    if (n->cost) n->cost[a] = number_in(e, COST, 1);
    const double lower = number_in(e, LOWER_BOUND, 0);
    if (n->lower) n->lower[a] = lower;
    else if (lower != 0 && n->upper)
        fail(n->ctx, csv_cell(&e->csv, e->column[LOWER_BOUND]).place,
             "max-flow takes no lower bounds");
    if (n->upper)
        n->upper[a] = usable_capacity(
            n->ctx, lower,
            number_in(e, CAPACITY, n->lower || e->column[CAPACITY] != ABSENT ? HUGE_VAL : 1),
            csv_cell(&e->csv, e->column[CAPACITY]).place);
}

static void doubt_nodes(const Network *n) {
    Labels labels = {n->ctx, "node"};
    bool *is_met = NEW_ARRAY(n->ctx, bool, n->names.strings.count);
    for (int a = 0; a < n->arcs; a++)
        for (int end = 0; end < 2; end++) {
            const int v = end ? n->head[a] : n->tail[a];
            if (!is_met[v]) doubt_label(&labels, n->names.strings.items[v], arc_place(n, a));
            is_met[v] = true;
        }
    release(n->ctx, is_met);
}

static void join_sides(Network *n, const StringSet *right) {
    const int left = n->names.strings.count;
    for (int a = 0; a < n->arcs; a++) n->head[a] += left;
    EACH (const char *, each, right->strings)
        for (const char *name = *each; !string_add(n->ctx, &n->names, name);)
            name = format(n->ctx, "%s*", name);
    n->role = NEW_ARRAY(n->ctx, int, n->names.strings.count);
    og_fill_ints(n->role, OG_LEFT, left);
}

static int column_named(const Csv *csv, const char *words) {
    for (int k = 0; k < csv->cells.count; k++)
        if (csv_is_among(csv->cells.items[k], words)) return k;
    return ABSENT;
}

static void read_supplies(Network *n, const Source *source) {
    Csv csv = csv_open(n->ctx, source);
    int supply = ABSENT, demand = ABSENT;
    while (supply == ABSENT && demand == ABSENT) {
        if (!csv_next_row(&csv))
            fail(n->ctx, (Place){source->base, 1},
                 "the supplies need a heading such as 'node,supply' or 'node,supply,demand'");
        supply = csv.cells.count > 1 ? column_named(&csv, "supply") : ABSENT;
        demand = csv.cells.count > 1 ? column_named(&csv, "demand") : ABSENT;
    }
    const int node = max_int(column_named(&csv, "node name id"), 0), width = csv.cells.count;
    bool *is_given = NEW_ARRAY(n->ctx, bool, n->nodes);
    while (csv_next_row(&csv)) {
        const CsvCell name = csv_cell(&csv, node),
                      amounts[] = {csv_cell(&csv, supply), csv_cell(&csv, demand)};
        const int v = string_find(&n->names, name.text, name.length);
        if (v < 0) fail(n->ctx, name.place, "no arc touches this node");
        if (is_given[v]) fail(n->ctx, name.place, "this node has had a row already");
        if (csv.cells.count > width)
            fail(n->ctx, csv.cells.items[width].place,
                 "this row has more than the table's %d columns", width);
        is_given[v] = true;
        for (int k = 0; k < 2; k++) {
            const double amount =
                amounts[k].length
                    ? exact_number(n->ctx, csv_number(&csv, amounts[k]), amounts[k].place)
                    : 0;
            if (is_exact_mode(n->ctx) && amount != 0 && n->supply[v] != 0 &&
                !(stands_for_itself(amount) && stands_for_itself(n->supply[v])))
                fail(n->ctx, amounts[k].place,
                     "with --exact, give this node a supply or a demand, not both");
            n->supply[v] += (1 - 2 * k) * amount;
        }
    }
}

void read_edge_list(Network *n, const Source *source, const ReadRequest *request) {
    EdgeList e = {n, csv_open(n->ctx, source)};
    const bool has_heading = finds_heading(&e);
    StringSet right = {0};
    e.heading = e.csv.cells.items[0].place;
    e.width = e.csv.cells.count;
    n->kind = kind_of_list(&e, request);
    take_other_columns(&e, n->kind == LARGEST_FLOW ? CAPACITY : COST, has_heading);
    const bool has_sides = n->kind == LARGEST_MATCHING || n->kind == ASSIGNMENT;
    reserve_arcs(n, source->line_starts.count);
    while (csv_next_row(&e.csv)) read_arc_row(&e, has_sides ? &right : &n->names);
    if (!n->arcs) fail(n->ctx, e.heading, "the edge list has no arcs");
    if (has_sides) join_sides(n, &right);
    doubt_nodes(n);
    n->nodes = n->names.strings.count;
    if (n->kind == CHEAPEST_FLOW) n->supply = NEW_ARRAY(n->ctx, double, n->nodes);
    if (request->files.count > 1)
        read_supplies(n, read_file(n->ctx, request->files.items[1], request->code_page));
}
