/* Where the matrix that the method works on has entries, and where its factor gains more. */
#include "explain/pictures/pictures.h"

#include "explain/pictures/chart.h"
#include "plan/ordering.h"
#include "support/plural.h"

enum { MOST_CELLS = 75, SIDE = 300, MOST_FILL = 100000000 };

typedef struct {
    int height, width, rows, columns;
    double *shade[2]; /* by colour */
} Pattern;

static Pattern new_pattern(Context *ctx, int height, int width) {
    Pattern p = {height, width, min_int(height, MOST_CELLS), min_int(width, MOST_CELLS)};
    for (int k = 0; k < 2; k++) p.shade[k] = NEW_ARRAY(ctx, double, p.rows *p.columns);
    return p;
}

static void mark(Pattern *p, int colour, int row, int column) {
    p->shade[colour][(int64_t)row * p->rows / p->height * p->columns +
                     (int64_t)column * p->columns / p->width] = 1;
}

/* An entry of a symmetric matrix. */
static void mark_both(Context *ctx, Pattern *p, Entries *entries, int colour, int i, int j) {
    mark(p, colour, i, j);
    mark(p, colour, j, i);
    add_entry(ctx, entries, i, j);
}

static void add_pattern(const Story *s, const Pattern *p, const char *key, const char *caption) {
    Text svg = {.ctx = s->ctx};
    const double height = fmax(fmin(SIDE, (double)SIDE * p->height / p->width), 40),
                 width = fmax(fmin(SIDE, (double)SIDE * p->width / p->height), 40);
    const Spot corner = {(CHART_WIDTH - width) / 2, 8};
    for (int k = 0; k < 2; k++)
        add_cells(&svg, in_colour(s->ctx, "", k), p->shade[k], p->rows, p->columns, corner,
                  (Spot){width / p->columns, height / p->rows});
    text_printf(&svg,
                "<rect class=\"thin faint\" x=\"%.1f\" y=\"8\" width=\"%.1f\" height=\"%.1f\"/>",
                corner.x, width, height);
    add_figure(s->d, key, &svg, CHART_WIDTH, (int)height + 16,
               phrase(s->d, "%r%s", caption,
                      p->rows < p->height || p->columns < p->width
                          ? " A cell is lit if any of its entries is."
                          : ""));
}

/* Row i of the factor has the entries on the tree's paths from those of the matrix up to i. */
static void draw_factor(const Story *s, int size, const Entries *entries) {
    const EliminationTree tree = elimination_tree(s->ctx, size, entries, NULL);
    Pattern p = new_pattern(s->ctx, size, size);
    int *seen_in = filled_ints(s->ctx, size, -1), fill = 0, own = size;
    for (int i = 0; i < size; i++) {
        mark(&p, 0, i, seen_in[i] = i);
        EACH_IN_ROW (k, tree.graph, i) {
            own += seen_in[tree.graph.column[k]] != i;
            seen_in[tree.graph.column[k]] = i;
            mark(&p, 0, i, tree.graph.column[k]);
        }
        EACH_IN_ROW (k, tree.graph, i)
            for (int j = tree.parent[tree.graph.column[k]]; j >= 0 && j < i && seen_in[j] != i;
                 j = tree.parent[j]) {
                seen_in[j] = i;
                mark(&p, 1, i, j);
                if (++fill > MOST_FILL) return;
            }
    }
    add_pattern(s, &p, "fill",
                phrase(s->d,
                       "Its triangular factor in a minimum-degree order, without pivoting: %d "
                       "entries of the matrix (blue), and %d that fill in (orange).",
                       own, fill));
}

void draw_matrices(const Story *s) {
    const Solver *solver = s->outcome->solver;
    const og_kkt_plan *kkt = &solver->plan->described.problem.kkt;
    const int n = kkt->n, m = kkt->m;
    if (n + m < 6 || !n || (m && !kkt->j.start)) return;
    const bool is_whole = solver->factor && kkt->h.start;
    if (!is_whole && !m) return;
    Pattern p = new_pattern(s->ctx, is_whole ? n + m : m, is_whole ? n + m : n);
    Entries entries = {0};
    for (int i = 0; i < n && is_whole; i++)
        EACH_IN_ROW (k, kkt->h, i) mark_both(s->ctx, &p, &entries, 0, i, kkt->h.column[k]);
    for (int i = 0; i < m; i++)
        EACH_IN_ROW (k, kkt->j, i) {
            if (is_whole) mark_both(s->ctx, &p, &entries, 1, n + i, kkt->j.column[k]);
            else mark(&p, 0, i, kkt->j.column[k]);
        }
    add_pattern(s, &p, "sparsity",
                is_whole ? phrase(s->d, "The KKT matrix, of order %d: the Hessian (blue)%s.", n + m,
                                  m ? " and the Jacobian (orange)" : "")
                         : phrase(s->d, "The %s of the constraints' matrix, which has %s and %s.",
                                  counted(s->ctx, kkt->j.start[m], "entry"),
                                  counted(s->ctx, m, "row"), counted(s->ctx, n, "column")));
    if (is_whole) draw_factor(s, n + m, &entries);
}
