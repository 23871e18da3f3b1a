/* Conflict analysis: turns the proof that a node is dead into a short conflict on integer variables. Bounds that the
 * proof can spare are dropped, and propagated bounds are traced back through the rows that derived them. */
#ifndef BNB_LEARNING_H
#define BNB_LEARNING_H

#include "bnb/witness.h"
#include "nlp/certificates/inequality.h"

/* A bound that an argument rests on, and what it adds to the argument over the root's bound. */
typedef struct {
    BoundChange bound;
    double coefficient, gain;
    double rank; /* the lowest are dropped first */
} Premise;

typedef struct {
    Arena arena;
    Domain *domain;
    Witness *witness;
    double tolerance;
    double *lower, *upper; /* the box, wound back along the trail */
    double *needed;        /* by side (2j for a lower bound, 2j + 1 for an upper); NAN if it is not */
    int pending;           /* the sides that are needed */
    Premise *premises;
    int premise_count;
    BoundChange *bounds;
    int bound_count;
    int *all_variables; /* 0, 1, 2, ... */
} Learner;

pollard_code learner_create(Learner *learner, Domain *domain, const Options *options, Witness *witness);
void learner_destroy(Learner *learner);

/* The inequality kills the domain's box, tightened by `assumed` unless that is NULL. */
void learn_from_certificate(Learner *learner, const Inequality *inequality, const BoundChange *assumed);
/* The domain has just found its box empty. */
void learn_from_empty_box(Learner *learner);

#endif
