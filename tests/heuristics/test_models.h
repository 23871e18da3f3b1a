/* Seeded models whose optima are known without a solver. */
#ifndef TESTS_HEURISTICS_TEST_MODELS_H
#define TESTS_HEURISTICS_TEST_MODELS_H

#include <pollard/pollard.h>

#include <stdint.h>

enum { JOBS = 7, MACHINES = 3, SCHEDULE_VARIABLES = JOBS * MACHINES + MACHINES };

/* Puts each job on one machine, at the jobs' costs plus the squared loads. It is convex. Variable job * MACHINES +
 * machine is the choice, and the loads come last. `start` may be NULL. */
pollard_model *schedule_model(uint64_t seed, const double *start);
/* Writes the point of one schedule, whose machines are the digits of `number` to base MACHINES, and gives its cost. */
double schedule_point(uint64_t seed, int number, double *x);
/* By enumeration. */
double schedule_best(uint64_t seed, double *x);
double schedule_worst(uint64_t seed, double *x);

/* Each of `count` variables has two wells and starts in the shallow one; the optimum is 0. */
pollard_model *wells_model(int count);

/* Feasible only where x^3 - 3x <= -18 + a binary, but it starts at x = 1, where the violation is stationary. The
 * optimum of x^2 plus the binary is 9. */
pollard_model *trap_model(void);

#endif
