/* Return codes, outcomes and statistics. These rules hold throughout the API:
 *
 * - Variables and rows are numbered from 0. A missing bound is INFINITY or -INFINITY.
 * - Objective values, bounds and cutoffs are in the model's own sense: for a maximisation, larger is better.
 * - A multiplier is the change of the optimal objective per unit of its bound, as in AMPL.
 * - A pointer argument may be NULL only where that is said, and in every pollard_*_free.
 * - A handle belongs to the caller, who frees it. A call that fails to make one stores NULL in its place.
 * - Inputs are copied, except a model and a callback's `data`, which must outlive what was made from them.
 * - A returned pointer belongs to its handle, and holds until the next call that takes the handle without const.
 *   A string that comes from no handle holds for ever, except pollard_last_error's.
 * - Threads may share a handle for as long as all their calls take it as const. Different handles need no lock.
 * - A callback must return normally, and must not use the handle whose call it interrupts.
 * - Later releases may add calls, options, statistics and values of any enumeration.
 */
#ifndef POLLARD_COMMON_H
#define POLLARD_COMMON_H

#include <stdbool.h>
#include <stddef.h>

#if defined(__GNUC__)
#define POLLARD_API __attribute__((visibility("default")))
#define POLLARD_CHECKED __attribute__((warn_unused_result))
#else
#define POLLARD_API
#define POLLARD_CHECKED
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* Whether a call worked. An infeasible model, or a solve that does not converge, is POLLARD_OK with a status. */
typedef enum {
    POLLARD_OK = 0,
    POLLARD_ERROR_MEMORY = 1,
    POLLARD_ERROR_ARGUMENT = 2,
    POLLARD_ERROR_FILE = 3,        /* a file cannot be read or written */
    POLLARD_ERROR_FORMAT = 4,      /* a file is damaged */
    POLLARD_ERROR_UNSUPPORTED = 5, /* a model uses something that Pollard does not solve */
    POLLARD_ERROR_CALLBACK = 6,
    POLLARD_ERROR_DEPENDENCY = 7, /* GLPK or another library reported an error */
    POLLARD_ERROR_STOPPED = 8     /* the time limit or an interrupt ended a call that has no partial result */
} pollard_code;

/* What a solve found out. */
typedef enum {
    POLLARD_OPTIMAL = 0,            /* proved, within the tolerances and the gap */
    POLLARD_LOCALLY_OPTIMAL = 1,    /* a feasible point; the model is not proved convex */
    POLLARD_INFEASIBLE = 2,         /* proved */
    POLLARD_LOCALLY_INFEASIBLE = 3, /* only infeasible stationary points were found */
    POLLARD_UNBOUNDED = 4,
    POLLARD_LIMIT = 5,
    POLLARD_FAILED = 6,
    POLLARD_CUTOFF = 7 /* nodes only: proved to hold no point better than the cutoff */
} pollard_status;

/* Which limit gave POLLARD_LIMIT. */
typedef enum {
    POLLARD_LIMIT_NONE = 0,
    POLLARD_LIMIT_TIME = 1,
    POLLARD_LIMIT_ITERATIONS = 2,
    POLLARD_LIMIT_NODES = 3,
    POLLARD_LIMIT_MEMORY = 4,
    POLLARD_LIMIT_INTERRUPT = 5
} pollard_limit;

/* "MAJOR.MINOR.PATCH" */
POLLARD_API const char *pollard_version(void);

/* The cause of the calling thread's last failed call. Copy it before that thread's next call. */
POLLARD_API const char *pollard_last_error(void);

/* Lower-case names, as the command prints them: "locally_optimal", "time". */
POLLARD_API const char *pollard_status_name(pollard_status status);
POLLARD_API const char *pollard_limit_name(pollard_limit limit);

/* Named figures about the work of a node solver or a search, which owns them. docs/embedding.md lists them. */
typedef struct pollard_statistics pollard_statistics;

/* The name of figure `index`, or NULL past the last one. */
POLLARD_API const char *pollard_statistics_name(int index);
/* NAN for an unknown name. */
POLLARD_API double pollard_statistics_get(const pollard_statistics *statistics, const char *name);

#ifdef __cplusplus
}
#endif
#endif
