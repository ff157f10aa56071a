/* Solving a model that was read in exact mode. */
#ifndef OPTGEN_EXACT_H
#define OPTGEN_EXACT_H

#include "exact/course.h"
#include "exact/program.h"

/* A variable or a constraint in the answer. What is not known is NULL. */
typedef struct {
    Limits limits;
    Fraction value, multiplier;
    /* A variable's part of a ray or a pole, or a constraint's Farkas weight. */
    Fraction certificate;
    Fraction side_weight; /* in a pair, that is the partner's weight, and this the body's */
} ExactLine;

/* All of it has been checked against the model. */
typedef struct {
    Model *model;
    const Course *course;
    const char *method, *model_class, *message;
    og_status status;
    Fraction objective, violation;
    ExactLine *variables, *constraints;
    Fraction *named; /* each named expression, or NULL where it is no fraction */
    bool has_farkas, has_ray, has_pole;
    Ints conflict;   /* constraints, and variables as -1 - their number */
    Interpreter *in; /* for the model's graph */
    mpq_srcptr x;
} ExactOutcome;

/* With `name` NULL the class decides. Fails if no exact method, or not that one, takes the model. */
ExactOutcome solve_exactly(Model *model, const char *name, Course *course);
/* Fail unless it is NULL or the name of an exact method. */
void require_exact_method(Context *ctx, const char *method);

#endif
