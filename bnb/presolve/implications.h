/* The bounds that follow from setting one binary, found by probing. */
#ifndef BNB_PRESOLVE_IMPLICATIONS_H
#define BNB_PRESOLVE_IMPLICATIONS_H

#include "base/limits.h"
#include "model/model.h"

/* A literal says that a binary has a value: it is 2 * binary + value. */
static inline int literal_binary(int literal) {
    return literal / 2;
}

static inline int literal_value(int literal) {
    return literal % 2;
}

static inline int literal_opposite(int literal) {
    return literal + 1 - 2 * literal_value(literal);
}

/* How true the literal is at a point: from 0 to 1. */
static inline double literal_truth(int literal, const double *x) {
    return literal_value(literal) == 1 ? x[literal_binary(literal)] : 1 - x[literal_binary(literal)];
}

typedef struct {
    int literal, variable;
    double lower, upper;
} Implication;

typedef struct {
    Arena arena;
    const double *lower, *upper; /* the box that they tighten */
    Implication *list;           /* by variable, then by literal */
    int *start;                  /* where each variable's begin */
} Implications;

/* Probes within a box. The result must be destroyed even if this fails. */
pollard_code implications_create(Implications *implications, const Model *model, const double *lower,
                                 const double *upper, const Options *options, Limits *limits);
void implications_destroy(Implications *implications);

/* The variable's bounds when the literal holds. */
Implication implications_find(const Implications *implications, int literal, int variable);
/* Whether the two literals are known never to hold together. */
bool implications_conflict(const Implications *implications, int first, int second);

#endif
