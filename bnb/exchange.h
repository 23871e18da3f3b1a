/* What workers hand each other between rounds, while none of them runs: the best point, the root's box, branching
 * history, short conflicts and open nodes. The outcome depends only on the workers' states and their order. */
#ifndef BNB_EXCHANGE_H
#define BNB_EXCHANGE_H

#include "bnb/worker.h"

/* A conflict on its way from its author to the others. */
typedef struct {
    int author, first, count;
} Letter;

typedef struct {
    Arena arena;
    int count;
    Worker **workers;
    History agreed;       /* what every worker's history was after the last exchange */
    long *conflicts_sent; /* each worker's count of conflicts then */
    Letter *letters;
    BoundChange *bounds;
    int letter_capacity, bound_capacity;
} Exchange;

/* The caller fills in `workers`. */
pollard_code exchange_create(Exchange *exchange, const Model *model, int count);
void exchange_destroy(Exchange *exchange);

pollard_code exchange_run(Exchange *exchange);

#endif
