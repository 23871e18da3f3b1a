/* Tries to prove a model infeasible by interval reasoning alone, splitting integer and continuous variables. */
#ifndef BNB_REFUTE_H
#define BNB_REFUTE_H

#include "base/limits.h"
#include "model/model.h"

/* For a whole model, in entries of rows visited. */
#define REFUTATION_WORK 3e7

/* Gives up after *work, and sets that to the work it took. */
pollard_code refute_model(const Model *model, const Options *options, Limits *limits, double *work, bool *proved);

#endif
