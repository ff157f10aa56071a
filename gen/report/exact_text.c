/* An exact answer for people: a verdict, then tables of fractions. */
#include "report/exact_answer.h"

#include "analysis/words.h"
#include "report/grid.h"
#include "support/output.h"
#include "support/plural.h"

#include <limits.h>

enum { MOST_EXACT_ROWS = 40, LONGEST_FRACTION = 32 };

typedef struct {
    const ExactOutcome *o;
    Context *ctx;
    bool shows_all, is_shortened, is_rounded;
    Text out;
} Page;

static const char *figure(Page *page, Fraction value) {
    if (!value) return "";
    const char *digits = rational_string(page->ctx, value);
    if (page->shows_all || strlen(digits) <= LONGEST_FRACTION) return digits;
    page->is_rounded = true;
    return format(page->ctx, "~%.12g", nearest_double(value));
}

static int advance(Page *page, Grid *grid, int item, int count) {
    return grid_advance(grid, item, count, page->shows_all ? INT_MAX : MOST_EXACT_ROWS,
                        &page->is_shortened);
}

static void write_lines(Page *page, bool are_variables) {
    const Model *model = page->o->model;
    const Families *families =
        are_variables ? &model->variable_families : &model->constraint_families;
    const int count = are_variables ? model->variables.count : model->constraints.count;
    Grid grid = GRID(page->ctx, are_variables ? "variable" : "constraint", "value", "lower",
                     "upper", are_variables ? "reduced cost" : "dual");
    for (int k = 0; k < count; k = advance(page, &grid, k, count)) {
        const ExactLine *line = &(are_variables ? page->o->variables : page->o->constraints)[k];
        grid_add(&grid, member_name(model, families, k));
        grid_add(&grid, figure(page, line->value));
        grid_add(&grid, figure(page, line->limits.lower));
        grid_add(&grid, figure(page, line->limits.upper));
        grid_add(
            &grid,
            figure(page, model->has_objective && !is_free(line->limits) ? line->multiplier : NULL));
    }
    grid_write(&grid, &page->out);
}

static void write_named_expressions(Page *page) {
    const ExactOutcome *o = page->o;
    const Model *model = o->model;
    const double *rough = rough_node_values(o);
    Grid grid = GRID(page->ctx, "expression", "value");
    for (int k = 0; k < model->named.count; k = advance(page, &grid, k, model->named.count)) {
        const Named *named = &model->named.items[k];
        Fraction value = o->named[k];
        grid_add(&grid, named_name(model, named));
        grid_add(&grid, value ? figure(page, value)
                        : isfinite(rough[named->value])
                            ? format(page->ctx, "~%.12g", rough[named->value])
                            : "undefined");
    }
    grid_write(&grid, &page->out);
}

static void write_ray(Page *page) {
    const Model *model = page->o->model;
    const int n = model->variables.count;
    Grid grid = page->o->has_ray ? GRID(page->ctx, "along the ray", "from", "direction")
                                 : GRID(page->ctx, "towards the pole", "from", "to");
    for (int j = 0; j < n; j = advance(page, &grid, j, n)) {
        grid_add(&grid, member_name(model, &model->variable_families, j));
        grid_add(&grid, figure(page, page->o->variables[j].value));
        grid_add(&grid, figure(page, page->o->variables[j].certificate));
    }
    grid_write(&grid, &page->out);
}

static void write_conflict(Page *page) {
    const ExactOutcome *o = page->o;
    const Model *model = o->model;
    Grid grid = GRID(page->ctx, "in conflict", "weight", "of its other side");
    for (int k = 0; k < o->conflict.count; k = advance(page, &grid, k, o->conflict.count)) {
        const int i = o->conflict.items[k];
        if (i < 0) {
            grid_add(&grid, format(page->ctx, "the bounds of %s", listed_name(model, i)));
            grid_end_row(&grid);
            continue;
        }
        grid_add(&grid, member_name(model, &model->constraint_families, i));
        grid_add(&grid, figure(page, o->constraints[i].certificate));
        grid_add(&grid, figure(page, o->constraints[i].side_weight));
    }
    grid_write(&grid, &page->out);
}

static void write_verdict(Page *page, double seconds) {
    const ExactOutcome *o = page->o;
    text_add(&page->out, exact_status_word(o));
    if (o->objective && exit_code_for(o->status) != EXIT_NO_ANSWER) {
        text_printf(&page->out, ": %s = %s", o->model->objective_family.name,
                    rational_string(page->ctx, o->objective));
        if (mpz_cmp_ui(mpq_denref(o->objective), 1) != 0)
            text_printf(&page->out, ", about %.9g", nearest_double(o->objective));
        if (o->status == OG_OPTIMAL)
            text_printf(&page->out, " (a global %s)", o->model->maximizes ? "maximum" : "minimum");
    }
    text_printf(&page->out, "\n%s, by %s in fractions, in %s and %s\n", o->model_class, o->method,
                counted(page->ctx, o->course->iterations, "iteration"),
                duration_text(page->ctx, seconds));
}

void print_exact_text(const ExactOutcome *o, Seconds seconds, bool shows_all) {
    Page page = {o, o->model->ctx, shows_all, .out = {.ctx = o->model->ctx}};
    write_verdict(&page, seconds.solve);
    if (o->has_ray || o->has_pole) {
        write_ray(&page);
    } else if (o->status == OG_INFEASIBLE) {
        write_conflict(&page);
    } else {
        write_lines(&page, true);
        write_named_expressions(&page);
        write_lines(&page, false);
    }
    if (page.is_shortened || page.is_rounded)
        text_printf(&page.out, "\n%s; --all or --json gives every member in full.\n",
                    !page.is_rounded ? "Long tables are shortened"
                    : page.is_shortened
                        ? "Long tables are shortened, and long fractions rounded (~)"
                        : "Long fractions are rounded (~)");
    flush_text(&page.out);
}
