#include "base/numeric.h"
#include "bnb/cuts/separators.h"

#include <stdlib.h>

enum { MOST_LITERALS = 32 };
/* A literal that lowers the bound by less than this adds an entry for nothing. */
static const double LEAST_DROP = 1e-4;

/* One side of a variable:  sign * x <= bound - drop  when the literal holds. */
typedef struct {
    int literal;
    double drop;
    double gain; /* what the literal adds to the cut's violation */
} Candidate;

static int compare_gains(const void *left, const void *right) {
    const Candidate *a = left;
    const Candidate *b = right;
    if (a->gain != b->gain) return a->gain > b->gain ? -1 : 1;
    return a->drop != b->drop ? (a->drop > b->drop ? -1 : 1) : a->literal - b->literal;
}

static double side(Implication implication, double sign) {
    return sign > 0 ? implication.upper : -implication.lower;
}

/* Picks literals that exclude each other, best first, and offers the cut. */
static void offer_clique(CutPool *pool, const Implications *implications, int variable, double sign, double bound,
                         Candidate *candidates, int count) {
    int index[MOST_LITERALS + 1] = {variable};
    double value[MOST_LITERALS + 1] = {sign};
    int chosen = 0;
    qsort(candidates, (size_t)count, sizeof *candidates, compare_gains);
    for (int k = 0; k < count && chosen < MOST_LITERALS; k++) {
        const Candidate next = candidates[k];
        int other = 0;
        while (other < chosen && literal_binary(candidates[other].literal) != literal_binary(next.literal) &&
               implications_conflict(implications, candidates[other].literal, next.literal)) {
            other++;
        }
        if (other < chosen) continue;
        candidates[chosen++] = next;
        index[chosen] = literal_binary(next.literal);
        value[chosen] = literal_value(next.literal) == 1 ? next.drop : -next.drop;
        if (literal_value(next.literal) == 0) bound -= next.drop;
    }
    pool_offer(pool, (SparseRow){chosen + 1, index, value}, bound);
}

static void separate_side(CutPool *pool, const Implications *implications, int variable, double sign,
                          Candidate *candidates) {
    const double *x = pool->relaxation->x;
    const double bound = sign > 0 ? implications->upper[variable] : -implications->lower[variable];
    if (isinf(bound)) return;
    int count = 0;
    double violation = sign * x[variable] - bound;
    for (int k = implications->start[variable]; k < implications->start[variable + 1]; k++) {
        const Implication implication = implications->list[k];
        const double drop = bound - side(implication, sign);
        if (drop < LEAST_DROP) continue;
        candidates[count] = (Candidate){implication.literal, drop, drop * literal_truth(implication.literal, x)};
        violation += candidates[count++].gain;
    }
    if (violation > LEAST_DROP) offer_clique(pool, implications, variable, sign, bound, candidates, count);
}

void separate_implied_bounds(CutPool *pool, const Implications *implications) {
    const int variables = pool->relaxation->model->variables;
    Candidate *candidates = ARENA_NEW(&pool->arena, Candidate, 2 * (size_t)variables);
    for (int j = 0; candidates && j < variables && !limits_reached(pool->request->limits); j++) {
        separate_side(pool, implications, j, 1, candidates);
        separate_side(pool, implications, j, -1, candidates);
    }
}
