/* The node solver as Pollard's own tree and heuristics use it: the public calls of <pollard/solver.h>, and these.
 * Here everything is minimised, whatever the model's sense. */
#ifndef NLP_SOLVER_H
#define NLP_SOLVER_H

#include "base/limits.h"
#include "nlp/certificates/inequality.h"
#include "nlp/problem.h"
#include "nlp/statistics.h"

#include <pollard/solver.h>

typedef struct pollard_solver Solver;
typedef struct pollard_warm_start WarmStart;

typedef struct {
    const double *lower, *upper; /* NULL for the model's */
    /* A box that holds every point of the node that the caller still wants, or NULL. Proofs use it, steps do not: it
     * is the place for propagated bounds, which would only make the QP degenerate. */
    const double *implied_lower, *implied_upper;
    double cutoff; /* INFINITY for none */
    /* Where to start: at `warm_start`, or if `resume` where the last solve ended, or cold at `start` (NULL for the
     * solver's start point). The factors are kept whenever that is where the solver already stands. */
    const WarmStart *warm_start;
    bool resume;
    const double *start;
    bool prefers_interior; /* for a cold start of the auto engine: it may end at another local solution than the SQP */
    long iteration_limit;  /* 0 for the option's */
    /* The caller will branch on a fractional point, so the solve may end before convergence once the point is plainly
     * fractional and the cutoff plainly out of reach. */
    bool will_branch;
    bool whole_model;    /* not a node of a tree: see ladder_solve */
    bool is_node;        /* count it in the statistics' classes */
    bool log_iterations; /* at the normal log level */
    Limits *limits;
} NodeRequest;

typedef struct {
    pollard_status status;
    pollard_limit limit;
    pollard_decider decider;
    bool rough;              /* stopped for branching: the status is POLLARD_LIMIT, and the point is near the optimum */
    bool feasible;           /* the point meets the rows and the box within the tolerance */
    double objective;        /* at the point, feasible or not */
    double violation;        /* l1, at the point */
    double bound;            /* proved; -INFINITY if nothing is */
    const double *x, *y, *z; /* NULL if the node was decided before it had a point */
    const Inequality *inequality; /* behind the bound or the verdict, or NULL */
    long iterations, pivots;
} NodeResult;

static inline bool result_is_solved(const NodeResult *result) {
    return result->status == POLLARD_OPTIMAL || result->status == POLLARD_LOCALLY_OPTIMAL;
}

/* Invalidates the pointers of the last result. */
pollard_code solver_solve(Solver *solver, const NodeRequest *request);
const NodeResult *solver_result(const Solver *solver);
/* Counts a node that the caller's own propagation has closed. Under a cutoff it need not be infeasible. */
void solver_count_propagated_node(Solver *solver, double cutoff, double seconds);
/* All pivots so far. Called from the interrupt callback, it includes those of the solve under way. */
long solver_pivots(const Solver *solver);

typedef struct {
    bool known;                   /* false if there was no hot QP to look from */
    bool dead;                    /* proved infeasible, or no better than the cutoff */
    double increase;              /* the estimated rise of the objective; no proof */
    const Inequality *inequality; /* the proof if `dead`, valid until the next call */
} LookAhead;

/* Strong branching: a few dual pivots on the last solved node's QP with new bounds on one variable. The node's result
 * and state stay as they were. */
pollard_code solver_look_ahead(Solver *solver, int variable, double lower, double upper, int pivot_limit,
                               LookAhead *outcome);

/* Marks the variables, then the rows, that fix the last solved node's point: those that a simplex method would call
 * nonbasic or superbasic. Returns false if there is no hot QP to ask. */
bool solver_working_set(Solver *solver, bool *is_member);

/* Minimise cost'x instead of the model's objective until called with NULL. `cost` is not copied. */
void solver_set_other_cost(Solver *solver, const double *cost);

/* The rows and their linearisation, for cuts. The caller may evaluate it anywhere in the model's box between solves. */
Problem *solver_problem(Solver *solver);

size_t warm_start_bytes(const WarmStart *warm_start);

#endif
