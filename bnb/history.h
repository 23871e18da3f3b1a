/* What branching on each variable has done so far: pseudocosts, and how often a child was closed at once. */
#ifndef BNB_HISTORY_H
#define BNB_HISTORY_H

#include "base/arena.h"

#include <pollard/common.h>

/* Sums, so that the records of several workers add up. */
typedef struct {
    double gain, gains; /* the objective's rise per unit of shift, and the number of observations */
    double closed, children;
} Record;

typedef struct {
    Arena arena;
    int variables;
    Record *records; /* down and up for each variable */
    Record total;
} History;

pollard_code history_create(History *history, int variables);
void history_destroy(History *history);

void history_copy(History *to, const History *from);
/* Adds what `later` has observed since it was a copy of `earlier`. */
void record_add_news(Record *to, const Record *later, const Record *earlier);

/* All records by number, the total among them. */
static inline int history_records(const History *history) {
    return 2 * history->variables + 1;
}

static inline Record *history_record(History *history, int number) {
    return number < 2 * history->variables ? &history->records[number] : &history->total;
}

/* A shift is the signed distance by which a child's bound moves the variable; it is never 0. */
void history_observe_gain(History *history, int variable, double shift, double gain);
void history_observe_child(History *history, int variable, double shift, bool closed);

double history_expected_gain(const History *history, int variable, double shift);
/* The observations in the direction that has fewer. */
double history_observations(const History *history, int variable);
/* How good it is to branch on the variable if its children gain this much. Larger is better. */
double history_score(const History *history, int variable, double down_gain, double up_gain);

#endif
