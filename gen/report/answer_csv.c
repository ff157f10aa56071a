/* The long form, with a column for each subscript, which is what pivot tables and data frames want. */
#include "report/answer_csv.h"

#include "support/decimal.h"

/* Spreadsheets for East Asia take the wide forms too. */
static bool begins_formula(const char *text, size_t length) {
    static const char *const signs[] = {"=", "+", "-", "@", "\uFF1D", "\uFF0B", "\uFF0D", "\uFF20"};
    for (int k = 0; k < COUNT_OF(signs); k++)
        if (length >= strlen(signs[k]) && memcmp(text, signs[k], strlen(signs[k])) == 0)
            return true;
    return false;
}

void add_csv_text(Text *out, const char *text, size_t length) {
    size_t blanks = 0; /* which an import may trim */
    while (blanks < length && (unsigned char)text[blanks] <= ' ') blanks++;
    const bool is_formula = (length && (*text == '\t' || *text == '\r')) ||
                            (begins_formula(text + blanks, length - blanks) &&
                             !read_decimal(text + blanks, length - blanks, &(double){0}));
    bool needs_quotes =
        is_formula || (length && (*text == ' ' || *text == '#' || text[length - 1] == ' '));
    for (size_t k = 0; k < length; k++) needs_quotes |= strchr(",;\"\t\r\n", text[k]) != NULL;
    text_add(out, is_formula ? "\"'" : needs_quotes ? "\"" : "");
    for (size_t k = 0; k < length; k++) {
        if (text[k] == '"') text_add_bytes(out, "\"", 1);
        text_add_bytes(out, text + k, 1);
        /* Where the separator is another, the quotes are ignored and a cell begins here. */
        if (strchr(";\t\r\n", text[k]) && begins_formula(text + k + 1, length - k - 1))
            text_add(out, "'");
    }
    text_add(out, needs_quotes ? "\"" : "");
}

typedef struct {
    const Outcome *o;
    Text out;
    int subscripts;
} Sheet;

/* `numbers` are the value, its two limits and its multiplier. */
static void add_row(Sheet *s, const char *kind, const Family *family, int member,
                    const double *numbers) {
    Atom tuple[MOST_INDICES];
    text_printf(&s->out, "%s,", kind);
    add_csv_text(&s->out, family->name, strlen(family->name));
    for (int k = 0; k < 4; k++) {
        text_add(&s->out, ",");
        if (isfinite(numbers[k])) text_add_number(&s->out, numbers[k] + 0.0);
    }
    set_member(family->domain, member, tuple);
    for (int k = 0; k < s->subscripts; k++) {
        text_add(&s->out, ",");
        if (k >= family->domain->dimension) continue;
        const char *symbol = atom_is_string(tuple[k])
                                 ? s->o->model->strings.strings.items[atom_string(tuple[k])]
                                 : NULL;
        if (symbol) add_csv_text(&s->out, symbol, strlen(symbol));
        else text_add_number(&s->out, atom_number(tuple[k]));
    }
    text_add(&s->out, "\n");
}

static void add_point(Sheet *s) {
    const Outcome *o = s->o;
    const Model *model = o->model;
    const double *value = o->value;
    if (model->has_objective)
        add_row(s, "objective", &model->objective_family, 0,
                (double[]){o->answer.objective, NAN, NAN, NAN});
    EACH (Family, family, model->variable_families)
        for (int k = 0, j = family->first; k < family->count; k++, j++) {
            const Variable *v = &model->variables.items[j];
            add_row(s, "variable", family, k,
                    (double[]){o->answer.x[j], value[v->lower], value[v->upper],
                               o->answer.reduced_costs[j]});
        }
    EACH (Named, named, model->named)
        add_row(s, "expression", &model->named_families.items[named->family], named->member,
                (double[]){value[named->value], NAN, NAN, NAN});
    EACH (Family, family, model->constraint_families)
        for (int k = 0, i = family->first; k < family->count; k++, i++) {
            const Constraint *c = &model->constraints.items[i];
            add_row(
                s, "constraint", family, k,
                (double[]){value[c->body], value[c->lower], value[c->upper], o->answer.duals[i]});
        }
}

Text answer_as_csv(const Outcome *o) {
    const Model *model = o->model;
    const Families *const all[] = {&model->variable_families, &model->named_families,
                                   &model->constraint_families};
    Sheet s = {o, {.ctx = model->ctx}};
    for (int k = 0; k < COUNT_OF(all); k++)
        EACH (Family, family, *all[k])
            s.subscripts = max_int(s.subscripts, family->domain->dimension);
    text_add(&s.out, ANSWER_CSV_MARK "lower,upper,multiplier");
    for (int k = 1; k <= s.subscripts; k++) text_printf(&s.out, ",index%d", k);
    text_add(&s.out, "\n");
    add_row(&s, "status", &(Family){status_word(o), .domain = set_unit(model->ctx)}, 0,
            (double[]){NAN, NAN, NAN, NAN});
    if (exit_code_of(o) != EXIT_NO_ANSWER && has_point(o)) add_point(&s);
    return s.out;
}
