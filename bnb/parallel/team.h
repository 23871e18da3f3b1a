/* The parallel search in one process. The hub takes the reports in the order of the work that their senders have
 * counted, so the tree depends on the number of threads but never on their timing. */
#ifndef BNB_PARALLEL_TEAM_H
#define BNB_PARALLEL_TEAM_H

#include "bnb/progress.h"
#include "bnb/worker.h"

/* A search whose opening is done, for others to carry on until no node is left or a limit is reached. Afterwards the
 * leader has the best point and stands for all in its counts and bound. */
typedef struct {
    Worker *leader;
    long node_budget; /* what is left of the node limit */
    Progress *progress;
    Statistics *statistics; /* takes those of the other workers' solvers */
} Handover;

/* Another way to carry a search on than with threads. */
typedef struct {
    pollard_code (*search)(void *data, const Handover *handover);
    void *data;
} Cluster;

/* With tree->workers threads, the calling one among them. */
pollard_code team_search(const Handover *handover);

#endif
