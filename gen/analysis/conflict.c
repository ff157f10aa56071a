/* Constraints conflict if intervals leave no box for them, or a solve proves it. Each is then left out in
 * turn, for good if the rest still conflict. */
#include "analysis/feasibility.h"

#include "algebra/evaluate.h"
#include "analysis/narrowing.h"
#include "model/rebuild.h"

enum { MOST_FILTERED = 300, MOST_SOLVED_AGAIN = 30, EFFORT = 3000000 };

/* So that 0.1 + 0.2 = 0.3 is no conflict. */
static Interval loosened(Interval u, double size) {
    return (Interval){u.low - 1e-14 * (fabs(u.low) + size), u.high + 1e-14 * (fabs(u.high) + size)};
}

bool leaves_no_box(Analysis *a, const bool *is_kept, double effort) {
    Model *model = a->model;
    Conditions c = conditions_of(model, ALL_ROWS);
    Interval *box = box_of_bounds(model, model->inputs.items, false);
    double *value = values_at(model, NULL),
           *size = NEW_ARRAY(a->ctx, double, model->graph.nodes.count),
           *origin = NEW_ARRAY(a->ctx, double, model->variables.count);
    evaluate_graph(c.g, origin, c.inputs, value);
    evaluate_magnitudes(c.g, value, size);
    for (int j = 0; j < model->variables.count; j++) box[j] = loosened(box[j], 0);
    int kept = 0;
    EACH (Condition, each, c.list) {
        each->allowed =
            loosened(each->allowed, degree_of_row(model, each->row) <= 1 ? size[each->node] : 0);
        if (!is_kept || is_kept[each->row]) c.list.items[kept++] = *each;
    }
    c.list.count = kept;
    prepare_conditions(&c);
    const bool is_empty = !may_hold(&c, box, model->variables.count, effort);
    end_conditions(&c);
    RELEASE_ALL(a->ctx, c.list.items, box, value, size, origin);
    return is_empty;
}

static bool is_solved_as_infeasible(Analysis *a, const bool *is_kept) {
    Model *copy = rebuild_model(a->model, NULL, NULL, NULL);
    copy->objective = ZERO;
    for (int i = 0; i < copy->constraints.count; i++)
        if (!is_kept[i]) copy->constraints.items[i] = empty_constraint(&copy->graph);
    return a->solve(a->user, copy, a->relaxes).status == OG_INFEASIBLE;
}

static void filter_conflict(Analysis *a, bool *is_kept, bool by_solving) {
    const int m = a->model->constraints.count;
    int count = 0;
    for (int i = 0; i < m; i++) count += is_kept[i];
    const bool is_filtered = count <= (by_solving ? MOST_SOLVED_AGAIN : MOST_FILTERED) &&
                             a->model->graph.nodes.count < 100000 && !a->model->pairs.count;
    for (int i = m - 1; i >= 0 && is_filtered; i--) {
        if (!is_kept[i]) continue;
        is_kept[i] = false;
        is_kept[i] = !(by_solving ? is_solved_as_infeasible(a, is_kept)
                                  : leaves_no_box(a, is_kept, 4.0 * EFFORT / (count + 3)));
    }
    for (int i = 0; i < m; i++)
        if (is_kept[i]) PUSH(a->ctx, a->conflict, i);
}

bool finds_conflict(Analysis *a) {
    const Model *model = a->model;
    const Trial *trial = optimum_of(a);
    bool *is_kept = NEW_ARRAY(a->ctx, bool, model->constraints.count);
    const bool by_solving = trial->status == OG_INFEASIBLE;
    for (int i = 0; i < model->constraints.count; i++)
        is_kept[i] = !by_solving || !trial->conflict.count;
    EACH (int, i, trial->conflict)
        if (*i >= 0) is_kept[*i] = true;
    if (!by_solving && !leaves_no_box(a, is_kept, EFFORT)) return false;
    filter_conflict(a, is_kept, by_solving);
    const int count = a->conflict.count;
    CONCLUDE(a, feasible, NO, by_solving ? "certificate" : "intervals",
             count ? place_in_row(model, a->conflict.items[0], NO_EXPR) : model->beginning, "%s%s",
             count ? names_text(model, &a->conflict) : "the bounds leave no room",
             count > 1 ? " cannot hold together within the bounds"
             : count   ? " cannot hold within the bounds"
                       : "");
    return true;
}
