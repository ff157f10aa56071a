/* The check of an answer must refuse a method that lies. */
#include "../expect.h"
#include "batch/batch.h"
#include "read/read.h"
#include "report/outcome.h"

static Solver *solver;
static QuickCheck *quick; /* of a batch, which must agree */

static og_status verdict(og_status claim, double x, double y, double dual, double reduced_cost) {
    double variables[] = {x, y}, duals[] = {dual}, costs[] = {reduced_cost, 0};
    Outcome o = {solver, solver->model, claim, .answer = {variables, duals, costs, .culprit = -1},
                 .tolerance = 1e-8};
    const bool is_quick = claim == OG_OPTIMAL && quick && passes_quickly(quick, &o);
    verify_outcome(&o);
    EXPECT(is_quick == (quick && o.status == OG_OPTIMAL));
    return o.status;
}

static void load(Context *ctx, const char *path) {
    ReadRequest request = {0};
    PUSH(ctx, request.files, path);
    solver = plan_solver(read_model(ctx, &request), &(Wishes){.factor = ANY_FORM});
    quick = new_quick_check(solver, false);
}

static void run(Context *ctx, void *unused) {
    (void)unused;
    load(ctx, "verify_small.opt");
    EXPECT(verdict(OG_OPTIMAL, 1e-7, 1e-7, 0, 0) == OG_OPTIMAL);
    EXPECT(verdict(OG_OPTIMAL, 1e-4, 1e-4, 0, 0) == OG_NUMERICAL_ERROR); /* off by only 1e-8 */

    load(ctx, "verify_slope.opt"); /* where rounding x could explain each residual */
    EXPECT(verdict(OG_OPTIMAL, 1e14, -1e14, 0, 0) == OG_NUMERICAL_ERROR);

    load(ctx, "verify_pole.opt");
    EXPECT(verdict(OG_OPTIMAL, 1 - 0x1p-52, 0, 0, 0) == OG_NUMERICAL_ERROR);

    load(ctx, "verify_swollen.opt");
    EXPECT(verdict(OG_OPTIMAL, 0, 0, 1e6, 0) == OG_NUMERICAL_ERROR);

    load(ctx, "verify_lever.opt");
    EXPECT(verdict(OG_UNBOUNDED, 1e21, -1e-8, 1e21, 0) == OG_NUMERICAL_ERROR);

    load(ctx, "verify_touching.opt");
    EXPECT(verdict(OG_INFEASIBLE, -2500, 0, 0, 0) == OG_LOCALLY_INFEASIBLE);

    load(ctx, "verify_valley.opt");
    quick = NULL;
    EXPECT(verdict(OG_OPTIMAL, 1e3, 1e3, 0, 0) == OG_OPTIMAL);
    EXPECT(verdict(OG_OPTIMAL, 1e9, 1e9, 0, 0) == OG_NUMERICAL_ERROR); /* f is rounded to 128 */

    load(ctx, "verify.opt");
    EXPECT(quick != NULL);
    EXPECT(verdict(OG_OPTIMAL, 1, 1, 2, 0) == OG_OPTIMAL);
    EXPECT(verdict(OG_OPTIMAL, 1, 1, 2.1, 0) == OG_NUMERICAL_ERROR); /* not stationary */
    EXPECT(verdict(OG_OPTIMAL, 0, 0, 0, 0) == OG_NUMERICAL_ERROR);   /* not feasible */
    EXPECT(verdict(OG_OPTIMAL, 2, 2, 4, 0) == OG_NUMERICAL_ERROR);   /* a dual on a slack row */
    EXPECT(verdict(OG_OPTIMAL, 0, 2, 4, -4) == OG_NUMERICAL_ERROR);  /* the wrong sign at a bound */
    EXPECT(verdict(OG_OPTIMAL, NAN, 1, 2, 0) != OG_OPTIMAL);
    EXPECT(verdict(OG_INFEASIBLE, 0, 0, 1, 0) == OG_LOCALLY_INFEASIBLE);
    EXPECT(verdict(OG_UNBOUNDED, 1e20, 0, 0, 0) == OG_NUMERICAL_ERROR);
}

int main(void) {
    Context ctx = {0};
    EXPECT(context_run(&ctx, run, NULL));
    context_free(&ctx);
    return failures > 0;
}
