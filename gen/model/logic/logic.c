/* Each formula is required unless it has an excuse: a sum of things that are 0 or 1. An inequality
 * a'x <= b then becomes a'x <= b + M excuse, where M is the most that a'x - b can be. A part of an
 * `any` is excused by the truth of the other parts, so two alternatives share one binary. */
#include "model/logic/logic.h"

#include "model/logic/formula.h"
#include "model/logic/reach.h"
#include "model/rebuild.h"
#include "runtime/problem.h"
#include "support/rational.h"

#include <math.h>

/* What is no longer than this may be copied or searched again and again. */
enum { FEW = 8 };

static const char switch_family[] = "logic switch";

typedef struct {
    int constraint;
    Formula *formula;
} Requirement;

typedef struct {
    int constraint;
    const Formula *formula;
    Expr m;
} BigM;

typedef struct {
    Model *model; /* the copy */
    Graph *g;
    int constraint; /* the one being rewritten */
    LIST(Requirement) requirements;
    Halfspaces given; /* what holds without any excuse */
    Reach *reach;
    LIST(BigM) varying; /* with the inputs */
} Rewriter;

typedef struct {
    Expr sum;
    int terms;
} Excuse;

int first_logical(const Model *model) {
    for (int i = 0; i < model->constraints.count; i++)
        if (model->constraints.items[i].is_logical) return i;
    return -1;
}

const char *why_integer(const Model *model, const Family *family) {
    if (family->name == switch_family) return "logic needs binary variables";
    return format(model->ctx, "'%s' is an integer variable", family->name);
}

static void add_row(Rewriter *w, Expr body, Expr upper) {
    PUSH(w->g->ctx, w->model->constraints,
         (Constraint){body, ex_number(w->g, -HUGE_VAL), upper, false});
    PUSH(w->g->ctx, w->model->logic_sources, w->constraint);
}

/* ---- What holds in any case ---- */

static void add_given(Rewriter *w, const Halfspace *h) {
    add_row(w, left_side_of(w->g, h), h->limit);
    PUSH(w->g->ctx, w->given, *h);
}

/* The ceiling that an inequality, or one of a few that hold together, puts on sign * x[j]. */
static Expr stated_ceiling(Graph *g, const Formula *f, int j, double sign, int depth) {
    Expr least = NO_EXPR;
    if (f->kind == FORMULA_ALL && depth < 2 && f->parts.count <= FEW)
        EACH (Formula *, part, f->parts) {
            const Expr e = stated_ceiling(g, *part, j, sign, depth + 1);
            if (e != NO_EXPR) least = least == NO_EXPR ? e : ex_binary(g, OP_MIN, least, e);
        }
    if (f->kind != FORMULA_INEQUALITY || f->inequality.terms.count != 1) return least;
    const VariableTerm term = f->inequality.terms.items[0];
    if (term.variable != j || !is_constant(g, term.factor)) return NO_EXPR;
    const double size = sign * node_of(g, term.factor)->value;
    return size > 0 ? ex_div(g, f->inequality.limit, ex_number(g, size)) : NO_EXPR;
}

/* In `x = 0 or 5 <= x <= 9` each alternative bounds x, so the loosest of those bounds holds. The
 * variables to try are those of `f`, a piece of the first alternative. */
static void add_common_bounds(Rewriter *w, const Formula *any, const Formula *f, int depth) {
    Graph *g = w->g;
    if (f->kind == FORMULA_ALL && depth < 2 && f->parts.count <= FEW)
        EACH (Formula *, part, f->parts) add_common_bounds(w, any, *part, depth + 1);
    if (f->kind != FORMULA_INEQUALITY || f->inequality.terms.count != 1) return;
    const VariableTerm term = f->inequality.terms.items[0];
    if (!is_constant(g, term.factor)) return;
    const double sign = copysign(1, node_of(g, term.factor)->value);
    Halfspace h = {.limit = NO_EXPR};
    EACH (Formula *, part, any->parts) {
        const Expr e = stated_ceiling(g, *part, term.variable, sign, 0);
        if (e == NO_EXPR) return;
        h.limit = h.limit == NO_EXPR ? e : ex_binary(g, OP_MAX, h.limit, e);
    }
    PUSH(g->ctx, h.terms, (VariableTerm){term.variable, ex_number(g, sign)});
    add_given(w, &h);
}

/* Inequalities that need no excuse become rows at once, since others may need their bounds. */
static void take_formula(Rewriter *w, Formula *f) {
    if (f->is_written) return;
    f->is_written = true;
    if (f->kind == FORMULA_INEQUALITY) {
        add_given(w, &f->inequality);
    } else if (f->kind == FORMULA_ALL) {
        EACH (Formula *, part, f->parts) take_formula(w, *part);
    } else {
        if (f->kind == FORMULA_ANY) add_common_bounds(w, f, f->parts.items[0], 0);
        PUSH(w->g->ctx, w->requirements, (Requirement){w->constraint, f});
    }
}

static void take_row(Rewriter *w, Expander *expander, Constraint c) {
    for (int sign = -1; sign <= 1 && node_of(w->g, c.body)->degree == 1; sign += 2) {
        const Expr bound = sign > 0 ? c.upper : c.lower;
        if (is_constant(w->g, bound) && fabs(node_of(w->g, bound)->value) >= OG_NO_BOUND) continue;
        const Halfspace h = halfspace_of(w->model, expander, c.body, bound, sign);
        PUSH(w->g->ctx, w->given, h);
    }
}

static void take_constraints(Rewriter *w) {
    Model *model = w->model;
    Graph *g = w->g;
    Ints bodies = {0};
    EACH (Constraint, c, model->constraints) PUSH(g->ctx, bodies, c->body);
    Expander expander = expander_for(g, &bodies);
    if (expander.is_too_large)
        fail(g->ctx, model->beginning, "the constraints are too long to rewrite their logic");
    FormulaReader reader = formula_reader(model, &expander);
    for (int i = 0; i < bodies.count; i++) {
        const Constraint c = model->constraints.items[i];
        if (!c.is_logical) {
            take_row(w, &expander, c);
            continue;
        }
        w->constraint = i;
        model->constraints.items[i] = empty_constraint(g);
        const Place statement = family_of(&model->constraint_families, i)->place;
        take_formula(w, read_formula(&reader, c.body, statement));
    }
    expander_free(&expander);
    release(g->ctx, bodies.items);
}

/* ---- What the bounds settle ---- */

static void make_switch(Formula *f, Expr truth) {
    f->kind = FORMULA_SWITCH;
    f->truth = truth;
}

/* An inequality may always hold, or never; or it picks one of an integer variable's two values. */
static void simplify_inequality(Rewriter *w, Formula *f) {
    Graph *g = w->g;
    const Halfspace *h = &f->inequality;
    if (!is_constant(g, h->limit)) return;
    const double limit = node_of(g, h->limit)->value, most = most_for_any_inputs(w->reach, h, 1),
                 least = -most_for_any_inputs(w->reach, h, -1);
    if (most <= limit || limit >= OG_NO_BOUND) make_switch(f, ONE);
    else if (limit <= -OG_NO_BOUND || least - limit > 1e-9 * (1 + fabs(limit)))
        make_switch(f, ZERO);
    else if (h->terms.count == 1 && most - least == 1 &&
             w->model->variables.items[h->terms.items[0].variable].is_integer)
        make_switch(f, ex_sub(g, ex_number(g, most), left_side_of(g, h)));
}

/* Returns what stands for `f`: itself, or the only part that it has left. */
static Formula *simplified(Rewriter *w, Formula *f) {
    if (f->is_simplified || f->kind == FORMULA_SWITCH)
        return f->kind != FORMULA_SWITCH && f->parts.count == 1 ? f->parts.items[0] : f;
    f->is_simplified = true;
    if (f->kind == FORMULA_INEQUALITY) {
        simplify_inequality(w, f);
        return f;
    }
    const Formula written = *f;
    const Expr decisive = f->kind == FORMULA_ANY ? ONE : ZERO, idle = decisive == ONE ? ZERO : ONE;
    bool is_decided = false;
    f->parts.items = NULL;
    f->parts.count = f->parts.capacity = 0;
    EACH (Formula *, each, written.parts) {
        Formula *part = simplified(w, *each);
        is_decided |= part->truth == decisive;
        if (part->kind == f->kind && part->parts.count <= FEW)
            EACH (Formula *, inner, part->parts) PUSH(w->g->ctx, f->parts, *inner);
        else if (part->truth != idle) PUSH(w->g->ctx, f->parts, part);
    }
    release(w->g->ctx, written.parts.items);
    if (is_decided || !f->parts.count) make_switch(f, is_decided ? decisive : idle);
    return simplified(w, f);
}

/* ---- The rows ---- */

static _Noreturn void fail_for_bound(const Rewriter *w, const Formula *f, const char *when) {
    const Model *model = w->model;
    const MissingBound missing = loosest_bound(w->reach, &f->inequality);
    const char *name = member_name(model, &model->variable_families, missing.variable);
    fail_with_note(model->ctx, f->place,
                   format(model->ctx, "the logic of %s needs %s bound on %s, and there is none%s",
                          member_name(model, &model->constraint_families, w->constraint),
                          missing.is_upper ? "an upper" : "a lower", name, when),
                   family_of(&model->variable_families, missing.variable)->place,
                   format(model->ctx, "give it one with '%s', as tight as you can",
                          missing.is_upper ? "<=" : ">="));
}

static void require_inequality(Rewriter *w, const Formula *f, Expr excuse) {
    Graph *g = w->g;
    const Halfspace *h = &f->inequality;
    const Expr left = left_side_of(g, h);
    if (!has_variables(g, excuse)) { /* the inputs decide, before the solve */
        const Expr is_excused = ex_binary(g, OP_LT, ZERO, excuse);
        add_row(w, left, ex_if(g, is_excused, ex_number(g, HUGE_VAL), h->limit));
        return;
    }
    const Expr most = most_for_the_inputs(w->reach, h);
    if (most == NO_EXPR) fail_for_bound(w, f, "");
    const Expr m = ex_binary(g, OP_MAX, ex_sub(g, most, h->limit), ZERO);
    if (!is_constant(g, m)) PUSH(g->ctx, w->varying, (BigM){w->constraint, f, m});
    add_row(w, ex_sub(g, left, ex_mul(g, m, excuse)), h->limit);
}

static void require_parts(Rewriter *w, Formula *f, Excuse excuse);

static Expr truth_of(Rewriter *w, Formula *f) {
    if (f->truth != NO_EXPR) return f->truth;
    PUSH(w->g->ctx, w->model->variables, (Variable){ZERO, ONE, ZERO, true});
    const Expr binary = ex_variable(w->g, w->model->variables.count - 1);
    require_parts(w, f, (Excuse){ex_sub(w->g, ONE, binary), 1});
    return f->truth = binary;
}

/* Writing a shared formula out at each of its uses could take exponential room. */
static bool is_written_in_place(const Formula *f, int excuses) {
    if (f->truth != NO_EXPR) return false;
    return f->kind == FORMULA_INEQUALITY || (!f->is_written && excuses <= FEW);
}

static void require(Rewriter *w, Formula *f, Excuse excuse) {
    if (is_written_in_place(f, excuse.terms)) require_parts(w, f, excuse);
    else add_row(w, ex_neg(w->g, ex_add(w->g, truth_of(w, f), excuse.sum)), MINUS_ONE);
}

static void require_any(Rewriter *w, const Formula *f, Excuse excuse) {
    int last = f->parts.count - 1; /* the part that needs no binary of its own */
    while (last > 0 && f->parts.items[last]->truth != NO_EXPR) last--;
    for (int k = 0; k < f->parts.count; k++)
        if (k != last)
            excuse = (Excuse){ex_add(w->g, excuse.sum, truth_of(w, f->parts.items[k])),
                              excuse.terms + 1};
    require(w, f->parts.items[last], excuse);
}

static void require_parts(Rewriter *w, Formula *f, Excuse excuse) {
    f->is_written = true;
    if (f->kind == FORMULA_INEQUALITY) require_inequality(w, f, excuse.sum);
    else if (f->kind == FORMULA_ANY) require_any(w, f, excuse);
    else
        EACH (Formula *, part, f->parts) require(w, *part, excuse);
}

static void write_requirements(Rewriter *w) {
    /* All are simplified first, while only a switch has a truth. */
    EACH (Requirement, r, w->requirements) r->formula = simplified(w, r->formula);
    EACH (Requirement, r, w->requirements) {
        w->constraint = r->constraint;
        w->g->place = family_of(&w->model->constraint_families, r->constraint)->place;
        if (r->formula->truth == NO_EXPR) require_parts(w, r->formula, (Excuse){ZERO, 0});
        else if (r->formula->truth != ONE) require(w, r->formula, (Excuse){ZERO, 0});
    }
}

static void check_big_ms(Rewriter *w, bool inputs_are_final) {
    Graph *g = w->g;
    double *value = values_at(w->model, NULL);
    EACH (BigM, big, w->varying) {
        w->constraint = big->constraint;
        if (inputs_are_final && !(value[big->m] < OG_NO_BOUND))
            fail_for_bound(w, big->formula, " with these inputs");
        const Expr is_finite = ex_binary(g, OP_LT, big->m, ex_number(g, OG_NO_BOUND));
        PUSH(g->ctx, w->model->checks, (Check){is_finite, big->formula->place, NULL});
    }
    release(g->ctx, value);
}

Model *rewrite_logic(Model *model, bool inputs_are_final) {
    Context *ctx = model->ctx;
    const int first = first_logical(model);
    if (first < 0) return model;
    const Place place = family_of(&model->constraint_families, first)->place;
    if (is_exact_mode(ctx)) fail(ctx, place, "--exact cannot take a logical constraint");
    Model *copy = rebuild_model(model, NULL, NULL, NULL);
    Rewriter w = {copy, &copy->graph};
    take_constraints(&w);
    w.reach = find_reach(copy, &w.given);
    write_requirements(&w);
    check_big_ms(&w, inputs_are_final);
    add_family(ctx, &copy->variable_families, switch_family, place, copy->variables.count);
    add_family(ctx, &copy->constraint_families, "logic row", place, copy->constraints.count);
    return copy;
}
