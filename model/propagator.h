/* Interval propagation: tightens a box by the model's rows, with outward rounding, so that no feasible point is lost.
 * Work starts from the bounds that changed, and every change can be undone. Nothing is allocated once it is warm. */
#ifndef MODEL_PROPAGATOR_H
#define MODEL_PROPAGATOR_H

#include "base/limits.h"
#include "model/interval.h"
#include "model/model.h"

typedef struct Propagator Propagator;

/* Starts at the model's box with every row waiting. A box counts as empty only if a row misses its bounds by more
 * than `tolerance`. With `round_integers` the bounds of integer variables are kept integral. */
pollard_code propagator_create(const Model *model, double tolerance, bool round_integers, Propagator **propagator);
void propagator_free(Propagator *propagator);
/* From now on a long run polls these limits, and ends early at one. */
void propagator_set_limits(Propagator *propagator, Limits *limits);

/* The current box; the pointers never change. */
const double *propagator_lower(const Propagator *propagator);
const double *propagator_upper(const Propagator *propagator);

/* These return false if the box is empty; then only propagator_undo makes it usable again. */
bool propagator_tighten(Propagator *propagator, int variable, double lower, double upper);
bool propagator_run(Propagator *propagator);

/* From now on also use f(x) <= cutoff; INFINITY switches that off. */
void propagator_set_cutoff(Propagator *propagator, double cutoff);

/* propagator_undo restores the box as it was at the mark, and leaves no row waiting. */
int propagator_mark(Propagator *propagator);
void propagator_undo(Propagator *propagator, int mark);

/* A reason is the side of a row that derived a bound: 2i for the upper bound of row i and 2i + 1 for its lower. The
 * cutoff follows the model's rows as one more upper bound, and the added rows follow it. Either side of a nonlinear row
 * stands for both. */
enum { NO_REASON = -1 };

/* One change of a variable's bounds, with those it had before. A variable may change several times. */
typedef struct {
    int variable;
    int reason; /* NO_REASON for propagator_tighten */
    double old_lower, old_upper;
} TrailEntry;

/* The changes since a mark, oldest first; valid until the next call that changes the box. */
const TrailEntry *propagator_trail(const Propagator *propagator, int mark, int *count);

/* What emptied the box in the last run. */
int propagator_failed_reason(const Propagator *propagator);

/* Adds lower <= row'x <= upper, such as a cut or a conflict, whose variables are distinct. It is copied, and waits for
 * the next run. Gives a handle, or -1 if memory ran out. Undoing keeps the row; removing it keeps the bounds it gave.
 */
int propagator_add_row(Propagator *propagator, SparseRow row, double lower, double upper);
void propagator_remove_row(Propagator *propagator, int handle);
/* Makes an added row wait again, for when the box was undone to a state older than the row. */
void propagator_wake_row(Propagator *propagator, int handle);
/* The handle of the added row that emptied the box in the last run, or -1. */
int propagator_failed_handle(const Propagator *propagator);

/* The range of a function's nonlinear part over the current box: empty if it is nowhere defined, 0 if there is none. */
Interval propagator_expression_range(Propagator *propagator, int row);

/* Counts the entries of rows visited so far, or the equivalent. */
double propagator_work(const Propagator *propagator);
/* Whether an allocation has failed. The box may then have missed a tightening, even one that was asked for. */
bool propagator_lacked_memory(const Propagator *propagator);

#endif
