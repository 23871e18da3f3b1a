/* A worker's side of the messages: it tells the hub what is new since its last report, and takes in the replies. */
#ifndef BNB_PARALLEL_EXCHANGE_H
#define BNB_PARALLEL_EXCHANGE_H

#include "bnb/parallel/parcel.h"

typedef struct {
    Arena arena;
    Worker *worker;
    Parcel report;
    Reply orders; /* the last reply */

    /* What the hub knows already. */
    double best_value;
    double *root_bounds; /* by side */
    History history;
    long conflicts;

    long first_node; /* the worker's count when it joined */
    Statistics first_statistics;
    double bound;       /* proved, but perhaps out of date */
    long bound_counted; /* the worker's count when it was last computed */
} Exchange;

pollard_code exchange_create(Exchange *exchange, Worker *worker);
void exchange_destroy(Exchange *exchange);

/* Takes in the reply, which is NULL the first time, and writes the next report. After a stop that is the last one. */
pollard_code exchange_turn(Exchange *exchange, const Parcel *reply);
/* Whether the worker has a node and may solve it. */
bool exchange_allows_step(const Exchange *exchange);

#endif
