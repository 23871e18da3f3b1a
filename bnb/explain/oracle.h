/* Decides whether a subset is feasible. A hot-started node solver answers what it can; a search on a model of just that
 * subset answers the rest, and all that involves integrality. */
#ifndef BNB_EXPLAIN_ORACLE_H
#define BNB_EXPLAIN_ORACLE_H

#include "bnb/explain/subset.h"
#include "nlp/solver.h"

/* In the order of their strength as evidence of infeasibility. */
typedef enum { FINDING_FEASIBLE, FINDING_UNKNOWN, FINDING_LOCALLY_INFEASIBLE, FINDING_INFEASIBLE } Finding;

typedef struct {
    Subset *subset;
    Options options;
    Limits *limits;
    long node_limit; /* for each search */
    bool quick;      /* searches use the SQP alone and no heuristics, and give up early */
    /* For proofs by splitting intervals: the work that the last one took, and what is left for all further tries. */
    double last_proof, proof_credit;

    /* Of the last search. */
    long nodes;
    pollard_limit limit;

    Submodel switched;
    Solver *solver; /* of the switched model, or NULL */
    bool has_solved;
    double *lower, *upper;
    bool *is_partial; /* per node of the user's graph: it may be undefined somewhere */
} Oracle;

void oracle_start(Oracle *oracle, Subset *subset, const Options *options, Limits *limits);

/* Prepares hot starts for subsets that lack only some of the rows, or only some of the bounds, of the present one. */
pollard_code oracle_prepare(Oracle *oracle, Shape shape);
/* Frees what oracle_prepare made, which is all that an oracle owns. */
void oracle_cool(Oracle *oracle);

/* How hard to try for a proof by splitting intervals, once no feasible point was found. */
typedef enum { PROOF_NONE, PROOF_RATIONED, PROOF_FULL } ProofEffort;

pollard_code oracle_decide(Oracle *oracle, ProofEffort effort, Finding *finding);

#endif
