/* A convex QP as the complementarity problem of its optimality conditions. Each limit's distance is
 * paired with its multiplier. That of a variable's first bound is the Lagrangian's slope itself.
 * An equality has a free multiplier, and a free variable a slope that is fixed at zero. */
#include "exact/pairs.h"
#include "exact/slack_form.h"

/* A limit that has a column for its multiplier. */
typedef struct {
    const Bounded *row;
    const char *name;
    int side, constraint; /* -1 for a variable's second bound */
    int multiplier;
} Side;

typedef struct {
    const ExactProblem *problem;
    Context *ctx;
    int sense;        /* -1 to maximise */
    Affine *gradient; /* of sense * objective */
    LIST(Side) sides;
    Pairs *pairs;
} Kkt;

/* Column j of the Hessian is the change of the gradient from the origin to the j-th unit vector. */
static void read_gradient(Kkt *k) {
    const ExactProblem *problem = k->problem;
    const int n = problem->linear.columns.count;
    mpq_ptr x = new_rationals(k->ctx, 3 * n), cost = x + n, slope = cost + n;
    Fraction weight = q_whole(k->ctx, k->sense);
    add_exact_gradient(problem->in, problem->model->objective, x, weight, cost);
    k->gradient = NEW_ARRAY(k->ctx, Affine, n);
    for (int j = 0; j < n; j++) {
        keep_to_limits(problem->course);
        k->gradient[j].constant = cost + j;
        for (int i = 0; i < n; i++) mpq_neg(slope + i, cost + i);
        mpq_set_ui(x + j, 1, 1);
        add_exact_gradient(problem->in, problem->model->objective, x, weight, slope);
        mpq_set_ui(x + j, 0, 1);
        for (int i = 0; i < n; i++)
            if (mpq_sgn(slope + i))
                add_exact_term(k->ctx, &k->gradient[j], i, q_copy(k->ctx, slope + i));
    }
}

/* Pivots on the diagonal leave Schur complements. A fixed variable's curvature does not matter. */
static bool is_convex(const Kkt *k) {
    const ExactProgram *p = &k->problem->linear;
    const int n = p->columns.count;
    Dictionary *d = new_dictionary(k->ctx);
    for (int j = 0; j < n; j++)
        add_nonbasic(d, p->columns.items[j].name, p->columns.items[j].limits, q_whole(k->ctx, 0));
    for (int j = 0; j < n; j++)
        add_basic(d, p->columns.items[j].name, (Limits){0}, &k->gradient[j]);
    for (int j = 0; j < n; j++) {
        if (is_point(p->columns.items[j].limits)) continue;
        if (sign_at(d, j, j) > 0) pivot(d, j, j, keep_to_limits, k->problem->course);
        else
            for (int i = j; i < n; i++)
                if (sign_at(d, j, i) && !is_point(p->columns.items[i].limits)) return false;
    }
    return true;
}

static void list_sides(Kkt *k) {
    const ExactProgram *p = &k->problem->linear;
    for (int i = 0; i < p->rows.count; i++) {
        const Bounded *row = &p->rows.items[i];
        const bool is_range = has_two_ends(row->limits);
        for (int side = -1; side <= 1; side += 2)
            if (limit_towards(row->limits, side) && (side < 0 || !is_point(row->limits)))
                PUSH(k->ctx, k->sides,
                     (Side){row, is_range ? side_name(k->ctx, row->name, side) : row->name, side,
                            i});
    }
    EACH (Bounded, x, p->columns)
        if (has_two_ends(x->limits))
            PUSH(k->ctx, k->sides, (Side){x, side_name(k->ctx, x->name, 1), 1, -1});
}

/* The Lagrangian's slope by each variable: the gradient, less each multiplier times its distance's. */
static Affine *lagrangian_slopes(const Kkt *k) {
    const int n = k->problem->linear.columns.count;
    Affine *slope = NEW_ARRAY(k->ctx, Affine, n);
    for (int j = 0; j < n; j++) slope[j] = signed_affine(k->ctx, 1, &k->gradient[j]);
    EACH (Side, s, k->sides)
        EACH (ExactTerm, term, s->row->body.terms)
            add_exact_term(k->ctx, &slope[term->variable], s->multiplier,
                           q_signed(k->ctx, s->side, term->factor));
    return slope;
}

static void pair_variable(Kkt *k, int j, const Affine *slope) {
    Pairs *p = k->pairs;
    const Bounded *x = &p->program->columns.items[j];
    const char *name = format(k->ctx, "dual(%s)", x->name);
    if (is_free(x->limits)) {
        add_basic(p->d, name, p->fixed, slope);
        return;
    }
    const int side = x->limits.lower ? -1 : 1, distance = add_stand_in(p, x, side);
    const Affine multiplier = signed_affine(k->ctx, -side, slope);
    if (!is_point(x->limits))
        add_pair(p, distance, add_basic(p->d, name, p->nonnegative, &multiplier));
}

static void pose(Kkt *k) {
    const int n = k->problem->linear.columns.count;
    Pairs *p = k->pairs = begin_pairs(k->problem);
    EACH (Side, s, k->sides)
        s->multiplier =
            add_nonbasic(p->d, format(k->ctx, "dual(%s)", s->name),
                         is_point(s->row->limits) ? (Limits){0} : p->nonnegative, p->fixed.lower);
    end_columns(p);
    EACH (Side, s, k->sides) {
        const int distance = add_distance(p, s->name, s->row, s->side);
        if (!is_point(s->row->limits)) add_pair(p, distance, s->multiplier);
    }
    const Affine *slope = lagrangian_slopes(k);
    for (int j = 0; j < n; j++) pair_variable(k, j, &slope[j]);
}

static ExactAnswer read_optimum(const Kkt *k) {
    const ExactProgram *p = &k->problem->linear;
    const ExactAnswer answer = {OG_OPTIMAL, k->problem->course->x,
                                new_rationals(k->ctx, p->rows.count)};
    EACH (Side, s, k->sides)
        if (s->constraint >= 0)
            add_product(answer.duals + s->constraint, q_whole(k->ctx, -s->side * k->sense),
                        member_of(k->pairs, s->multiplier)->value);
    return answer;
}

static Bounded in_cone(Bounded line, Fraction zero) {
    line.limits = (Limits){line.limits.lower ? zero : NULL, line.limits.upper ? zero : NULL};
    line.body.constant = zero;
    return line;
}

/* There is no optimum. Two LPs give the certificate in the model's terms: one for a feasible point,
 * and one for a direction that stays feasible, has no curvature, and gains. */
static ExactAnswer certify(const Kkt *k) {
    const ExactProgram *p = &k->problem->linear;
    const ExactProgram region = without_objective(p);
    const ExactAnswer point = solve_aside(k->problem->course, &region);
    if (point.status == OG_INFEASIBLE) return point;
    Fraction zero = q_whole(k->ctx, 0);
    ExactProgram cone = {k->ctx, .objective_name = p->objective_name, {zero}};
    EACH (Bounded, row, p->rows) PUSH(k->ctx, cone.rows, in_cone(*row, zero));
    for (int j = 0; j < p->columns.count; j++) {
        const Bounded *x = &p->columns.items[j];
        PUSH(k->ctx, cone.columns, in_cone(*x, zero));
        add_exact_term(k->ctx, &cone.objective, j, affine_at(k->ctx, &k->gradient[j], point.x));
        if (!is_point(x->limits))
            PUSH(k->ctx, cone.rows,
                 in_cone((Bounded){x->name, {zero, zero}, k->gradient[j]}, zero));
    }
    return (ExactAnswer){OG_UNBOUNDED, point.x, .ray = solve_aside(k->problem->course, &cone).ray};
}

ExactAnswer solve_quadratic(const ExactProblem *problem, PairRule rule) {
    const Model *model = problem->model;
    const int n = model->variables.count;
    Kkt k = {problem, model->ctx, sense_of(model)};
    list_sides(&k);
    require_room(k.ctx, 2.0 * n + k.sides.count, n + k.sides.count, problem->course->place);
    read_gradient(&k);
    if (!is_convex(&k))
        fail_with_note(k.ctx, model->objective_family.place,
                       format(k.ctx, "'%s' takes a convex QP, but this objective is not %s",
                              rule == BY_LEMKE ? "lemke" : "criss-cross",
                              model->maximizes ? "concave" : "convex"),
                       NOWHERE, "without --exact, the method ipm finds a local optimum");
    pose(&k);
    remark(problem->course, "A constraint's name stands for its slack, and dual(...) for the "
                            "multiplier that is paired with it.");
    mpq_ptr ray;
    return solve_pairs(k.pairs, rule, &ray) == PAIRS_SOLVED ? read_optimum(&k) : certify(&k);
}
