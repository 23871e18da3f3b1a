/* The threads of one process in a parallel search. */
#ifndef BNB_PARALLEL_CREW_H
#define BNB_PARALLEL_CREW_H

#include "bnb/parallel/member.h"

/* The number of threads that the options ask for. */
int crew_size(const Options *options);

/* Runs the leader as member 0 on the calling thread, and new workers on tree->workers - 1 more threads, until the hub
 * has stopped them all. Only the calling thread polls the leader's interrupt. */
pollard_code crew_run(Worker *leader, const Line *line, Progress *progress);

#endif
