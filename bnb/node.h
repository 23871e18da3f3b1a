/* An open node. It is a plain value that owns one reference to its path and one to its warm start. */
#ifndef BNB_NODE_H
#define BNB_NODE_H

#include "bnb/path.h"
#include "bnb/starts.h"

enum { NO_ID = -1 };

typedef struct {
    double bound;    /* proved */
    double value;    /* the objective of the last relaxation solved on the way here; it steers, and proves nothing */
    double estimate; /* a guess at the best feasible point below */
    /* How far the branching moved `variable` from the parent's point: negative for down, 0 if that teaches nothing. */
    double shift;
    long parent_id;
    Path path;
    Start start;
    int variable;
    int depth;
    int failures; /* solves that failed in a row on the way here */
} TreeNode;

#endif
