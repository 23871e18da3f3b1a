/* The work on one node: propagate, solve the relaxation, and then close the node or branch. */
#ifndef BNB_VISIT_H
#define BNB_VISIT_H

#include "bnb/worker.h"

/* The caller keeps the node's references. A node that a limit interrupts is open again afterwards. */
pollard_code visit_node(Worker *worker, TreeNode *node);

/* Whether the solve converged to a feasible point. */
static inline bool result_is_solved(const NodeResult *result) {
    return result->status == POLLARD_OPTIMAL || result->status == POLLARD_LOCALLY_OPTIMAL;
}

#endif
