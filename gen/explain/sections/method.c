/* Which method ran and why, how it works in its template's own words, and how it fared. */
#include "emit/splice.h"
#include "explain/pictures/pictures.h"
#include "explain/prose.h"

static const char *last_with_title(const Method *method) {
    const char *found = NULL;
    for (int list = 0; list < COUNT_OF(method->files) && method->files[list]; list++)
        for (const char *const *path = method->files[list]; *path; path++)
            if (strncmp(embedded_text(*path), "/* # ", 5) == 0) found = *path;
    return found;
}

static const char *theory_of(Context *ctx, const Method *method) {
    const char *const usual[] = {last_with_title(method), NULL};
    Text prose = {.ctx = ctx};
    for (const char *const *path = method->theory ? method->theory : usual; *path; path++)
        add_comment_prose(&prose, embedded_text(*path), strstr(embedded_text(*path), "*/"));
    return text_string(&prose);
}

void tell_method(const Story *s) {
    Document *d = s->d;
    const Outcome *o = s->outcome;
    const Method *method = o->solver->method;
    add_section(d, "method", "The method");
    SAY(d, "optgen used %c%r: %s. It takes %s. The reason for this choice: %s.", method->name,
        method->form ? phrase(d, " in the form %c", method->form) : "", method->title,
        method->takes, o->solver->reason);
    SAY(d, "It ran for %s.%r", steps_text(s->ctx, method, o->answer.iterations),
        o->solver->factor ? phrase(d, " The KKT matrix has %s.", o->solver->factor) : "");
    if (o->solver->smooth->variables.count > s->model->variables.count)
        SAY(d, "Kinks or logic were rewritten first, so the method saw %s.",
            size_text(o->solver->smooth));
    open_group(d, "div", "gallery");
    draw_convergence(s);
    draw_matrices(s);
    close_group(d, "div");
    if (s->model->has_objective && s->model->constraints.count)
        SAY(d, "What follows uses the method's own symbols. Its multipliers may have the opposite "
               "sign to the duals above.");
    add_prose(d, theory_of(s->ctx, method), NULL, NULL);
    if (!s->pivoting.tableaux) return;
    add_heading(d, "Each pivot, in fractions");
    SAY(d, "These are the steps of %c. Square brackets mark the pivot.",
        format(s->ctx, "optgen solve --exact --method %s", s->pivoting.method));
    add_code(d, "", s->pivoting.tableaux);
}
