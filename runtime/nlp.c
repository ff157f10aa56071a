/* ### From the whole model to the reduced problem, and back */
#include "nlp.h"

void og_nlp_layout(og_nlp *nlp, const og_problem *problem, og_pool *pool) {
    const og_model *model = nlp->model = &problem->model;
    const int n = OG_SIZE(model, variables), m = OG_SIZE(model, constraints);
    nlp->reduced = &problem->reduced;
    nlp->row_scale = og_take_reals(pool, OG_SIZE(nlp->reduced, m));
    nlp->x = og_take_reals(pool, n);
    nlp->gradient = og_take_reals(pool, n);
    nlp->lower = og_take_reals(pool, n);
    nlp->upper = og_take_reals(pool, n);
    nlp->c = og_take_reals(pool, m);
    nlp->weight = og_take_reals(pool, m);
    nlp->jacobian = og_take_reals(pool, OG_SIZE(model, jacobian_entries));
    nlp->hessian = og_take_reals(pool, OG_SIZE(model, hessian_entries));
    nlp->lower_row = og_take_ints(pool, n);
    nlp->upper_row = og_take_ints(pool, n);
}

static const double *row_limits(const og_model *model) {
    return model->reals + model->limits_at + (ptrdiff_t)3 * OG_SIZE(model, variables);
}

void og_nlp_row_bounds(const og_nlp *nlp, int i, double *lower, double *upper) {
    const double *limit = row_limits(nlp->model) + nlp->reduced->row_source[i];
    *lower = limit[0];
    *upper = limit[OG_SIZE(nlp->model, constraints)];
}

void og_nlp_evaluate(og_nlp *nlp) {
    nlp->model->values(nlp->model->ints, nlp->model->reals, nlp->x, &nlp->f, nlp->c);
    nlp->has_values = 1;
    nlp->has_first = 0;
}

/* A held variable keeps its value exactly, which a barrier could not do. In its place the method
 * sees one that has room to move, and no effect. */
static int is_held(const og_nlp *nlp, int k) {
    return nlp->reduced->is_held && nlp->reduced->is_held[nlp->reduced->x_source[k]];
}

static void hold_variables(og_nlp *nlp, const double *value) {
    for (int j = 0; j < OG_SIZE(nlp->model, variables); j++) {
        if (!nlp->reduced->is_held[j]) continue;
        nlp->x[j] = value[j];
        nlp->lower[j] = value[j] - 1 - fabs(value[j]);
        nlp->upper[j] = value[j] + 1 + fabs(value[j]);
        nlp->lower_row[j] = nlp->upper_row[j] = -1;
    }
}

static void drop_held_columns(const og_nlp *nlp, og_pattern pattern, int rows, double *entry) {
    for (int p = 0; p < pattern.start[rows]; p++)
        if (is_held(nlp, pattern.column[p])) entry[p] = 0;
}

static void evaluate_at(og_nlp *nlp, const double *x) {
    int is_same = nlp->has_values;
    for (int k = 0; k < OG_SIZE(nlp->reduced, n); k++) {
        if (is_held(nlp, k)) continue;
        is_same &= nlp->x[nlp->reduced->x_source[k]] == x[k];
        nlp->x[nlp->reduced->x_source[k]] = x[k];
    }
    if (!is_same) og_nlp_evaluate(nlp);
}

static void differentiate_whole(og_nlp *nlp) {
    if (!nlp->has_first) og_model_first(nlp->model, nlp->x, nlp->gradient, nlp->jacobian);
    nlp->has_first = 1;
}

/* A row a x + b between two limits bounds x. At x = 0 its value is b and its slope a. */
static void take_bound_rows(og_nlp *nlp) {
    const og_model *model = nlp->model;
    const double *limit = row_limits(model);
    og_fill(nlp->x, 0, OG_SIZE(model, variables));
    og_nlp_evaluate(nlp);
    model->first(model->ints, model->reals, nlp->x, nlp->gradient, nlp->jacobian);
    for (int k = 0; k < OG_SIZE(nlp->reduced, bound_rows); k++) {
        const int row = nlp->reduced->bound_row[k], entry = model->jacobian.start[row];
        const int j = model->jacobian.column[entry];
        const double a = nlp->jacobian[entry], from_lower = (limit[row] - nlp->c[row]) / a;
        const double from_upper = (limit[OG_SIZE(model, constraints) + row] - nlp->c[row]) / a;
        if ((a > 0 ? from_lower : from_upper) > nlp->lower[j]) {
            nlp->lower[j] = a > 0 ? from_lower : from_upper;
            nlp->lower_row[j] = row;
        }
        if ((a > 0 ? from_upper : from_lower) < nlp->upper[j]) {
            nlp->upper[j] = a > 0 ? from_upper : from_lower;
            nlp->upper_row[j] = row;
        }
    }
}

/* Small bounds may be missed by less. They may still come from large terms, whose rounding the floor
 * allows for. */
static double tolerance_at(double lower, double upper, double tolerance) {
    return tolerance * og_max(og_row_unit(lower, upper, 0), OG_TUNED(1e-4, 1));
}

static int exceeds_by(double lower, double upper, double tolerance) {
    return lower == HUGE_VAL || upper == -HUGE_VAL ||
           lower - upper > tolerance + OG_TUNED(1e-13, 5e-7) * og_max(fabs(lower), fabs(upper));
}

static int is_empty_range(double lower, double upper, double tolerance) {
    return !(lower < upper) && exceeds_by(lower, upper, tolerance_at(lower, upper, tolerance));
}

static og_status check_rows(og_nlp *nlp, double tolerance, int *culprit) {
    const int m = OG_SIZE(nlp->model, constraints);
    const double *lower = row_limits(nlp->model), *upper = lower + m;
    for (*culprit = 0; *culprit < m; ++*culprit)
        if (is_empty_range(lower[*culprit], upper[*culprit], tolerance)) return OG_INFEASIBLE;
    if (OG_SIZE(nlp->reduced, idle_rows)) og_nlp_evaluate(nlp);
    for (int k = 0; k < OG_SIZE(nlp->reduced, idle_rows); k++) {
        const int row = *culprit = nlp->reduced->idle_row[k];
        if (!og_finite(nlp->c[row])) return OG_EVALUATION_ERROR;
        const double most = tolerance_at(lower[row], upper[row], 100 * tolerance);
        if (exceeds_by(lower[row], nlp->c[row], most) || exceeds_by(nlp->c[row], upper[row], most))
            return OG_INFEASIBLE;
    }
    *culprit = -1;
    return OG_RUNNING;
}

og_status og_nlp_begin(og_nlp *nlp, double tolerance, const double *guess, int *culprit) {
    const og_model *model = nlp->model;
    const int n = OG_SIZE(model, variables);
    double *limit = model->reals + model->limits_at;
    *culprit = -1;
    og_status status = og_model_prepare(model);
    if (status != OG_RUNNING) return status;
    if (guess && !og_all_finite(guess, n)) return OG_INVALID_INPUT;
    if (guess) og_copy(limit + (ptrdiff_t)2 * n, guess, n);
    og_copy(nlp->lower, limit, n);
    og_copy(nlp->upper, limit + n, n);
    for (int j = 0; j < n; j++) nlp->lower_row[j] = nlp->upper_row[j] = -1;
    if (OG_SIZE(nlp->reduced, bound_rows)) take_bound_rows(nlp);
    og_fill(nlp->weight, 0, OG_SIZE(model, constraints));
    og_fill(nlp->row_scale, 1, OG_SIZE(nlp->reduced, m));
    nlp->objective_scale = 1;
    nlp->has_values = nlp->has_first = 0;
    for (int j = 0; j < n; j++) {
        nlp->x[j] = og_clamp(limit[2 * n + j], nlp->lower[j], nlp->upper[j]);
        if (!is_empty_range(nlp->lower[j], nlp->upper[j], tolerance)) continue;
        *culprit = nlp->lower_row[j] > nlp->upper_row[j] ? nlp->lower_row[j] : nlp->upper_row[j];
        status = OG_INFEASIBLE;
    }
    if (nlp->reduced->is_held) hold_variables(nlp, limit);
    return status == OG_RUNNING ? check_rows(nlp, tolerance, culprit) : status;
}

static double objective_factor(const og_nlp *nlp) {
    return OG_SIZE(nlp->model, maximizes) ? -nlp->objective_scale : nlp->objective_scale;
}

int og_nlp_values(og_nlp *nlp, const double *x, double *f, double *c) {
    evaluate_at(nlp, x);
    return og_nlp_gather_values(nlp, f, c);
}

int og_nlp_gather_values(const og_nlp *nlp, double *f, double *c) {
    const og_reduction *r = nlp->reduced;
    *f = objective_factor(nlp) * nlp->f;
    for (int i = 0; i < OG_SIZE(r, m); i++) c[i] = nlp->row_scale[i] * nlp->c[r->row_source[i]];
    return og_finite(*f) && og_all_finite(c, OG_SIZE(r, m));
}

int og_nlp_gather_first(const og_nlp *nlp, double *gradient, double *j) {
    const og_reduction *r = nlp->reduced;
    const double factor = objective_factor(nlp);
    for (int k = 0; k < OG_SIZE(r, n); k++)
        gradient[k] = is_held(nlp, k) ? 0 : factor * nlp->gradient[r->x_source[k]];
    for (int i = 0; i < OG_SIZE(r, m); i++) {
        const double scale = nlp->row_scale[i];
        for (int p = r->j.start[i]; p < r->j.start[i + 1]; p++)
            j[p] = scale * nlp->jacobian[r->j_source[p]];
    }
    if (r->is_held) drop_held_columns(nlp, r->j, OG_SIZE(r, m), j);
    return og_all_finite(gradient, OG_SIZE(r, n)) && og_all_finite(j, OG_SIZE(r, j_entries));
}

int og_nlp_first(og_nlp *nlp, double *gradient, double *j) {
    differentiate_whole(nlp);
    return og_nlp_gather_first(nlp, gradient, j);
}

/* An entry that is not finite, as at x = 0 for x^1.5, counts as zero: the step is then not
 * Newton's, but the line search still judges it. */
void og_nlp_second(og_nlp *nlp, double f_weight, const double *y, double *h) {
    const og_reduction *r = nlp->reduced;
    for (int i = 0; i < OG_SIZE(r, m); i++)
        nlp->weight[r->row_source[i]] = nlp->row_scale[i] * y[i];
    og_model_second(nlp->model, nlp->x, f_weight * objective_factor(nlp), nlp->weight,
                    nlp->hessian);
    for (int p = 0; p < OG_SIZE(r, h_entries); p++) {
        const double entry = nlp->hessian[r->h_source[p]];
        h[p] = og_finite(entry) ? entry : 0;
    }
    if (!r->is_held) return;
    drop_held_columns(nlp, r->h, OG_SIZE(r, n), h);
    for (int k = 0; k < OG_SIZE(r, n); k++)
        if (is_held(nlp, k)) og_fill(h + r->h.start[k], 0, r->h.start[k + 1] - r->h.start[k]);
}

int og_nlp_undefined_row(const og_nlp *nlp) {
    const og_reduction *r = nlp->reduced;
    for (int i = 0; i < OG_SIZE(r, m); i++)
        if (!og_finite(nlp->c[r->row_source[i]])) return r->row_source[i];
    for (int i = 0; i < OG_SIZE(r, m) && og_finite(nlp->f); i++)
        for (int p = r->j.start[i]; p < r->j.start[i + 1]; p++)
            if (!og_finite(nlp->jacobian[r->j_source[p]])) return r->row_source[i];
    return -1;
}

/* With the Lagrangian $f + y^T c$, a row's dual is $-y$, and a fixed variable's reduced cost is the
 * Lagrangian's slope. A bound that came from a row hands its multiplier back to that row. */
void og_nlp_finish(og_nlp *nlp, const double *x, const double *y, const double *z, double f_weight,
                   og_answer *answer) {
    const og_model *model = nlp->model;
    const og_reduction *r = nlp->reduced;
    const int n = OG_SIZE(model, variables), m = OG_SIZE(model, constraints);
    const double unscale =
        f_weight != 0 && nlp->objective_scale > 0 ? 1 / objective_factor(nlp) : 1;
    evaluate_at(nlp, x);
    differentiate_whole(nlp);
    og_copy(answer->x, nlp->x, n);
    answer->objective = nlp->f;

    og_fill(answer->duals, 0, m);
    for (int j = 0; j < n; j++) answer->reduced_costs[j] = f_weight != 0 ? nlp->gradient[j] : 0;
    for (int i = 0; i < OG_SIZE(r, m); i++) {
        const int row = r->row_source[i];
        const double dual = answer->duals[row] = -y[i] * nlp->row_scale[i] * unscale;
        for (int p = model->jacobian.start[row]; p < model->jacobian.start[row + 1]; p++)
            answer->reduced_costs[model->jacobian.column[p]] -= dual * nlp->jacobian[p];
    }
    for (int k = 0; k < OG_SIZE(r, n); k++)
        if (!is_held(nlp, k)) answer->reduced_costs[r->x_source[k]] = z[k] * unscale;
    for (int j = 0; j < n; j++) {
        const double cost = answer->reduced_costs[j];
        const int row = cost * unscale > 0 ? nlp->lower_row[j] : nlp->upper_row[j];
        if (row < 0 || !og_finite(cost)) continue;
        answer->duals[row] = cost / nlp->jacobian[model->jacobian.start[row]];
        answer->reduced_costs[j] = 0;
    }
}
