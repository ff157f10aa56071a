/* ## What the method keeps */
#ifndef OG_MEHROTRA_STATE_H
#define OG_MEHROTRA_STATE_H

#include "dense.h"
#include "mehrotra.h"
#include "qp.h"

/* `kkt` has the change of x, then that of the rows' multipliers. */
typedef struct {
    double *kkt, *s, *z;
    double primal, dual; /* the longest lengths that keep s and z positive */
    double error;        /* of the solve, as a share of the residuals; 0 if it was not measured */
} pc_step;

typedef struct {
    og_qp qp;
    int bounds, equalities;
    int *entry;    /* of v, for each bound */
    int *equality; /* the entries that are */
    double *side, *bound, *s, *z;
    double *residual; /* sigma (v - b) - s */
    double *give;     /* what turns delta into the bound's units */
    double *weight;   /* 1 / (s + delta give z) */
    double *wanted;   /* the change in s z that a step aims at */
    pc_step step, trial;

    /* For each entry of v. */
    double *stiffness, *diagonal, *pull, *rhs, *error, *change, *dual;
    double *kept_point, *kept_multiplier; /* the last accurate iterate */
    double *ray;

    double mu, least_mu, rho, delta, least_product, last_primal, last_dual;
    double primal_drag, dual_drag;
    double primal_error, dual_error;
    int steps, refines;
} og_pc;

/* start.c */
OG_API void pc_list_bounds(og_pc *pc);
OG_API int pc_start_cold(og_pc *pc);
OG_API void pc_start_warm(og_pc *pc);
/* step.c */
OG_API int pc_find_step(og_pc *pc);
/* iterate.c */
OG_API og_status pc_iterate(og_pc *pc, og_answer *answer, int most);
/* runs.c: the program's own memory is laid out first. */
OG_API void pc_layout(og_pc *pc, og_pool *pool);
OG_API og_status pc_run_cold(og_pc *pc, og_answer *answer);
/* Completes a run that found a ray or failed; any other status is returned as it is. */
OG_API og_status pc_settle_feasibility(og_pc *pc, og_answer *answer, og_status status);

#endif
