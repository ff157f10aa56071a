/* ## The filter
 *
 * The method has two aims, a small infeasibility $\theta$ and a small $\varphi_\mu$, and no rate of
 * exchange between them. The filter remembers pairs that earlier points reached, less a margin,
 * and admits a point only if it beats each of them in one aim or the other. That rules out cycles. */
#include "state.h"

/* Empty the filter. A theta of zero or more also sets the limits that go with a new start. */
void ipm_reset_filter(ipm_filter *filter, double theta) {
    filter->count = 0;
    if (theta < 0) return;
    filter->theta_small = 1e-4 * og_max(theta, 1);
    filter->theta_most = 1e4 * og_max(theta, 1);
}

int ipm_filter_admits(const ipm_filter *filter, double theta, double phi) {
    for (int k = 0; k < filter->count; k++)
        if (theta > filter->theta[k] && phi > filter->phi[k]) return 0;
    return 1;
}

/* Pairs that the new one makes redundant go. A full filter forgets its oldest. */
void ipm_filter_add(ipm_filter *filter, double theta, double phi) {
    const double new_theta = (1 - 1e-5) * theta, new_phi = phi - 1e-8 * theta;
    int kept = 0;
    for (int k = filter->count == IPM_FILTER_SIZE; k < filter->count; k++) {
        if (filter->theta[k] >= new_theta && filter->phi[k] >= new_phi) continue;
        filter->theta[kept] = filter->theta[k];
        filter->phi[kept++] = filter->phi[k];
    }
    filter->theta[kept] = new_theta;
    filter->phi[kept] = new_phi;
    filter->count = kept + 1;
}
