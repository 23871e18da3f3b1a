/* The middle of a parallel search. Each worker has a seat, from which it sends a report and gets one reply, in turn.
 * The hub merges what they learn, keeps a small pool of open nodes for whoever needs them, shares out the node limit
 * and decides when the search is over. What it does depends only on the reports and their order. */
#ifndef BNB_PARALLEL_HUB_H
#define BNB_PARALLEL_HUB_H

#include "bnb/parallel/parcel.h"

enum { NO_SEAT = -1 };

typedef struct Hub Hub;

/* Starts from what the leader knows. If it has no seat, the hub takes over its open nodes. `node_budget` is for all
 * seats together. */
pollard_code hub_create(Worker *leader, int leader_seat, int seats, long node_budget, Hub **hub);
void hub_free(Hub *hub);

pollard_code hub_receive(Hub *hub, int seat, const Parcel *report);
/* A seat that can have its reply now, or NO_SEAT. One that waits for nodes stays unanswered until there are some. */
int hub_next_to_answer(const Hub *hub);
pollard_code hub_answer(Hub *hub, int seat, Parcel *reply);

/* From now on every reply says stop. */
void hub_stop(Hub *hub, pollard_limit limit);
/* Whether the seat sends nothing, for good or until it has its reply. */
bool hub_seat_is_silent(const Hub *hub, int seat);
/* Whether every seat has sent its last report. */
bool hub_is_done(const Hub *hub);

/* The nodes include the leader's from before the hub. */
Overview hub_overview(const Hub *hub);
long hub_reports(const Hub *hub);
void hub_offer_point(const Hub *hub, Incumbent *incumbent);
/* Once it is done: makes the leader stand for all in its point, bound, counts and limit, and adds the others' solvers
 * to `statistics`. */
void hub_settle(const Hub *hub, Worker *leader, Statistics *statistics);

#endif
