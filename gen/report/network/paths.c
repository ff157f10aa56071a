/* Each node's predecessor gives every path in the room of one. */
#include "report/network/paths.h"

#include "report/grid.h"
#include "report/network/evidence.h"

const char *graph_figure(Context *ctx, double value) {
    return format(ctx, value == floor(value) && fabs(value) < 1e18 ? "%.0f" : "%.10g", value + 0.0);
}

/* A target that cannot be reached leaves the other distances true. */
static bool has_paths(const NetworkView *view) {
    return view->method->kind == SHORTEST_PATHS &&
           (view->status == OG_OPTIMAL ||
            (view->status == OG_INFEASIBLE && view->target != NO_SUCH_NODE));
}

static int predecessor_of(const og_network *net, int v) {
    return net->via[v] == OG_NO_ARC ? NO_SUCH_NODE : net->graph.tail[net->via[v]];
}

static Exhibit path_to_target(const NetworkView *view) {
    Exhibit path = {"path", "a shortest path", view->node_name};
    for (int v = view->target; v != NO_SUCH_NODE; v = predecessor_of(&view->net, v))
        path.members.count++;
    path.members.items = NEW_ARRAY(view->name.ctx, int, path.members.count);
    for (int k = path.members.count, v = view->target; k--; v = predecessor_of(&view->net, v))
        path.members.items[k] = v;
    return path;
}

static int further_exhibits(const NetworkView *view, Exhibit *exhibits) {
    int count = 0;
    if (view->target != NO_SUCH_NODE && view->status == OG_OPTIMAL)
        exhibits[count++] = path_to_target(view);
    if (view->method == &network_methods[DAG])
        exhibits[count++] = (Exhibit){"order",
                                      "a topological order",
                                      view->node_name,
                                      {view->net.order, view->net.graph.nodes}};
    return count;
}

/* A program gives the nodes out of reach a potential too, which is no distance. */
void add_paths(Json *json, NetworkView *view) {
    if (!has_paths(view)) return;
    const og_network *net = &view->net;
    const bool *is_reached = reachable_nodes(view->name.ctx, &net->graph, net->source);
    if (view->node_name(view, net->source))
        json_text(json, "source", view->node_name(view, net->source));
    json_open(json, "distances", '{');
    for (int v = 0; v < net->graph.nodes; v++) {
        const char *name = view->node_name(view, v);
        if (name)
            json_number(json, name,
                        is_reached[v] ? view->sign * net->potential[v] + 0.0 : HUGE_VAL);
    }
    json_close(json, '}');
    json_open(json, "predecessors", '{');
    for (int v = 0; v < net->graph.nodes; v++) {
        const char *name =
            is_reached[v] && net->via[v] != OG_NO_ARC ? view->node_name(view, v) : NULL;
        json->name.length = 0;
        if (name) text_add(&json->name, name);
        if (name && (name = view->node_name(view, predecessor_of(net, v))))
            json_text(json, json->name.bytes, name);
    }
    json_close(json, '}');
    Exhibit exhibits[2];
    for (int k = 0, count = further_exhibits(view, exhibits); k < count; k++)
        add_exhibit(json, view, &exhibits[k]);
}

static const char *kept_name(NetworkView *view, int v) {
    return v == NO_SUCH_NODE ? "" : format(view->name.ctx, "%s", view->node_name(view, v));
}

bool write_paths(Text *out, NetworkView *view, int most) {
    if (!has_paths(view)) return false;
    const og_network *net = &view->net;
    bool is_shortened = false;
    Grid grid = GRID(out->ctx, "node",
                     format(out->ctx, "distance from %s", view->node_name(view, net->source)),
                     "reached from");
    for (int v = 0; v < net->graph.nodes;
         v = grid_advance(&grid, v, net->graph.nodes, most, &is_shortened)) {
        grid_add(&grid, kept_name(view, v));
        grid_add(&grid,
                 isinf(net->potential[v]) ? "no path" : graph_figure(out->ctx, net->potential[v]));
        grid_add(&grid, kept_name(view, predecessor_of(net, v)));
    }
    grid_write(&grid, out);
    Exhibit exhibits[2];
    for (int k = 0, count = further_exhibits(view, exhibits); k < count; k++) {
        text_add(out, "\n");
        is_shortened |= write_exhibit(out, view, &exhibits[k], most);
    }
    return is_shortened;
}
