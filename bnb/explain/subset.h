/* A subset of a model's rows and bounds, and the models that are made of it. They have no objective of the user's. */
#ifndef BNB_EXPLAIN_SUBSET_H
#define BNB_EXPLAIN_SUBSET_H

#include "base/limits.h"
#include "model/builder.h"

#include <pollard/search.h>

/* Members are numbered: the rows, then each variable's lower and upper bound. */
typedef struct {
    Arena arena;
    const Model *model;
    int members;
    bool *has;
    bool discrete; /* integrality and the special ordered sets apply */
    double *start; /* for the models that are made */
    bool *used;    /* scratch, per variable */
    Replacement *replacement;
} Subset;

static inline int lower_member(const Model *model, int variable) {
    return model->rows + 2 * variable;
}

static inline int upper_member(const Model *model, int variable) {
    return lower_member(model, variable) + 1;
}

pollard_code subset_create(Subset *subset, const Model *model);
void subset_destroy(Subset *subset);

/* Takes in every row and bound that restricts anything. */
void subset_fill(Subset *subset, bool discrete);
/* Drops the bounds of variables that nothing else in the subset mentions. */
void subset_drop_idle_bounds(Subset *subset);

double subset_lower(const Subset *subset, int variable);
double subset_upper(const Subset *subset, int variable);

typedef enum {
    SHAPE_PLAIN,
    SHAPE_SWITCHED_ROWS,   /* each row has a free slack, so that a node's box switches it on by fixing that at 0 */
    SHAPE_SWITCHED_BOUNDS, /* every variable is free, so that a node's box brings the bounds */
    SHAPE_ELASTIC /* each row has two slacks, the amounts it is raised and lowered by; their sum is minimised */
} Shape;

typedef struct {
    Arena arena;
    Model *model;
    int *variable; /* for each of the user's variables, its number here, or -1 */
    int *slack;    /* for each of the user's rows, its first slack, or -1 */
} Submodel;

/* Destroy the submodel whatever the code. */
pollard_code submodel_create(Submodel *submodel, Subset *subset, Shape shape, Limits *limits);
void submodel_destroy(Submodel *submodel);

/* Runs a silent search within the limits, and notes in them if they stopped it. Free the search whatever the code. */
pollard_code submodel_search(const Submodel *submodel, const Options *options, Limits *limits, long node_limit,
                             pollard_search **search);

#endif
