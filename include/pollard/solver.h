/* The node solver: a model's continuous relaxation, solved again and again under changing bounds.
 *
 * Threads: any number of solvers may work on one model at once, with no lock. A solver holds GLPK objects, so it must
 * be used and freed on the thread that created it. Warm starts are plain data and may move between threads.
 * A host that uses GLPK itself should read "Sharing GLPK and OpenBLAS" in docs/embedding.md. */
#ifndef POLLARD_SOLVER_H
#define POLLARD_SOLVER_H

#include <pollard/model.h>
#include <pollard/options.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct pollard_solver pollard_solver;
typedef struct pollard_warm_start pollard_warm_start;

/* `options` may be NULL. Their time and iteration limits apply to each solve. */
POLLARD_API POLLARD_CHECKED pollard_code pollard_solver_create(const pollard_model *model,
                                                               const pollard_options *options, pollard_solver **solver);
POLLARD_API void pollard_solver_free(pollard_solver *solver);

/* Solves one node. `lower` and `upper` are intersected with the model's bounds; NULL means the model's.
 * `cutoff` is the objective value to beat, or NAN for none. With `warm_start` NULL the solve starts cold. */
POLLARD_API POLLARD_CHECKED pollard_code pollard_solver_solve(pollard_solver *solver, const double *lower,
                                                              const double *upper, double cutoff,
                                                              const pollard_warm_start *warm_start);
/* The same with at most `iterations` >= 1 iterations, for strong branching. The bound is valid with any verdict. */
POLLARD_API POLLARD_CHECKED pollard_code pollard_solver_probe(pollard_solver *solver, const double *lower,
                                                              const double *upper, double cutoff,
                                                              const pollard_warm_start *warm_start, int iterations);
/* Sets the point at which cold solves start; NULL restores the model's. */
POLLARD_API POLLARD_CHECKED pollard_code pollard_solver_set_start(pollard_solver *solver, const double *point);

/* What ended a node's solve. */
typedef enum {
    POLLARD_DECIDED_BY_NOTHING = 0, /* a limit or a failure */
    POLLARD_DECIDED_BY_PROPAGATION = 1,
    POLLARD_DECIDED_BY_POOL = 2,       /* a certificate of an earlier node */
    POLLARD_DECIDED_BY_EARLY_STOP = 3, /* a new certificate, before convergence */
    POLLARD_DECIDED_BY_CONVERGENCE = 4
} pollard_decider;

POLLARD_API const char *pollard_decider_name(pollard_decider decider);

/* The last solve or probe, if it returned POLLARD_OK. */
POLLARD_API pollard_status pollard_solver_verdict(const pollard_solver *solver);
POLLARD_API pollard_limit pollard_solver_limit(const pollard_solver *solver);
POLLARD_API pollard_decider pollard_solver_decider(const pollard_solver *solver);
POLLARD_API int pollard_solver_iterations(const pollard_solver *solver);
/* NAN unless the point is feasible. */
POLLARD_API double pollard_solver_objective(const pollard_solver *solver);
/* No feasible point of the node is better than this. Infinite without a proof, and for an infeasible node. */
POLLARD_API double pollard_solver_bound(const pollard_solver *solver);
/* The last iterate and its l1 violation; NULL and NAN if the node was decided before it had one. */
POLLARD_API const double *pollard_solver_point(const pollard_solver *solver);
POLLARD_API double pollard_solver_violation(const pollard_solver *solver);
/* One per row, added rows included, and one per variable; NULL when the point is. */
POLLARD_API const double *pollard_solver_row_multipliers(const pollard_solver *solver);
POLLARD_API const double *pollard_solver_bound_multipliers(const pollard_solver *solver);

/* The inequality that proved POLLARD_INFEASIBLE or POLLARD_CUTOFF: sum of coefficients[k] * x[variables[k]] <= *rhs.
 * It holds at every point that meets the model's bounds and the solver's rows (and, for POLLARD_CUTOFF, is as good as
 * the cutoff), and at no such point of the node. Returns false if the verdict has none, as after propagation. */
POLLARD_API bool pollard_solver_certificate(const pollard_solver *solver, int *count, const int **variables,
                                            const double **coefficients, double *rhs);

/* Totals over all solves. */
POLLARD_API const pollard_statistics *pollard_solver_statistics(const pollard_solver *solver);

/* Saves the state after the last solve. *warm_start is NULL, or an earlier one to overwrite. The result is the caller's
 * to free, may outlive the solver, and serves any solver of the same model, also after rows were added or removed. */
POLLARD_API POLLARD_CHECKED pollard_code pollard_solver_save(pollard_solver *solver, pollard_warm_start **warm_start);
POLLARD_API void pollard_warm_start_free(pollard_warm_start *warm_start);

/* Appends the linear row lower <= sum of coefficients[k] * x[variables[k]] <= upper. */
POLLARD_API POLLARD_CHECKED pollard_code pollard_solver_add_row(pollard_solver *solver, int count, const int *variables,
                                                                const double *coefficients, double lower, double upper);
/* Removes added rows by number; the others keep their order and close up. The model's own rows cannot be removed. */
POLLARD_API POLLARD_CHECKED pollard_code pollard_solver_remove_rows(pollard_solver *solver, int count, const int *rows);
/* The model's rows and the added ones. */
POLLARD_API int pollard_solver_rows(const pollard_solver *solver);

#ifdef __cplusplus
}
#endif
#endif
