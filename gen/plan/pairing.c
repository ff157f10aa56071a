/* An equality has a zero on the KKT matrix's diagonal, so it cannot be a pivot alone. With one of
 * its variables it makes a 2 x 2 block that can, and the ordering keeps the two together. This is
 * a bipartite matching that prefers large entries, which make safe pivots, and among those the
 * variables that touch little else, which make little fill. */
#include "plan/pairing.h"

#include <math.h>

enum { LONGEST_SEARCH = 400 };

typedef struct {
    const Sparse *jacobian;
    int n;
    double *strength; /* of each entry, as a share of its row's largest */
    int *degree, *partner;
    int *came_from, *searched_by;
} Matching;

static void match(Matching *m, int row, int column) {
    m->partner[column] = m->n + row;
    m->partner[m->n + row] = column;
}

static void match_greedily(Matching *m, int row, double least) {
    int best = -1;
    double best_score = 0;
    EACH_IN_ROW (p, *m->jacobian, row) {
        const int j = m->jacobian->column[p];
        const double score = (m->strength[p] + 1e-3) / sqrt(m->degree[j]);
        if (m->partner[j] >= 0 || m->strength[p] < least || score < best_score) continue;
        best = j;
        best_score = score;
    }
    if (best >= 0) match(m, row, best);
}

/* Breadth first, for a short path that frees a variable for the row. */
static void match_by_exchange(Matching *m, int row) {
    int queue[LONGEST_SEARCH], count = 0;
    queue[count++] = row;
    for (int at = 0; at < count; at++)
        EACH_IN_ROW (p, *m->jacobian, queue[at]) {
            int j = m->jacobian->column[p];
            if (m->searched_by[j] == row || m->strength[p] < 1e-3) continue;
            m->searched_by[j] = row;
            m->came_from[j] = queue[at];
            if (m->partner[j] >= 0) {
                if (count < LONGEST_SEARCH) queue[count++] = m->partner[j] - m->n;
                continue;
            }
            while (j >= 0) {
                const int freed = m->partner[m->n + m->came_from[j]];
                match(m, m->came_from[j], j);
                j = freed;
            }
            return;
        }
}

static double *strengths(Context *ctx, const Sparse *j, const double *typical) {
    double *strength = NEW_ARRAY(ctx, double, j->count);
    for (int i = 0; i < j->rows; i++) {
        double largest = 0;
        EACH_IN_ROW (p, *j, i) {
            strength[p] = fabs(typical[p]);
            largest = fmax(largest, strength[p]);
        }
        EACH_IN_ROW (p, *j, i) strength[p] = largest > 0 ? strength[p] / largest : 1;
    }
    return strength;
}

int *pair_equalities(Context *ctx, const KktRequest *request) {
    const Sparse *j = &request->j, *h = &request->h;
    const int n = h->rows;
    Matching m = {j,
                  n,
                  strengths(ctx, j, request->typical),
                  filled_ints(ctx, n, 1),
                  filled_ints(ctx, n + j->rows, -1),
                  NEW_ARRAY(ctx, int, n),
                  filled_ints(ctx, n, -1)};
    for (int p = 0; p < j->count; p++) m.degree[j->column[p]]++;
    for (int i = 0; i < n; i++)
        EACH_IN_ROW (p, *h, i) {
            m.degree[i] += h->column[p] != i;
            m.degree[h->column[p]] += h->column[p] != i;
        }
    for (int pass = 0; pass < 4; pass++)
        for (int row = 0; row < j->rows; row++) {
            if (!request->is_equality[row] || m.partner[n + row] >= 0) continue;
            if (pass == 2) match_by_exchange(&m, row);
            else match_greedily(&m, row, pass == 0 ? 0.5 : pass == 1 ? 0.01 : 0);
        }
    RELEASE_ALL(ctx, m.strength, m.degree, m.came_from, m.searched_by);
    return m.partner;
}
