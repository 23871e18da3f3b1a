/* Presolve: makes a smaller and tighter model with the same optimal value, and knows the way back to the user's.
 * The objective of the reduced model, its constant included, is the user's. Points that are not optimal may be lost,
 * and so may all but one of several optima. */
#ifndef BNB_PRESOLVE_PRESOLVE_H
#define BNB_PRESOLVE_PRESOLVE_H

#include "base/limits.h"
#include "model/model.h"

typedef struct Presolve Presolve;

/* The user's model must outlive the result. It passes through unchanged if the option `presolve` is off, if it is made
 * of callbacks, or if there is nothing to gain. At a limit presolve ends early, with a valid result. */
pollard_code presolve_create(const Model *model, const Options *options, Limits *limits, Presolve **presolve);
void presolve_free(Presolve *presolve);

/* For a restart: presolves the reduced model again within a tighter box. From then on every call here speaks of the new
 * reduced model, and the way back still ends at the user's. Earlier reduced models live until presolve_free. */
pollard_code presolve_restart(Presolve *presolve, const double *lower, const double *upper, Limits *limits);

/* The model to search, with the SOS sets, the priorities and the start point carried over. It may have no variables.
 * NULL if presolve proved that there is no feasible point (after a restart: none in the box). */
const Model *presolve_model(const Presolve *presolve);

/* The user's variable that a reduced one equals, or -1 for a variable that presolve made. */
int presolve_user_variable(const Presolve *presolve, int variable);

/* The way forward, for start points. The result may violate the reduced model even if `user_x` is feasible. */
void presolve_reduce_point(Presolve *presolve, const double *user_x, double *x);

/* The way back. A feasible point becomes a feasible point that is no worse. */
void presolve_restore_point(Presolve *presolve, const double *x, double *user_x);

/* From a point that is optimal with its integers fixed and the multipliers of the reduced model's own rows there, finds
 * the user's row and bound multipliers, with the signs of nlp/problem.h. `y` may be NULL, which is slower. It may solve
 * an LP, so call it once, at the end. *found is false if no multipliers fit. */
pollard_code presolve_restore_duals(Presolve *presolve, const double *x, const double *y, Limits *limits,
                                    double *user_y, double *user_z, bool *found);

#endif
