/* The inside of a propagator, shared by its files. */
#ifndef MODEL_PROPAGATION_H
#define MODEL_PROPAGATION_H

#include "model/propagator.h"

/* One side of a row, as sign * (row'x + expression) <= limit. The sides of row i are 2i for its upper bound and 2i + 1
 * for its lower; the objective follows the model's rows, and the added rows follow the objective.
 *
 * `level` is the least activity plus the widest term, at most: while it is below the limit the side can neither fail
 * nor tighten anything, so a changed bound only adds to it. It is +INFINITY if unknown, and always for nonlinear rows.
 */
typedef struct {
    double level, limit;
    int saved_in; /* the epoch in which the level was last saved */
    bool waiting;
} Side;

typedef struct {
    int side;
    float weight; /* the coefficient's size, rounded up */
} Watch;

/* The sides that care about one bound. The capacity is 0 while the list is in the block that all start in. */
typedef struct {
    Watch *watch;
    int count, capacity;
} Watches;

typedef struct {
    double level;
    int side, generation;
} SavedLevel;

typedef struct {
    int *index;
    double *value;
    int count, index_capacity, value_capacity;
    int generation; /* of the handle, so that levels saved for its former rows are ignored */
    int next_free;
} AddedRow;

/* A nonlinear function: its nodes, each after its arguments, and what running it has brought lately. */
typedef struct {
    int first, count;
    int size;
    bool conditional; /* it has branches, so its nodes need not all be defined */
    bool opaque;      /* it has callback terms, or its nodes are not listed */
    int run, passes;  /* how often it was taken in that run */
    int waste, skipped;
} NonlinearRow;

/* A ring of waiting sides, with room for all. */
typedef struct {
    int *side;
    int first, count, capacity;
} SideQueue;

struct Propagator {
    Arena arena;
    const Model *model;
    double tolerance;
    double *lower, *upper;
    bool *integer;
    bool starts_empty;
    double work;
    Limits *limits; /* may be NULL */
    int runs, failed_handle;
    int reason; /* for the changes being made */

    Sparse linear; /* the model's rows and then the objective, without zeros */
    AddedRow *added;
    int added_count, added_capacity, first_free;
    Side *side;
    int side_capacity;
    Watches *watches;   /* 2j for the lower bound of variable j, and 2j + 1 for its upper */
    SideQueue queue[2]; /* linear rows, which go first; nonlinear rows, each as one side */

    TrailEntry *trail;
    int *saved_at; /* for a mark, how many levels were saved */
    SavedLevel *saved;
    int changes, trail_capacity, saved_at_capacity, saves, saved_capacity;
    int last_mark, epoch;

    int *nonlinear_of; /* each function's place in `nonlinear`, or -1 */
    NonlinearRow *nonlinear;
    int *node;
    Interval *range; /* by node */
    bool *narrowed;
};

static inline int function_expression(const Propagator *p, int function) {
    return model_expression(p->model, function == p->model->rows ? POLLARD_OBJECTIVE : function);
}

/* A derived bound is taken only if it cuts off this share of the range, or of its own size if the range is infinite,
 * and at least the least change. Otherwise two rows could trade tiny gains for ever. */
static const double LEAST_SHARE = 0.01;
static const double LEAST_CHANGE = 1e-7;

/* Offers a derived bound, rounding it for an integer. Returns false if that empties the box. */
bool propagation_offer(Propagator *p, int variable, bool is_upper, double bound);

/* Tightens the variables of sign * row'x <= limit. Gives a lower bound on that activity, or NAN if the box is empty. */
double propagation_linear(Propagator *p, SparseRow row, double sign, double limit, double *level);

bool propagation_prepare_nonlinear(Propagator *p);
/* `function` is a row, or the number of rows for the objective. Returns false if the box is empty. */
bool propagation_nonlinear(Propagator *p, int function);

#endif
