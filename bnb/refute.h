/* Tries to prove a model infeasible by interval reasoning alone, splitting integer and continuous variables. */
#ifndef BNB_REFUTE_H
#define BNB_REFUTE_H

#include "base/limits.h"
#include "model/model.h"

/* Gives up after a fixed amount of counted work. */
pollard_code refute_model(const Model *model, const Options *options, Limits *limits, bool *proved);

#endif
