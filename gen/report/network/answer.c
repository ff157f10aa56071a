/* A graph's answer, in the terms of the model that it stands for. */
#include "report/network/answer.h"

static const char *named_node(NetworkView *view, int v) {
    return node_name(((const GraphAnswer *)view->owner)->network, v, &view->name);
}

static const char *named_arc(NetworkView *view, int a) {
    const GraphAnswer *answer = view->owner;
    count_repeats(answer->network);
    view->name.length = 0;
    text_add(&view->name, "flow[");
    add_arc_subscripts(&view->name, answer->network, given_arc(&answer->sorted, a));
    text_add(&view->name, "]");
    return view->name.bytes;
}

void name_graph(GraphAnswer *answer) {
    NetworkView *view = &answer->view;
    view->node_name = named_node;
    view->arc_name = named_arc;
    view->owner = answer;
    view->name = (Text){.ctx = answer->network->ctx};
    view->target = answer->network->target;
    view->sign = 1;
}

int *sorted_places(const GraphAnswer *answer) {
    int *place = NEW_ARRAY(answer->network->ctx, int, answer->network->arcs);
    for (int a = 0; a < answer->network->arcs; a++) place[given_arc(&answer->sorted, a)] = a;
    return place;
}

static double sense_of_graph(const GraphAnswer *answer) {
    return is_maximised(answer->network->kind) ? -1 : 1;
}

double node_dual(const GraphAnswer *answer, int v) {
    const og_network *net = &answer->view.net;
    const bool is_right = net->graph.role && !(net->graph.role[v] & OG_LEFT);
    if (answer->network->kind == LARGEST_FLOW) return net->potential[v];
    return (is_right ? 1 : -1) * sense_of_graph(answer) * net->potential[v] + 0.0;
}

double arc_reduced_cost(const GraphAnswer *answer, int a) {
    const og_network *net = &answer->view.net;
    const double reduced = arc_cost(answer, a) + net->potential[net->graph.tail[a]] -
                           net->potential[net->graph.head[a]];
    const double lower = net->lower ? net->lower[a] : 0,
                 upper = net->upper ? net->upper[a] : HUGE_VAL;
    return net->flow[a] == (reduced > 0 ? lower : upper) ? sense_of_graph(answer) * reduced + 0.0
                                                         : 0;
}
