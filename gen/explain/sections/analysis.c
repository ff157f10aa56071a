/* What `check` has proved, and what it says of the answer. */
#include "explain/story.h"

#include <ctype.h>

enum { MOST_REASONS = 12 };

static void list_reasons(const Story *s, const Reasons *reasons) {
    for (int k = 0; k < min_int(reasons->count, MOST_REASONS); k++) {
        const Reason *r = &reasons->items[k];
        const char *place = source_label(s->ctx, r->place),
                   *rule = strcmp(r->rule, "none") ? r->rule : "";
        const char *source = format(s->ctx, "%s%s%s", rule, *rule && *place ? "; " : "", place);
        add_item(s->d,
                 phrase(s->d, *source ? "%s %f" : "%s", r->text, format(s->ctx, "[%s]", source)));
    }
    if (reasons->count > MOST_REASONS)
        add_item(s->d, phrase(s->d, "%d more", reasons->count - MOST_REASONS));
}

static void tell_verdict_on_answer(const Story *s) {
    const Point *p = s->point;
    add_heading(s->d, "The optimality conditions at the answer");
    if (p->active.count)
        SAY(s->d, "Active there: %s. Their gradients are %s.", names_text(s->model, &p->active),
            p->licq == YES  ? "independent (LICQ), so no other multipliers would do"
            : p->licq == NO ? "dependent, so other multipliers may do as well"
                            : "not known to be independent");
    SAY(s->d, "The KKT conditions hold. The verdict from the point alone is %b.",
        verdict_phrase(p));
    list_reasons(s, &p->reasons);
}

void tell_analysis(const Story *s) {
    const Analysis *a = &s->findings->analysis;
    add_section(s->d, "analysis", "What is proved");
    SAY(s->d, "Each answer is proved by the rule beside it, for the present data, or else is %b.",
        "unknown");
    for (int k = 0; k < QUESTIONS; k++) {
        const Question q = question_at(a, k);
        if (!is_worth_asking(a, q)) continue;
        open_group(s->d, "div", "finding");
        SAY(s->d, "%s: %b", format(s->ctx, "%c%s", toupper(*q.title), q.title + 1),
            word_for_verdict(q.finding->verdict));
        list_reasons(s, &q.finding->reasons);
        close_group(s->d, "div");
    }
    if (a->mistakes.count) add_heading(s->d, "Possible mistakes");
    list_reasons(s, &a->mistakes);
    if (s->point && s->point->is_kkt) tell_verdict_on_answer(s);
    Text points = {.ctx = s->ctx};
    write_points(&points, s->findings, 2 * MOST_ROWS);
    if (points.length) add_heading(s->d, "Other points");
    add_code(s->d, "", text_string(&points));
}
