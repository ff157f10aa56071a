/* The loops of the generated solver, each beside the statement that it comes from. */
#include "emit/writer.h"
#include "explain/story.h"

enum { MOST_KERNELS = 12, MOST_LINES = 24, MOST_QUOTED = 4, MOST_BYTES = 60000 };

/* Without the margin, and without the comments above it, which only quote the statement. */
static const char *trimmed(Context *ctx, const char *code) {
    Text out = {.ctx = ctx};
    while (strncmp(code += strspn(code, " \n"), "/*", 2) == 0) code = strstr(code, "*/") + 2;
    for (int lines = 0; *code; lines++) {
        if (lines == MOST_LINES) return format(ctx, "%s    ...\n", out.bytes);
        const size_t length = strcspn(code, "\n");
        text_printf(&out, "%.*s\n", (int)length, code);
        code += length + (code[length] != '\0');
        code += strncmp(code, "    ", 4) == 0 ? 4 : 0;
    }
    return text_string(&out);
}

static void add_sources(const Story *s, const Kernel *kernel) {
    const Family *const *families = kernel->statements.items;
    for (int k = 0, quoted = 0; k < kernel->statements.count && quoted < MOST_QUOTED; k++) {
        if (k && families[k] == families[k - 1]) continue;
        Entity *entity = entity_of(s, families[k]);
        if (entity) add_declaration(s, entity, "");
        else SAY(s->d, "%b", families[k]->name);
        quoted++;
    }
}

static bool have_same_source(const Kernel *a, const Kernel *b) {
    return a->statements.items[0] == b->statements.items[0] &&
           LAST(a->statements) == LAST(b->statements);
}

/* With the next few kernels, if they come from the same statement. Returns how many there were. */
static int add_kernels(const Story *s, Writer *w, Kernel *first, int left) {
    static const char *const titles[STAGE_COUNT] = {"Values", "First derivatives",
                                                    "Second derivatives"};
    Text code = {.ctx = s->ctx};
    int count = 1;
    while (count < min_int(left, MOST_QUOTED) && have_same_source(first, first + count)) count++;
    for (Stage stage = 0; stage < STAGE_COUNT; stage++) {
        Text loops = {.ctx = s->ctx};
        for (int k = 0; k < count; k++) {
            Text loop = {.ctx = s->ctx};
            write_kernel(w, &loop, first + k, stage, false);
            text_add(&loops, trimmed(s->ctx, text_string(&loop)));
        }
        if (loops.length) text_printf(&code, "/* %s */\n%s", titles[stage], loops.bytes);
    }
    open_group(s->d, "div", "kernel");
    open_group(s->d, "div", "source");
    add_sources(s, first);
    close_group(s->d, "div");
    add_code(s->d, "c", text_string(&code));
    close_group(s->d, "div");
    return count;
}

void tell_kernels(const Story *s) {
    const Plan *plan = s->outcome->solver->plan;
    const Program *program = plan->has_derivatives ? &plan->program : &plan->prepare;
    add_section(s->d, "code", "The generated code");
    if (plan->has_derivatives)
        SAY(s->d,
            "Terms of one shape share a kernel: one loop that is differentiated once, however many "
            "terms there are. This model has %d. Constants and long linear parts go into tables "
            "instead.",
            program->kernels.count);
    else
        SAY(s->d,
            "This method needs no code for derivatives. The model is multiplied out into tables of "
            "coefficients, and %s.",
            program->kernels.count ? "these loops compute or check what depends on the inputs"
                                   : "there is nothing else to compute");
    if (!program->kernels.count) return;
    Writer *w = writer_new(plan, false, NULL);
    w->function++;
    w->declarations = (Text){.ctx = s->ctx};
    const int count = program->kernels.count;
    int done = 0;
    const size_t before = s->d->out.length;
    while (done < min_int(count, MOST_KERNELS) && s->d->out.length < before + MOST_BYTES)
        done += add_kernels(s, w, &program->kernels.items[done], count - done);
    if (done < count) SAY(s->d, "%c writes these and %d more.", "optgen MODEL", count - done);
}
