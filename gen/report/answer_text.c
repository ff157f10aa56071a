/* The answer of `solve` for people: a verdict, then tables. */
#include "report/outcome.h"

#include "report/answer_tables.h"
#include "report/chances.h"
#include "report/classical.h"
#include "report/network/evidence.h"
#include "report/ranging.h"
#include "support/output.h"

/* The check is of the first order, so it cannot tell a local optimum from a saddle. A search, and a
 * method in one variable, may end where the slope is not zero. */
static const char *kind_of_optimum(const Outcome *o) {
    const Classical *classical = o->solver->classical;
    if (o->is_global) return o->model->maximizes ? "a global maximum" : "a global minimum";
    return is_search(o->solver) || (classical && classical->shape == ONE_VARIABLE)
               ? "the best point found"
               : "a stationary point";
}

static void write_verdict(Text *out, const Outcome *o) {
    const Model *model = o->model;
    text_add(out, status_word(o));
    if (model->has_objective && exit_code_of(o) != EXIT_NO_ANSWER && has_point(o))
        text_printf(out, ": %s = %.9g", model->objective_family.name, o->answer.objective + 0.0);
    if (is_search(o->solver) && model->has_objective && isfinite(o->answer.bound) && has_point(o) &&
        relative_gap(o->answer.objective, o->answer.bound) > accuracy_of(o))
        text_printf(out, " (within %.3g%% of the bound %.9g)",
                    100 * relative_gap(o->answer.objective, o->answer.bound), o->answer.bound);
    else if (has_multipliers(o)) text_printf(out, " (%s)", kind_of_optimum(o));
    write_effort(out, class_of(o->solver), o->solver->method, o->answer.iterations,
                 o->seconds.solve);
    if (exit_code_of(o) != EXIT_NO_ANSWER && has_point(o))
        text_printf(out, "; residuals %.1e primal, %.1e dual", o->primal, o->dual);
    text_add(out, "\n");
    write_classical_bounds(out, o);
}

static void write_rates(Text *out, Tables *t) {
    const Grid grid = table_of_rates(t);
    grid_write(&grid, out);
    bool lacks_some = false;
    for (int i = 0; i < t->o->model->inputs.count; i++) lacks_some |= !t->o->rates[i].x;
    if (lacks_some)
        text_add(out, "\nnone: the optimum has a corner or a jump at this value of the input.\n");
}

void print_answer_text(const Outcome *o, bool shows_all) {
    Text out = {.ctx = o->model->ctx};
    Tables t = tables_of(o, shows_all, MOST_ROWS);
    write_verdict(&out, o);
    EACH (Grid, grid, t.grids) grid_write(grid, &out);
    if (exit_code_of(o) == EXIT_NO_ANSWER) {
        if (t.grids.count && o->farkas)
            t.is_shortened |= write_conflict_details(&out, o, t.most_rows);
    } else if (has_point(o)) {
        t.is_shortened |= write_probabilities(&out, o, t.most_rows);
        if (o->ranges && o->status == OG_OPTIMAL)
            t.is_shortened |= write_ranges(&out, o->model, o->ranges, t.most_rows);
        if (o->rates) write_rates(&out, &t);
    }
    if (o->graph) t.is_shortened |= write_evidence(&out, o->graph, t.most_rows);
    if (t.is_shortened) write_shortening(&out);
    flush_text(&out);
}
