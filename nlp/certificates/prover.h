/* Turns an engine's multipliers into proofs about the current node, and keeps the best bound proved so far. The
 * certificates that killed nodes stay in a pool, to kill later nodes before any QP. */
#ifndef NLP_CERTIFICATES_PROVER_H
#define NLP_CERTIFICATES_PROVER_H

#include "nlp/certificates/checker.h"

enum { POOL_SIZE = 12 };

typedef struct Prover {
    Arena arena;
    Checker checker;
    const double *lower, *upper; /* the box that proofs are about */
    double cutoff;
    double bound;            /* INFINITY once the node is proved infeasible */
    const Inequality *proof; /* of the bound, or NULL */
    Certificate best, trial;
    Certificate pool[POOL_SIZE]; /* the most recently useful first */
    int pooled;
} Prover;

pollard_code prover_create(Prover *prover, const Problem *problem, double feasibility_tolerance);
void prover_destroy(Prover *prover);

void prover_begin_node(Prover *prover, const double *lower, const double *upper, double cutoff);

static inline bool prover_node_is_dead(const Prover *prover) {
    return prover->bound >= prover->cutoff;
}

/* Tries y at the problem's differentiated point: for infeasibility with an objective weight of 0, for a bound with 1.
 * Returns whether the node is dead. */
bool prover_try(Prover *prover, double objective_weight, const double *y);
/* The same about any box, leaving the node's own proof alone. Returns the inequality if it kills that box. */
const Inequality *prover_try_box(Prover *prover, double objective_weight, const double *y, const double *lower,
                                 const double *upper);

/* Returns whether a pooled certificate kills the node. */
bool prover_try_pool(Prover *prover);
/* Pools the proof of a dead node. */
void prover_pool_proof(Prover *prover);
/* For when rows that the certificates may rest on are gone. */
void prover_clear_pool(Prover *prover);

#endif
