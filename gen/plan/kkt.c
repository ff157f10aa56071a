/* Stages are tried first, since they are quick to rule out. Then one ordering serves both of the
 * general forms. */
#include "plan/kkt.h"

#include "plan/columns.h"
#include "plan/fronts.h"
#include "plan/pairing.h"
#include "plan/stages.h"
#include "support/plural.h"
#include "support/source.h"

static Entries entries_of(Context *ctx, const KktRequest *r) {
    Entries entries = {0};
    for (int i = 0; i < r->h.rows; i++)
        EACH_IN_ROW (p, r->h, i) add_entry(ctx, &entries, i, r->h.column[p]);
    for (int i = 0; i < r->j.rows; i++)
        EACH_IN_ROW (p, r->j, i) add_entry(ctx, &entries, r->h.rows + i, r->j.column[p]);
    return entries;
}

static const char *describe_fronts(Description *d, EliminationTree *tree, Entries *entries) {
    const Factorisation f = plan_fronts(tree, entries);
    NUMBER(d, kkt.form, OG_FRONTS);
    NUMBER(d, kkt.fronts.order, f.plan.order);
    NUMBER(d, kkt.fronts.fronts, f.plan.fronts);
    NUMBER(d, kkt.fronts.largest_front, f.plan.largest_front);
    NUMBER(d, kkt.fronts.factor_room, f.plan.factor_room);
    NUMBER(d, kkt.fronts.member_room, f.plan.member_room);
    NUMBER(d, kkt.fronts.stack_room, f.plan.stack_room);
    NUMBER(d, kkt.fronts.deepest_stack, f.plan.deepest_stack);
    LISTED(d, kkt.fronts.shape, f.shape);
    LISTED(d, kkt.fronts.member, f.member);
    LISTED(d, kkt.fronts.into, f.into);
    LISTED(d, kkt.fronts.source, f.source);
    LISTED(d, kkt.fronts.cell, f.cell);
    return format(d->ctx, "its factor has %s in %s", counted(d->ctx, f.nonzeros, "entry"),
                  counted(d->ctx, f.plan.fronts, "dense front"));
}

void describe_kkt_matrix(Description *d, const KktRequest *r) {
    NUMBER(d, kkt.n, r->h.rows);
    NUMBER(d, kkt.m, r->j.rows);
    NUMBER(d, kkt.h_entries, r->h.count);
    NUMBER(d, kkt.j_entries, r->j.count);
    PATTERN(d, kkt.h, r->h);
    PATTERN(d, kkt.j, r->j);
}

static KktChoice plan_general(Description *d, const KktRequest *r, Stages *stages) {
    Context *ctx = d->ctx;
    Entries entries = entries_of(ctx, r);
    const int *partner = r->is_convex ? NULL : pair_equalities(ctx, r);
    EliminationTree tree = elimination_tree(ctx, r->h.rows + r->j.rows, &entries, partner);
    const ColumnSplit split = r->is_convex ? split_columns(&tree) : (ColumnSplit){{HUGE_VAL, 0}};
    const bool may_use_fronts =
        !r->is_convex || r->form == OG_FRONTS ||
        (r->form != OG_COLUMNS && cycles_of(split.cost) > 300.0 * tree.count + 1e4);
    const KktCost fronts = may_use_fronts ? merge_into_fronts(&tree) : (KktCost){HUGE_VAL, 0};
    const bool takes_fronts = r->form == OG_FRONTS || cycles_of(fronts) < cycles_of(split.cost);
    const KktCost cost = takes_fronts ? fronts : split.cost;
    /* Stages also spare a method the equalities that define states. */
    if (stages->count &&
        (r->form == OG_STAGES || cycles_of(stages->cost) < 1.3 * cycles_of(cost)) &&
        describe_stages(d, r, stages))
        return (KktChoice){
            stages->cost,
            format(ctx,
                   "%d stages of %s and %s, found in its sparsity and solved in "
                   "dense blocks; a sparse factor would cost about %.1f times as much",
                   stages->count, counted(ctx, stages->states, "state"),
                   counted(ctx, stages->controls, "control"),
                   cycles_of(cost) / cycles_of(stages->cost))};
    stages->count = 0;
    const char *summary = takes_fronts ? describe_fronts(d, &tree, &entries)
                                       : describe_columns(d, &tree, &split, &entries);
    free_tree(&tree);
    return (KktChoice){cost, summary};
}

KktChoice plan_kkt(Description *d, const KktRequest *r) {
    describe_kkt_matrix(d, r);
    Stages stages =
        r->form == ANY_FORM || r->form == OG_STAGES ? find_stages(d->ctx, r) : (Stages){0};
    KktChoice choice = plan_general(d, r, &stages);
    if (r->form == OG_STAGES && !stages.count)
        fail_command(
            d->ctx,
            "this model has no stages that can be solved safely; leave out --option factor=stages");
    int *kind = NEW_ARRAY(d->ctx, int, r->j.rows);
    for (int i = 0; i < r->j.rows; i++)
        kind[i] = stages.count && stages.pivot[i] >= 0 ? OG_DEFINING
                  : r->is_equality[i]                  ? OG_EQUALITY
                                                       : OG_INEQUALITY;
    TABLE(d, row_kind, kind, r->j.rows);
    choice.summary = format(d->ctx, "order %d; %s", r->h.rows + r->j.rows, choice.summary);
    return choice;
}
