/* The work on one node: propagate, solve the relaxation, and then close the node or branch. */
#ifndef BNB_VISIT_H
#define BNB_VISIT_H

#include "bnb/worker.h"

/* The caller keeps the node's references. A node that a limit interrupts is open again afterwards. */
pollard_code visit_node(Worker *worker, TreeNode *node);

#endif
