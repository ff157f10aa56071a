/* `describe HELP` turns the text of `optgen --help` into the man page and the shells' completions,
 * in the current folder. */
#include "describe/usage.h"

#include "read/file.h"
#include "support/output.h"

#include <stdio.h>

static void write_descriptions(Context *ctx, void *help) {
    static const struct {
        const char *path;
        void (*write)(Text *, const Usage *);
    } files[] = {{"optgen.1", write_man_page},
                 {"optgen.bash", write_bash_completion},
                 {"_optgen", write_zsh_completion},
                 {"optgen.fish", write_fish_completion}};
    const Usage usage = parse_usage(ctx, read_file(ctx, help, NULL)->text);
    for (int k = 0; k < COUNT_OF(files); k++) {
        Text out = {.ctx = ctx};
        files[k].write(&out, &usage);
        write_file(files[k].path, &out);
    }
}

int main(int count, char **words) {
    Context ctx = {0};
    const bool is_done = count == 2 && context_run(&ctx, write_descriptions, words[1]);
    if (!is_done) fputs(count == 2 ? ctx.message : "usage: describe HELP\n", stderr);
    context_free(&ctx);
    return !is_done;
}
