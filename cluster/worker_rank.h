/* The whole life of a rank other than 0. It prints nothing, unless it fails in mid-search and ends the job. */
#ifndef CLUSTER_WORKER_RANK_H
#define CLUSTER_WORKER_RANK_H

void run_worker_rank(void);

#endif
