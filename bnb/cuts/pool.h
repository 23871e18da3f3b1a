/* One round's cuts. Every cut passes through here, which makes it numerically safe or drops it. */
#ifndef BNB_CUTS_POOL_H
#define BNB_CUTS_POOL_H

#include "bnb/cuts/cuts.h"
#include "bnb/cuts/relaxation.h"

typedef struct {
    int first, count;
    double upper;
    double norm, score;
} Cut;

typedef struct {
    Arena arena; /* after a failed allocation no cut is taken */
    const Relaxation *relaxation;
    const CutRequest *request;
    Cut *cuts;
    int *index;
    double *value;
    int count, entries;
    int capacity, index_capacity, value_capacity;
} CutPool;

/* Offers  row'x <= upper,  whose variables are distinct. Returns whether it is safe, sparse and violated enough. */
bool pool_offer(CutPool *pool, SparseRow row, double upper);
/* Keeps at most `most` of the best cuts, no two of them nearly parallel. */
void pool_select(CutPool *pool, int most);

static inline SparseRow pool_row(const CutPool *pool, int cut) {
    return (SparseRow){pool->cuts[cut].count, pool->index + pool->cuts[cut].first, pool->value + pool->cuts[cut].first};
}

#endif
