/* A relaxation often leaves integers fractional that could as well be integral, such as the binaries of a disjunction
 * that the point already meets. Branching on those gains nothing, so they are rounded first: in small groups, where
 * that keeps every row and does not raise the objective. The point stays an optimum of the relaxation. */
#ifndef BNB_FREE_ROUNDING_H
#define BNB_FREE_ROUNDING_H

#include "model/model.h"

typedef struct {
    int first, count; /* its members */
    bool is_choice;   /* exactly one member is 1 */
} RoundingGroup;

typedef struct {
    Arena arena;
    const Model *model;
    Sparse columns;
    RoundingGroup *groups;
    int group_count, member_count;
    int *members;
    double *activity, *change, *trial;
} FreeRounding;

/* It must be destroyed even if this fails. */
pollard_code free_rounding_create(FreeRounding *rounding, const Model *model);
void free_rounding_destroy(FreeRounding *rounding);

/* Rounds what it can of x, whose rows have these activities, within the box. */
void free_rounding_apply(FreeRounding *rounding, const double *activity, const double *lower, const double *upper,
                         double *x);

#endif
