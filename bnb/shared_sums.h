/* Intervals cannot see that the two sums in  (a + b) - (a + b)^2  are one number. This gives a variable to each sum
 * that stands inside a function and also, up to a factor, among the terms of a row. */
#ifndef BNB_SHARED_SUMS_H
#define BNB_SHARED_SUMS_H

#include "base/limits.h"
#include "model/model.h"

/* Makes a model without objective and sets, whose rows and bounds hold wherever the given model's do. The new variables
 * and the rows that define them come last. *named is NULL if no sum is shared, or at a limit. */
pollard_code name_shared_sums(const Model *model, Limits *limits, Model **named);

#endif
