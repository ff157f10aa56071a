/* The Lagrangian and the KKT conditions, in the model's own indices where that is possible. */
#include "explain/story.h"
#include "explain/typeset.h"
#include "model/entity.h"

enum { MOST_STATEMENTS = 24, MOST_FORMULAS = 80, MOST_BYTES = 60000 };

typedef struct {
    const Story *s;
    Context *ctx;
    const Statement *statement;
    Workshop shop;
    Copier copier;
    Clauses clauses;
} Showing;

static void begin_showing(Showing *w, const Story *s, const Statement *statement) {
    *w = (Showing){s, s->ctx, statement, s->lagrangian->shop, {&w->shop, .is_for_showing = true}};
    if (statement) w->clauses = copy_clauses(&w->copier, statement->clauses);
}

static Box *shown(Showing *w, Syntax *e) {
    return typeset(w->s->model, copy_syntax(&w->copier, e));
}

static void add_for_members(Showing *w, Box *formula) {
    if (w->clauses.count)
        formula =
            TEX(w->ctx, "#\\quad\\text{for }#", formula, typeset_clauses(w->s->model, w->clauses));
    add_labelled(w->s->d, phrase(w->s->d, "%b", w->statement->entity->name), formula, NULL);
}

/* Whether some member has a lower bound (1) or an upper (2). */
static int bounded_sides(const Story *s, const Statement *statement) {
    const Family *family = family_for(s->model->scope, statement->entity);
    int sides = 0;
    for (int j = family->first; j < family->first + family->count; j++) {
        const Variable *v = &s->model->variables.items[j];
        sides |=
            !is_infinite(&s->model->graph, v->lower) + 2 * !is_infinite(&s->model->graph, v->upper);
    }
    return sides;
}

static Box *bound_multiplier(Showing *w) {
    Syntax *weight = copy_syntax(&w->copier, w->statement->member);
    weight->text = "mu";
    return box_scripts(w->ctx, typeset(w->s->model, weight), NULL,
                       box_new(w->ctx, BOX_UPRIGHT, w->statement->entity->name));
}

static void add_stationarity(Showing *w) {
    const Statement *statement = w->statement;
    Box *formula = TEX(w->ctx, "\\frac{\\partial\\mathcal{L}}{\\partial\\,#}=#",
                       shown(w, statement->member), shown(w, statement->derivative));
    if (statement->entity->kind == ENTITY_VARIABLE)
        formula = TEX(w->ctx, bounded_sides(w->s, statement) ? "#=#" : "#=0", formula,
                      bound_multiplier(w));
    add_for_members(w, formula);
}

/* A multiplier is the objective's rate as the limit rises, so its sign tells which limit is pressed. */
static Box *two_sided(const Showing *w, Box *weight, Box *at_lower, Box *at_upper) {
    return TEX(w->ctx,
               w->s->model->maximizes ? "#<0\\Rightarrow#,\\quad#>0\\Rightarrow#"
                                      : "#>0\\Rightarrow#,\\quad#<0\\Rightarrow#",
               weight, at_lower, weight, at_upper);
}

static void add_bound_slackness(Showing *w) {
    Context *ctx = w->ctx;
    const int sides = bounded_sides(w->s, w->statement);
    Box *weight = bound_multiplier(w), *x = shown(w, w->statement->member);
    Box *at_lower = TEX(ctx, "#\\text{ is at its lower bound}", x),
        *at_upper = TEX(ctx, "#\\text{ is at its upper bound}", x);
    if (sides == 3) add_for_members(w, two_sided(w, weight, at_lower, at_upper));
    else if (sides)
        add_for_members(w, TEX(ctx,
                               (sides == 1) != w->s->model->maximizes
                                   ? "#\\ge0,\\quad#\\ne0\\Rightarrow#"
                                   : "#\\le0,\\quad#\\ne0\\Rightarrow#",
                               weight, weight, sides == 1 ? at_lower : at_upper));
}

static void add_slackness(Showing *w) {
    Context *ctx = w->ctx;
    const Statement *statement = w->statement;
    Syntax *relation = statement->relation;
    Box *weight = shown(w, statement->weight);
    if (relation->chained) {
        Box *ends[] = {TEX(ctx, "#=#", shown(w, statement->function), shown(w, relation->a->a)),
                       TEX(ctx, "#=#", shown(w, statement->function), shown(w, relation->b))};
        add_for_members(w, two_sided(w, weight, ends[relation->token == TOKEN_GE],
                                     ends[relation->token == TOKEN_LE]));
    } else if (relation->token != TOKEN_EQ) {
        add_for_members(
            w,
            TEX(ctx,
                (relation->token == TOKEN_GE) != w->s->model->maximizes ? "#\\ge0,\\quad#=0"
                                                                        : "#\\le0,\\quad#=0",
                weight,
                shown(w, binary_syntax(ctx, TOKEN_TIMES, statement->weight, statement->function))));
    }
}

/* Returns whether it has written anything. */
static bool for_each_of_kind(const Story *s, EntityKind kind, void (*add)(Showing *)) {
    const size_t before = s->d->out.length;
    int count = 0, left_out = 0;
    EACH (Statement, statement, s->lagrangian->statements) {
        Showing w;
        if (statement->entity->kind != kind) continue;
        left_out += count++ >= MOST_STATEMENTS || s->d->out.length > before + MOST_BYTES;
        if (left_out) continue;
        begin_showing(&w, s, statement);
        add(&w);
    }
    if (left_out)
        SAY(s->d, "Of %d declarations, the page leaves out the last %d.", count, left_out);
    return s->d->out.length > before;
}

static void tell_derivatives(const Story *s) {
    Document *d = s->d;
    add_heading(d, "Derivatives");
    SAY(d,
        "A constraint stands for its left side minus its right, or for its middle. Derivatives "
        "that are not listed are zero, or mirror one that is. A line with %m gives one term: the "
        "derivative is "
        "the sum over all lines and indices that name the same members.",
        box_new(s->ctx, BOX_INFIX, "+="));
    const size_t before = d->out.length;
    int left = MOST_FORMULAS;
    EACH (Statement, statement, s->lagrangian->statements) {
        if (!statement->slopes.count) continue;
        if (left <= 0 || d->out.length > before + MOST_BYTES) {
            SAY(d, "%c gives the rest.", "optgen derive");
            break;
        }
        open_group(d, "div", "derivatives");
        for (int order = 1; order <= 2; order++) left -= add_derivatives(s, statement, order);
        close_group(d, "div");
    }
}

static bool has_kind(const Lagrangian *l, EntityKind kind) {
    EACH (Statement, statement, l->statements)
        if (statement->entity->kind == kind) return true;
    return false;
}

static bool has_idle_rows(const Story *s) {
    const Graph *g = &s->model->graph;
    EACH (Constraint, c, s->model->constraints)
        if (is_infinite(g, c->lower) && is_infinite(g, c->upper)) return true;
    return false;
}

static void tell_indexed_conditions(const Story *s) {
    Document *d = s->d;
    Showing w;
    begin_showing(&w, s, NULL);
    add_heading(d, "The Lagrangian");
    SAY(d, has_kind(s->lagrangian, ENTITY_CONSTRAINT)
               ? "Each constraint has a multiplier $\\lambda$, which is the dual in the tables."
               : "Without constraints, it is the objective itself.");
    add_formula(d, TEX(s->ctx, "\\mathcal{L}=#", shown(&w, s->lagrangian->formula)));
    if (has_idle_rows(s))
        SAY(d, "A constraint that is dropped, or has no finite limit, has $\\lambda=0$ and need "
               "not hold.");
    if (has_kind(s->lagrangian, ENTITY_NAMED)) {
        SAY(d, "By the chain rule, a named expression passes this much on to what it is made of.");
        for_each_of_kind(s, ENTITY_NAMED, add_stationarity);
    }
    add_heading(d, "The KKT conditions");
    SAY(d,
        "A feasible point is stationary if these equations hold%s. Here $\\mu$ is the reduced cost "
        "of a bounded variable, and a condition in square brackets counts as 1 or 0.",
        is_search(s->outcome->solver) ? " for the continuous variables, with the integer ones held"
                                      : "");
    for_each_of_kind(s, ENTITY_VARIABLE, add_stationarity);
    const size_t before = d->out.length;
    SAY(d, "By complementary slackness, only a limit that is reached can have a price, and only of "
           "one sign.");
    const bool has_rows = for_each_of_kind(s, ENTITY_CONSTRAINT, add_slackness);
    if (!for_each_of_kind(s, ENTITY_VARIABLE, add_bound_slackness) && !has_rows)
        d->out.bytes[d->out.length = before] = '\0';
    SAY(d,
        "The formulas for stationarity agree with a numerical pass through the model, at %d of the "
        "variables.",
        s->lagrangian->confirmed);
}

static void tell_general_conditions(const Story *s) {
    Document *d = s->d;
    const Model *model = s->model;
    const bool is_linear = !model->scope && node_of(&model->graph, model->objective)->degree < 2;
    SAY(d, is_linear ? "Write the objective as $c^\\top x$ and the constraints as $l\\le Ax\\le u$."
                     : "Write the objective as $f(x)$ and the constraints as $l\\le g(x)\\le u$.");
    add_formula(
        d, read_tex(s->ctx,
                    is_linear
                        ? "\\mathcal{L}=c^\\top x-\\lambda^\\top "
                          "Ax,\\quad\\nabla\\mathcal{L}=c-A^\\top\\lambda=\\mu"
                        : "\\mathcal{L}=f(x)-\\lambda^\\top g(x),\\quad\\nabla\\mathcal{L}=\\nabla "
                          "f(x)-\\sum_i\\lambda_i\\nabla g_i(x)=\\mu",
                    NULL));
    SAY(d,
        "The duals $\\lambda$ and the reduced costs $\\mu$ can be positive only at %s limits, and "
        "negative only at %s ones.",
        model->maximizes ? "upper" : "lower", model->maximizes ? "lower" : "upper");
}

void tell_derivation(const Story *s) {
    const Lagrangian *l = s->lagrangian;
    add_section(s->d, "derivation", "The derivation");
    if (l && l->refusal) SAY(s->d, "There is no indexed form, since %s.", l->refusal);
    if (has_disjunctions(s->model)) {
        SAY(s->d, "Logic and complementarity leave a choice among cases. The conditions below hold "
                  "for the constraints of the case that is chosen.");
    }
    if (!s->model->has_objective)
        SAY(s->d, "Without an objective, any feasible point is a solution, and there are no "
                  "multipliers to find.");
    else if (!l || l->refusal) tell_general_conditions(s);
    if (!l || l->refusal) return;
    if (s->model->has_objective) tell_indexed_conditions(s);
    tell_derivatives(s);
}
