/* Repeats a piece of work and reports the median and the 99th percentile of its time. */
#ifndef BENCH_TIMING_H
#define BENCH_TIMING_H

#include <stdlib.h>
#include <time.h>

typedef struct {
    double median, p99;
} Timing;

static inline double clock_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static inline int compare_times(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* A sample is `batch` calls. There are at least three, and more until `budget` seconds are spent. */
static inline Timing time_work(void (*work)(void), int batch, double budget) {
    enum { MOST_SAMPLES = 20000 };
    static double samples[MOST_SAMPLES];
    int count = 0;
    for (const double end = clock_seconds() + budget;
         count < 3 || (count < MOST_SAMPLES && clock_seconds() < end); count++) {
        const double before = clock_seconds();
        for (int k = 0; k < batch; k++) work();
        samples[count] = (clock_seconds() - before) / batch;
    }
    qsort(samples, (size_t)count, sizeof *samples, compare_times);
    return (Timing){samples[count / 2], samples[count * 99 / 100]};
}

#endif
