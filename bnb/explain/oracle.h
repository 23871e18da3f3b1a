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

    /* Of the last search. */
    long nodes;
    pollard_limit limit;

    Submodel switched;
    Solver *solver; /* of the switched model, or NULL */
    bool has_solved;
    double *lower, *upper;
} Oracle;

void oracle_start(Oracle *oracle, Subset *subset, const Options *options, Limits *limits);
void oracle_destroy(Oracle *oracle);

/* Prepares hot starts for subsets that lack only some of the rows, or only some of the bounds, of the present one. */
pollard_code oracle_prepare(Oracle *oracle, Shape shape);
pollard_code oracle_decide(Oracle *oracle, Finding *finding);

#endif
