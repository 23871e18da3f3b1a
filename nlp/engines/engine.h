/* What every NLP engine offers, and the tests that they share. */
#ifndef NLP_ENGINES_ENGINE_H
#define NLP_ENGINES_ENGINE_H

#include "base/limits.h"
#include "nlp/certificates/prover.h"
#include "nlp/hessian.h"

/* One run of one engine on one node. */
typedef struct {
    Problem *problem;
    Hessian *hessian;
    Prover *prover;
    const Options *options;
    Limits *limits;
    long iteration_limit;
    long pivot_limit; /* on `pivots`, tested between iterations; 0 for none */
    bool log_iterations;
    bool prefers_interior;
    bool is_node; /* of a tree, or a whole model; not a heuristic's subproblem */

    /* In: the start, which may lie outside the box; y and z mean something only if `warm`.
     * Out: the last iterate, inside the box, with unscaled multipliers. At an infeasible stationary point they are
     * those of the violation alone: J'y + z = 0. */
    bool warm;
    double *x, *y, *z;

    /* An engine claims only POLLARD_LOCALLY_OPTIMAL, POLLARD_LOCALLY_INFEASIBLE, POLLARD_UNBOUNDED or POLLARD_FAILED.
     * The other verdicts are set by the functions below, and the node solver decides what has been proved. */
    pollard_status status;
    long iterations, pivots, steering_lps;

    /* For the SQP alone. A warm start is hot if it has a working set, or resumes from the last run's. */
    const struct QpPacked *working_set;
    bool resume, will_branch;
    int most_freedom;
    bool rough;     /* it stopped because of will_branch */
    bool too_wide;  /* it failed because of most_freedom */
    bool converged; /* it reached an infeasible stationary point, and then found the proof */
    bool has_point; /* false if it ended while still at the parent's point */
} Job;

typedef struct {
    const char *name;
    /* `state` starts as NULL. The engine sets it up on first use, and again when problem->row_version has changed. */
    pollard_code (*solve)(void **state, Job *job);
    void (*free)(void *state);
} Engine;

/* Once per iteration. True, with the status set, at a limit, after an aborted callback, or at a feasible point whose
 * objective is so low that the problem counts as unbounded. */
bool job_must_stop(Job *job);

/* Tries y as a certificate of infeasibility (with an objective weight of 0) or of a bound (with 1), whatever the
 * options say. True, with the status set, if the node is dead. */
bool job_prove(Job *job, double objective_weight, const double *y);

/* Tries the multipliers y, at the problem's differentiated point, as a certificate of infeasibility and of cutoff.
 * True, with the status set, if the node is dead. One sparse product when it is not; nothing with early stops off. */
bool job_try_proof(Job *job, const double *y);

/* The first-order error of the problem's differentiated point with multipliers y, relative to the size of the terms.
 * Writes the bound multipliers that fit best to z. A point that is merely near a bound pays z times the distance. */
double job_optimality_error(const Job *job, const double *y, double *z);

/* Whether the problem's differentiated point is feasible and has an optimality error within the tolerance. */
bool job_is_optimal(const Job *job, const double *y, double *z);

#endif
