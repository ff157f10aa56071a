/* `optgen solve` of a graph file. Nothing is special to it but its numbers, so nothing is compiled. */
#include "cli/solve.h"

#include "cli/patience.h"
#include "plan/network/direct.h"
#include "report/network/answer.h"
#include "report/network/steps.h"
#include "support/heap.h"
#include "support/output.h"
#include "support/printable.h"

#include <stdio.h>

typedef struct {
    GraphAnswer answer;
    const Options *options;
    Patience patience;
    Text line;
    og_pool memory; /* the method's own */
} GraphRun;

bool needs_no_model(const Network *network, const Options *options) {
    const Wishes *wishes = &options->wishes;
    const NetworkMethod *wished = network_method_named(wishes->method);
    if (wishes->ranges || wishes->form || options->sensitivities) return false;
    return wishes->method ? wished && wished->kind == network->kind : true;
}

static const char *arc_in_step(NetworkView *view, int code) {
    return code ? format(view->name.ctx, "%s", view->arc_name(view, code - 1)) : "";
}

static void trace_step(GraphRun *run, og_progress step) {
    GraphAnswer *answer = &run->answer;
    NetworkView *view = &answer->view;
    const Network *n = answer->network;
    step.objective = objective_of(answer);
    if (run->options->json) {
        double *x = n->kind == SHORTEST_PATHS ? NULL : NEW_ARRAY(n->ctx, double, n->arcs);
        if (x) og_copy(x, step.x, n->arcs);
        PUSH(n->ctx, answer->trace, (GraphStep){step, x, kept_potentials(view, &step)});
        return;
    }
    if (!run->line.bytes) {
        text_printf(&run->line, "%6s %16s", "", "objective");
        write_step_heading(&run->line, view);
        text_add(&run->line, "\n");
    }
    text_printf(&run->line, "%5d%c %16.9g", step.iteration, step.restoring ? 'r' : ' ',
                step.objective);
    write_step(&run->line, view, &step, arc_in_step(view, step.entering),
               arc_in_step(view, step.leaving));
    text_add(&run->line, "\n");
    flush_text(&run->line);
}

static int watch_step(void *user, const og_progress *step) {
    GraphRun *run = user;
    const bool stops = has_run_out(&run->patience);
    if (step->x) trace_step(run, *step);
    else if (!run->options->trace && begins_progress_line(&run->patience))
        fprintf(stderr, "iteration %d (Ctrl-C stops)", step->iteration);
    return stops;
}

/* The methods clear what they need of it. */
static void take_memory(GraphRun *run) {
    NetworkView *view = &run->answer.view;
    og_pool need = {0};
    og_network_layout(&view->net, &need);
    view->method->run(&view->net, &need);
    const size_t bytes = need.real_count * sizeof(double) + need.int_count * sizeof(int);
    double *reals = reallocate(view->name.ctx, NULL, bytes);
    if (view->method->kind != SHORTEST_PATHS) fetch_pages(reals, bytes); /* paths use few of them */
    run->memory = (og_pool){reals, (int *)(void *)(reals + need.real_count)};
    og_network_layout(&view->net, &run->memory);
}

static void run_and_check(GraphRun *run) {
    GraphAnswer *answer = &run->answer;
    og_network *net = &answer->view.net;
    og_pool pool = run->memory;
    const double before = seconds_now();
    answer->view.status = answer->view.method->run(net, &pool);
    answer->seconds.solve += seconds_now() - before;
    if (answer->network->kind == LARGEST_FLOW && answer->view.status == OG_OPTIMAL)
        for (int v = 0; v < net->graph.nodes; v++) net->potential[v] = -net->side[v];
    check_graph_answer(answer);
}

/* After the first, each source only reads a row of the method's matrix. The usual one comes last. */
static void find_all_distances(GraphRun *run) {
    GraphAnswer *answer = &run->answer;
    og_network *net = &answer->view.net;
    const int nodes = net->graph.nodes;
    answer->all_distances = NEW_ARRAY(answer->network->ctx, double, (size_t)nodes *nodes);
    net->is_warm = true;
    for (net->source = nodes - 1; net->source >= 0 && answer->view.status == OG_OPTIMAL;
         net->source--) {
        run_and_check(run);
        og_copy(answer->all_distances + (size_t)net->source * nodes, net->potential, nodes);
        if (has_run_out(&run->patience)) answer->view.status = OG_STOPPED;
    }
    net->source = 0;
}

/* That no path leads there comes before any negative cycle, which leaves no distances to show. */
static void look_for_target(NetworkView *view) {
    const bool *is_reached = reachable_nodes(view->name.ctx, &view->net.graph, view->net.source);
    if (is_reached[view->target]) return;
    if (view->status == OG_UNBOUNDED) view->target = NO_SUCH_NODE;
    view->status = OG_INFEASIBLE;
    for (int v = 0; v < view->net.graph.nodes; v++) view->net.side[v] = -!is_reached[v];
}

static void conclude(GraphAnswer *answer) {
    NetworkView *view = &answer->view;
    if ((view->status == OG_OPTIMAL || view->status == OG_UNBOUNDED) &&
        view->method->kind == SHORTEST_PATHS && view->target != NO_SUCH_NODE)
        look_for_target(view);
    if (view->status == OG_OPTIMAL) total_objective(answer);
    if (view->status == OG_ITERATION_LIMIT) answer->message = iteration_advice;
}

ExitCode solve_graph(Network *network, const Options *options, double began) {
    const double after_reading = seconds_now();
    GraphRun run = {{network, .seconds.read = after_reading - began, .objective = NAN},
                    options,
                    .line = {.ctx = network->ctx}};
    GraphAnswer *answer = &run.answer;
    og_network *net = &answer->view.net;
    const og_options settings = {options->tolerance,
                                 options->max_iterations < 0 ? MOST_NETWORK_STEPS
                                                             : options->max_iterations,
                                 watch_step, &run};
    name_graph(answer);
    *net = problem_of_network(network, &answer->sorted);
    answer->view.method = method_for_network(network, &answer->sorted, net,
                                             network_method_named(options->wishes.method));
    net->options = &settings;
    net->is_traced = options->trace;
    net->needs_all_pairs = answer->view.method == &network_methods[FLOYD_WARSHALL] &&
                           !network->has_own_source && network->target == NO_SUCH_NODE;
    const double after_planning = seconds_now();
    answer->seconds.generate = after_planning - after_reading;
    take_memory(&run);
    answer->seconds.solve = seconds_now() - after_planning;
    run.patience = begin_patience(options->time_limit, began);
    run_and_check(&run);
    if (net->needs_all_pairs && answer->view.status == OG_OPTIMAL) find_all_distances(&run);
    answer->is_out_of_time = is_past_deadline(&run.patience);
    end_patience(&run.patience);
    conclude(answer);
    if (run.line.bytes) text_add(&run.line, "\n");
    if (run.line.bytes) flush_text(&run.line);
    if (options->json) print_graph_json(answer);
    else print_graph_text(answer, options->all);
    show_diagnostic(network->ctx, NOWHERE, "note", answer->message);
    return exit_code_for(answer->view.status);
}
