/* Classes go by degree. */
#include "plan/classify.h"

#include "plan/convexity/prover.h"
#include "plan/pairs.h"
#include "plan/ratio.h"

const char *model_class(const Model *model, bool counts_integers) {
    const int objective = node_of(&model->graph, model->objective)->degree;
    int rows = 0;
    bool all_equalities = model->constraints.count > 0, has_integers = false;
    EACH (Constraint, c, model->constraints) {
        rows = max_int(rows, c->is_logical ? 1 : node_of(&model->graph, c->body)->degree);
        has_integers |= c->is_logical && counts_integers;
        all_equalities &= is_equality(c) || c->is_dropped;
    }
    EACH (Variable, v, model->variables) has_integers |= v->is_integer && counts_integers;
    if (has_integers) return rows > 1 || objective > 2 ? "MINLP" : objective == 2 ? "MIQP" : "MILP";
    if (model->pairs.count) return is_linear_complementarity(model) ? "LCP" : "NLP";
    if (!model->has_objective && all_equalities) return "equations";
    if (rows > 2 || objective > 2) return is_linear_fractional(model) ? "LFP" : "NLP";
    return rows == 2 ? "QCQP" : objective == 2 ? "QP" : "LP";
}

bool has_linear_region(const Model *model) {
    EACH (Constraint, c, model->constraints)
        if (node_of(&model->graph, c->body)->degree > 1) return false;
    return true;
}

static bool is_convex(Prover *p, Expr e, int sign) {
    return examine_function(p, e, sign).verdict == YES;
}

bool has_convex_region(Model *model, const double *inputs) {
    if (has_linear_region(model)) return true;
    EACH (Constraint, c, model->constraints)
        if (is_equality(c) && node_of(&model->graph, c->body)->degree > 1) return false;
    Prover *p = new_prover(model, inputs, box_of_bounds(model, inputs, false), IN_PASSING);
    bool holds = true;
    EACH (Constraint, c, model->constraints)
        holds = holds && (is_infinite(&model->graph, c->upper) || is_convex(p, c->body, 1)) &&
                (is_infinite(&model->graph, c->lower) || is_convex(p, c->body, -1));
    end_prover(p);
    return holds;
}

bool has_convex_objective(Model *model, const double *inputs) {
    if (node_of(&model->graph, model->objective)->degree <= 1) return true;
    Prover *p = new_prover(model, inputs, box_of_bounds(model, inputs, false), IN_PASSING);
    const bool holds = is_convex(p, model->objective, sense_of(model));
    end_prover(p);
    return holds;
}
