/* The second-order test of an interior engine's solution. */
#ifndef NLP_ENGINES_INTERIOR_CURVATURE_H
#define NLP_ENGINES_INTERIOR_CURVATURE_H

#include <stdbool.h>

/* Looks for a move from the engine's last point that keeps to the active rows and bounds, and along which the
 * Lagrangian curves down. Costs one factorisation if there is none. `state` is that of any interior engine. */
bool interior_find_negative_curvature(void *state, double *direction);

#endif
