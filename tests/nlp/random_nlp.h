/* Seeded NLPs around a planted feasible point, and boxes in them. */
#ifndef TESTS_NLP_RANDOM_NLP_H
#define TESTS_NLP_RANDOM_NLP_H

#include "base/random.h"

#include <pollard/solver.h>

enum { NLP_VARIABLES = 10 };

typedef struct {
    pollard_model *model;
    double planted[NLP_VARIABLES]; /* most rows are active there */
    double objective;              /* at that point */
} RandomNlp;

typedef struct {
    double lower[NLP_VARIABLES], upper[NLP_VARIABLES];
} NodeBox;

typedef enum { NLP_CONVEX, NLP_MAXIMISED, NLP_NONCONVEX } NlpKind;

/* Linear rows, balls and exponentials; some variables have no bounds. NLP_NONCONVEX adds products, and keeps the point
 * outside a ball. The maximised model is the convex one of the same seed with its objective negated. */
RandomNlp random_nlp(uint64_t seed, NlpKind kind);

NodeBox whole_box(const pollard_model *model);
/* Moves one bound past the point, as a branching does. */
void cut_point_off(Random *random, NodeBox *box, const double *point);

pollard_status solve_node(pollard_solver *solver, const NodeBox *box, double cutoff, const pollard_warm_start *start);

#endif
