/* ## The course of a solve
 *
 * A refutation of a program's KKT system has two parts, and one of them is a proof by itself. Its
 * entries for the bounds may show that the program is infeasible. Otherwise its entries for the
 * variables' multipliers are a ray along which the objective falls. That makes the program unbounded
 * only if it has a feasible point, so the method then runs once more, without the costs. */
#include "lcp.h"
#include "map.h"

static og_status take_matrices(og_lcp *t) {
    const og_problem *problem = t->qp.problem;
    const int h_entries = OG_SIZE(&problem->kkt, h_entries);
    const int entries = h_entries + OG_SIZE(&problem->kkt, j_entries);
    const double *values = problem->qp.matrix.constant;
    if (OG_SIZE(&problem->qp, matrix_parameters)) {
        qp_apply_map(&problem->qp.matrix, problem->model.reals, t->matrix, entries);
        if (!og_all_finite(t->matrix, entries)) return OG_INVALID_INPUT;
        values = t->matrix;
    }
    t->h = t->qp.data[og_data_at(problem, OG_CURVATURE)] == 0 ? NULL : values;
    t->j = values + h_entries;
    return OG_RUNNING;
}

/* The status is OG_RUNNING if there is a complementary basis to pivot from. */
static og_status pose_system(og_lcp *t) {
    if (LCP_PAIRS) lcp_pose_pairs(t);
    else lcp_pose_program(t);
    if (OG_SIZE(&t->qp.problem->qp, checks_hessian) && !lcp_is_convex(t)) return OG_NOT_CONVEX;
    lcp_find_units(t);
    const og_status status = lcp_find_first_basis(t);
    const og_status shown = lcp_show(t, LCP_ONE, LCP_ONE);
    return status == OG_RUNNING ? shown : status;
}

static void scale_to_one(double *v, int count) {
    const double largest = og_largest(v, count);
    for (int k = 0; k < count && largest > 0; k++) v[k] /= largest;
}

/* Whether the form's part for the bounds refutes them. It then goes to the multipliers. */
static int takes_farkas_part(og_lcp *t) {
    og_qp *qp = &t->qp;
    double *g = t->form.of;
    for (int m = LCP_FIRST; m < t->members; m++)
        if (lcp_is_multiplier(t, m)) g[m] = 0;
    g[LCP_ONE] = 0;
    if (!lcp_is_refuted(t)) return 0;
    og_fill(qp->multiplier, 0, QP_ORDER);
    for (int m = LCP_FIRST; m < t->members; m++) qp->multiplier[t->entry[m]] -= t->sign[m] * g[m];
    scale_to_one(qp->multiplier, QP_ORDER);
    return 1;
}

/* Returns whether the objective falls along it. */
static int takes_ray_part(og_lcp *t) {
    const og_qp *qp = &t->qp;
    double slope = 0, size = 0;
    for (int j = 0; j < QP_N; j++) {
        const int m = t->first_member[j];
        t->ray[j] = t->sign[m] * t->form.of[m + 1];
        slope += qp->cost[j] * t->ray[j];
        size += fabs(qp->cost[j] * t->ray[j]);
    }
    scale_to_one(t->ray, QP_N);
    return slope < -OG_TUNED(1e-12, 1e-6) * size;
}

/* OG_UNBOUNDED here means only that a ray has been found. */
static og_status judge_refutation(og_lcp *t) {
    if (!lcp_is_refuted(t)) return OG_NUMERICAL_ERROR;
    const int falls = !LCP_PAIRS && !t->qp.seeks_feasibility && takes_ray_part(t);
    if (takes_farkas_part(t)) return OG_INFEASIBLE;
    return falls ? OG_UNBOUNDED : OG_NUMERICAL_ERROR;
}

/* The pairs' solution must also meet the bounds that took no part. */
static int meets_other_bounds(const og_lcp *t) {
    const og_qp *qp = &t->qp;
    const double accuracy = og_accuracy(qp->options->tolerance);
    for (int k = 0; k < QP_ORDER; k++) {
        const double v = qp->point[k];
        if (t->first_member[k] >= 0 && t->kind[t->first_member[k]] != LCP_FREE) continue;
        if (og_max(qp->lower[k] - v, v - qp->upper[k]) > accuracy * og_max(fabs(v), 1)) return 0;
    }
    return 1;
}

static og_status judge_solution(og_lcp *t) {
    og_qp *qp = &t->qp;
    const int is_solved = lcp_is_solved(t);
    lcp_read_point(t);
    if (!is_solved) return OG_NUMERICAL_ERROR;
    if (LCP_PAIRS && !meets_other_bounds(t)) {
        t->answer->finding = OG_BREAKS_OTHER_BOUND;
        return OG_LOCALLY_INFEASIBLE;
    }
    if (!qp->seeks_feasibility) return OG_OPTIMAL;
    og_fill(qp->multiplier, 0, QP_ORDER);
    og_copy(qp->multiplier, t->ray, QP_N);
    return OG_UNBOUNDED;
}

static og_status judge_ending(og_lcp *t, og_status status) {
    if (status == OG_NOT_CONVEX) return status;
    if (status == OG_OPTIMAL) return judge_solution(t);
    lcp_read_point(t);
    if (status == OG_INFEASIBLE) return judge_refutation(t);
    /* Only rounding can leave a convex program without a complementary basis. */
    return status == OG_RAY_TERMINATION && !LCP_PAIRS ? OG_NUMERICAL_ERROR : status;
}

og_status lcp_conclude(og_lcp *t, og_status status) {
    status = judge_ending(t, status);
    if (status == OG_UNBOUNDED && !t->qp.seeks_feasibility) {
        t->qp.seeks_feasibility = 1;
        status = pose_system(t);
        if (status == OG_RUNNING) return status;
        status = judge_ending(t, status);
    }
    if (status == OG_NUMERICAL_ERROR) t->answer->finding = OG_NO_FINDING;
    return qp_report(&t->qp, status, t->answer);
}

og_status lcp_begin(og_lcp *t, const og_problem *problem, const og_options *options, og_pool pool,
                    og_answer *answer) {
    lcp_layout(t, problem, &pool);
    t->qp.options = options;
    t->answer = answer;
    answer->finding = OG_NO_FINDING;
    og_status status = qp_take_vectors(&t->qp);
    if (status == OG_RUNNING) status = take_matrices(t);
    if (status != OG_RUNNING) return qp_report(&t->qp, status, answer);
    status = pose_system(t);
    return status == OG_RUNNING ? status : lcp_conclude(t, status);
}
