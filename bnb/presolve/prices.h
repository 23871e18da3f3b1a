/* Approximate multipliers of a perspective relaxation, from its Lagrangian dual. */
#ifndef BNB_PRESOLVE_PRICES_H
#define BNB_PRESOLVE_PRICES_H

#include "base/limits.h"
#include "model/model.h"

enum { ALWAYS_ON = -1 };

/* A variable with the cost  square * x^2 + linear * x.  It lies in [lower, upper] if the literal `on` holds, and is 0
 * otherwise. The variable of such a literal has no square and is itself always on. */
typedef struct {
    double square, linear;
    double lower, upper; /* finite unless there is a square */
    int on;
} SeparableTerm;

/* For a model with linear rows, and a term for each variable in place of its objective: finds multipliers of the rows
 * that make the Lagrangian bound large, and gives the value that each variable then takes if it is on. */
pollard_code price_terms(const Model *model, const SeparableTerm *terms, Limits *limits, double *value_if_on);

#endif
