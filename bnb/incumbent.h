/* The best feasible point so far. Points arrive in the variables of the searched model, and count only once they pass
 * a check in the user's own. */
#ifndef BNB_INCUMBENT_H
#define BNB_INCUMBENT_H

#include "base/options.h"
#include "bnb/presolve/presolve.h"
#include "nlp/problem.h"

typedef struct {
    Arena arena;
    const Model *user_model;
    const Model *model; /* the searched one */
    Presolve *presolve; /* the way back from it; the incumbent owns this */
    double tolerance;
    Problem check; /* on the user's model */
    double *trial;

    double value; /* INFINITY while there is no point */
    double violation;
    double *user_x;
    double *x, *y; /* in the searched model */
    bool has_x, has_y;
    const char *source; /* what found it, for the log */
    long improvements;
} Incumbent;

pollard_code incumbent_create(Incumbent *incumbent, const Model *user_model, const Options *options);
void incumbent_destroy(Incumbent *incumbent);

/* Names the model whose points will be offered from now on. */
pollard_code incumbent_set_model(Incumbent *incumbent, const Model *model);

/* Rounds the integers of x, checks the point and keeps it if it is the best so far. `y` may be NULL. Gives the point's
 * objective, or INFINITY if it is infeasible. */
pollard_code incumbent_offer(Incumbent *incumbent, const double *x, const double *y, const char *source, double *value);

/* Keeps the user's start point if it is feasible and below `cutoff`. Presolve may have cut it off, so it gets no `x`. */
pollard_code incumbent_offer_start(Incumbent *incumbent, double cutoff);

/* For a search that ends without a feasible point: leaves x (or the start point, for NULL) and its violation in
 * `user_x` and `violation`. */
void incumbent_keep_last_try(Incumbent *incumbent, const double *x);

#endif
