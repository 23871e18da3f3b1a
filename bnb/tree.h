/* What all workers of one search share. It does not change while they run. */
#ifndef BNB_TREE_H
#define BNB_TREE_H

#include "base/options.h"
#include "bnb/witness.h"

#include <pollard/search.h>

typedef struct {
    Arena arena;
    const Model *model;
    const Options *options;
    bool convex; /* proved or assumed */
    int workers;
    int integer_count, *integers;
    /* The objective of every feasible point is its constant plus a multiple of this; 0 if there is no such number. */
    double objective_step;
    Witness *witness; /* or NULL; a search that has one has a single worker */
    pollard_node_callback node_callback;
    void *node_data;
} Tree;

pollard_code tree_create(Tree *tree, const Model *model, const Options *options);
void tree_destroy(Tree *tree);

/* Given a feasible point of this value, a node whose bound reaches the result need not be searched. */
double tree_cutoff(const Tree *tree, double best_value);
/* Raises a bound to the next value that the objective can take. */
double tree_round_bound(const Tree *tree, double bound);

#endif
