/* Gomory cuts, from GLPK. They need a simplex basis, so the relaxation is solved as an LP with the objective's
 * gradient as its cost. The pool keeps the cuts that also cut off the relaxation's own point. */
#ifndef BNB_CUTS_VERTEX_CUTS_H
#define BNB_CUTS_VERTEX_CUTS_H

#include "bnb/cuts/pool.h"
#include "nlp/lp/lp.h"

/* Starts zeroed. */
typedef struct {
    Lp *lp;
    bool given_up;
} VertexCuts;

/* The LP starts from the node solver's working set. If GLPK fails there are just no more cuts. */
pollard_code vertex_cuts_separate(VertexCuts *vertex, CutPool *pool, const bool *working_set);
void vertex_cuts_destroy(VertexCuts *vertex);

#endif
