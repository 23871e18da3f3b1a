/* Seeded random l1 QPs with small integer data, so that ties and degenerate vertices are common. */
#ifndef TESTS_NLP_QP_RANDOM_QP_H
#define TESTS_NLP_QP_RANDOM_QP_H

#include "base/random.h"
#include "nlp/qp/qp.h"

enum { MOST_VARIABLES = 24, MOST_ROWS = 36 };

typedef struct {
    int n, m;
    double a[MOST_ROWS][MOST_VARIABLES];
    double w[MOST_VARIABLES][MOST_VARIABLES];
    double cost[MOST_VARIABLES], center[MOST_VARIABLES];
    double lower[MOST_VARIABLES], upper[MOST_VARIABLES];
    double row_lower[MOST_ROWS], row_upper[MOST_ROWS], weight[MOST_ROWS];
} DenseQp;

/* W = V'V with `rank` rows in V. The hard rows hold at some point of the box. */
DenseQp random_qp(Random *random, int rank);
/* A solver with the QP's pattern and data, started cold. */
Qp *make_solver(const DenseQp *dense);
/* Gives the solver new data; entries that were zero must still be. */
void load_solver(Qp *qp, const DenseQp *dense);
QpStatus solve(Qp *qp);

double dense_objective(const DenseQp *dense, const double *x);
/* Fails the test unless the solver's point and multipliers meet the optimality conditions. */
void assert_optimal(const DenseQp *dense, const Qp *qp);
/* Fails the test unless the solver's ray shows that the rows cannot hold in the box. */
void assert_ray(const DenseQp *dense, const Qp *qp);

#endif
