/* A worker's life in a parallel search: it sends a report, works for a stint of counted work, and only then reads the
 * reply. So it seldom waits, and when it hears of the others does not depend on the clock. */
#ifndef BNB_PARALLEL_MEMBER_H
#define BNB_PARALLEL_MEMBER_H

#include "bnb/parallel/parcel.h"
#include "bnb/progress.h"

/* The way to the hub for the threads of one process. Each calls it with its own number. */
typedef struct {
    void *data;
    /* Does not wait for the reply. `work` is what the member has counted so far. */
    pollard_code (*send)(void *data, int member, const Parcel *report, double work);
    /* Waits a moment for the reply, and gives NULL if it has not come. It holds until the member's next report. */
    pollard_code (*collect)(void *data, int member, const Parcel **reply);
    /* Tells of work done between reports; may be NULL. */
    void (*note_work)(void *data, int member, double work);
    /* Makes every call of `collect` fail from now on, because a member has. */
    void (*cut)(void *data);
    int first_seat;      /* the hub's number for member 0 */
    double stint_factor; /* stretches the stints, where many share the hub */
} Line;

/* Runs until the hub says stop. `progress` may be NULL. */
pollard_code member_run(Worker *worker, const Line *line, int number, Progress *progress);

#endif
