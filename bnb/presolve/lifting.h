/* Coefficient lifting. If a row has slack s whenever a binary z has the value v, it stays valid when s is taken away
 * for that value alone, by changing z's coefficient. This tightens big-M terms, and often removes them. */
#ifndef BNB_PRESOLVE_LIFTING_H
#define BNB_PRESOLVE_LIFTING_H

#include "bnb/presolve/reductions.h"

typedef struct Lifter Lifter;

/* It lives in the sheet's arena. NULL if memory ran out. */
Lifter *lifter_create(Sheet *sheet, Propagator *propagator);

/* With the binary set and propagated: tightens the propagator's box further by sums of two rows, then lifts the binary
 * into the rows near it. Returns false if the box has become empty. Adds the entries that it visits to *work. */
bool lifter_run(Lifter *lifter, int binary, double *work);

#endif
