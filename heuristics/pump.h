/* The feasibility pump (Bonami, Cornuejols, Lodi and Margot, "A feasibility pump for mixed integer nonlinear
 * programs"): round the point, move to the nearest point of the relaxation, and again, until the two agree. */
#ifndef HEURISTICS_PUMP_H
#define HEURISTICS_PUMP_H

#include "heuristics/workspace.h"

enum { PUMP_MEMORY = 16 };

typedef struct {
    double *target, *cost, *gradient;
    uint64_t recent[PUMP_MEMORY]; /* fingerprints of the last targets */
} Pump;

/* Allocates from the workspace's arena. */
void pump_create(Pump *pump, Workspace *workspace);

/* Starts with a solve from `origin`, and ends at the first feasible point. */
pollard_code pump_run(Pump *pump, Workspace *workspace, Origin origin);

#endif
