/* How the ranks find together. Rank 0 runs the command, and invites the others with its options and the model's path.
 * Each repeats presolve and the opening of the search, which are deterministic and would leave it idle anyway, so no
 * model is ever sent. It then applies with a fingerprint of where it stands, and is admitted if that is rank 0's.
 *
 * Every rank gets one invitation and one halt. A real invitation is followed by one application and one admission. */
#ifndef CLUSTER_MEETING_H
#define CLUSTER_MEETING_H

#include "bnb/worker.h"

#include <stdint.h>

/* The parcels of a rank's member m have the tag TAG_PARCEL + m. */
enum { TAG_INVITATION, TAG_APPLICATION, TAG_ADMISSION, TAG_HALT, TAG_PARCEL };
enum { PATH_SIZE = 4096, EXCUSE_SIZE = 512 };

typedef struct {
    Options options;            /* their callbacks mean nothing to another rank */
    char model_path[PATH_SIZE]; /* empty if there is nothing to do */
} Invitation;

typedef struct {
    int members; /* 0 if it cannot take part */
    uint64_t fingerprint;
    char excuse[EXCUSE_SIZE];
} Application;

typedef struct {
    int seats; /* of all ranks; 0 is a refusal */
    int first_seat;
} Admission;

uint64_t opening_fingerprint(const Worker *leader);

#endif
