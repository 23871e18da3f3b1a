/* The steps that every heuristic is made of: narrow the box, solve in it, offer the point, and count the work. */
#ifndef HEURISTICS_WORKSPACE_H
#define HEURISTICS_WORKSPACE_H

#include "base/numeric.h"
#include "base/random.h"
#include "heuristics/host.h"

/* Where a solve starts: at the warm start, or else cold at the point, or else where the last solve ended. */
typedef struct {
    const WarmStart *warm_start;
    const double *point;
    bool is_interior; /* a cold solve begins with an interior engine */
} Origin;

static const Origin LAST_SOLVE = {0};

typedef struct {
    int variable;
    double key;
} Ranked;

typedef struct {
    Arena arena;
    Host host;
    const Model *model;
    const double *lower, *upper; /* the propagator's box */
    int integer_count, *integers;
    Random random;
    double size;     /* about how many matrix entries one unit of work touches */
    double own_work; /* what the totals of the solver and the propagator leave out */

    const char *source; /* the running heuristic */
    double work_limit;  /* the value of workspace_work at which it must end */
    Best best;

    /* The last relaxation that had a point. */
    double *x, objective;
    bool is_rough;

    double *box_lower, *box_upper;
    Ranked *ranking; /* scratch, with room for every integer */
} Workspace;

pollard_code workspace_create(Workspace *workspace, const Host *host);
void workspace_destroy(Workspace *workspace);

/* All that the solver and the propagator have done so far, for anyone, in units of one pivot. */
double workspace_work(const Workspace *workspace);
bool workspace_must_stop(Workspace *workspace);

static inline bool workspace_is_fixed(const Workspace *workspace, int variable) {
    return workspace->lower[variable] == workspace->upper[variable];
}

/* These return false if the box is empty. workspace_try_value then leaves it as it was. */
bool workspace_propagate(Workspace *workspace);
bool workspace_try_value(Workspace *workspace, int variable, double value);

/* Sorts the first `count` entries of `ranking` by rising key. */
void workspace_sort_ranking(Workspace *workspace, int count);

/* Solves the relaxation in the box, perhaps roughly. *is_open says that `x` is now a point worth rounding. */
pollard_code workspace_relax(Workspace *workspace, Origin origin, bool *is_open);
/* Minimises cost'x in the box instead. */
pollard_code workspace_minimise(Workspace *workspace, Origin origin, const double *cost, bool *is_open);
/* Fixes the integers at the rounded `choice`, optimises the other variables and offers the result. `x` stays. */
pollard_code workspace_complete(Workspace *workspace, const double *choice, Origin origin);
/* Offers the last relaxation's point, whose integers are nearly integral, and repairs it if need be. */
pollard_code workspace_finish(Workspace *workspace);

static inline double fractionality(double value) {
    return fabs(value - rint(value));
}

static inline bool is_fractional(double value) {
    return fractionality(value) > 1e-6;
}

#endif
