/* ### Solving with a front */
#include "front.h"

/* Entry k of inv(D) t. */
OG_KERNEL double divided(const og_front *front, int k, int size, const double *t) {
    double value = front->a[(ptrdiff_t)k * og_padded(size) + k] * t[k];
    if (k > 0) value += front->coupling[k - 1] * t[k - 1];
    return k + 1 < size ? value + front->coupling[k] * t[k + 1] : value;
}

OG_KERNEL void forward_kernel(const og_front *front, int done, int most, int size, double *x) {
    double t[OG_LARGEST_KERNEL];
    OG_UNROLL
    for (int i = 0; i < size; i++) t[i] = x[front->member[i]];
    OG_UNROLL
    for (int k = 0; k < most; k++) {
        if (k >= done) break;
        OG_UNROLL
        for (int i = k + 1; i < size; i++) t[i] -= front->a[k * og_padded(size) + i] * t[k];
    }
    OG_UNROLL
    for (int k = 0; k < size; k++)
        x[front->member[k]] = k < most && k < done ? divided(front, k, size, t) : t[k];
}

OG_KERNEL void backward_kernel(const og_front *front, int done, int most, int size, double *x) {
    double t[OG_LARGEST_KERNEL];
    OG_UNROLL
    for (int i = 0; i < size; i++) t[i] = x[front->member[i]];
    OG_UNROLL
    for (int k = most - 1; k >= 0; k--) {
        if (k >= done) continue;
        OG_UNROLL
        for (int i = size - 1; i > k; i--) t[k] -= front->a[k * og_padded(size) + i] * t[i];
        x[front->member[k]] = t[k];
    }
}

void og_front_forward(const og_front *front, int done, double *x, double *t) {
    const int size = front->size;
    switch (size) {
#define OG_CASE(most, size)                                                                        \
    case size:                                                                                     \
        if (done > (most)) break;                                                                  \
        forward_kernel(front, done, most, size, x);                                                \
        return;
        OG_FRONT_SHAPES(OG_CASE)
#undef OG_CASE
    default: break;
    }
    for (int i = 0; i < size; i++) t[i] = x[front->member[i]];
    for (int k = 0; k < done; k++) {
        const double *l = og_column(front, k), known = t[k];
        int i = k + 1;
        for (; i < size && i != og_lane_start(i); i++) t[i] -= l[i] * known;
        for (; i + OG_LANES <= size; i += OG_LANES) OG_PUT(t + i) -= OG_GET(l + i) * known;
        for (; i < size; i++) t[i] -= l[i] * known;
    }
    for (int k = 0; k < size; k++)
        x[front->member[k]] = k < done ? divided(front, k, size, t) : t[k];
}

void og_front_backward(const og_front *front, int done, double *x, double *t) {
    const int size = front->size;
    switch (size) {
#define OG_CASE(most, size)                                                                        \
    case size:                                                                                     \
        if (done > (most)) break;                                                                  \
        backward_kernel(front, done, most, size, x);                                               \
        return;
        OG_FRONT_SHAPES(OG_CASE)
#undef OG_CASE
    default: break;
    }
    for (int i = 0; i < size; i++) t[i] = x[front->member[i]];
    for (int k = done - 1; k >= 0; k--) {
        const double *l = og_column(front, k);
        double lanes[OG_LANES] = {0}, rest = 0;
        og_lanes sum = OG_GET(lanes);
        int i = size; /* from the far end, whose values have long been known */
        for (; i - OG_LANES > k + 2; i -= OG_LANES)
            sum += OG_GET(l + i - OG_LANES) * OG_GET(t + i - OG_LANES);
        OG_PUT(lanes) = sum;
        for (int lane = 0; lane < OG_LANES; lane++) rest += lanes[lane];
        while (--i > k) rest += l[i] * t[i];
        x[front->member[k]] = t[k] -= rest;
    }
}
