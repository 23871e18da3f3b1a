/* Finds a model's multipliers at a point that is optimal with the integers fixed. Lifted coefficients and implied
 * bounds have no simple way back for multipliers, so an LP finds those that the reduced model's do not give. */
#ifndef BNB_PRESOLVE_DUALS_H
#define BNB_PRESOLVE_DUALS_H

#include "base/limits.h"
#include "model/model.h"

/* On entry y[i] is a guess, or NAN for none. The signs are those of nlp/problem.h. */
pollard_code find_multipliers(const Model *model, const double *x, Limits *limits, double *y, double *z, bool *found);

#endif
