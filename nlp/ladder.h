/* Which engine works on a node, and which takes over when it fails. */
#ifndef NLP_LADDER_H
#define NLP_LADDER_H

#include "nlp/engines/sqp/sqp.h"
#include "nlp/statistics.h"

/* A job's result, set aside while another attempt runs. */
typedef struct {
    double *x, *y, *z;
    pollard_status status;
    NlpChoice engine;
    bool exists, feasible;
    double objective, violation;
} Attempt;

typedef struct {
    Arena arena;
    void *states[ENGINE_COUNT];
    NlpChoice engine;     /* that gave the last result */
    bool has_working_set; /* the SQP's QP belongs to the last result */
    bool sqp_is_too_wide; /* so it is not tried again without a working set */
    int crossover_pause;  /* interior solutions to come before it is tried all the same */
    double *start, *direction;
    Attempt best;     /* of the runs that have not settled the node */
    Attempt solution; /* while a crossover or a move off a saddle runs */
} Ladder;

pollard_code ladder_create(Ladder *ladder, const Problem *problem);
void ladder_destroy(Ladder *ladder);
/* Call it before the problem's rows grow beyond the last capacity. */
pollard_code ladder_reserve_rows(Ladder *ladder, int capacity);

/* Runs the engine that the options name. With `auto`, runs the next one after a failure or a stall. A `whole` model has
 * no children to hot-start, and is worth a second look: other starts before it is called locally infeasible, and a
 * move off a saddle. */
pollard_code ladder_solve(Ladder *ladder, Job *job, bool whole);

static inline Sqp *ladder_sqp(const Ladder *ladder) {
    return ladder->states[NLP_SQP];
}

#endif
