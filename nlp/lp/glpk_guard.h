/* The inside of an Lp, and the guard under which every GLPK call that can fail is made. For this folder only. */
#ifndef NLP_LP_GLPK_GUARD_H
#define NLP_LP_GLPK_GUARD_H

#include "nlp/lp/lp.h"

#include <glpk.h>

struct Lp {
    Arena arena;
    glp_prob *problem;
    unsigned long generation; /* of the GLPK environment that owns `problem` */
    pollard_code fault;
    int rows, columns;
    /* Scratch for GLPK's arrays, which count from 1: room for a row, a column, and both together. */
    int *index;
    double *value;
    int index_capacity, value_capacity;
};

/* Whether the Lp has no fault and its GLPK problem still exists. */
bool guard_is_usable(Lp *lp);

/* Runs work(lp, data) silently, if the Lp is usable. An error inside GLPK ends the work at once and becomes the Lp's
 * fault, so the work must not own anything but GLPK's memory. */
void guard_run(Lp *lp, void (*work)(Lp *lp, void *data), void *data);

/* Create and delete lp->problem. */
void guard_open(Lp *lp);
void guard_close(Lp *lp);

#endif
