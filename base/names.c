/* The words for versions, statuses and limits. */
#include <pollard/common.h>

const char *pollard_version(void) {
    return POLLARD_VERSION;
}

const char *pollard_status_name(pollard_status status) {
    switch (status) {
    case POLLARD_OPTIMAL: return "optimal";
    case POLLARD_LOCALLY_OPTIMAL: return "locally_optimal";
    case POLLARD_INFEASIBLE: return "infeasible";
    case POLLARD_LOCALLY_INFEASIBLE: return "locally_infeasible";
    case POLLARD_UNBOUNDED: return "unbounded";
    case POLLARD_LIMIT: return "limit";
    case POLLARD_FAILED: return "failed";
    case POLLARD_CUTOFF: return "cutoff";
    }
    return "unknown";
}

const char *pollard_limit_name(pollard_limit limit) {
    switch (limit) {
    case POLLARD_LIMIT_NONE: return "none";
    case POLLARD_LIMIT_TIME: return "time";
    case POLLARD_LIMIT_ITERATIONS: return "iterations";
    case POLLARD_LIMIT_NODES: return "nodes";
    case POLLARD_LIMIT_MEMORY: return "memory";
    case POLLARD_LIMIT_INTERRUPT: return "interrupt";
    }
    return "unknown";
}
