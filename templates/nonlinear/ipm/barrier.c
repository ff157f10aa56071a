/* ## Choosing the barrier's weight
 *
 * Each barrier problem is solved only to within $10 \mu$. Then $\mu$ falls to a fifth, or to
 * $\mu^{3/2}$ if that is less, which makes the end of the run superlinear.
 *
 * That can be too fast. Where a problem turns nonconvex only at a small $\mu$, the iterate still has
 * far to go, and with a weak barrier it runs into the bounds one at a time: a model on a fine grid
 * then takes thousands of short steps. So when the bounds keep cutting steps short, $\mu$ *rises*
 * tenfold, and from then on falls only after a full Newton step. It rises only a few times, so the
 * method still ends as a monotone one. */
#include "state.h"

/* How far the scaled objective may be from its optimum. */
double ipm_allowed_error(const og_ipm *s) {
    const double unit = ipm_seeks_feasibility(s) ? 1 : s->nlp.objective_scale * s->objective_unit;
    return s->accuracy * og_max(unit, fabs(s->at.f));
}

/* The objective is off by the sum of all products g z, so many bounds call for a small one each. In
 * floats that alone is too loose once a distant start has scaled the objective far down. */
double ipm_allowed_product(const og_ipm *s) {
    const double share = ipm_allowed_error(s) / (s->bounds + 1);
    if (!IPM_IN_FLOATS || ipm_seeks_feasibility(s)) return share;
    const double unit = og_max(s->nlp.objective_scale, 1e-2 * fabs(s->at.f));
    return og_min(s->options->tolerance * unit, share);
}

double ipm_least_mu(const og_ipm *s) {
    if (s->restoring) return OG_TUNED(1e-20, 1e-12); /* its square root pulls on x */
    return og_min(s->options->tolerance, ipm_allowed_product(s)) / 11;
}

static void set_mu(og_ipm *s, double mu) {
    s->mu = mu;
    s->stalls = s->watchdog = s->shortened = s->steps_at_mu = 0;
    ipm_reset_filter(&s->filter, -1);
    if (s->restoring) ipm_measure(s); /* its objective depends on mu */
}

static int lower_mu(og_ipm *s) {
    const double share = s->raises && !s->restoring ? 0.2 : og_min(0.2, sqrt(s->mu));
    const double mu = og_max(share * s->mu, ipm_least_mu(s));
    if (!(mu < 0.9 * s->mu)) return 0;
    set_mu(s, mu);
    return 1;
}

static int raise_mu_if_jammed(og_ipm *s) {
    /* Beyond its first value mu helps only against curvature, not against infeasibility. */
    const double most = s->delta > 0 && s->primal_error < 1e-4 ? 10 : 0.1;
    if (s->longest_step < 0.3 && s->mu < most) s->jammed++;
    else if (s->longest_step == 1) s->jammed /= 2;
    if (s->jammed < 4 || s->raises == 10) return 0;
    s->raises++;
    s->jammed = 0;
    set_mu(s, og_min(10 * s->mu, most));
    return 1;
}

/* Returns 0 if the steps have long been too small to matter, and mu can fall no further. */
int ipm_update_barrier(og_ipm *s) {
    if (s->stalls && !lower_mu(s) && s->stalls > 30) return 0;
    s->steps_at_mu++;
    if (s->watchdog || (!s->restoring && raise_mu_if_jammed(s))) return 1;
    if (s->raises && !s->restoring) {
        const int is_settled = (s->delta == 0 && s->last_step == 1) || s->steps_at_mu > 20;
        if (is_settled && ipm_error(s, s->mu) <= 10 * s->mu) lower_mu(s);
    } else {
        while (ipm_error(s, s->mu) <= 10 * s->mu && lower_mu(s)) continue;
    }
    return 1;
}
