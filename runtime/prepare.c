/* ## Taking the inputs */
#include "model.h"

int og_model_prepare(const og_model *model) {
    const int limits = 3 * OG_SIZE(model, variables) + 2 * OG_SIZE(model, constraints);
    const double *limit = model->reals + model->limits_at;
    int valid = 1;
    for (int i = 0; i < OG_SIZE(model, inputs); i++) valid &= !isnan(model->reals[i]);
    if (!valid) return 0;
    model->prepare(model->ints, model->reals);
    for (int i = 0; i < limits; i++) valid &= !isnan(limit[i]);
    for (int i = 0; i < OG_SIZE(model, checks); i++) valid &= limit[limits + i] != 0;
    return valid && og_all_finite(limit + (ptrdiff_t)2 * OG_SIZE(model, variables),
                                  OG_SIZE(model, variables));
}
