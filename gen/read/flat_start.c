/* A name may hold any sign, so the last `=` ends it. */
#include "read/flat_start.h"

#include "read/decode.h"
#include "support/unicode.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

void set_flat_start(Model *model, const char *option, const char *setting) {
    const char *equals = strrchr(setting, '=');
    char *number = equals ? format(model->ctx, "%s", equals + 1) : NULL, *end = NULL;
    if (equals) respell_number(equals + 1, strlen(number), number);
    const double value = equals ? strtod(number, &end) : NAN;
    if (!isfinite(value) || end == number || *end)
        fail_command(model->ctx, "%s takes COLUMN=NUMBER for this model, not '%s'", option,
                     setting);
    const char *name = copy_string(model->ctx, setting, (size_t)(equals - setting));
    const char *tidy_name = decoded_string(model->ctx, name);
    Text member = {.ctx = model->ctx};
    EACH (Family, family, model->variable_families)
        for (int k = 0; k < family->count; k++) {
            member.length = 0;
            add_member_name(&member, model, family, k);
            if (strcmp(member.bytes, name) != 0 && strcmp(member.bytes, tidy_name) != 0) continue;
            model->variables.items[family->first + k].start = ex_number(&model->graph, value);
            return;
        }
    fail_command(model->ctx, "the model has no column '%s'", name);
}
