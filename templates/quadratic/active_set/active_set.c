/* ## Passes
 *
 * Each pass solves for a step from the residuals of the program itself, so a further one also refines
 * the answer. Where $H$ is singular, each adds $\frac12 \rho \| x - \bar x \|^2$ around the last answer
 * $\bar x$. These proximal problems lead to an optimum, or else their steps become a ray. */
#include "active_set.h"

#include "factored.h"

typedef struct {
    og_factored factored;
    og_qp qp;
    double *rho; /* of the factor that the pool holds, or less than zero if it holds none */
    double *centre, *ray;
} og_active_set;

static void lay_out_active_set(og_active_set *a, const og_problem *problem, og_pool *pool) {
    og_qp *qp = &a->qp;
    qp_layout_data(qp, problem, pool);
    qp_layout_matrix(qp, pool);
    as_layout_factored(&a->factored, qp, pool);
    a->rho = og_take_reals(pool, 1);
    a->centre = og_take_reals(pool, QP_ORDER);
    a->ray = og_take_reals(pool, QP_ORDER);
}

void og_active_set_measure(const og_problem *problem, og_pool *pool) {
    og_active_set a;
    lay_out_active_set(&a, problem, pool);
}

static int factor_with(og_active_set *a, double rho) {
    const og_qp *qp = &a->qp;
    as_set_springs(qp, rho, a->factored.diagonal);
    const int is_regular = as_factor(&a->factored);
    *a->rho = is_regular ? rho : -1;
    return is_regular;
}

/* No proximal term is needed if H stays definite when a little is taken from its diagonal. */
static int factor_afresh(og_active_set *a, double least) {
    qp_equilibrate(&a->qp);
    if (least == 0 && factor_with(a, -AS_LEAST_CURVATURE) && factor_with(a, 0)) return 1;
    double rho = og_max(least, OG_TUNED(1e-4, 1e-1));
    while (rho < 1e4 && !factor_with(a, rho)) rho *= 100;
    return rho < 1e4;
}

void og_active_set_init(const og_problem *problem, og_pool pool) {
    og_active_set a;
    og_qp *qp = &a.qp;
    og_working *w = &a.factored.working;
    lay_out_active_set(&a, problem, &pool);
    qp->flags[QP_HAS_MATRIX] = 0;
    *a.rho = -1;
    if (OG_SIZE(&problem->qp, matrix_parameters)) return;
    og_copy(qp->data, problem->qp.vector.constant, og_data_at(problem, OG_DATA_END));
    qp->data[og_data_at(problem, OG_CURVATURE)] = 1;
    as_clear(w);
    if (qp_take_matrix(qp) != OG_RUNNING || !factor_afresh(&a, 0) || *a.rho > 0) return;
    for (int i = 0; i < AS_MEMBERS && OG_SIZE(&problem->active, cached_columns) == AS_MEMBERS; i++)
        w->fetch(w, i);
}

/* The first pass starts from x = 0, where the residuals need no product. */
static void first_residuals(og_active_set *a) {
    const og_qp *qp = &a->qp;
    double *rhs = a->factored.step;
    for (int j = 0; j < QP_N; j++)
        rhs[j] = a->factored.diagonal[j] * qp->point[j] - qp->cost[j] - qp->multiplier[j];
    og_fill(qp->point, 0, QP_N);
    for (int k = QP_N; k < QP_ORDER; k++) {
        const int kind = qp->problem->row_kind[k - QP_N];
        rhs[k] = kind == OG_INEQUALITY ? 0 : qp->lower[k];
        if (kind == OG_DEFINING) qp->multiplier[k] = 0;
        else if (qp->multiplier[k] != 0) as_pull(qp, k, qp->multiplier[k], rhs);
    }
}

/* A proximal step that changed nothing in W leads downhill within it. Follow it to the least
 * objective or the next bound. Returns how many times its own length that was. */
static double follow_step(og_active_set *a, const double *d) {
    og_qp *qp = &a->qp;
    const og_working *w = &a->factored.working;
    double *product = a->factored.solution;
    og_factor_multiply(&qp->factor, d, 0, product);
    const double slope = og_dot(qp->slope, d, QP_N), curve = og_dot(product, d, QP_N);
    double length = slope < 0 ? -slope / og_max(curve, -slope * OG_TUNED(1e-4, 1e-2)) : 0;
    for (int i = 0; i < AS_MEMBERS; i++) {
        const int k = AS_ENTRY(i);
        const double rate = k < QP_N ? d[k] : product[k];
        const double room = rate > 0 ? w->ceiling[i] - qp->point[k] : qp->point[k] - w->floor[i];
        if (room < length * fabs(rate) && fabs(rate) > OG_TUNED(1e-12, 1e-6) * qp->unit[k])
            length = og_max(room / fabs(rate), 0);
    }
    for (int j = 0; j < QP_N; j++) qp->point[j] += length * d[j];
    return length;
}

/* A ray shows best in steps that are left to settle, so only every few are followed. */
static og_status after_proximal_step(og_active_set *a, int unchanged) {
    og_qp *qp = &a->qp;
    double *d = a->factored.step;
    for (int k = 0; k < QP_ORDER; k++) d[k] = k < QP_N ? qp->point[k] - a->centre[k] : 0;
    if (qp_shows_unbounded(qp, d, a->ray)) return OG_UNBOUNDED;
    if (!unchanged || unchanged % 3) return OG_RUNNING;
    qp_measure(qp);
    if (follow_step(a, d) < 0.3 || unchanged % 6 || *a->rho < OG_TUNED(2e-9, 2e-4))
        return OG_RUNNING;
    const double rho = *a->rho;
    if (!factor_with(a, rho / OG_TUNED(100, 10)) && !factor_with(a, rho)) return OG_NUMERICAL_ERROR;
    as_refactor(&a->factored.working);
    return OG_RUNNING;
}

/* For OG_UNBOUNDED it has only found a ray. */
static og_status run_passes(og_active_set *a) {
    og_qp *qp = &a->qp;
    og_working *w = &a->factored.working;
    as_resume(w);
    first_residuals(a);
    double last_objective = HUGE_VAL;
    for (int pass = 0, accurate = 0, unchanged = 0; pass < (*a->rho > 0 ? 300 : 8); pass++) {
        const int before = qp->iterations;
        og_status status = as_step(&a->factored);
        if (status == OG_INFEASIBLE) return status;
        for (int i = 0; i < AS_MEMBERS && AS_ENTRY(i) < QP_N && status == OG_OPTIMAL; i++) {
            const int j = AS_ENTRY(i);
            if (w->state[i]) qp->point[j] = w->state[i] > 0 ? qp->upper[j] : qp->lower[j];
            else qp->point[j] = og_clamp(qp->point[j], qp->lower[j], qp->upper[j]);
        }
        qp_measure(qp);
        if (status != OG_OPTIMAL) return status;
        const qp_grade grade = qp_grade_point(qp);
        if (*a->rho > 0 && qp_is_sliding(qp, last_objective)) accurate = 0;
        last_objective = qp->objective;
        if (grade == QP_TIGHT || (grade == QP_ACCURATE && ++accurate > (*a->rho > 0 ? 24 : 3)))
            return OG_OPTIMAL;
        if (!og_finite(qp->objective)) break;
        if (qp->iterations >= qp->options->max_iterations) return OG_ITERATION_LIMIT;
        unchanged = qp->iterations == before ? unchanged + 1 : 0;
        if (*a->rho > 0 && pass > 0) {
            status = after_proximal_step(a, unchanged);
            if (status != OG_RUNNING) return status;
        }
        qp->iterations++;
        as_resume(w);
        qp_measure(qp);
        og_copy(a->centre, qp->point, QP_N);
        as_residuals(&a->factored);
    }
    return OG_NUMERICAL_ERROR;
}

/* A ray needs a feasible point, and the one that it was found from is far out. Without the linear
 * costs the passes end at a modest one, or prove that there is none. */
static og_status settle_feasibility(og_active_set *a, og_status status) {
    og_qp *qp = &a->qp;
    if (status != OG_UNBOUNDED && qp_finds_ray(qp, a->factored.diagonal, a->factored.step, a->ray))
        status = OG_UNBOUNDED;
    og_fill(qp->cost, qp->constant = 0, QP_N);
    qp->seeks_feasibility = 1;
    as_clear(&a->factored.working);
    const og_status found = factor_afresh(a, 1) ? run_passes(a) : OG_NUMERICAL_ERROR;
    *a->rho = -1;
    if (found != OG_OPTIMAL) return found;
    if (status == OG_UNBOUNDED) og_copy(qp->multiplier, a->ray, QP_ORDER);
    qp->objective = status == OG_UNBOUNDED ? -HUGE_VAL : NAN;
    return status;
}

og_status og_active_set_solve(const og_problem *problem, const og_options *options, og_pool pool,
                              og_answer *answer) {
    og_active_set a;
    og_qp *qp = &a.qp;
    og_working *w = &a.factored.working;
    lay_out_active_set(&a, problem, &pool);
    qp->options = options;
    a.factored.answer = options->monitor ? answer : NULL;
    og_status status = qp_take_vectors(qp);
    if (status == OG_RUNNING) status = qp_take_matrix(qp);
    if (status != OG_RUNNING && qp->has_new_matrix) *a.rho = -1;
    if (status != OG_RUNNING) return qp_report(qp, status, answer);

    const int is_warm = answer->start == OG_WARM;
    int is_ready = *a.rho == 0 || (*a.rho > 0 && is_warm);
    if (!is_warm) as_clear(w);
    if (qp->has_new_matrix) is_ready = is_ready && is_warm && factor_with(&a, *a.rho);
    if (qp->has_new_matrix && is_ready) as_refactor(w);
    status = is_ready ? run_passes(&a) : OG_NUMERICAL_ERROR;
    for (int attempt = 0; attempt < 3 && status == OG_NUMERICAL_ERROR; attempt++) {
        static const double least[] = {0, OG_TUNED(1e-2, 1), OG_TUNED(1, 1e2)};
        as_clear(w);
        if (factor_afresh(&a, least[attempt])) status = run_passes(&a);
    }
    if (status == OG_NUMERICAL_ERROR || status == OG_UNBOUNDED)
        status = settle_feasibility(&a, status);
    return qp_report(qp, status, answer);
}
