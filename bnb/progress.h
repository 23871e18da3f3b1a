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

Progress progress_start(const Options *options, const Incumbent *incumbent, double started);
/* Whether there is a better point to show, or enough time has passed. */
bool progress_is_due(const Progress *progress);
void progress_show(Progress *progress, long nodes, long open_nodes, double bound);

#endif
