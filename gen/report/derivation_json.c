/* Derivatives as JSON. A small model lists its zeros too; a large one only its sparsity pattern. */
#include "report/derivation.h"

#include "report/json.h"

enum { LARGEST_DENSE = 100 /* variables */ };

typedef struct {
    const Sparse *pattern;
    const double *entries;
    const int *entry_of; /* for each place in the pattern; NULL where they are the same */
} Triangle;

static void add_matrix(Json *json, const char *key, const Model *model, const Families *rows,
                       const Triangle *parts, int count) {
    const int n = model->variables.count;
    double *dense = NEW_ARRAY(model->ctx, double, n);
    json_open(json, key, '{');
    for (int i = 0; i < parts[0].pattern->rows; i++) {
        json_open(json, json_member(json, model, rows, i), '{');
        for (const Triangle *part = parts; part < parts + count; part++)
            EACH_IN_ROW (p, *part->pattern, i) {
                const int j = part->pattern->column[p];
                if (part > parts && j == i) continue;
                dense[j] = part->entries[part->entry_of ? part->entry_of[p] : p];
                if (n > LARGEST_DENSE)
                    json_number(json, json_member(json, model, &model->variable_families, j),
                                dense[j]);
            }
        for (int j = 0; j < n && n <= LARGEST_DENSE; j++) {
            json_number(json, json_member(json, model, &model->variable_families, j), dense[j]);
            dense[j] = 0;
        }
        json_close(json, '}');
    }
    json_close(json, '}');
}

void print_derivatives_json(const Plan *plan, const og_model *compiled) {
    const Model *model = plan->model;
    Context *ctx = model->ctx;
    const int n = model->variables.count, m = model->constraints.count;
    double f, *c = NEW_ARRAY(ctx, double, m), *weights = NEW_ARRAY(ctx, double, m),
              *gradient = NEW_ARRAY(ctx, double, n);
    double *jacobian = NEW_ARRAY(ctx, double, compiled->jacobian_entries),
           *hessian = NEW_ARRAY(ctx, double, compiled->hessian_entries);
    og_model_prepare(compiled);
    const double *x = compiled->reals + compiled->limits_at + (ptrdiff_t)2 * n;
    compiled->values(compiled->ints, compiled->reals, x, &f, c);
    og_model_first(compiled, x, gradient, jacobian);
    og_model_second(compiled, x, 1, weights, hessian);
    const double *value = values_at(model, NULL);
    for (int i = 0; i < m; i++) c[i] -= value[right_side(model, &model->constraints.items[i])];

    int *entry_of;
    const Sparse upper = sparse_transpose(ctx, &plan->sparsity.hessian, n, &entry_of);
    Json json = json_begin(ctx);
    json_by_member(&json, "variables", model, &model->variable_families, x);
    json_number(&json, "objective", model->has_objective ? f : NAN);
    json_by_member(&json, "gradient", model, &model->variable_families, gradient);
    add_matrix(&json, "hessian", model, &model->variable_families,
               (Triangle[]){{&plan->sparsity.hessian, hessian, NULL}, {&upper, hessian, entry_of}},
               2);
    json_by_member(&json, "constraints", model, &model->constraint_families, c);
    add_matrix(&json, "jacobian", model, &model->constraint_families,
               &(Triangle){&plan->sparsity.jacobian, jacobian, NULL}, 1);
    json_end(&json);
}
