/* Pollard's own branch and bound: solves a whole model, with or without integer variables.
 * Between calls a search may move to another thread. The threads that it starts end before pollard_search_run returns.
 */
#ifndef POLLARD_SEARCH_H
#define POLLARD_SEARCH_H

#include <pollard/model.h>
#include <pollard/options.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct pollard_search pollard_search;

/* `options` may be NULL. */
POLLARD_API POLLARD_CHECKED pollard_code pollard_search_create(const pollard_model *model,
                                                               const pollard_options *options, pollard_search **search);
POLLARD_API void pollard_search_free(pollard_search *search);

/* Called as each node is taken up, parents first. The node is its parent's box with new bounds on one of the model's
 * variables; the root has parent and variable -1. `cutoff` is infinite until there is a feasible point.
 * With this callback the search uses only the calling thread. NULL removes it. */
typedef void (*pollard_node_callback)(void *data, long id, long parent, int variable, double lower, double upper,
                                      double cutoff);
POLLARD_API void pollard_search_set_node_callback(pollard_search *search, pollard_node_callback callback, void *data);

/* Runs the search from the start. The time limit counts from this call. */
POLLARD_API POLLARD_CHECKED pollard_code pollard_search_run(pollard_search *search);

/* The last run, if it returned POLLARD_OK. */
POLLARD_API pollard_status pollard_search_status(const pollard_search *search);
POLLARD_API pollard_limit pollard_search_limit(const pollard_search *search);
/* NAN without a feasible point. */
POLLARD_API double pollard_search_objective(const pollard_search *search);
/* No feasible point is better than this. Infinite without a proof, and for an infeasible model. */
POLLARD_API double pollard_search_bound(const pollard_search *search);
/* The best feasible point or, without one, the last point tried; and its l1 violation. */
POLLARD_API const double *pollard_search_point(const pollard_search *search);
POLLARD_API double pollard_search_violation(const pollard_search *search);
/* At the best point, with the integers fixed there; NULL if they are not known. */
POLLARD_API const double *pollard_search_row_multipliers(const pollard_search *search);
POLLARD_API const double *pollard_search_bound_multipliers(const pollard_search *search);
/* Whether the model, or what presolve made of it, is proved convex. */
POLLARD_API bool pollard_search_is_convex(const pollard_search *search);
POLLARD_API long pollard_search_nodes(const pollard_search *search);
POLLARD_API const pollard_statistics *pollard_search_statistics(const pollard_search *search);

#ifdef __cplusplus
}
#endif
#endif
