/* Small seeded convex MINLPs, and their optima by enumeration. */
#ifndef TESTS_BNB_RANDOM_MINLP_H
#define TESTS_BNB_RANDOM_MINLP_H

#include <pollard/pollard.h>

#include <stdint.h>

/* Binaries that switch continuous variables, general integers, linear rows and convex rows; some are infeasible, and
 * some maximise. `start` may be NULL. */
pollard_model *random_minlp(uint64_t seed, const double *start);

/* Rectangles on a line that must not overlap, each drawn to a target: a weak relaxation and a tree of some size. */
pollard_model *random_layout(uint64_t seed, int rectangles, const double *start);

/* Solves the NLP of every choice of the integers. Gives NAN if none is feasible; `x` gets the best point. */
double enumerated_optimum(const pollard_model *model, double *x);

#endif
