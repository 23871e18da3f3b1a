/* The debug mode: a known optimum, against which every cut, conflict, tightened bound and closed node is checked. Each
 * check does nothing for a NULL witness. */
#ifndef BNB_WITNESS_H
#define BNB_WITNESS_H

#include "bnb/domain.h"
#include "bnb/presolve/presolve.h"

typedef struct {
    Arena arena;
    const Model *model;
    double *x;
    double value;
    const char *culprit; /* the first step that cut the point off, or NULL */
} Witness;

/* *usable is false if the user's point is not feasible in `model`, the presolved one. */
pollard_code witness_create(Witness *witness, const Model *model, Presolve *presolve, const double *user_x,
                            bool *usable);
void witness_destroy(Witness *witness);

/* The search never lowers its cutoff below this, so that the point stays wanted to the end. */
double witness_lowest_cutoff(const Witness *witness);

/* Whether the point meets all of the path's changes. */
bool witness_is_on_path(const Witness *witness, const Domain *domain, Path path);

/* For a node that held the point: it must still do so, in the domain's box and with this bound. */
void witness_check_box(Witness *witness, const Domain *domain, const char *step);
void witness_check_bound(Witness *witness, double bound, const char *step);

void witness_check_conflict(Witness *witness, const BoundChange *bounds, int count);
/* The inequality row'x <= upper; a CutObserver, and the one check that needs a witness. */
void witness_check_cut(void *witness, SparseRow row, double upper);

/* The error that names the culprit, if there is one. */
pollard_code witness_verdict(const Witness *witness);

#endif
