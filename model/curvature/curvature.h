/* Proofs of convexity from the expression graph and the declared bounds. docs/models.md lists the rules. */
#ifndef MODEL_CURVATURE_CURVATURE_H
#define MODEL_CURVATURE_CURVATURE_H

#include "base/limits.h"
#include "model/model.h"

/* Proves what it can of the functions whose curvature is unknown, then sets `convex` and `unproved_row`. */
pollard_code curvature_prove(Model *model, Limits *limits);

#endif
