/* Looks for feasible points beside a search, on a budget of counted work that follows the success. Every call may move
 * the host's solver, and its propagator to the root. */
#ifndef HEURISTICS_HEURISTICS_H
#define HEURISTICS_HEURISTICS_H

#include "heuristics/host.h"

typedef struct Heuristics Heuristics;

/* The host is copied. */
pollard_code heuristics_create(const Host *host, Heuristics **heuristics);
void heuristics_free(Heuristics *heuristics);

/* Each seed leads to other random choices, so that the workers of one search do not repeat each other. */
void heuristics_reseed(Heuristics *heuristics, int seed);

/* Rounds the model's start point and repairs it. */
pollard_code heuristics_try_start(Heuristics *heuristics);

/* For each node that the search has solved and split, while the propagator holds its box and the solver stands at its
 * point x. Mostly nothing is due; then *ran is false and nothing has moved. `warm_start` may be NULL. */
pollard_code heuristics_visit(Heuristics *heuristics, const double *x, const WarmStart *warm_start, bool *ran);

/* For a nonconvex search that has run out of nodes without a proof: goes on from other starts until that stops paying.
 * x is any point that the search has seen. */
pollard_code heuristics_go_on(Heuristics *heuristics, const double *x);

/* Logs each method's calls, points and share of all work. */
void heuristics_log(const Heuristics *heuristics);

#endif
