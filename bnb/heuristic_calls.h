/* Lends a worker's solver, box and incumbent to the heuristics. With the option off, these do nothing. */
#ifndef BNB_HEURISTIC_CALLS_H
#define BNB_HEURISTIC_CALLS_H

#include "bnb/worker.h"

/* Sets worker->heuristics, once its solver and domain exist. */
pollard_code worker_create_heuristics(Worker *worker);

/* Before the root. */
pollard_code worker_try_start(Worker *worker);
/* After the node in hand has made its children. The domain may move to the root. */
pollard_code worker_run_heuristics(Worker *worker, const TreeNode *node);
/* After the search has stopped. */
pollard_code worker_finish_heuristics(Worker *worker);

#endif
