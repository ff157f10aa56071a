/* What the largest multipliers mean, in words. */
#include "explain/story.h"
#include "report/answer_tables.h"

enum { MOST_PRICES = 8 };

typedef struct {
    int priced, worthless; /* the rest are logic, whole, dropped or in doubt */
} Tally;

static bool is_at_lower(Line line) {
    return fabs(line.value - line.lower) <= fabs(line.upper - line.value);
}

static double nearest_limit(Line line) { return is_at_lower(line) ? line.lower : line.upper; }

/* NULL if the model has no syntax. */
static const Syntax *relation_of(const Story *s, int row) {
    const Entity *entity = entity_of(s, family_of(&s->model->constraint_families, row));
    return entity ? entity->declaration->b : NULL;
}

static void tell_price(const Story *s, const Families *families, int index) {
    const Model *model = s->model;
    const Line line = line_of(s->outcome, families, index);
    const char *name = member_name(model, families, index),
               *side = is_at_lower(line) ? "lower" : "upper", *raised;
    const bool is_row = families == &model->constraint_families;
    const Syntax *relation = is_row ? relation_of(s, index) : NULL;
    double rate = line.multiplier;
    if (!is_row && line.lower == line.upper) {
        raised = phrase(s->d, "%c is fixed at %g. Raising that value", name, line.lower);
    } else if (!is_row) {
        raised = phrase(s->d, "%c rests on its %s bound, %g. Raising that bound", name, side,
                        nearest_limit(line));
    } else if (relation && relation->kind == SYN_BINARY && !relation->chained &&
               !mentions_unknown(relation->a)) {
        raised = phrase(s->d, "Raising the left side of %c", name);
        rate = -rate;
    } else if (relation && relation->chained && line.lower == line.upper) {
        raised = phrase(s->d, "Raising both limits of %c", name);
    } else if (relation ? relation->chained
                        : isfinite(line.upper - line.lower) && line.lower != line.upper) {
        raised = phrase(s->d, "Raising the %s limit of %c", side, name);
    } else {
        raised = phrase(s->d, "Raising the right side of %c", name);
    }
    add_item(s->d, phrase(s->d, "%r %s %c by %b per unit.", raised, rate > 0 ? "raises" : "lowers",
                          row_name(model, -1), format(s->ctx, "%.4g", fabs(rate))));
}

/* An interior point leaves a small slack and a small multiplier where both should be 0. */
static double size_of_price(const Story *s, const Families *families, int index, Tally *tally) {
    const Line line = line_of(s->outcome, families, index);
    const double size = fabs(line.multiplier), slack = fabs(line.value - nearest_limit(line));
    if (families == &s->model->variable_families ? is_held_whole(s->outcome, index)
                                                 : s->model->constraints.items[index].is_logical)
        return 0;
    if (!isfinite(size) || (isinf(line.lower) && isinf(line.upper))) return 0;
    const bool is_clear = size > s->outcome->tolerance && size > 100 * slack;
    tally->priced += is_clear;
    tally->worthless += size == 0;
    return is_clear ? size : 0;
}

static Tally tell_largest_prices(const Story *s, const Families *families, int count, int most) {
    double *size = NEW_ARRAY(s->ctx, double, count);
    Tally tally = {0};
    for (int k = 0; k < count; k++) size[k] = size_of_price(s, families, k, &tally);
    for (int told = 0; told < min_int(tally.priced, most); told++) {
        int largest = 0;
        for (int k = 0; k < count; k++)
            largest = size[k] > size[largest] * (1 + 1e-9) ? k : largest;
        tell_price(s, families, largest);
        const Family *family = family_of(families, largest);
        for (int k = 0; k < family->count; k++)
            size[family->first + k] *= 1e-12; /* the others first */
        size[largest] = 0;
    }
    release(s->ctx, size);
    return tally;
}

void tell_prices(const Story *s) {
    const Model *model = s->model;
    Document *d = s->d;
    const size_t before = d->out.length;
    const Verdict are_unique = s->point ? s->point->licq : UNKNOWN;
    add_heading(d, "Shadow prices");
    SAY(d, "A multiplier tells what a limit is worth. The rates hold for small changes%s.",
        has_disjunctions(model)
            ? ", with the integer variables and each choice of logic held as they are"
        : is_search(s->outcome->solver) ? ", with the integer variables held where they are"
                                        : "");
    if (are_unique != YES)
        SAY(d,
            "%s the active limits depend on each other, as the balances of a closed network do%s "
            "other prices may fit as well. Moving one limit alone may then have another rate, or "
            "leave "
            "no feasible point.",
            are_unique == NO ? "Here" : "If", are_unique == NO ? ", so" : ",");
    const Tally rows =
        tell_largest_prices(s, &model->constraint_families, model->constraints.count, MOST_PRICES);
    const Tally bounds =
        tell_largest_prices(s, &model->variable_families, model->variables.count, MOST_PRICES / 2);
    if (rows.priced > MOST_PRICES || bounds.priced > MOST_PRICES / 2)
        SAY(d, "Of %d prices, these are the largest in their declarations.",
            rows.priced + bounds.priced);
    if (rows.worthless)
        SAY(d, "%d constraint%s no price%s.", rows.worthless,
            rows.worthless == 1 ? " has" : "s have",
            are_unique == YES
                ? ": to first order, such a limit can move without changing the optimum"
                : "");
    if (!rows.priced && !bounds.priced) d->out.bytes[d->out.length = before] = '\0';
}
