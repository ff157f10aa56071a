/* The ground, and the arcs that carry slacks, have no names. */
#include "report/network/program.h"

static const char *name_in(NetworkView *view, const Families *families, int member) {
    const Solver *solver = view->owner;
    const int index = solver->plan->described.problem.qp.source[member];
    const Family *family = family_of(families, index);
    view->name.length = 0;
    add_member_name(&view->name, solver->smooth, family, index - family->first);
    return view->name.bytes;
}

static const char *name_of_node(NetworkView *view, int v) {
    const Solver *solver = view->owner;
    const og_kkt_plan *sizes = &solver->plan->described.problem.kkt;
    return v < sizes->m ? name_in(view, &solver->smooth->constraint_families, sizes->n + v) : NULL;
}

static const char *name_of_arc(NetworkView *view, int a) {
    const Solver *solver = view->owner;
    const og_problem *problem = &solver->plan->described.problem;
    const int member = problem->network.arc_member[a];
    return member < problem->kkt.n ? name_in(view, &solver->smooth->variable_families, member)
                                   : NULL;
}

NetworkView *view_of_program(const Solver *solver) {
    Context *ctx = solver->model->ctx;
    NetworkView *view = NEW(ctx, NetworkView);
    *view = (NetworkView){solver->network,
                          {solver->plan->described.problem.network.graph},
                          OG_RUNNING,
                          name_of_node,
                          name_of_arc,
                          solver,
                          {.ctx = ctx},
                          NO_SUCH_NODE,
                          sense_of(solver->smooth)};
    return view;
}
