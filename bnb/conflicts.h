/* Learnt conflicts: sets of bounds that no wanted point meets all together. A conflict watches two of its bounds, as in
 * Moskewicz et al., "Chaff: engineering an efficient SAT solver", so it needs no work when the box is undone. */
#ifndef BNB_CONFLICTS_H
#define BNB_CONFLICTS_H

#include "bnb/path.h"
#include "model/propagator.h"

/* A watch is known by 2 * conflict + k, where k is the place of the watched bound in the conflict. */
typedef struct {
    int first, count; /* its bounds */
    int next_watch[2];
    double usefulness;
} Conflict;

typedef struct {
    Arena arena;
    const Model *model;
    Conflict *conflicts; /* oldest first */
    int count, capacity;
    int fresh; /* this many at the end watch nothing yet */
    BoundChange *bounds;
    int bound_count, bound_capacity;

    int *first_watch; /* by side */
    double *activity; /* by side: its share of the rewards of the conflicts that were learnt with it */
    double total_activity;
    double reward; /* grows, so that recent use counts most */
    long learnt, tightenings, cutoffs;
    long visits; /* to watched conflicts, as a measure of work */
} Conflicts;

pollard_code conflicts_create(Conflicts *conflicts, const Model *model);
void conflicts_destroy(Conflicts *conflicts);

/* There are at least two bounds, and those that will be undone soonest come first. When the pool is full, its less
 * useful half is forgotten. */
void conflicts_add(Conflicts *conflicts, const BoundChange *bounds, int count);

/* Propagates the changes since the mark, and its own. Returns false if the box is empty. */
bool conflicts_propagate(Conflicts *conflicts, Propagator *propagator, int mark);

/* In [0, 1): how much both of a variable's bounds took part in recent conflicts. */
double conflicts_score(const Conflicts *conflicts, int variable);

#endif
