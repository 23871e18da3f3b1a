/* The best feasible point so far. Points arrive in the variables of the searched model, and count only once they pass
 * a check in the user's own. */
#ifndef BNB_INCUMBENT_H
#define BNB_INCUMBENT_H

#include "base/options.h"
#include "bnb/presolve/presolve.h"
#include "nlp/solver.h"

#include <pthread.h>

/* Whether a solve converged to a feasible point. */
typedef struct {
    Arena arena;
    const Model *user_model;
    const Model *model;             /* the searched one */
    Presolve *presolve;             /* the way back from it; the incumbent owns this */
    pthread_mutex_t *presolve_lock; /* while several threads share it */
    const Options *options;
    Limits *limits;
    Problem check; /* on the user's model */
    double *trial, *trial_lower, *trial_upper;

    double value; /* INFINITY while there is no point */
    double violation;
    double *user_x;
    double *x, *y; /* in the searched model */
    bool has_x, has_y;
    const char *source; /* what found it, for the log */
    long improvements;
} Incumbent;

pollard_code incumbent_create(Incumbent *incumbent, const Model *user_model, const Options *options, Limits *limits);
void incumbent_destroy(Incumbent *incumbent);

/* Names the model whose points will be offered from now on. */
pollard_code incumbent_set_model(Incumbent *incumbent, const Model *model);

/* Rounds the integers of x, checks the point and keeps it if it is the best so far. `y` may be NULL. Gives the point's
 * objective, or INFINITY if it is infeasible. */
pollard_code incumbent_offer(Incumbent *incumbent, const double *x, const double *y, const char *source, double *value);

/* Keeps the user's start point if it is feasible and below `cutoff`. Presolve may have cut it off, so it gets no `x`.
 */
pollard_code incumbent_offer_start(Incumbent *incumbent, double cutoff);

/* Copies the other's point if it is better. Both are of the same models. */
void incumbent_adopt(Incumbent *incumbent, const Incumbent *other);

/* The multipliers of the user's rows and bounds at the best point, with the signs of nlp/problem.h. */
pollard_code incumbent_find_multipliers(Incumbent *incumbent, Limits *limits, double *y, double *z, bool *found);

/* For a search that ends without a feasible point: leaves x (or the start point, for NULL) and its violation in
 * `user_x` and `violation`. */
void incumbent_keep_last_try(Incumbent *incumbent, const double *x);

#endif
