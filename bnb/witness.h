/* The debug mode: a known optimum, against which every cut, conflict, tightened bound and closed node is checked. Each
 * check does nothing for a NULL witness, or once the cutoff has passed the witness's value. */
#ifndef BNB_WITNESS_H
#define BNB_WITNESS_H

#include "bnb/domain.h"

typedef struct {
    Arena arena;
    const Model *model;
    double *x;
    double value;
    const char *culprit; /* the first step that cut the point off, or NULL */
} Witness;

/* `x` is in the variables of the searched model. *usable is false if it is not feasible there. */
pollard_code witness_create(Witness *witness, const Model *model, const double *x, bool *usable);
void witness_destroy(Witness *witness);

/* Whether the point is still wanted and meets all of the path's changes. */
bool witness_is_on_path(const Witness *witness, const Domain *domain, Path path);

/* For a node that held the point: it must still do so, in the domain's box and with this bound. */
void witness_check_box(Witness *witness, const Domain *domain, const char *step);
void witness_check_bound(Witness *witness, double cutoff, double bound, const char *step);

void witness_check_conflict(Witness *witness, double cutoff, const BoundChange *bounds, int count);
/* The inequality row'x <= upper; a CutObserver. */
void witness_check_cut(void *witness, SparseRow row, double upper);

/* The error that names the culprit, if there is one. */
pollard_code witness_verdict(const Witness *witness);

#endif
