/* The steering LP: how much of the linearised violation can a step remove?
 *     minimise  sum of weight[i] * (distance of activity[i] + J_i d from the bounds of row i)
 * over steps d in a box. GLPK solves it from its last basis. */
#ifndef NLP_LP_STEERING_LP_H
#define NLP_LP_STEERING_LP_H

#include "base/limits.h"
#include "nlp/problem.h"

typedef struct SteeringLp SteeringLp;

typedef struct {
    const double *lower, *upper; /* bounds on x + d */
    const double *weight;        /* per row; INFINITY makes the row hard */
} SteeringInput;

typedef struct {
    bool solved; /* false at a limit, when the hard rows cannot hold, or when GLPK gives up */
    double violation;
    const double *y; /* per row, with |y[i]| <= weight[i] and the signs of problem.h */
} SteeringResult;

/* Linearises at the problem's differentiated point. *lp starts as NULL; it is set up on first use, and again when the
 * problem's rows have changed. After POLLARD_ERROR_DEPENDENCY the next call starts afresh, so the caller may go on. */
pollard_code steering_lp_solve(SteeringLp **lp, const Problem *problem, SteeringInput input, Limits *limits,
                               SteeringResult *result);
void steering_lp_free(SteeringLp *lp);

#endif
