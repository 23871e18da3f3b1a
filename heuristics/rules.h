/* Which fractional variable a descent rounds next, and which way. */
#ifndef HEURISTICS_RULES_H
#define HEURISTICS_RULES_H

#include "heuristics/workspace.h"

typedef enum {
    RULE_NEAREST,    /* the least fractional variable, to its nearest integer */
    RULE_UP,         /* the largest fraction, upwards: in an assignment that settles a whole row */
    RULE_GUIDED,     /* the variable nearest to the best point, towards it */
    RULE_PSEUDOCOST, /* the variable whose other direction costs most in comparison */
    RULE_BRANCHING,  /* the variable whose two directions both cost most, which keeps a whole search small */
} Rule;

typedef struct {
    int variable; /* -1 if none is fractional */
    double below; /* the integer below its value */
    bool up;
} Move;

/* Looks at the workspace's point. `noise`, from 0 to 1, blurs the scores so that descents differ. */
Move rule_choose(Workspace *workspace, Rule rule, double noise);

#endif
