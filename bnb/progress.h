/* The search's log. The clock decides only when a line is written. */
#ifndef BNB_PROGRESS_H
#define BNB_PROGRESS_H

#include "base/options.h"
#include "bnb/incumbent.h"

typedef struct {
    const Options *options;
    const Incumbent *incumbent;
    double started, next_line;
    long earlier_nodes; /* of the trees before a restart */
    long lines, shown_improvements;
} Progress;

/* The size of the model, and its convexity or the first function that is not proved convex. */
void progress_describe_model(const Options *options, const Model *model);
/* Names the function that has no value at the user's point x, if there is one. `where` describes that point. */
void progress_name_undefined(Incumbent *incumbent, const double *x, const char *where);

Progress progress_start(const Options *options, const Incumbent *incumbent, double started);
/* Whether there is a better point to show, or enough time has passed. */
bool progress_is_due(const Progress *progress);
void progress_show(Progress *progress, long nodes, long open_nodes, double bound);

/* Keeps the lines coming while one node takes long, from inside the polls of the limits. */
typedef struct {
    Progress *progress;
    Limits *limits;
    pollard_interrupt_callback interrupt; /* the one that it stands in for */
    void *interrupt_data;
    /* Set these between nodes: during one, the worker's own figures leave it out. */
    long nodes, open_nodes;
    double bound;
} Heartbeat;

void heartbeat_start(Heartbeat *heartbeat, Progress *progress, Limits *limits);
void heartbeat_stop(Heartbeat *heartbeat);

#endif
