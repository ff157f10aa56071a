/* The intervals come from templates/linear/simplex/ranging.c; here they get the model's names. */
#include "report/ranging.h"

#include "report/grid.h"

static og_intervals new_intervals(Context *ctx, int count) {
    return (og_intervals){count, NEW_ARRAY(ctx, double, count), NEW_ARRAY(ctx, double, count),
                          NEW_ARRAY(ctx, double, count)};
}

const og_ranges *find_ranges(const Model *model, const og_problem *problem, og_pool pool) {
    Context *ctx = model->ctx;
    const int m = model->constraints.count;
    double *value = values_at(model, NULL);
    double *lower = NEW_ARRAY(ctx, double, m), *upper = NEW_ARRAY(ctx, double, m);
    for (int i = 0; i < m; i++) {
        lower[i] = value[model->constraints.items[i].lower];
        upper[i] = value[model->constraints.items[i].upper];
    }
    release(ctx, value);
    og_ranges *ranges = NEW(ctx, og_ranges);
    *ranges = (og_ranges){new_intervals(ctx, model->variables.count), new_intervals(ctx, m), lower,
                          upper};
    if (og_find_ranges(problem, pool, ranges) != OG_OPTIMAL)
        fail(ctx, model->beginning, "ranging has no room for the basis; try --option room=4");
    return ranges;
}

static void add_intervals(Json *json, const char *key, const Model *model, const Families *families,
                          const og_intervals *intervals) {
    json_open(json, key, '{');
    for (int k = 0; k < intervals->count; k++) {
        json_open(json, json_member(json, model, families, k), '{');
        json_number(json, "value", intervals->value[k] + 0.0);
        json_number(json, "lower", intervals->low[k]);
        json_number(json, "upper", intervals->high[k]);
        json_close(json, '}');
    }
    json_close(json, '}');
}

void add_ranges_json(Json *json, const Model *model, const og_ranges *ranges) {
    json_open(json, "ranging", '{');
    add_intervals(json, "costs", model, &model->variable_families, &ranges->costs);
    add_intervals(json, "right_sides", model, &model->constraint_families, &ranges->sides);
    json_close(json, '}');
}

static const char *end_text(Context *ctx, double end) {
    if (isinf(end)) return end > 0 ? "Infinity" : "-Infinity";
    return format(ctx, "%.7g", end + 0.0);
}

static bool write_intervals(Text *out, const char *title, const Model *model,
                            const Families *families, const og_intervals *intervals,
                            int most_rows) {
    Context *ctx = model->ctx;
    Grid grid = GRID(ctx, title, "value", "from", "to");
    bool is_shortened = false;
    for (int k = 0; k < intervals->count;
         k = grid_advance(&grid, k, intervals->count, most_rows, &is_shortened)) {
        grid_add(&grid, member_name(model, families, k));
        grid_add(&grid, isinf(intervals->value[k]) ? "" : end_text(ctx, intervals->value[k]));
        grid_add(&grid, end_text(ctx, intervals->low[k]));
        grid_add(&grid, end_text(ctx, intervals->high[k]));
    }
    grid_write(&grid, out);
    return is_shortened;
}

bool write_ranges(Text *out, const Model *model, const og_ranges *ranges, int most_rows) {
    text_add(out, "\nThe basis stays optimal while any one number stays within its range.\n");
    const bool lacks_costs = write_intervals(out, "cost of", model, &model->variable_families,
                                             &ranges->costs, most_rows);
    return write_intervals(out, "right side of", model, &model->constraint_families, &ranges->sides,
                           most_rows) ||
           lacks_costs;
}
