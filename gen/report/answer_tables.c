/* Long tables keep their first and last few rows. */
#include "report/answer_tables.h"

#include "analysis/words.h"

#include <limits.h>

static const char *figure(Context *ctx, double value) {
    return isnan(value) ? "undefined" : format(ctx, "%.7g", value + 0.0);
}

/* An interior point ends a trifle inside its active bounds, with a trifle of a multiplier on the
 * others. The table shows the limit that it was tending to; JSON has the numbers as they are. */
static Line tidy(Line line) {
    const double bound =
        fabs(line.value - line.lower) < fabs(line.upper - line.value) ? line.lower : line.upper;
    const double slack = fabs(line.value - bound);
    if (slack <= 1e-6 * (bound == 0 ? 1 : fabs(bound)) && isfinite(bound) &&
        (slack < fabs(line.multiplier) || line.lower == line.upper))
        line.value = bound;
    else if (fabs(line.multiplier) < fmin(slack, 1e-6)) line.multiplier = 0;
    return line;
}

Line line_of(const Outcome *o, const Families *families, int index) {
    Line line;
    if (families == &o->model->variable_families) {
        const Variable *v = &o->model->variables.items[index];
        line = (Line){o->answer.x[index], o->value[v->lower], o->value[v->upper],
                      o->answer.reduced_costs[index]};
    } else {
        const Constraint *c = &o->model->constraints.items[index];
        line = (Line){o->value[c->body], o->value[c->lower], o->value[c->upper],
                      o->answer.duals[index]};
    }
    return o->status == OG_OPTIMAL ? tidy(line) : line;
}

static int advance(Tables *t, Grid *grid, int item, int count) {
    return grid_advance(grid, item, count, t->most_rows, &t->is_shortened);
}

static bool is_matrix(const Family *family) {
    const Set *domain = family->domain;
    return family->count > 1 && domain->kind == SET_PRODUCT && domain->factors.count == 2;
}

/* Row -1 is the heading. */
static void add_matrix_row(Tables *t, Grid *grid, const Family *family, int row) {
    const Set *rows = family->domain->factors.items[0], *columns = family->domain->factors.items[1];
    const int width = (int)columns->size;
    grid_add(grid, row < 0 ? family->name : member_label(t->o->model, rows, row));
    for (int column = 0, next; column < width; column = next) {
        const int index = family->first + row * width + column;
        grid_add(grid,
                 row < 0
                     ? member_label(t->o->model, columns, column)
                     : figure(t->ctx, line_of(t->o, &t->o->model->variable_families, index).value));
        next = next_shown(column, width, t->most_columns);
        if (next > column + 1) grid_add(grid, "...");
        t->is_shortened |= next > column + 1;
    }
}

static void add_matrix(Tables *t, const Family *family) {
    const int height = (int)family->domain->factors.items[0]->size;
    Grid grid = {.ctx = t->ctx};
    add_matrix_row(t, &grid, family, -1);
    grid.columns = grid.cells.count;
    for (int row = 0; row < height; row = advance(t, &grid, row, height))
        add_matrix_row(t, &grid, family, row);
    PUSH(t->ctx, t->grids, grid);
}

static void add_members(Tables *t, const Families *families, const char *kind,
                        const char *multiplier) {
    const Model *model = t->o->model;
    Grid grid = GRID(t->ctx, kind, "value", "lower", "upper", multiplier);
    const int most_families = t->most_rows == INT_MAX ? INT_MAX : 4 * MOST_ROWS;
    for (int f = 0; f < min_int(families->count, most_families); f++) {
        const Family *family = &families->items[f];
        if (families == &model->variable_families && is_matrix(family)) continue;
        for (int member = 0; member < family->count;
             member =
                 grid_advance(&grid, member, family->count, t->most_members, &t->is_shortened)) {
            const Line line = line_of(t->o, families, family->first + member);
            grid_add(&grid, member_name(model, families, family->first + member));
            grid_add(&grid, figure(t->ctx, line.value));
            grid_add(&grid, isfinite(line.lower) ? figure(t->ctx, line.lower) : "");
            grid_add(&grid, isfinite(line.upper) ? figure(t->ctx, line.upper) : "");
            grid_add(&grid, has_multipliers(t->o) && (isfinite(line.lower) || isfinite(line.upper))
                                ? figure(t->ctx, line.multiplier)
                                : "");
        }
    }
    t->is_shortened |= families->count > most_families;
    PUSH(t->ctx, t->grids, grid);
}

static void add_named_expressions(Tables *t) {
    const Model *model = t->o->model;
    Grid grid = GRID(t->ctx, "expression", "value");
    for (int k = 0; k < model->named.count;
         k = grid_advance(&grid, k, model->named.count, t->most_members, &t->is_shortened)) {
        const Named *named = &model->named.items[k];
        grid_add(&grid, named_name(model, named));
        grid_add(&grid, figure(t->ctx, t->o->value[named->value]));
    }
    PUSH(t->ctx, t->grids, grid);
}

enum { HEADING = -2, OBJECTIVE = -1 };

static void add_rate_row(Tables *t, Grid *grid, int row) {
    const Model *model = t->o->model;
    grid_add(grid, row == HEADING     ? "derivative by"
                   : row == OBJECTIVE ? model->objective_family.name
                                      : member_name(model, &model->variable_families, row));
    for (int i = 0, next; i < model->inputs.count; i = next) {
        const og_answer *rate = &t->o->rates[i];
        grid_add(grid, row == HEADING ? member_name(model, &model->input_families, i)
                       : !rate->x
                           ? "none"
                           : figure(t->ctx, row == OBJECTIVE ? rate->objective : rate->x[row]));
        next = next_shown(i, model->inputs.count, t->most_columns);
        if (next > i + 1) grid_add(grid, "...");
        t->is_shortened |= next > i + 1;
    }
}

Grid table_of_rates(Tables *t) {
    const Model *model = t->o->model;
    Grid grid = {.ctx = t->ctx};
    add_rate_row(t, &grid, HEADING);
    grid.columns = grid.cells.count;
    if (model->has_objective) add_rate_row(t, &grid, OBJECTIVE);
    for (int j = 0; j < model->variables.count; j = advance(t, &grid, j, model->variables.count))
        add_rate_row(t, &grid, j);
    return grid;
}

static void add_certificate(Tables *t) {
    const Outcome *o = t->o;
    const Model *model = o->model;
    Grid grid =
        o->ray ? GRID(t->ctx, "along the ray", "direction") : GRID(t->ctx, "in conflict", "weight");
    const int count = o->ray ? model->variables.count : o->conflict.count;
    for (int k = 0; k < count; k = advance(t, &grid, k, count)) {
        const int i = o->ray ? -1 - k : o->conflict.items[k];
        const char *name = listed_name(model, i);
        grid_add(&grid, i < 0 && !o->ray ? format(t->ctx, "the bounds of %s", name) : name);
        grid_add(&grid, o->ray      ? figure(t->ctx, o->ray[k])
                        : o->farkas ? figure(t->ctx, o->farkas[i])
                                    : "");
    }
    PUSH(t->ctx, t->grids, grid);
}

Tables tables_of(const Outcome *o, bool shows_all, int most_members) {
    const Model *model = o->model;
    Tables t = {o, model->ctx, shows_all ? INT_MAX : MOST_ROWS, shows_all ? INT_MAX : MOST_COLUMNS,
                shows_all ? INT_MAX : most_members};
    if (exit_code_of(o) == EXIT_NO_ANSWER) {
        if (o->ray || o->conflict.count) add_certificate(&t);
    } else if (has_point(o)) {
        add_members(&t, &model->variable_families, "variable", "reduced cost");
        EACH (Family, family, model->variable_families)
            if (is_matrix(family)) add_matrix(&t, family);
        add_named_expressions(&t);
        add_members(&t, &model->constraint_families, "constraint", "dual");
    }
    return t;
}

bool write_conflict_details(Text *out, const Outcome *o, int most_rows) {
    const Model *model = o->model;
    Context *ctx = model->ctx;
    const double *weight = o->answer.reduced_costs;
    Ints used = {0};
    for (int j = 0; j < model->variables.count; j++)
        if (weight[j] != 0) PUSH(ctx, used, j);
    Grid grid = GRID(ctx, "with the bound", "weight");
    bool is_shortened = false;
    for (int k = 0; k < used.count;
         k = grid_advance(&grid, k, used.count, most_rows, &is_shortened)) {
        const int j = used.items[k];
        const Variable *v = &model->variables.items[j];
        grid_add(&grid,
                 format(ctx, "%s %s %s", variable_name(model, j), weight[j] > 0 ? ">=" : "<=",
                        figure(ctx, o->value[weight[j] > 0 ? v->lower : v->upper])));
        grid_add(&grid, figure(ctx, weight[j]));
    }
    grid_write(&grid, out);
    if (o->is_irreducible && o->conflict.count > 1)
        text_add(out, "\nWithout any one of these constraints, the others could be met.\n");
    return is_shortened;
}
