/* Random start points, from which a nonconvex relaxation may lead to another local optimum. */
#ifndef HEURISTICS_SCATTER_H
#define HEURISTICS_SCATTER_H

#include "heuristics/workspace.h"

/* Writes a point of the workspace's box. Each variable is drawn anew with chance `share`, or else is the centre's. */
void scatter_point(Workspace *workspace, const double *centre, double share, double *point);

#endif
