/* A model near one point: its active constraints, and their gradients. The objective is turned so that less is better. */
#ifndef OPTGEN_LOCAL_H
#define OPTGEN_LOCAL_H

#include "analysis/point/point.h"

enum { NUDGES = 2 };

/* An active constraint or bound. */
typedef struct {
    int member;
    int side; /* 1 at a lower bound, -1 at an upper, 0 for an equation */
    bool is_linear;
    int first, count;     /* of its entries in `columns` and `slopes` */
    double length, slack; /* the slopes are its gradient over that length */
    double multiplier;    /* of the scaled gradient */
} Tight;

typedef struct {
    Analysis *a;
    Model *model;
    int n;
    const double *x, *value;
    double *nudged_x[NUDGES], *nudged_value[NUDGES]; /* as far off as x may be */
    double *gradient;
    LIST(Tight) tight; /* bounds, then equations, then inequalities */
    Ints columns, violated;
    Reals slopes;
    Interval *range;   /* of each node, wherever x may be */
    int flaws;         /* of the objective and the active constraints, near x */
    bool is_near_pole; /* of the objective or an active constraint */
    bool is_at_edge;   /* any function may jump near x, or cease to be defined */
} Local;

Local local_model(Analysis *a, Model *model, const double *x);
/* How far a coordinate may be off. */
static inline double error_of(const Local *l, int j) {
    return l->a->accuracy * fmax(fabs(l->x[j]), 1);
}
/* The sizes of the terms that each entry of the Lagrangian's gradient is the sum of. */
void find_term_sizes(const Local *l, double weight, double *sizes);
/* The Lagrangian's gradient with the present multipliers, and how far from zero each entry may be. */
void find_residual(const Local *l, double weight, double *residual, double *allowance);
double slope_along(const Local *l, const Tight *t, const double *direction);
/* Whether a short step leaves every function defined, and the inactive constraints met. */
bool allows_step(const Local *l, const double *direction);

/* independence.c: of the active gradients, or with `only_equations` of those of equations. For NO, `*dependent`
 * is the place of one that the others can give, or -1. */
Verdict are_independent(const Local *l, bool only_equations, int *dependent);

/* multipliers.c: each sets the multipliers. The first says whether weight * gradient is their combination. */
bool finds_multipliers(Local *l, bool frees_signs, double *largest_miss);
bool finds_abnormal_multipliers(Local *l);
/* Zoutendijk's direction, or NULL. */
double *feasible_descent(const Local *l);

/* gain.c: the most that the linearised model gains where no variable moves by more than its size, or by more
 * than 1. NaN if that is not known. */
double linear_gain(const Local *l);

/* second_order.c: how the Lagrangian curves along the directions that first order leaves open. */
typedef struct {
    bool is_known, rises_always, falls_always, rises_somewhere;
    bool is_straight; /* nothing active is nonlinear, nor is the objective */
    bool presses;     /* an inequality has a multiplier */
    double
        *sliding; /* a direction that keeps the active constraints and still has a slope, or NULL */
    double *falling;      /* a direction of negative curvature, or NULL */
    int free, inertia[3]; /* dimensions; `free` is -1 for a large model */
} Bending;

Bending bending_at(const Local *l);

#endif
