/* A graph's answer for people. */
#include "report/network/answer.h"

#include "report/grid.h"
#include "report/network/evidence.h"
#include "report/network/paths.h"
#include "support/output.h"

#include <limits.h>

typedef struct {
    GraphAnswer *answer;
    Context *ctx;
    int most_rows, most_columns;
    bool is_shortened;
    Text out;
} GraphPage;

static const char *label_of(GraphPage *page, int v) {
    return format(page->ctx, "%s", page->answer->view.node_name(&page->answer->view, v));
}

static const char *figure_in(const GraphPage *page, const double *values, int k) {
    return values && isfinite(values[k]) ? graph_figure(page->ctx, values[k]) : "";
}

static void write_flows(GraphPage *page) {
    const GraphAnswer *answer = page->answer;
    const Network *n = answer->network;
    const og_network *net = &answer->view.net;
    int *used = sorted_places(answer), count = 0;
    for (int k = 0; k < n->arcs; k++)
        if (net->flow[used[k]] != 0) used[count++] = used[k];
    Grid grid = GRID(page->ctx, "from", "to", "flow", "lower", "capacity", "cost", "reduced cost");
    for (int k = 0; k < count;
         k = grid_advance(&grid, k, count, page->most_rows, &page->is_shortened)) {
        const int a = used[k];
        grid_add(&grid, label_of(page, n->tail[given_arc(&answer->sorted, a)]));
        grid_add(&grid, label_of(page, n->head[given_arc(&answer->sorted, a)]));
        grid_add(&grid, n->role ? "" : figure_in(page, net->flow, a));
        grid_add(&grid, net->lower && net->lower[a] != 0 ? figure_in(page, net->lower, a) : "");
        grid_add(&grid, figure_in(page, net->upper, a));
        grid_add(&grid, figure_in(page, net->cost, a));
        grid_add(&grid, net->supply ? graph_figure(page->ctx, arc_reduced_cost(answer, a)) : "");
    }
    grid_write(&grid, &page->out);
    if (count < n->arcs && !n->role)
        text_printf(&page->out, "%s%d of the %d arcs %s no flow.\n", count ? "" : "\n",
                    n->arcs - count, n->arcs, n->arcs - count == 1 ? "has" : "have");
}

static void write_prices(GraphPage *page) {
    const Network *n = page->answer->network;
    Grid grid = GRID(page->ctx, "node", "supply", "dual");
    for (int v = 0; v < n->nodes;
         v = grid_advance(&grid, v, n->nodes, page->most_rows, &page->is_shortened)) {
        grid_add(&grid, label_of(page, v));
        grid_add(&grid, figure_in(page, n->supply, v));
        grid_add(&grid, graph_figure(page->ctx, node_dual(page->answer, v)));
    }
    grid_write(&grid, &page->out);
}

/* Row -1 is the heading. */
static void add_distance_row(GraphPage *page, Grid *grid, int u) {
    const int nodes = page->answer->network->nodes;
    grid_add(grid, u < 0 ? "from \\ to" : label_of(page, u));
    for (int v = 0, next; v < nodes; v = next) {
        const char *cell =
            u < 0 ? label_of(page, v)
                  : figure_in(page, page->answer->all_distances + (size_t)u * nodes, v);
        grid_add(grid, *cell ? cell : "-");
        next = next_shown(v, nodes, page->most_columns);
        if (next > v + 1) grid_add(grid, "...");
        page->is_shortened |= next > v + 1;
    }
}

static void write_all_distances(GraphPage *page) {
    const int nodes = page->answer->network->nodes;
    Grid grid = {.ctx = page->ctx};
    add_distance_row(page, &grid, -1);
    grid.columns = grid.cells.count;
    for (int u = 0; u < nodes;
         u = grid_advance(&grid, u, nodes, page->most_rows, &page->is_shortened))
        add_distance_row(page, &grid, u);
    grid_write(&grid, &page->out);
}

static void write_verdict(GraphPage *page) {
    static const char *const totals[] = {[CHEAPEST_FLOW] = "least cost",
                                         [LARGEST_FLOW] = "largest flow",
                                         [LARGEST_MATCHING] = "largest matching",
                                         [ASSIGNMENT] = "least cost",
                                         [SHORTEST_PATHS] = "sum of distances"};
    GraphAnswer *answer = page->answer;
    const NetworkView *view = &answer->view;
    const bool has_target = answer->network->kind == SHORTEST_PATHS && view->target != NO_SUCH_NODE;
    text_add(&page->out, word_for_status(view->status, answer->is_out_of_time));
    if (view->status == OG_OPTIMAL && !answer->all_distances)
        text_printf(&page->out, ": %s = %s",
                    has_target ? format(page->ctx, "distance to %s", label_of(page, view->target))
                               : totals[answer->network->kind],
                    answer->digits ? answer->digits : graph_figure(page->ctx, answer->objective));
    write_effort(&page->out, "network", &view->method->method, view->net.iterations,
                 answer->seconds.solve);
    if (view->status == OG_OPTIMAL && answer->digits) text_add(&page->out, "; exact");
    else if (view->status == OG_OPTIMAL || view->status == OG_NUMERICAL_ERROR)
        text_printf(&page->out, "; residuals %.1e primal, %.1e dual", answer->primal, answer->dual);
    text_add(&page->out, "\n");
}

void print_graph_text(GraphAnswer *answer, bool shows_all) {
    Context *ctx = answer->network->ctx;
    GraphPage page = {answer,
                      ctx,
                      shows_all ? INT_MAX : MOST_ROWS,
                      shows_all ? INT_MAX : 2 * MOST_COLUMNS,
                      false,
                      {.ctx = ctx}};
    write_verdict(&page);
    if (has_flows(answer)) write_flows(&page);
    if (has_flows(answer) && answer->network->cost) write_prices(&page);
    if (answer->all_distances && answer->view.status == OG_OPTIMAL) write_all_distances(&page);
    else page.is_shortened |= write_paths(&page.out, &answer->view, page.most_rows);
    page.is_shortened |= write_evidence(&page.out, &answer->view, page.most_rows);
    if (page.is_shortened) write_shortening(&page.out);
    flush_text(&page.out);
}
