/* The solvers' own factorisation does the work. */
#include "plan/convexity/inertia.h"

#include "plan/description.h"

static const double most_operations = 1e11;

int negative_eigenvalues(const Symmetric *a, const double *shift, double growth) {
    Context *ctx = a->ctx;
    Entries entries = {0};
    double *diagonal = NEW_ARRAY(ctx, double, a->size + a->elements.count),
           *values = diagonal + a->size;
    og_copy(diagonal, shift, a->size);
    EACH (Element, e, a->elements) {
        if (e->row == e->column) {
            diagonal[e->row] += e->value;
            continue;
        }
        values[entries.row.count] = e->value;
        add_entry(ctx, &entries, e->row, e->column);
    }
    const Factorisation f = plan_factorisation(ctx, a->size, &entries, NULL);
    int negative = NO_INERTIA;
    if (f.operations < most_operations) {
        og_ldl ldl;
        og_pool need = {0};
        og_ldl_layout(&ldl, &f.plan, &need);
        const og_pool memory = pool_for(ctx, need);
        og_pool pool = memory;
        og_ldl_layout(&ldl, &f.plan, &pool);
        if (og_ldl_factor(&ldl, diagonal, values, growth) == OG_LDL_DONE) negative = ldl.negative;
        release_pool(ctx, memory);
    }
    RELEASE_ALL(ctx, diagonal, f.shape.items, f.member.items, f.into.items, f.source.items,
                f.cell.items);
    return negative;
}

double *dense_copy(const Symmetric *a) {
    double *dense = NEW_ARRAY(a->ctx, double, (size_t)a->size * a->size);
    EACH (Element, e, a->elements) {
        dense[e->row * a->size + e->column] += e->value;
        dense[e->column * a->size + e->row] = dense[e->row * a->size + e->column];
    }
    return dense;
}
