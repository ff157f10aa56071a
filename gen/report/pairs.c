/* Pairs are checked with the interpreter, like every other condition. */
#include "report/pairs.h"

#include "algebra/evaluate.h"
#include "report/conflict.h"

/* A positive partner needs the lower bound met, and a negative one the upper. */
bool pairs_hold(Outcome *o) {
    const Model *model = o->model;
    if (!model->pairs.count) return true;
    const double *value = o->value, rounding = 1e-13;
    double *magnitude = NEW_ARRAY(model->ctx, double, model->graph.nodes.count);
    evaluate_magnitudes(&model->graph, value, magnitude);
    bool holds = true;
    EACH (Pair, pair, model->pairs) {
        const Constraint *c = &model->constraints.items[pair->constraint];
        const double partner = fabs(value[pair->partner]);
        const double slack =
            fabs(value[c->body] - value[value[pair->partner] > 0 ? c->lower : c->upper]);
        o->gap = fmax(fmin(partner, slack), o->gap);
        holds &= partner <= accuracy_of(o) + rounding * magnitude[pair->partner] ||
                 slack <= accuracy_of(o) + rounding * magnitude[c->body];
    }
    release(model->ctx, magnitude);
    return holds;
}

static int pair_of_partner(const Solver *solver, int row) {
    const int added = row - solver->model->constraints.count;
    return added < 0 ? row : solver->model->pairs.items[added].constraint;
}

/* The residuals stay, since only the partner rows show all of them. */
void return_to_pairs(Outcome *o, Model *written) {
    trace_conflict(o, pair_of_partner);
    o->model = written;
    o->value = values_at(written, o->answer.x);
}

static const char *explain_proof(og_finding finding) {
    if (finding == OG_SEMIDEFINITE_RAY)
        return "the path ended in a ray; the matrix is positive semidefinite, so that proves that "
               "no point meets both sides of all pairs";
    if (finding == OG_COPOSITIVE_RAY)
        return "the path ended in a ray; the matrix is not semidefinite, but along the ray it acts "
               "as a copositive-plus one does, which proves that no point meets both sides of all "
               "pairs";
    return NULL;
}

const char *explain_finding(const Outcome *o) {
    if (o->status == OG_INFEASIBLE) return explain_proof(o->answer.finding);
    switch (o->answer.finding) {
    case OG_IDLE_RAY:
        return "the path ended in a ray; the matrix is neither semidefinite nor copositive-plus, "
               "so that proves nothing, and there may still be a solution";
    case OG_NOT_SUFFICIENT:
        return "the matrix is not sufficient, as criss-cross needs it to be; there may still be a "
               "solution, and --method lemke may find it";
    case OG_NO_COMPLEMENTARY_BASIS:
        return "no basis was found with one side of each pair; the equations and the pairs may not "
               "determine the variables, or be too many for them";
    case OG_BREAKS_OTHER_BOUND:
        return "this point solves the pairs and the equations, but breaks a bound or an inequality "
               "that is in no pair; the method only tests those";
    default: return NULL;
    }
}

const char *pivot_name(const Model *model, int code) {
    const int count = code > 0 ? model->variables.count : model->constraints.count;
    const int number = (code > 0 ? code : -code) - 1;
    const og_role role = count ? (og_role)(number / count) : OG_ARTIFICIAL;
    if (role == OG_ARTIFICIAL) return "(artificial)";
    const char *name = member_name(
        model, code > 0 ? &model->variable_families : &model->constraint_families, number % count);
    if (role == OG_VALUE) return name;
    static const char *const words[] = {
        [OG_MULTIPLIER] = "dual", [OG_OTHER_SLACK] = "slack2", [OG_OTHER_MULTIPLIER] = "dual2"};
    return format(model->ctx, "%s(%s)", words[role], name);
}
