/* One run of a search, and its two ways to solve a model. Here everything is minimised. */
#ifndef BNB_RUN_H
#define BNB_RUN_H

#include "bnb/incumbent.h"
#include "bnb/parallel/team.h"
#include "nlp/solver.h"

#include <pollard/search.h>

typedef struct {
    const Options *options;
    Limits limits; /* the search's own limits are recorded here too */
    pollard_node_callback node_callback;
    void *node_data;
    Cluster cluster; /* zeroed for none */
    Incumbent incumbent;

    pollard_status status;
    double bound;
    bool convex; /* proved */
    long nodes;
    Statistics statistics;
} Run;

/* A model with nothing to branch on: one solve. */
pollard_code run_continuous(Run *run, const Model *model);
/* Branch and bound on the presolved model. */
pollard_code run_tree(Run *run);

/* The search's runs hand their trees to the cluster instead of to threads. */
void search_set_cluster(pollard_search *search, Cluster cluster);

#endif
