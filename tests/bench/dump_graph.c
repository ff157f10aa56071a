/* Prints a model's expression graph, so that a peer can be given exactly the same functions. The
 * lines are `sense n inputs`, the objective's and the constraints' nodes, and then each node. */
#include "read/read.h"

#include <stdio.h>

static void dump(Context *ctx, void *path) {
    ReadRequest request = {0};
    PUSH(ctx, request.files, path);
    const Model *model = read_model(ctx, &request);
    printf("%s %d %d\n%d", model->maximizes ? "maximize" : "minimize", model->variables.count,
           model->inputs.count, model->objective);
    EACH (Constraint, c, model->constraints) printf(" %d", c->body);
    EACH (Node, node, model->graph.nodes) {
        printf("\n%s", operators[node->op].name);
        if (node->op == OP_CONST) printf(" %.17g", node->value);
        if (node->op == OP_VAR || node->op == OP_INPUT) printf(" %d", node->index);
        for (int a = 0; a < arity_of(node); a++) printf(" %d", node->arg[a]);
    }
    puts("");
}

int main(int count, char **words) {
    Context ctx = {0};
    const bool is_done = count == 2 && context_run(&ctx, dump, words[1]);
    if (!is_done) fputs(count == 2 ? ctx.message : "usage: dump_graph MODEL\n", stderr);
    context_free(&ctx);
    return !is_done;
}
