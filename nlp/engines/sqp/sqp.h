/* Byrd, Curtis and Nocedal's penalty SQP. docs/methods/sqp.md describes it. */
#ifndef NLP_ENGINES_SQP_SQP_H
#define NLP_ENGINES_SQP_SQP_H

#include "nlp/engines/engine.h"
#include "nlp/qp/qp.h"

typedef struct Sqp Sqp;

extern const Engine sqp_engine; /* its state is an Sqp */

/* The QP as the last run left it, or NULL if there was none, or the problem's rows have changed since. */
const Qp *sqp_last_qp(const Sqp *sqp, const Problem *problem);

/* After a run that ended at job->x with job->y: sets up the QP there and solves it, for trials and for the test of
 * curvature. Returns NULL if that fails. The QP's objective is *objective_weight times the problem's. */
Qp *sqp_settle(Sqp *sqp, Job *job, double *objective_weight);

/* After a run that converged: writes a move along which the Lagrangian curves down, if it finds one. */
bool sqp_find_negative_curvature(Sqp *sqp, Job *job, double *direction);

#endif
