/* The parallel search. Workers run in rounds of counted work and exchange what they have found between rounds, so the
 * tree depends on the number of threads but never on their timing. */
#ifndef BNB_TEAM_H
#define BNB_TEAM_H

#include "bnb/progress.h"
#include "bnb/worker.h"

/* The number of workers that the options ask for. */
int team_size(const Options *options);

/* Carries on the leader's search, whose root is done, with tree->workers threads, the calling one among them. It ends
 * when no node is left or the leader's limits are reached. Then the leader has the best point and stands for all in its
 * counts and bound, and the others' solvers have been added to `statistics`. */
pollard_code team_search(Worker *leader, long node_limit, Progress *progress, Statistics *statistics);

#endif
