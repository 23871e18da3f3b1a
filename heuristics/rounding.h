/* Rounding that propagates each choice before it makes the next. */
#ifndef HEURISTICS_ROUNDING_H
#define HEURISTICS_ROUNDING_H

#include "heuristics/workspace.h"

/* Writes integral values near x into the integer entries of `choice`, which may be x itself. Returns false if
 * propagation shows them infeasible. */
bool rounding_choose(Workspace *workspace, const double *x, double *choice);

#endif
