/* The box of the node that a worker stands at, kept propagated. Moving to another node undoes only what the two do not
 * share. A function that returns false found the box empty; then only domain_move makes it usable again. */
#ifndef BNB_DOMAIN_H
#define BNB_DOMAIN_H

#include "base/options.h"
#include "bnb/conflicts.h"

/* A propagated box on the way from the root, to which the propagator can return. */
typedef struct {
    Path path;
    int mark;
} Checkpoint;

typedef struct {
    Arena arena;
    const Model *model;
    Paths *paths;
    Propagator *propagator;
    Conflicts conflicts;
    bool propagate, learns;
    int unseen;        /* the mark from which the conflicts have yet to see the trail */
    int failed_reason; /* the row that emptied the box, or NO_REASON */

    Path path;
    const double *lower, *upper; /* all that is known about the node */
    /* What the node solver must enforce. It leaves out the propagated bounds of continuous variables, which would only
     * make its QP degenerate. domain_update_box fills it. */
    double *box_lower, *box_upper;
    bool *enforced; /* integers, and whatever else has been branched on */

    double *root_lower, *root_upper;
    double cutoff;
    bool root_changed; /* the propagator has yet to hear of the three above */
    bool exhausted;    /* the root's box is empty */

    Checkpoint *checkpoints;
    int checkpoint_count, checkpoint_capacity;
} Domain;

pollard_code domain_create(Domain *domain, const Model *model, const Options *options, Limits *limits, Paths *paths);
void domain_destroy(Domain *domain);

bool domain_move(Domain *domain, Path path);
/* Tightens the present node and all that will descend from it; domain_propagate must follow. */
bool domain_tighten(Domain *domain, BoundChange change);
bool domain_propagate(Domain *domain);
void domain_update_box(Domain *domain);
/* Remembers the present box, for moves to the node's descendants. */
void domain_checkpoint(Domain *domain);

/* These hold for every node, from the next move on. */
void domain_tighten_root(Domain *domain, BoundChange change);
void domain_add_conflict(Domain *domain, const BoundChange *bounds, int count);
void domain_set_cutoff(Domain *domain, double cutoff);

static inline BoundChange domain_root_bound(const Domain *domain, int side) {
    const int j = side / 2;
    return (BoundChange){j, side % 2, side % 2 ? domain->root_upper[j] : domain->root_lower[j]};
}

#endif
