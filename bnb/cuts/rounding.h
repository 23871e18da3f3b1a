/* Complemented mixed-integer rounding (Marchand and Wolsey, "Aggregation and mixed integer rounding to solve MIPs") of
 * a weighted sum of the relaxation's rows. */
#ifndef BNB_CUTS_ROUNDING_H
#define BNB_CUTS_ROUNDING_H

#include "bnb/cuts/pool.h"
#include "bnb/presolve/implications.h"

/* A sparse vector that is also stored densely. */
typedef struct {
    int count;
    int *index;
    double *value; /* by variable */
    bool *listed;
} Sum;

/* sign * x <= constant + slope * binary, for one side of a continuous variable. */
typedef struct {
    int binary; /* -1 for a simple bound */
    double constant, slope;
    double distance; /* its slack at the point */
} VariableBound;

typedef struct {
    int row;
    double weight; /* on the row written as  sign * activity + slack = sign * bound */
    double sign;
} UsedRow;

typedef struct {
    CutPool *pool;
    const Relaxation *relaxation;
    VariableBound *above, *below; /* per variable, the nearest to the point */

    /* The equation:  sum + weighted slacks of the used rows = rhs. */
    Sum sum;
    double rhs;
    UsedRow *used;
    int used_count;
    double work;

    /* Scratch. */
    Sum cut;
    struct IntegerTerm *integers;
    struct ContinuousTerm *continuous;
    double *packed;
} Rounding;

/* Its memory is the pool's. Returns false if that ran out. */
bool rounding_create(Rounding *rounding, CutPool *pool, const Implications *implications);

void rounding_clear(Rounding *rounding);
/* Adds factor * row to the equation, with the slack to the row's nearer bound. The row must have a bound, and must not
 * be in the equation yet. */
void rounding_add_row(Rounding *rounding, int row, double factor);
/* Rounds  sign * (the equation),  and returns whether the pool took the cut. */
bool rounding_offer(Rounding *rounding, double sign);

/* The distance of a row's activity from its nearer bound. */
double rounding_slack(const Rounding *rounding, int row);

#endif
