/* Rank 0's part once its opening is done: it admits the other ranks, and then runs the hub and nothing else. */
#ifndef CLUSTER_SUPERVISOR_H
#define CLUSTER_SUPERVISOR_H

#include "bnb/parallel/team.h"

/* Zeroed at first. */
typedef struct {
    bool has_invited, has_admitted, has_halted;
    bool has_failed; /* in mid-search, so the other ranks cannot be dismissed in order */
    bool has_bound;
    double bound; /* proved when the best point last improved, for a minimisation */
} Supervisor;

/* With `model_path` NULL the ranks are told that there is nothing to do. */
void supervisor_invite(Supervisor *supervisor, const Options *options, const char *model_path);
/* A Cluster's search. */
pollard_code supervisor_search(void *data, const Handover *handover);
/* Says to each rank whatever it still waits for. */
void supervisor_dismiss(Supervisor *supervisor);

#endif
