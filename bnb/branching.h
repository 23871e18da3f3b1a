/* Chooses how to split the node in hand, whose point is worker->x, and makes its children. */
#ifndef BNB_BRANCHING_H
#define BNB_BRANCHING_H

#include "bnb/sos.h"
#include "bnb/worker.h"

/* The children have the variable at most `below` and at least `below` + 1, unless they split a set. */
typedef struct {
    int variable;
    double below;
    double down_gain, up_gain; /* expected */
    bool informative;          /* the children's gains will say something about the variable */
    bool splits_set;
    SosSplit sos;
} Branching;

typedef enum {
    CHOSE_BRANCHING,
    CHOSE_TO_RESOLVE, /* a child was proved dead, and the node has been tightened to the other */
    CHOSE_TO_CLOSE    /* the node was proved dead */
} Choice;

/* Lists the integer variables whose values are plainly fractional in worker->candidates, and counts them. */
int branching_find_candidates(Worker *worker);

/* Reliability branching (Achterberg, Koch and Martin, "Branching rules revisited") among the candidates. The solver
 * must stand at the node. */
pollard_code branching_choose(Worker *worker, Branching *branching, Choice *choice);

/* Returns false if the point violates no special ordered set. */
bool branching_choose_set(const Worker *worker, Branching *branching);

/* For a node that cannot be closed though it has no candidates: the slightest violation will do, or else anything
 * that is not fixed. Returns false if everything is. */
bool branching_choose_any(const Worker *worker, Branching *branching);

void branching_make_children(Worker *worker, const TreeNode *node, const Branching *branching);

#endif
