/* A bound on one variable: a step in a node's path, or a condition in a conflict. */
#ifndef BNB_BOUND_CHANGE_H
#define BNB_BOUND_CHANGE_H

#include "model/propagator.h"

#include <math.h>

typedef struct {
    int variable;
    bool is_upper;
    double value;
} BoundChange;

/* Side 2j is the lower bound of variable j, and side 2j + 1 its upper. */
static inline int side_of(BoundChange change) {
    return 2 * change.variable + change.is_upper;
}

/* For an integer variable: the bound that holds exactly where this one does not. */
static inline BoundChange opposite(BoundChange change) {
    return (BoundChange){change.variable, !change.is_upper, change.value + (change.is_upper ? 1 : -1)};
}

static inline bool apply_change(Propagator *propagator, BoundChange change) {
    return propagator_tighten(propagator, change.variable, change.is_upper ? -INFINITY : change.value,
                              change.is_upper ? change.value : INFINITY);
}

#endif
