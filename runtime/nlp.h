/* ## The reduced, scaled problem
 *
 * A method works on less than the whole model. Fixed variables are gone, a constraint on a single
 * variable has become its bound, and a maximum has become a minimum. The objective and each row
 * are scaled. Inequalities come first among the rows. */
#ifndef OG_NLP_H
#define OG_NLP_H

#include "problem.h"

/* What rounding does to one number and to a sum of terms, relative to their size. */
#define OG_LAST_DIGIT OG_TUNED(1e-15, 2e-7)
#define OG_ROUNDING OG_TUNED(1e-14, 5e-7)
#define OG_FORGIVEN OG_TUNED(1e-4, 1e-3) /* the most violation that is put down to rounding */

typedef struct {
    const og_model *model;
    const og_reduction *reduced;
    double objective_scale, *row_scale;
    /* These are sized for the whole model, and unscaled. */
    double *x, *c, *gradient, *jacobian, *hessian, *weight;
    double *lower, *upper;
    int *lower_row, *upper_row; /* the row that gave the bound, or -1 */
    double f;
    int has_values, has_first; /* at x */
} og_nlp;

OG_API void og_nlp_layout(og_nlp *nlp, const og_problem *problem, og_pool *pool);
/* Check the inputs, work out the bounds, and put the start in nlp->x: the model's, or `guess` if
 * that is not NULL. The status is OG_RUNNING unless that already settles the matter. */
OG_API og_status og_nlp_begin(og_nlp *nlp, double tolerance, const double *guess, int *culprit);
/* Unscaled bounds of reduced row i. */
OG_API void og_nlp_row_bounds(const og_nlp *nlp, int i, double *lower, double *upper);

/* The whole model, at nlp->x. */
OG_API void og_nlp_evaluate(og_nlp *nlp);
/* These return 0 if a result is not finite. Derivatives are taken where the values last were. */
OG_API int og_nlp_values(og_nlp *nlp, const double *x, double *f, double *c);
OG_API int og_nlp_first(og_nlp *nlp, double *gradient, double *j);
OG_API void og_nlp_second(og_nlp *nlp, double f_weight, const double *y, double *h);
/* Scale the last values and first derivatives anew. */
OG_API int og_nlp_gather_values(const og_nlp *nlp, double *f, double *c);
OG_API int og_nlp_gather_first(const og_nlp *nlp, double *gradient, double *j);
/* The constraint whose value or derivative was last not finite, or -1. */
OG_API int og_nlp_undefined_row(const og_nlp *nlp);

/* Report x in the whole model's terms, with y as the rows' multipliers and z as the bounds', lower
 * minus upper. With f_weight 0 they are multipliers of infeasibility. */
OG_API void og_nlp_finish(og_nlp *nlp, const double *x, const double *y, const double *z,
                          double f_weight, og_answer *answer);

/* nlp_start.c */
enum { OG_NEARBY_POINTS = 24 };
OG_API void og_nlp_point_near(const og_nlp *nlp, const double *start, int attempt, double *x);
OG_API double og_nlp_variable_unit(const og_nlp *nlp, int j);
/* From the derivatives at scale 1, which must then be gathered again. `h` is scratch, and `y` zero. */
OG_API void og_nlp_choose_scales(og_nlp *nlp, const double *gradient, const double *j, double *h,
                                 const double *y);
/* Shift the last answer by one stage, if that fits the new inputs better. */
OG_API void og_nlp_move_on(og_nlp *nlp, og_answer *last);

/* A method's iterate, with its rows and derivatives. */
typedef struct {
    const og_nlp *nlp;
    const double *x, *c, *j, *h;
} og_nlp_point;

/* nlp_measure.c */
OG_API double og_nlp_row_terms(og_nlp_point at, int i);
OG_API double og_nlp_violation(og_nlp_point at, double most_forgiven, double accuracy);
OG_API void og_nlp_size_conditions(og_nlp_point at, const double *y, double *terms, double *noise);
OG_API int og_nlp_hides_slope(og_nlp_point at, const double *residual, const double *terms,
                              double f_size, double *scratch);
/* nlp_evidence.c: `at.h` must leave out the objective. `kept`, `slope` and `terms` are scratch. */
OG_API int og_nlp_shows_infeasible(og_nlp_point at, double *y, double *kept, double *slope,
                                   double *terms);
/* The rows' multipliers y may be NULL. */
OG_API int og_nlp_shows_unbounded(og_nlp_point at, const double *y, double *far);

/* The unit of a row's violation. It is 1 unless the row's bound and terms are all small, as in
 * x y = 1e-14. A bound of zero says nothing about the units. */
static inline double og_row_unit(double lower, double upper, double terms) {
    const double bound = og_min(fabs(lower), fabs(upper));
    return bound < 1e-15 ? 1 : og_clamp(1e2 * (bound + terms), 1e-10, 1);
}

#endif
