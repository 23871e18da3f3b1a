/* A worker is a whole sequential branch and bound: its own node solver, box, open nodes and branching history. It
 * touches nothing that another worker may change. */
#ifndef BNB_WORKER_H
#define BNB_WORKER_H

#include "bnb/domain.h"
#include "bnb/free_rounding.h"
#include "bnb/history.h"
#include "bnb/incumbent.h"
#include "bnb/learning.h"
#include "bnb/queue.h"
#include "bnb/tree.h"
#include "heuristics/heuristics.h"

/* An integer variable with a fractional value. */
typedef struct {
    int variable;
    double score;
} Candidate;

typedef struct {
    long nodes;
    long node_pivots;
    long look_aheads, look_ahead_pivots, look_ahead_fixings;
    long reduced_cost_fixings;
    long failed_leaves;   /* closed with neither a verdict nor anything to branch on */
    long local_leaves;    /* closed on a local verdict */
    long nodes_left_open; /* by other workers that have ended */
} Counts;

void counts_add(Counts *counts, const Counts *other);

typedef struct {
    Arena arena;
    const Tree *tree;
    Limits *limits;
    Incumbent *incumbent;

    Solver *solver;
    Heuristics *heuristics; /* NULL if they are off */
    Paths paths;
    Starts starts;
    Start root_start;
    Domain domain;
    Learner learner;
    History history;
    FreeRounding rounding;

    Queue queue;
    TreeNode *dive; /* the children and siblings of the present plunge; the last is next */
    int dive_count, dive_capacity;
    long plunges, plunge_nodes;
    bool is_short_of_memory;
    long solved_id; /* the node at whose solution the solver still stands, or NO_ID */
    bool solver_has_point;

    double cutoff;
    long improved_at;    /* the number of nodes when the cutoff last fell */
    double closed_bound; /* holds for all that has been closed or cut off */
    bool unbounded;
    Counts counts;

    /* The root's bound as a linear function, for fixing variables whenever the cutoff falls. */
    Inequality root_inequality;
    int *root_index;
    double *root_value;

    /* Scratch for the node in hand. */
    double *x;
    double *fixed_lower, *fixed_upper;
    Candidate *candidates;
    int candidate_count;
} Worker;

/* The worker starts with no nodes. It must not move in memory, and stays on the thread that created it. */
pollard_code worker_create(Worker *worker, const Tree *tree, Limits *limits, Incumbent *incumbent);
void worker_destroy(Worker *worker);

/* Opens the root, with a bound that is already proved. */
void worker_add_root(Worker *worker, double bound);
/* Solves the relaxation of the domain, which must stand at the root, and draws no conclusion. */
pollard_code worker_solve_root(Worker *worker, const WarmStart *warm_start);
/* The open nodes give way to a new root. The best point, the bound, the history and the conflicts are kept. */
void worker_replant(Worker *worker);
/* The part of the tree that is still open, if every branching halves it. */
double worker_open_share(const Worker *worker);
/* Takes up the next node; there must be one. */
pollard_code worker_step(Worker *worker);

/* Offers a point to the incumbent, and draws the consequences if it is the best. Gives its objective, or INFINITY. */
pollard_code worker_offer(Worker *worker, const double *x, const double *y, const char *source, double *value);
/* Draws the consequences of the incumbent's value: a lower cutoff, fewer nodes, a tighter root. */
void worker_update_cutoff(Worker *worker);

/* Propagates the node in hand after a tightening, and learns from it if the box turns out empty. */
bool worker_propagate(Worker *worker);

/* Makes a node the next of the plunge; the worker takes over its references. */
void worker_push(Worker *worker, const TreeNode *node);
/* Whether the cutoff closes the node. */
bool worker_can_prune(const Worker *worker, const TreeNode *node);
/* Accounts for a node that will not be searched further. */
void worker_close(Worker *worker, const TreeNode *node);

/* Gives up a node's references. */
void worker_release(Worker *worker, const TreeNode *node);
/* Moves all but the last two nodes of the plunge to the queue, where other workers can have them. */
void worker_shorten_dive(Worker *worker);
/* Takes some open node away from the worker; there must be one. */
TreeNode worker_take_any(Worker *worker);
/* Whether an allocation has failed, which may have lost a node or a bound. */
bool worker_lacked_memory(const Worker *worker);

static inline long worker_open_nodes(const Worker *worker) {
    return (long)worker->queue.count + worker->dive_count;
}

/* Proved for all of the worker's nodes, open and closed. It reads every open node. */
double worker_bound(const Worker *worker);

#endif
