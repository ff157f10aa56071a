/* Compiling with libtcc. The code gets what it calls by address, so no header or library is read. */
#include "jit/load.h"

#include "support/interrupt.h"
#include "templates/probability/normal.h"

#include <libtcc.h>

typedef void (*AnyFunction)(void);

static void offer(TCCState *tcc, const char *name, AnyFunction function) {
    void *address;
    memcpy(&address, &function, sizeof address);
    tcc_add_symbol(tcc, name, address);
}

static void offer_symbols(TCCState *tcc) {
    for (int op = 0; op < OP_COUNT; op++)
        if (operators[op].function)
            offer(tcc, operators[op].c_name, (AnyFunction)operators[op].function);
#define OFFER(function) offer(tcc, #function, (AnyFunction)(function))
    OFFER(pow);
    OFFER(atan2);
    OFFER(memset);
    OFFER(memcpy);
    OFFER(og_lesser);
    OFFER(og_greater);
    OFFER(og_linear_rows);
    OFFER(og_normal_put);
    OFFER(og_normal_part);
    OFFER(og_normal_tilt);
    OFFER(og_normal_bend);
    OFFER(og_normal_log);
#undef OFFER
}

static void keep_message(void *messages, const char *message) {
    text_printf(messages, "\n%s", message);
}

/* Outside tcc_compile_string(), libtcc may exit after an error instead of returning. That happens
 * where the system forbids executable memory. */
static void end_with_message(void *ctx, const char *message) {
    end_at_once(format(ctx,
                       "optgen: error: libtcc cannot load the model's code; --cc uses the system's "
                       "compiler instead\n%s\n",
                       message));
}

static void delete_compiler(void *tcc) { tcc_delete(tcc); }
static void *find_symbol(void *tcc, const char *name) { return tcc_get_symbol(tcc, name); }

static int relocate(TCCState *tcc) {
#ifdef TCC_RELOCATE_AUTO
    return tcc_relocate(tcc, TCC_RELOCATE_AUTO);
#else
    return tcc_relocate(tcc);
#endif
}

Loaded load_in_process(const Plan *plan) {
    Context *ctx = plan->model->ctx;
    if (!plan->has_derivatives &&
        plan->offset[ARRAY_LIMIT + 1] == plan->model->inputs.count) { /* nothing to compute */
        Loaded bare = {plan->described.problem};
        bare.problem.model.reals = NEW_ARRAY(ctx, double, plan->offset[ARRAY_COUNT]);
        og_copy(bare.problem.model.reals, plan->model->inputs.items, plan->model->inputs.count);
        return bare;
    }
    const Hosted hosted = write_hosted_model(plan);
    const double began = seconds_now();
    Text *messages = NEW(ctx, Text);
    messages->ctx = ctx;
    TCCState *tcc = tcc_new();
    if (!tcc) fail(ctx, NOWHERE, "libtcc cannot start");
    context_defer(ctx, delete_compiler, tcc);
    tcc_set_error_func(tcc, messages, keep_message);
    tcc_set_options(tcc, "-nostdlib -nostdinc -Wall -Werror");
    tcc_set_output_type(tcc, TCC_OUTPUT_MEMORY);
    if (tcc_compile_string(tcc, hosted.code.bytes) != 0)
        fail(ctx, NOWHERE,
             "libtcc cannot compile the model's code; --cc uses the system's compiler instead%s",
             text_string(messages));
    tcc_set_error_func(tcc, ctx, end_with_message);
    offer_symbols(tcc);
    if (relocate(tcc) < 0) end_with_message(ctx, "it gives no reason");
    release(ctx, hosted.code.bytes);
    return (Loaded){bind_problem(plan, &hosted, find_symbol, tcc), NULL, seconds_now() - began};
}
