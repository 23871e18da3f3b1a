/* Cuts for a tree that has not ended by itself. By then there is mostly a point, whose gap shows their worth. */
#ifndef BNB_ROOT_CUTS_H
#define BNB_ROOT_CUTS_H

#include "bnb/worker.h"

/* Runs rounds of cuts at the root, between two nodes. If any stay, the tree is replanted and *replanted is set. */
pollard_code worker_cut_root(Worker *worker, bool *replanted);

#endif
