/* # Tangent parabolas
 *
 * Let $r(b) > 0$, or else take $-r$, and let $M \ge \frac12 |r''|$ all over $[a, b]$. By Taylor's theorem the
 * parabola
 *
 * $$ p(t) = r(x) + r'(x) (t - x) - M (t - x)^2 $$
 *
 * lies under $r$. So $r$ has no root between $x$ and the parabola's left root, which is the next $x$. From $b$
 * the points fall to the last root in $[a, b]$, at a simple one quadratically. If they pass $a$, there is none. */
#include "enclosure.h"
#include "root.h"

enum { PARABOLA_CURVATURE };

/* The enclosure is that of $r'$ and $r''$. Short pieces overestimate less. */
static double bound_curvature(const cl_run *run) {
    enum { PIECES = 16 };
    double most = 0, from = run->a;
    for (int k = 1; k <= PIECES; k++) {
        const double to = k == PIECES ? run->b : run->a + (run->b - run->a) * (double)k / PIECES;
        const iv_enclosure piece = iv_enclose(run, from, to);
        most = og_max(piece.may_jump ? HUGE_VAL : iv_largest(piece.derivative) / 2, most);
        from = to;
    }
    return most;
}

/* Each form of the root avoids the cancellation of the other. */
static double step_to_left_root(double r, double slope, double m) {
    const double root = sqrt(slope * slope + 4 * m * r);
    return slope > 0 ? -2 * r / (slope + root) : m > 0 ? (slope - root) / (2 * m) : -HUGE_VAL;
}

static og_status follow_parabolas(cl_run *run) {
    if (cl_take_bounds(run) != OG_RUNNING) return OG_INVALID_INPUT;
    const double given = CL_CONSTANT(PARABOLA_CURVATURE),
                 m = run->parameter = given > 0 ? given : bound_curvature(run);
    if (!og_finite(m)) return cl_fail(run, OG_INVALID_INPUT, OG_NO_CURVATURE_BOUND);
    double r = cl_move_to(run, run->b);
    const double sign = r > 0 ? 1 : -1;
    for (;;) {
        const double x = run->x[0], slope = cl_residual_slope(run);
        if (isnan(r) || isnan(slope)) return OG_EVALUATION_ERROR;
        const double step = sign * r > 0 ? step_to_left_root(sign * r, sign * slope, m)
                            : r == 0     ? 0
                                         : -r / slope;
        const og_status status = cl_next(run, cl_is_root(run, r, step));
        if (status != OG_RUNNING) return cl_bound_root(run, status, r, step);
        /* If M is too small, a step may pass a root, and the sign shows it. */
        if (x == run->a && sign * r > 0) return cl_fail(run, OG_LOCALLY_INFEASIBLE, OG_NO_ROOT);
        if (x == run->a || !(x + step < x)) return cl_settle_root(run, r, OG_NO_FINDING);
        r = cl_move_to(run, run->b = og_max(x + step, run->a));
    }
}

CL_METHOD(tangent_parabola, cl_take_enclosure, follow_parabolas)
