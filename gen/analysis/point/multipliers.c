/* By Farkas's lemma, either some direction d descends and leaves no active constraint, or the gradient is a
 * combination of theirs. One linear program finds the direction, and its duals are the multipliers:
 *
 *     minimise g'd  subject to  side a'd >= 0 for each active gradient a,  -1 <= d <= 1. */
#include "analysis/point/local.h"

#include "model/flat.h"
#include "support/dense.h"

/* Which rows must have a'd >= t, for a last variable t that is then maximised. */
typedef enum { NO_MARGIN, ON_CURVED_ROWS, ON_ALL_ROWS } Margin;

typedef struct {
    const double *gradient; /* with a margin, g'd <= -t; or NULL */
    const double *reach;    /* of each coordinate, or NULL for 1 */
    Margin margin;
    bool frees_signs, only_equations;
    const Tight *left_out;
} Program;

static void add_tight_rows(const Local *l, const Program *p, Flat *flat) {
    EACH (Tight, t, l->tight) {
        const int row = flat->rows.count, side = p->frees_signs ? 0 : t->side;
        const bool is_idle = t == p->left_out || (p->only_equations && t->side);
        PUSH(flat->ctx, flat->rows,
             (FlatLine){"active", NOWHERE, is_idle || side < 0 ? -HUGE_VAL : 0,
                        is_idle || side > 0 ? HUGE_VAL : 0});
        for (int k = t->first; k < t->first + t->count; k++)
            PUSH(flat->ctx, flat->entries,
                 (FlatEntry){row, l->columns.items[k], NO_COLUMN, l->slopes.items[k]});
        if (side && (p->margin == ON_ALL_ROWS || (p->margin && !t->is_linear)))
            PUSH(flat->ctx, flat->entries, (FlatEntry){row, l->n, NO_COLUMN, -side});
    }
}

/* Duals come back for the gradient as it was given. */
static Trial solve_program(const Local *l, Program p) {
    Flat flat = {l->a->ctx};
    const double size = p.gradient ? og_largest(p.gradient, l->n) : 1;
    for (int j = 0; j <= l->n; j++) {
        const double reach = p.reach && j < l->n ? p.reach[j] : 1;
        PUSH(flat.ctx, flat.columns, (FlatLine){"step", NOWHERE, -reach, reach});
    }
    add_tight_rows(l, &p, &flat);
    for (int j = 0; j < l->n && p.gradient; j++)
        if (p.gradient[j] != 0)
            PUSH(flat.ctx, flat.entries,
                 (FlatEntry){flat.rows.count, j, NO_COLUMN, p.gradient[j] / size});
    if (p.margin && p.gradient) {
        PUSH(flat.ctx, flat.entries, (FlatEntry){flat.rows.count, l->n, NO_COLUMN, 1});
        PUSH(flat.ctx, flat.rows, (FlatLine){"descent", NOWHERE, -HUGE_VAL, 0});
    }
    if (p.margin) PUSH(flat.ctx, flat.entries, (FlatEntry){flat.rows.count, l->n, NO_COLUMN, -1});
    flat.objective = flat.rows.count;
    PUSH(flat.ctx, flat.rows, (FlatLine){"slope"});
    Trial trial = l->a->solve(l->a->user, model_from_flat(&flat), true);
    if (trial.status != OG_OPTIMAL) return (Trial){OG_NUMERICAL_ERROR};
    for (int k = 0; k < l->tight.count; k++) trial.duals[k] *= size;
    return trial;
}

static void take_duals(Local *l, const Trial *trial, bool frees_signs) {
    for (int k = 0; k < l->tight.count; k++) {
        Tight *t = &l->tight.items[k];
        t->multiplier =
            trial->x && (frees_signs || t->side * trial->duals[k] >= 0) ? trial->duals[k] : 0;
    }
}

/* An active bound takes up what is left of its variable's slope, if the sign allows. */
static bool is_balanced(Local *l, double weight, bool frees_signs, double *residual,
                        double *allowance) {
    bool holds = true;
    find_residual(l, weight, residual, allowance);
    EACH (Tight, t, l->tight) {
        if (t->member >= 0 ||
            !(frees_signs || t->side * (t->multiplier + residual[-1 - t->member]) >= 0))
            continue;
        t->multiplier += residual[-1 - t->member];
        residual[-1 - t->member] = 0;
    }
    for (int j = 0; j < l->n; j++) holds &= fabs(residual[j]) <= allowance[j];
    return holds;
}

/* The program puts the misses where it likes. A second one is told where they are allowed. */
bool finds_multipliers(Local *l, bool frees_signs, double *largest_miss) {
    double *residual = NEW_ARRAY(l->a->ctx, double, 2 * (size_t)l->n), *allowance = residual + l->n;
    take_duals(l, &(Trial){0}, frees_signs);
    bool holds = is_balanced(l, 1, frees_signs, residual, allowance);
    const bool has_rows = l->tight.count && LAST(l->tight).member >= 0;
    for (int round = 0; round < 2 && !holds && has_rows; round++) {
        const double widest = og_largest(allowance, l->n);
        if (round && og_largest(residual, l->n) > l->n * widest) break;
        for (int j = 0; j < l->n; j++)
            allowance[j] = round ? widest / fmax(allowance[j], 1e-4 * widest) : 1;
        const Trial trial =
            solve_program(l, (Program){l->gradient, allowance, .frees_signs = frees_signs});
        take_duals(l, &trial, frees_signs);
        holds = is_balanced(l, 1, frees_signs, residual, allowance);
    }
    *largest_miss = og_largest(residual, l->n);
    release(l->a->ctx, residual);
    return holds;
}

/* Either the equations' gradients depend on each other, or no direction enters every inequality (Gordan). */
bool finds_abnormal_multipliers(Local *l) {
    double *residual = NEW_ARRAY(l->a->ctx, double, 2 * (size_t)l->n), largest = 0;
    int place;
    if (are_independent(l, true, &place) == NO && place >= 0) {
        Tight *dependent = &l->tight.items[place];
        for (int k = dependent->first; k < dependent->first + dependent->count; k++)
            residual[l->columns.items[k]] = l->slopes.items[k];
        const Trial trial =
            dependent->count
                ? solve_program(l, (Program){residual, .only_equations = true, dependent})
                : (Trial){0};
        take_duals(l, &trial, false);
        dependent->multiplier = -1;
    } else {
        const Trial trial = solve_program(l, (Program){.margin = ON_ALL_ROWS});
        take_duals(l, &trial, false);
    }
    EACH (Tight, t, l->tight) largest = fmax(fabs(t->multiplier), largest);
    find_residual(l, 0, residual, residual + l->n);
    return largest > 0 && og_largest(residual, l->n) <= og_largest(residual + l->n, l->n);
}

double *feasible_descent(const Local *l) {
    if (!l->tight.count) {
        double *direction = NEW_ARRAY(l->a->ctx, double, l->n);
        const double size = og_largest(l->gradient, l->n);
        for (int j = 0; j < l->n; j++) direction[j] = -l->gradient[j] / size;
        return direction;
    }
    const Trial trial = solve_program(l, (Program){l->gradient, .margin = ON_CURVED_ROWS});
    bool holds = trial.x && dot(l->gradient, trial.x, l->n) < 0 && trial.x[l->n] > 1e-9;
    EACH (Tight, t, l->tight)
        holds = holds && (t->is_linear || !t->side || t->side * slope_along(l, t, trial.x) > 0);
    return holds ? trial.x : NULL;
}
