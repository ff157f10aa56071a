/* ## Dense fronts
 *
 * A front is a small symmetric matrix whose first `pivots` columns are complete and may be
 * eliminated. It is stored by columns of length `og_padded(size)`. Only the lower triangle means
 * anything; vector loops run over the rest freely. After elimination a column holds $L$ below the
 * diagonal and $D^{-1}$ on it. */
#ifndef OG_FRONT_H
#define OG_FRONT_H

#include "base.h"
#include "lanes.h"

enum { OG_FRONT_BLOCK = 32, OG_LARGEST_KERNEL = 12 };

typedef struct {
    double *a;
    int *member;      /* each row's number in the whole matrix; pivoting permutes them */
    double *coupling; /* D's inverse just below the diagonal: nonzero at a 2 x 2 pivot */
    int size, pivots;
    int negative;  /* counts the negative eigenvalues of D */
    double enough; /* growth that is accepted without looking for anything better */
    double *panel; /* scratch for (OG_FRONT_BLOCK + 1) * (size + 16) numbers */
    og_subtract_product *blas;
} og_front;

/* The sizes that get kernels of their own, as (most pivots, size). A generated solver lists its own. */
#ifndef OG_FRONT_SHAPES
/* clang-format off */
#define OG_FRONT_SHAPES(X)                                                                         \
    X(1, 1) X(2, 2) X(3, 3) X(4, 4) X(5, 5) X(6, 6) X(7, 7) X(8, 8) X(9, 9) X(10, 10) X(11, 11)    \
    X(12, 12)
/* clang-format on */
#endif

static inline double *og_column(const og_front *front, int j) {
    return front->a + (ptrdiff_t)j * og_padded(front->size);
}

/* Eliminate as many pivots as keep the entries of L within `growth`, and return how many. A
 * front that has only pivots eliminates all that are not zero. */
OG_API int og_front_eliminate(og_front *front, double growth);
/* Solve with the first `done` columns: x := inv(D) inv(L) x, and x := inv(L') x. The rows are
 * gathered from x by `member`, into t[size]. */
OG_API void og_front_forward(const og_front *front, int done, double *x, double *t);
OG_API void og_front_backward(const og_front *front, int done, double *x, double *t);

#endif
