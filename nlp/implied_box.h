/* The propagated box of a node that arrives as plain bounds. It finds out what the node shares with the one before, so
 * that propagation starts from the bounds that changed. */
#ifndef NLP_IMPLIED_BOX_H
#define NLP_IMPLIED_BOX_H

#include "model/propagator.h"

typedef struct Narrowing Narrowing;

typedef struct {
    Arena arena;
    const Model *model;
    Propagator *propagator;
    bool model_is_empty;
    Narrowing *narrowings; /* the bounds that the propagator's box rests on, oldest first */
    int count, capacity;
} ImpliedBox;

pollard_code implied_box_create(ImpliedBox *box, const Model *model, double tolerance);
void implied_box_destroy(ImpliedBox *box);

/* Makes the propagator's box that of the node, or sets *empty. */
pollard_code implied_box_update(ImpliedBox *box, const double *lower, const double *upper, bool *empty);

#endif
