/* What a search lends to the heuristics. They never see its tree. */
#ifndef HEURISTICS_HOST_H
#define HEURISTICS_HOST_H

#include "model/propagator.h"
#include "nlp/solver.h"

/* The best point so far. */
typedef struct {
    double value, cutoff; /* INFINITY without a point */
    const double *x;      /* NULL if there is none in the searched model's variables */
} Best;

typedef struct {
    const Model *model;
    const Options *options;
    bool convex; /* proved or assumed */
    Limits *limits;
    Solver *solver;         /* is left wherever the last solve ended */
    Propagator *propagator; /* holds the box to search; every change to it is undone */

    void *data;
    Best (*best)(void *data);
    /* Checks a point and keeps it if it is the best. `y` may be NULL. Gives its objective, or INFINITY. */
    pollard_code (*offer)(void *data, const double *x, const double *y, const char *source, double *value);
    /* Puts the root's box into the propagator; false if it is empty. */
    bool (*move_to_root)(void *data);
    /* The expected rise of the objective when an integer variable is forced to move by `shift`. */
    double (*expected_gain)(void *data, int variable, double shift);
} Host;

#endif
