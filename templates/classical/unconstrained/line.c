/* ## Line searches
 *
 * Along a descent direction, $\varphi(t) = f(x + t d) - f(x)$ begins with a slope $s < 0$. A step is
 *
 * | Rule | too long if | too short if |
 * |---|---|---|
 * | Armijo | $\varphi(t) > 10^{-4} s t$ | never |
 * | Goldstein | $\varphi(t) > \frac14 s t$ | $\varphi(t) < \frac34 s t$ |
 * | Wolfe | $\varphi(t) > 10^{-4} s t$ or $\varphi'(t) > -c s$ | $\varphi'(t) < c s$ |
 * | exact | $\varphi(t) > 0$ or $\varphi'(t) > 0$ | $\varphi'(t) < 0$ |
 *
 * The step grows until one is too long. Then the next lies between the longest that was too short and the
 * shortest that was too long: in the middle or, where slopes are known, at the minimum of a polynomial that
 * fits both. A point where $f$ is undefined is too far. */
#include "descent.h"

typedef struct {
    double t, rise, slope; /* the last is NaN if it is unknown */
} line_point;

typedef enum { LINE_SHORT, LINE_GOOD, LINE_LONG } line_verdict;

/* This also takes out of d what a bound stops at once. */
double cl_slope_along(cl_run *run) {
    for (int k = 0; k < CL_N; k++)
        if (cl_is_pushed_out(run, k, run->d[k])) run->d[k] = 0;
    return og_dot(run->g, run->d, CL_N);
}

static double slope_at_trial(cl_run *run) {
    double slope = 0;
    if (!cl_gradient(run, run->trial_g)) return NAN;
    for (int k = 0; k < CL_N; k++)
        if (run->d[k] > 0 ? run->trial[k] < run->upper[k] : run->trial[k] > run->lower[k])
            slope += run->trial_g[k] * run->d[k];
    return slope;
}

static line_verdict judge_step(cl_run *run, line_point *p, double s, double flatness) {
    const int rule = CL_LINE_SEARCH;
    if ((run->trial_f = cl_value(run, run->trial)) == HUGE_VAL) return LINE_LONG;
    p->rise = cl_rise(run);
    if (rule != OG_UNIT_STEPS && !(p->rise <= (rule == OG_GOLDSTEIN ? 0.25
                                               : rule == OG_EXACT   ? 0
                                                                    : 1e-4) *
                                                  s * p->t))
        return LINE_LONG;
    if (rule == OG_GOLDSTEIN && p->rise < 0.75 * s * p->t) return LINE_SHORT;
    if (isnan(p->slope = slope_at_trial(run))) return LINE_LONG;
    if (rule != OG_WOLFE && rule != OG_EXACT) return LINE_GOOD;
    if (fabs(p->slope) <= -s * (rule == OG_EXACT ? OG_TUNED(1e-9, 1e-4) : flatness))
        return LINE_GOOD;
    return p->slope < 0 ? LINE_SHORT : LINE_LONG;
}

/* By the cubic through both values and slopes, or the parabola that lacks the second slope. */
static double share_to_minimum(line_point low, line_point high) {
    const double length = high.t - low.t, u = low.slope * length, v = high.slope * length,
                 rise = high.rise - low.rise;
    if (isnan(v)) return og_clamp(u / (2 * (u - rise)), 0.05, 0.5);
    const double bend = u + v - 3 * rise;
    /* Where the values have lost their digits, the slopes alone must do. */
    if (fabs(rise) < OG_TUNED(1e-7, 1e-3) * fabs(low.rise) || !(bend * bend > u * v))
        return u / (u - v);
    const double root = sqrt(bend * bend - u * v);
    return 1 - (v + root - bend) / (v - u + 2 * root);
}

/* The middle is taken whenever two steps have not halved the bracket. */
static double step_between(line_point low, line_point high, double earlier_length) {
    const int interpolates = high.rise < HUGE_VAL && high.t - low.t <= 0.5 * earlier_length;
    const double share = interpolates ? share_to_minimum(low, high) : 0.5;
    return low.t +
           (share > 0 && share < 1 ? og_clamp(share, 1e-3, 1 - 1e-3) : 0.5) * (high.t - low.t);
}

static int give_up_line(cl_run *run) {
    run->is_stalled = 1;
    cl_return_to_iterate(run);
    return 0;
}

int cl_search_line(cl_run *run, cl_line line) {
    const int rule = CL_LINE_SEARCH;
    const double s = cl_slope_along(run);
    line_point low = {0, 0, s}, high = {HUGE_VAL, HUGE_VAL, NAN};
    double lengths[2] = {HUGE_VAL, HUGE_VAL},
           t = og_min(rule == OG_WOLFE || rule == OG_EXACT ? line.first : 1, line.longest);
    if (!og_finite(s) || (s >= 0 && rule != OG_UNIT_STEPS)) return give_up_line(run);
    for (int round = 0; round < 200 && (cl_aim(run, t) || high.t == HUGE_VAL); round++) {
        line_point p = {t, HUGE_VAL, NAN};
        const line_verdict verdict =
            cl_aim(run, t) ? judge_step(run, &p, s, line.flatness) : LINE_SHORT;
        run->step = t;
        if (verdict == LINE_GOOD) return 1;
        if (rule == OG_UNIT_STEPS || (rule == OG_ARMIJO && verdict == LINE_SHORT)) break;
        if (verdict == LINE_LONG) high = p;
        else if (p.rise < HUGE_VAL) low = p;
        if (low.t >= line.longest || high.t - low.t <= OG_TUNED(1e-13, 1e-6) * low.t ||
            (verdict == LINE_SHORT && og_largest(run->trial, CL_N) > CL_FAR))
            break;
        t = high.t == HUGE_VAL
                ? og_min(4 * t, line.longest)
                : step_between(low, high,
                               rule == OG_WOLFE || rule == OG_EXACT ? lengths[round % 2] : 0);
        lengths[round % 2] = high.t - low.t;
    }
    run->step = low.t;
    return low.t > 0 && cl_try(run, low.t) < HUGE_VAL && cl_gradient(run, run->trial_g)
               ? 1
               : give_up_line(run);
}
