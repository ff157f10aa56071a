/* Two generated solvers in one program, on several threads, give the bits that they give alone. */
#include "../expect.h"
#include "car.h"
#include "hs071.h"

#include <pthread.h>

enum { THREADS = 4, ROUNDS = 5 };

typedef struct {
    car_workspace car;
    hs071_workspace hs071;
    double cruise, total;
    int solved;
} Job;

static void *run_job(void *argument) {
    Job *job = argument;
    car_inputs in;
    car_solution driven;
    hs071_solution found;
    car_init(&job->car, &in);
    job->total = job->solved = 0;
    for (int round = 0; round < ROUNDS; round++) {
        in.cruise = job->cruise + 0.1 * round;
        hs071_init(&job->hs071, NULL);
        job->solved += car_solve(&job->car, &in, &driven) == CAR_OPTIMAL;
        job->solved += hs071_solve(&job->hs071, NULL, &found) == HS071_OPTIMAL;
        job->total += driven.objective + found.objective;
    }
    return NULL;
}

int main(void) {
    static Job jobs[THREADS];
    double alone[THREADS];
    pthread_t threads[THREADS];
    for (int t = 0; t < THREADS; t++) {
        jobs[t].cruise = 8 + t;
        run_job(&jobs[t]);
        alone[t] = jobs[t].total;
    }
    for (int t = 0; t < THREADS; t++)
        EXPECT(pthread_create(&threads[t], NULL, run_job, &jobs[t]) == 0);
    for (int t = 0; t < THREADS; t++) {
        pthread_join(threads[t], NULL);
        EXPECT(jobs[t].solved == 2 * ROUNDS && jobs[t].total == alone[t]);
    }
    EXPECT(alone[0] != alone[1]);
    return failures > 0;
}
