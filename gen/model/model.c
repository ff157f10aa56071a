/* The names and values of a model's members. */
#include "model/model.h"

#include "algebra/evaluate.h"

#include <math.h>
#include <string.h>

const Family *family_of(const Families *families, int index) {
    if (index < families->count && families->items[index].first == index &&
        families->items[index].count)
        return &families->items[index]; /* as where all are scalars */
    int low = 0, high = families->count - 1;
    while (low < high) {
        const int middle = low + (high - low + 1) / 2;
        if (families->items[middle].first <= index) low = middle;
        else high = middle - 1;
    }
    return &families->items[low];
}

void add_symbol(Text *out, const char *symbol) {
    const bool quoted = strpbrk(symbol, ",'") || !symbol[strspn(symbol, "0123456789.-")];
    if (quoted) text_add(out, "'");
    for (const char *c = symbol; *c; c++)
        text_add_bytes(out, *c == '\'' ? "''" : c, 1 + (*c == '\''));
    if (quoted) text_add(out, "'");
}

void add_tuple(Text *out, const Model *model, const Atom *tuple, int count) {
    for (int i = 0; i < count; i++) {
        if (i) text_add(out, ",");
        const double number = atom_number(tuple[i]);
        if (atom_is_string(tuple[i]))
            add_symbol(out, model->strings.strings.items[atom_string(tuple[i])]);
        else if (number == rint(number)) text_add_number(out, number);
        else text_printf(out, "%.15g", number);
    }
}

void add_member_name(Text *out, const Model *model, const Family *family, int member) {
    text_add(out, family->name);
    if (!family->domain->dimension) return;
    Atom tuple[MOST_INDICES];
    set_member(family->domain, member, tuple);
    text_add(out, "[");
    add_tuple(out, model, tuple, family->domain->dimension);
    text_add(out, "]");
}

static const char *name_in(const Model *model, const Family *family, int member) {
    Text name = {.ctx = model->ctx};
    add_member_name(&name, model, family, member);
    return text_string(&name);
}

const char *member_label(const Model *model, const Set *set, int position) {
    Atom tuple[MOST_INDICES];
    Text label = {.ctx = model->ctx};
    set_member(set, position, tuple);
    add_tuple(&label, model, tuple, set->dimension);
    return text_string(&label);
}

const char *member_name(const Model *model, const Families *families, int index) {
    const Family *family = family_of(families, index);
    return name_in(model, family, index - family->first);
}

const char *named_name(const Model *model, const Named *named) {
    return name_in(model, &model->named_families.items[named->family], named->member);
}

double *values_at(const Model *model, const double *x) {
    double *value = NEW_ARRAY(model->ctx, double, model->graph.nodes.count);
    evaluate_graph(&model->graph, x, model->inputs.items, value);
    return value;
}

Constraint empty_constraint(Graph *g) {
    return (Constraint){ZERO, ex_number(g, -HUGE_VAL), ex_number(g, HUGE_VAL), .is_dropped = true};
}

Expr right_side(const Model *model, const Constraint *c) {
    const Graph *g = &model->graph;
    const bool has_lower = isfinite(known_value(g, c->lower, 0));
    const bool has_upper = isfinite(known_value(g, c->upper, 0));
    if (c->is_logical) return ZERO;
    if (has_lower && (is_equality(c) || !has_upper)) return c->lower;
    return has_upper && !has_lower ? c->upper : ZERO;
}

const char *statement_text(const Model *model, const Family *family, size_t width) {
    if (!family->place.start) return family->name;
    const char *remark = source_comment(model->ctx, family->place);
    return format(model->ctx, "%s  %s%s%s", source_label(model->ctx, family->place),
                  source_excerpt(model->ctx, family->place, width), *remark ? "\n" : "", remark);
}
