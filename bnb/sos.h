/* Special ordered sets. A set of type k may have nonzero values only in a window of k neighbouring members. */
#ifndef BNB_SOS_H
#define BNB_SOS_H

#include "model/model.h"

/* One child keeps the members up to `split`, the other those from `split` + 2 - type on. The rest become 0. */
typedef struct {
    int set, split;
} SosSplit;

static inline bool sos_child_keeps(const Model *model, SosSplit split, bool upper_part, int member) {
    return upper_part ? member >= split.split + 2 - model->sos_type[split.set] : member <= split.split;
}

/* Where the window that holds most of x's weight starts. */
int sos_best_window(const Model *model, int set, const double *x);
/* The largest value outside the best window, over all sets. */
double sos_violation(const Model *model, const double *x);

/* Narrows a box to the discrete choices of x: each set keeps only its best window, and the integers are rounded. */
void fix_choices(const Model *model, const double *x, double *lower, double *upper);

/* Splits the set that x violates most, so that neither child holds x. Values within `tolerance` of 0, and members that
 * the box fixes at 0, do not count. Returns false if no set is violated. */
bool sos_split_violated(const Model *model, const double *x, const double *lower, const double *upper, double tolerance,
                        SosSplit *split);
/* Splits any set that the box does not settle yet. */
bool sos_split_any(const Model *model, const double *lower, const double *upper, SosSplit *split);

#endif
