/* Long lists end in a count. */
#include "analysis/words.h"

#include "algebra/evaluate.h"

enum { MOST_NAMED = 6 };

const char *row_name(const Model *model, int row) {
    return row >= 0               ? member_name(model, &model->constraint_families, row)
           : model->has_objective ? model->objective_family.name
                                  : "the objective";
}

/* Equal expressions are one node, whose place may lie in another statement. */
Place place_in_row(const Model *model, int row, Expr e) {
    const Place statement = row < 0 ? model->objective_family.place
                                    : family_of(&model->constraint_families, row)->place;
    const Node *node = e == NO_EXPR ? NULL : node_of(&model->graph, e);
    return node && arity_of(node) && node->place.start - statement.start < statement.length
               ? node->place
               : statement;
}

const char *variable_name(const Model *model, int j) {
    return member_name(model, &model->variable_families, j);
}

const char *listed_name(const Model *model, int member) {
    return member < 0 ? variable_name(model, -1 - member) : row_name(model, member);
}

const char *point_text(const Model *model, const Ints *variables, const double *values) {
    const int count = variables ? variables->count : model->variables.count;
    Text text = {.ctx = model->ctx};
    for (int k = 0; k < min_int(count, MOST_NAMED); k++)
        text_printf(&text, "%s%s = %.7g", k ? ", " : "",
                    variable_name(model, variables ? variables->items[k] : k), values[k] + 0.0);
    if (count > MOST_NAMED) text_printf(&text, " and %d more", count - MOST_NAMED);
    return text_string(&text);
}

const char *names_text(const Model *model, const Ints *members) {
    Text text = {.ctx = model->ctx};
    for (int k = 0; k < min_int(members->count, MOST_NAMED); k++) {
        text_add(&text, !k ? "" : k + 1 == members->count ? " and " : ", ");
        text_add(&text, listed_name(model, members->items[k]));
    }
    if (members->count > MOST_NAMED)
        text_printf(&text, " and %d more", members->count - MOST_NAMED);
    return text_string(&text);
}

const char *operation_text(const Model *model, const double *value, Expr e) {
    double arguments[3];
    arguments_of(node_of(&model->graph, e), value, arguments);
    return arity_of(node_of(&model->graph, e))
               ? describe_operation(model->ctx, op_of(&model->graph, e), arguments)
               : "a number that is not finite";
}
