/* A depth-first search of the workspace's box. With few failures allowed it is a dive; with many, in a box where most
 * integers are fixed, it searches a neighbourhood. */
#ifndef HEURISTICS_DESCENT_H
#define HEURISTICS_DESCENT_H

#include "heuristics/rules.h"

/* Only the deepest levels keep a warm start. */
enum { DESCENT_SAVED_LEVELS = 32 };

typedef struct {
    Move move;
    int mark;         /* the box before the move */
    double objective; /* of the relaxation there */
    bool flipped;     /* the other direction has been taken too */
} Level;

/* Memory that descents reuse. */
typedef struct {
    Level *levels;
    int depth;
    WarmStart *saved[DESCENT_SAVED_LEVELS];
    int saved_depth[DESCENT_SAVED_LEVELS];
} Descent;

typedef struct {
    Rule rule;
    double noise;
    int most_failures;
    bool stops_at_point;
} DescentPlan;

/* Allocates from the workspace's arena. */
void descent_create(Descent *descent, Workspace *workspace);
void descent_destroy(Descent *descent);

/* Starts with a solve from `origin`. *exhausted says that nothing was left to search. */
pollard_code descent_run(Descent *descent, Workspace *workspace, DescentPlan plan, Origin origin, bool *exhausted);

#endif
