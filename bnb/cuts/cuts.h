/* Root cuts: rounds of separation on a linear outer approximation of the model. The few cuts that hold up the bound
 * become rows of the node solver. */
#ifndef BNB_CUTS_CUTS_H
#define BNB_CUTS_CUTS_H

#include "nlp/solver.h"

/* Sees each cut  row'x <= upper  as it is made, whether it is kept or not. */
typedef void (*CutObserver)(void *data, SparseRow row, double upper);

typedef struct {
    const double *lower, *upper; /* the root's box; every cut holds at each feasible point in it */
    /* The looser box that the root's solves enforce; NULL for the model's. */
    const double *enforced_lower, *enforced_upper;
    double cutoff; /* only ends the rounds early; INFINITY for none */
    double target; /* the optimum as far as it is known; cuts stay only if they close enough of the gap to it */
    const Options *options;
    Limits *limits;
    CutObserver observer; /* or NULL */
    void *observer_data;
} CutRequest;

typedef struct {
    int rounds; /* if there were any, the solver has moved: solve the root again */
    int added;  /* rows appended to the solver */
} CutResult;

/* Call it when the solver's last solve was the root's relaxation. Does nothing if the option `cuts` is off, or for a
 * model with callbacks. */
pollard_code cuts_strengthen_root(Solver *solver, const CutRequest *request, CutResult *result);

#endif
